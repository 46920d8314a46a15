"""Times `plan --json` on large synthetic logs, through the command line. Needs Linux or macOS.

python -m tests.benchmarks.reading
"""

import compileall
import os
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parents[2]
COMPONENTS = 2000


def synthetic_log(rows):
    chance = np.random.default_rng(1)
    part = pd.Series(chance.integers(COMPONENTS, size=rows))
    minutes = chance.integers(10, 600, rows)
    start = pd.Timestamp("2015-01-01") + pd.to_timedelta(
        chance.integers(5_000_000, size=rows), "min"
    )
    log = {
        "date": start,
        "group": "Line " + (part % 20).astype(str),
        "component": "Part " + part.astype(str),
        "asset": chance.choice(["M1", "M2", "M3", "M4", "M5"], rows),
        "kind": chance.choice(["Corrective", "Replacement", "Inspection"], rows, p=[0.8, 0.1, 0.1]),
        "end": start + pd.to_timedelta(minutes, "min"),
        "downtime_min": minutes,
        "cost": chance.integers(1_000_000, size=rows),
        "quantity": chance.integers(1, 4, rows),
        "description": "worn, see report "
        + pd.Series(chance.integers(5000, size=rows)).astype(str),
    }
    return pd.DataFrame(log).sort_values("date")


def write(folder):
    synthetic_log(200_000).to_excel(folder / "log.xlsx", index=False, engine="xlsxwriter")
    for rows in (100_000, 1_000_000):
        synthetic_log(rows).to_csv(folder / f"{rows}.csv", index=False)


def run(*arguments):
    """The seconds and the peak megabytes of one Python process."""
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], cwd=ROOT, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Failed: {arguments}")
    return time.perf_counter() - started, usage.ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def plan(path):
    return run("-m", "core", "plan", path, "--json")


def main():
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    compileall.compile_dir(ROOT / "core", quiet=1)  # as pip does, and has done for pandas
    with tempfile.TemporaryDirectory() as name:
        # In a process of its own, since a child's peak memory starts from its parent's.
        run(__file__, name)
        book = Path(name) / "log.xlsx"
        peer = "import sys, pandas; pandas.read_excel(sys.argv[1], engine='openpyxl')"
        turns = [(plan(book)[0], run("-c", peer, book)[0]) for _ in range(2)]
        ours, theirs = np.min(turns, axis=0)
        (small, _), (large, peak) = (
            plan(Path(name) / f"{rows}.csv") for rows in (100_000, 1_000_000)
        )
    print(f"200,000 x 10 xlsx: plan {ours:.1f} s, pandas with openpyxl {theirs:.1f} s to read it")
    print(f"  ratio {ours / theirs:.2f} (target: at most 0.5)")
    print(f"CSV: 100,000 rows {small:.1f} s, 1,000,000 rows {large:.1f} s and {peak:.0f} MB")
    print(f"  ratio {large / small:.1f} (target: at most 12, and under 1,500 MB)")


if __name__ == "__main__":
    write(Path(sys.argv[1])) if sys.argv[1:] else main()
