"""From what size a Dask cluster pays: one process against a worker for each core, on loopback.

python -m tests.benchmarks.cluster
"""

import os
import time

import dask
from distributed import LocalCluster

from core import plan
from tests.benchmarks.fleet import synthetic_fleet


def seconds(project, **options):
    started = time.perf_counter()
    plan(project, **options)
    return time.perf_counter() - started


def main():
    # As `dask worker --no-nanny` does. With it set, each large array costs calls to the system.
    dask.config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None})
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=os.cpu_count(), **options) as cluster:
        for scheduler in (None, cluster.scheduler_address):
            plan(synthetic_fleet(2000), scheduler=scheduler)  # so that all have loaded their code
        for size in (200, 1000, 2000, 5000, 20_000):
            project = synthetic_fleet(size)
            alone, spread = seconds(project), seconds(project, scheduler=cluster.scheduler_address)
            print(
                f"{size} components: {alone:.1f} s alone, {spread:.1f} s spread,"
                f" {alone / spread:.2f} x"
            )


if __name__ == "__main__":
    main()
