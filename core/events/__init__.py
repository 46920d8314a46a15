"""What the rows of a log mean: which are failures, of what, and which tell of the same event.

This needs the project's tables and settings but not its files, so a saved project can be sorted
again under other choices.
"""

from .keywords import frequent_terms, keywords_of, match_keywords
from .kinds import FAILURE, KINDS, OTHER, REPLACEMENT, sort_kinds, with_kind
from .names import names_alike
from .sorting import Events, sort_events

__all__ = [
    "FAILURE",
    "KINDS",
    "OTHER",
    "REPLACEMENT",
    "Events",
    "frequent_terms",
    "keywords_of",
    "match_keywords",
    "names_alike",
    "sort_events",
    "sort_kinds",
    "with_kind",
]
