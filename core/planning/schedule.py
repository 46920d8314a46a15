"""All dated work in one table, and its hours by month."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..results import ComponentPlan, Job
from .fleet import Context

_JOB_COLUMNS = list(Job.__slots__)
_COLUMNS = ["group", "component", *_JOB_COLUMNS, "quantity", "packs"]


def schedule_table(components: Sequence[ComponentPlan], context: Context) -> pd.DataFrame:
    """The next jobs and orders, overdue ones first.

    `date` is the day to do it: the planned stop if it was moved to one, and today if it is overdue.
    """
    rows = []
    for each in components:
        name = {"group": each.group or "", "component": each.component}
        rows += [name | {part: getattr(job, part) for part in _JOB_COLUMNS} for job in each.jobs]
        if (order := each.order) and order.due:
            what = {"task": "order", "asset": "", "due": order.due, "overdue": False}
            rows.append(name | what | {"quantity": order.quantity, "packs": order.packs})
    table = pd.DataFrame(rows, columns=_COLUMNS)
    numbers = table.columns.difference(
        ["group", "component", "task", "asset", "due", "stop", "overdue"]
    )
    table = table.astype(dict.fromkeys(numbers, float) | {"overdue": bool})
    table = table.assign(due=pd.to_datetime(table.due), stop=pd.to_datetime(table.stop))
    table["date"] = table.stop.fillna(table.due.clip(lower=pd.Timestamp(context.clock.today)))
    return table.sort_values(
        ["overdue", "due"], ascending=[False, True], kind="stable", ignore_index=True
    )


def hours_by_month(schedule: pd.DataFrame, context: Context) -> pd.DataFrame:
    """A row for each month of the horizon and a column for each task, if nothing fails first."""
    today = pd.Timestamp(context.clock.today)
    last = today + pd.Timedelta(days=context.settings.horizon_days)
    months = pd.period_range(today, last, freq="M")
    ends = np.minimum(((months + 1).to_timestamp() - today).days, context.settings.horizon_days + 1)
    timed = schedule[schedule.work_min.notna()]
    first = (timed.date - today).dt.days.to_numpy(float)[:, None]
    done = np.maximum(np.ceil((np.asarray(ends) - first) / timed.every_days.to_numpy()[:, None]), 0)
    hours = np.diff(done, prepend=0) * (timed.work_min * timed.units / 60).to_numpy()[:, None]
    return pd.DataFrame(hours, columns=months.to_timestamp()).groupby(timed.task.to_numpy()).sum().T
