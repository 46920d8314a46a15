"""Cuts the work into batches, and runs them here or on a Dask cluster."""

import logging
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..model.notes import InputError
from ..model.results.component import ComponentPlan
from ..numerics.arrays import Flags, Ints
from ..numerics.memory import collector_paused
from .batch import plan_batch
from .fits.cache import FitCache
from .history.fleet import Context, Fleet

Progress = Callable[[float], None]

# Large enough to spread the cost of calling NumPy, and small enough for the processor's cache.
_COMPONENTS, _LIVES = 500, 200_000
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 60


def batches(fleet: Fleet, rows: Ints) -> list[Ints]:
    """`rows` in order, cut into batches of about equal work."""
    load = np.cumsum(1 / _COMPONENTS + fleet.history.samples.groups.sizes[rows] / _LIVES)
    return np.split(rows, np.flatnonzero(np.diff(load // 1)) + 1) if len(rows) else []


@collector_paused()
def run(
    fleet: Fleet,
    critical: Flags,
    rows: Ints,
    context: Context,
    fit_cache: FitCache,
    progress: Progress | None,
    scheduler: str | None,
) -> list[ComponentPlan]:
    """The plans of `rows`, in order."""
    cuts = batches(fleet, rows)

    def here(batch: Ints) -> list[ComponentPlan]:
        some = fleet[batch]
        return plan_batch(some, critical[batch], context, fit_cache.of(batch, some, context))

    done: Iterator[list[ComponentPlan]] = map(here, cuts)
    if scheduler:
        done = _on_cluster([(fleet[batch], critical[batch], context) for batch in cuts], scheduler)
    plans: list[ComponentPlan] = []
    for batch_plans in done:
        plans += batch_plans
        if progress:
            progress(len(plans) / len(rows))
    return plans


def _on_cluster(
    work: list[tuple[Fleet, Flags, Context]], address: str
) -> Iterator[list[ComponentPlan]]:
    """Each task carries its own data, so the scheduler can run it again if a worker is lost."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError.of("dask_missing") from None
    failures = (OSError, ValueError, ImportError, RuntimeError, KilledWorker)
    try:
        with (
            _dask_quiet(),
            Client(address, timeout=_CONNECT_SECONDS, set_as_default=False) as client,
        ):
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
            tasks = [client.submit(_plan_pickled, pickle.dumps(job), pure=False) for job in work]
            yield from (pickle.loads(_result(client, task)) for task in tasks)
    except CancelledError as error:
        raise InputError.of("cluster_lost", address=address) from error
    except failures as error:
        cause = " ".join(str(error).split()).rstrip(".") or type(error).__name__
        raise InputError.of("cluster_failed", address=address, cause=cause) from error


def _result(client: Any, task: Any) -> bytes:
    """Dask itself would wait for ever once the last worker has gone."""
    while True:
        try:
            return task.result(timeout=_CONNECT_SECONDS)
        except TimeoutError:
            if task.status == "error":
                raise
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)


@contextmanager
def _dask_quiet() -> Iterator[None]:
    """Dask logs a traceback for a lost connection, which the error already names."""
    logger = logging.getLogger("distributed.client")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = was_disabled


def _plan_pickled(arguments: bytes) -> bytes:
    """As bytes, or Dask would walk through every dataclass in search of tasks and arrays."""
    return pickle.dumps(plan_batch(*pickle.loads(arguments)))
