"""How well trends, bad actors and forecasts do on synthetic fleets whose truth is known.

    python -m tests.benchmarks.machines [MACHINES [SEED]]

Each mix is drawn until it has about MACHINES machines. The error is the mean absolute error of the
next 91 days' failures, over that of each machine's plain mean rate. "Told the mix" is that error
for a forecast that knows how the fleet was drawn, and so is near the least that can be reached.
The last column is all the failures forecast, over all that came.
"""

import sys
from collections import defaultdict

import numpy as np

from core.machines.bad_actors import compare_with_peers
from core.machines.forecast import forecast_failures, total_forecast
from core.machines.trend import lewis_robinson
from tests.machines.fleets import AHEAD, Mix, informed_forecast, simulate

MIXES = {
    "100 machines, 3 years, 15 failures a year": Mix(),
    "450 machines, 5 years, some come and go": Mix(450, 1825, 18, 12, spread=0.35, turnover=0.15),
    "heavy clusters": Mix(follow_ups=0.55, lag=6, yearly=25),
    "strong, slow drift": Mix(drift=0.5, memory=365),
    "unlike machines in one class": Mix(classes=1, spread=0.45, bad=4),
    "3 failures a year": Mix(yearly=3),
    "5 machines, 8 years, 100 failures a year": Mix(5, 2920, 100, 1),
    "5 machines, 2 years, 25 failures a year": Mix(5, 730, 25, 1),
    "30 machines, 6 months, 50 failures a year": Mix(30, 182, 50, 2),
    "Poisson, nothing planted": Mix(follow_ups=0, drift=0, bad=1, rise=1),
    "clusters, nothing planted": Mix(follow_ups=0.5, drift=0, bad=1, rise=1),
}
COLUMNS = (
    "bad actors found",
    "steady called bad",
    "trends found",
    "steady given a trend",
    "steady flagged at all",
    "in the 80% range",
    "fleet total in its range",
)
RATIOS = {"error": "plain", "told": "plain", "forecast": "actual"}


def measure(mix, machines, seed=0):
    """The shares in COLUMNS, and the RATIOS."""
    seen = defaultdict(list)
    for draw in range(max(machines // mix.machines, 1)):
        fleet = simulate(mix, (seed, draw))
        histories, left = fleet.histories()
        trends = lewis_robinson(histories)
        bad = compare_with_peers(histories, fleet.peers, trends.scatter).bad_actor
        ahead = forecast_failures(histories, fleet.peers, mix.days)
        plain = AHEAD * np.bincount(fleet.machine, minlength=mix.machines) / histories.watched
        _, low, high = total_forecast(ahead, ~left)
        outcomes = (
            bad[fleet.bad],
            bad[fleet.steady],
            trends.direction[fleet.worsening] > 0,
            trends.direction[fleet.steady] != 0,
            (bad | (trends.direction != 0))[fleet.steady],
            ((ahead.low <= fleet.future) & (fleet.future <= ahead.high))[~left],
            [low <= fleet.future[~left].sum() <= high],
        )
        for name, values in zip(COLUMNS, outcomes, strict=True):
            seen[name].extend(values)
        seen["error"].extend(np.abs(ahead.mean - fleet.future)[~left])
        seen["told"].extend(np.abs(informed_forecast(fleet, histories) - fleet.future)[~left])
        seen["forecast"].extend(ahead.mean[~left])
        seen["actual"].extend(fleet.future[~left])
        seen["plain"].extend(np.abs(plain - fleet.future)[~left])
    shares = {name: np.mean(seen[name]) if seen[name] else np.nan for name in COLUMNS}
    return shares | {name: np.sum(seen[name]) / np.sum(seen[base]) for name, base in RATIOS.items()}


def main(machines=2000, seed=0):
    print("| fleet |", " | ".join(COLUMNS), "| error | told the mix | forecast over actual |")
    print("|---|" + "--:|" * (len(COLUMNS) + len(RATIOS)))
    for name, mix in MIXES.items():
        result = measure(mix, machines, seed)
        shares = ["" if np.isnan(result[column]) else f"{result[column]:.1%}" for column in COLUMNS]
        ratios = [f"{result[column]:.2f}" for column in RATIOS]
        print(f"| {name} |", " | ".join(shares + ratios), "|", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
