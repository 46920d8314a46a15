"""All dated work in one table, and its hours by month."""

import math
from collections.abc import Sequence
from operator import attrgetter

import numpy as np
import pandas as pd

from ...model.results.component import ComponentPlan
from ...model.results.schedule import Job
from ..history.fleet import Context
from .tasks import recurrence

_COLUMNS = ["group", "component", *Job.__slots__, "quantity", "packs"]
_COLUMNS += ["interval", "exact", "interval_unit"]
_TYPES = {
    **dict.fromkeys(("group", "component", "task", "asset", "interval_unit"), "object"),
    **dict.fromkeys(("due", "stop"), "datetime64[s]"),
    "overdue": "bool",
}
_parts_of = attrgetter(*Job.__slots__)


def schedule_table(components: Sequence[ComponentPlan], context: Context) -> pd.DataFrame:
    """The next jobs and orders, overdue ones first.

    `date` is the day to do it: the planned stop if it was moved to one, and today if it is overdue.
    `interval` is the round one at which the job is issued, and `exact` the calculated one. Both
    are in `interval_unit`, which is days for inspections and tests.
    """
    rows: list[tuple[object, ...]] = []
    for component in components:
        name = component.group or "", component.component
        for job in component.jobs:
            recurs = recurrence(component, job.task, job.every_days, False, context)
            rows.append((*name, *_parts_of(job), None, None, *recurs[:2], recurs.unit))
        if (order := component.order) and order.due:
            job = Job("order", "", 1, None, order.due, False, math.nan, *[None] * 5)
            rows.append((*name, *_parts_of(job), order.quantity, order.packs, None, None, "days"))
    cells = zip(_COLUMNS, zip(*rows, strict=True) if rows else [()] * len(_COLUMNS), strict=True)
    columns = {name: np.array(values, _TYPES.get(name, float)) for name, values in cells}
    due, stop = columns["due"], columns["stop"]
    earliest = np.maximum(due, np.datetime64(context.clock.today))
    columns["date"] = np.where(np.isnat(stop), earliest, stop)
    order_of_work = np.argsort(due, kind="stable")
    return pd.DataFrame({name: values[order_of_work] for name, values in columns.items()})


def hours_by_month(schedule: pd.DataFrame, context: Context) -> pd.DataFrame:
    """A row for each month of the horizon and a column for each task, if nothing fails first."""
    today = pd.Timestamp(context.clock.today)
    last = today + pd.Timedelta(days=context.settings.horizon_days)
    months = pd.period_range(today, last, freq="M")
    ends = np.minimum(((months + 1).to_timestamp() - today).days, context.settings.horizon_days + 1)
    timed = schedule[schedule.work_min.notna()]
    first = (timed.date - today).dt.days.to_numpy(float)[:, None]
    issued_days = (timed.every_days * (timed.interval / timed.exact)).to_numpy()[:, None]
    # Rounded, or a job on the first of a month could count in the month before.
    done = np.maximum(np.ceil(np.round((np.asarray(ends) - first) / issued_days, 9)), 0)
    hours = np.diff(done, prepend=0) * (timed.work_min * timed.units / 60).to_numpy()[:, None]
    return pd.DataFrame(hours, columns=months.to_timestamp()).groupby(timed.task.to_numpy()).sum().T
