"""The plain sentences and headline figures that pages and reports open with."""

from .basics import Headline, parameters_of, task_of, what_if_lines, yearly_headlines
from .inspection import inspection_answer, task_questions
from .life import life_answer, life_headlines, repair_headlines, tests_reading
from .replacement import bisection_reading, replacement_headlines, replacement_reading
from .schedule import workload_headlines
from .spares import spare_reading, spares_answer, spares_headlines, store_answer, store_headlines

__all__ = [
    "Headline",
    "bisection_reading",
    "inspection_answer",
    "life_answer",
    "life_headlines",
    "parameters_of",
    "repair_headlines",
    "replacement_headlines",
    "replacement_reading",
    "spare_reading",
    "spares_answer",
    "spares_headlines",
    "store_answer",
    "store_headlines",
    "task_of",
    "task_questions",
    "tests_reading",
    "what_if_lines",
    "workload_headlines",
    "yearly_headlines",
]
