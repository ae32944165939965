"""Classify two pendulums on one cart over a grid of their lengths, on a Dask cluster.

usage: sweep.py [SCHEDULER]        (pip install "dask[distributed]")

With no scheduler's address it starts a cluster on this machine's loopback interface.
"""

import sys
from fractions import Fraction
from itertools import product

from dask.distributed import Client

import brunovsky

# The states are the two angles and their rates, and the input is the cart's acceleration.
A = [[0, 1, 0, 0], ["g/a", 0, 0, 0], [0, 0, 0, 1], [0, 0, "g/b", 0]]
B = [0, "-1/a", 0, "-1/b"]
LENGTHS = [Fraction(k, 4) for k in range(1, 7)]


def classify(lengths: tuple[Fraction, Fraction]) -> brunovsky.Result:
    return brunovsky.classify(A, B, set={"g": 9.81, "a": lengths[0], "b": lengths[1]})


def connect(scheduler: str | None) -> Client:
    if scheduler:
        return Client(scheduler)
    # The dashboard is off, and the scheduler's health pages stay on loopback too.
    pages = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return Client(host="127.0.0.1", n_workers=2, threads_per_worker=1, scheduler_kwargs=pages)


def main(scheduler: str | None = None) -> None:
    grid = list(product(LENGTHS, LENGTHS))
    with connect(scheduler) as client:
        results = client.gather(client.map(classify, grid))
    print(f"{sum(result.reachable for result in results)} of {len(grid)} systems are reachable. The others:")
    for (a, b), result in zip(grid, results, strict=True):
        if not result.reachable:
            print(f"a = {a}, b = {b}: indices {result.indices}")


if __name__ == "__main__":
    main(*sys.argv[1:2])
