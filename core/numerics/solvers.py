"""Roots, minima and interpolation for many problems at once, one to a row.

SciPy's optimisers take one problem a call, which costs a thousand times the arithmetic.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from .arrays import Flags, Floats, Ints, pick, quiet

_MOST_STEPS = 200


@quiet()
def rising_root(
    function: Callable[[Floats, Ints], tuple[Floats, Floats]],
    low: Floats,
    high: Floats,
    start: Floats,
    tolerance: float = 1e-7,
) -> Floats:
    """Newton's method, which bisects whenever a step leaves the bracket.

    `function(x, rows)` gives the value and the slope for those rows that have not yet settled.
    A last step within `tolerance` leaves an error near its square.
    """
    root = np.clip(start, low, high)
    rows, x = np.arange(len(root)), root.copy()
    for _ in range(_MOST_STEPS):
        if not len(rows):
            break
        value, slope = function(x, rows)
        low, high = np.where(value > 0, low, x), np.where(value > 0, x, high)
        newton = x - value / slope
        inside = (newton >= low) & (newton <= high)
        root[rows] = following = np.where(inside, newton, (low + high) / 2)
        going = np.abs(following - x) > np.where(inside, tolerance, 1e-13)
        rows, x, low, high = rows[going], following[going], low[going], high[going]
    return root


def first_true(holds: Callable[[Floats, Ints], Flags], low: Floats, high: Floats) -> Floats:
    """The least whole number from `low` to `high` at which `holds(x, rows)` turns true."""
    low, high = low.copy(), high.copy()
    while len(rows := np.flatnonzero(low < high)):
        middle = np.floor((low[rows] + high[rows]) / 2)
        true = holds(middle, rows)
        high[rows[true]], low[rows[~true]] = middle[true], middle[~true] + 1
    return low


def lowest(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Where a curve is lowest, by grids that close in on it. `function` takes a row of points."""
    for points in (65, 17, 17, 17, 17, 17):
        grid = np.linspace(low, high, points, axis=1)
        best = np.argmin(np.nan_to_num(function(grid), nan=np.inf), axis=1)
        low, high = (pick(grid, np.clip(best + side, 0, points - 1)) for side in (-1, 1))
    return pick(grid, best)


def refine(values: Floats, times: int) -> Floats:
    """Evenly spaced values along the last axis, with each step cut into `times` by a quintic."""
    # Row by row, or the linear-algebra library starts threads that only get in each other's way.
    return (values[..., None, :] @ _stencil(values.shape[-1], times))[..., 0, :]


def read_off(values: Floats, place: Floats) -> Floats:
    """Each row's values at fractional column numbers, on straight lines between the columns."""
    left = np.clip(np.nan_to_num(place), 0, values.shape[1] - 2).astype(np.int64)
    before, after = (np.take_along_axis(values, left + side, axis=1) for side in (0, 1))
    return before + (place - left) * (after - before)


@cache
def _stencil(points: int, times: int) -> Floats:
    """(old points, new points): for each new one, the Lagrange weights of the six nearest."""
    new = np.arange((points - 1) * times + 1) / times
    columns = np.clip(new.astype(np.int64) - 2, 0, points - 6) + np.arange(6)[:, None]
    weights = np.ones(columns.shape)
    for node in range(6):
        for other in set(range(6)) - {node}:
            weights[node] *= (new - columns[other]) / (node - other)
    table = np.zeros((points, len(new)))
    np.put_along_axis(table, columns, weights, axis=0)
    return table
