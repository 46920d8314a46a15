"""Keeps Python's cycle collector out of work that makes millions of lasting objects."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """It would search them again and again, find no garbage, and take a tenth of the time."""
    if running := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


@contextmanager
def last_work() -> Iterator[None]:
    """For work that the process ends with. What it made is not searched afterwards or at exit."""
    with collector_paused():
        yield
        gc.freeze()
