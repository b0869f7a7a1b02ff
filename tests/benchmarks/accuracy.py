"""The figures in docs/accuracy.md: make benchmark"""

from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from support import truth
from support.cases import by_name, fitted, random_storage_test
from support.coverage import NOISES, holds_the_truth
from support.decks import REFERENCE, difference_from_otis
from support.sediment import budget_gap, drawn
from wetfate.science.sediment.marching import ConvergenceError
from wetfate.science.sediment.outcome import Outcome
from wetfate.science.sediment.solver import solve
from wetfate.science.transport.inlet import Inlet
from wetfate.science.transport.laplace import simulate
from wetfate.science.transport.reach import Channel, Reach


def closed_forms():
    for peclet in np.geomspace(0.5, 2000, 25):
        time = np.linspace(1e-3, 1 + 20 / np.sqrt(peclet), 5000)
        for condition, inlet, exact in (
            ("concentration", Inlet.step(1, 99), truth.step_concentration_inlet(peclet, time)),
            ("flux", Inlet.step(1, 99), truth.step_flux_inlet(peclet, time)),
            ("concentration", Inlet.slug(1), truth.slug_concentration_inlet(peclet, time)),
        ):
            channel = Channel((Reach(1, 1, 1 / peclet),), 1.0, condition, unbounded=True)
            yield np.abs(simulate(channel, inlet, [1], time)[0] - exact).max() / exact.max()


def finite_volumes():
    inlet, time = Inlet(np.array([0, 10, 30.0]), np.array([0, 1, 0.0])), np.linspace(0, 900, 400)
    for seed, peclet in enumerate(np.geomspace(0.5, 2000, 8)):
        channel = truth.random_channel(np.random.default_rng(seed), peclet, reaches=3)
        exact = truth.finite_volumes(
            channel, lambda t: np.interp(t, inlet.time, inlet.concentration), time, 4000
        )
        error = np.abs(simulate(channel, inlet, channel.edges[1:], time) - exact)
        yield (error.max(axis=1) / exact.max(axis=1)).max()


def random_fits(count=200):
    reached = 0
    for seed in range(count):
        test, _, noise_rss = random_storage_test(seed)
        reached += by_name(fitted(test).estimates, "transient_storage")["rss"].value <= noise_rss
    print(f"fits at least as close as the truth: {reached} of {count}")


def coverage(count=300):
    with ProcessPoolExecutor() as pool:
        for kind in NOISES:
            held = pd.DataFrame(
                pool.map(
                    partial(holds_the_truth, kind, least_squares="weighted"),
                    range(count),
                    chunksize=10,
                )
            )
            print(
                f"{kind} noise, % of {count} intervals that hold the truth:",
                *(f"{name} {100 * x:.1f}" for name, x in held.mean().items()),
                sep="  ",
                flush=True,
            )


def cold_starts(count=100):
    gaps = []
    for seed in range(count):
        with suppress(ConvergenceError):
            gaps.append(budget_gap(Outcome(solve(drawn(seed)))))
    print(f"sediments that converge: {len(gaps)} of {count}; worst budget {max(gaps):.0e}")


if __name__ == "__main__":
    print(f"closed forms: {max(closed_forms()):.4%} of peak")
    print(f"finite volumes: {max(finite_volumes()):.4%} of peak")
    for folder in REFERENCE:
        with TemporaryDirectory() as out:
            print(f"OTIS {folder.name}: {difference_from_otis(folder, Path(out)):.4%}")
    random_fits()
    coverage()
    cold_starts()
