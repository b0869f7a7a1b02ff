"""Rates and loads of synthetic wetlands: python chemographs.py [WORLDS [FIRST_SEED]]

The first table is of stream tubes, and the second of three tanks, where the model is right.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from support.monitoring import leading_rate_and_loads, write_three_tanks, write_world


def outcome(world, quantity, estimate, truth):
    return {
        "quantity": quantity,
        "flows": world.regime,
        "days between samples": world.interval,
        "error": abs(estimate.value / truth - 1),
        "held": estimate.low <= truth <= estimate.high,
        "width": (estimate.high - estimate.low) / 2 / truth,
        "doubtful": "doubtful" in estimate.flags,
    }


def with_tanks_given(folder, world):
    """The outcome of the rate, for a user who knows the nearest whole number of tanks."""
    with (folder / "dataset.yaml").open("a", encoding="utf-8") as description:
        description.write(f"network: {{tanks: {round(world.tanks)}}}\n")
    rate, _, _ = leading_rate_and_loads(folder)
    return outcome(world, "rate, tanks given", rate, world.areal_rate)


def trials(write, seeds):
    for seed in seeds:
        with TemporaryDirectory() as scratch:
            folder = Path(scratch)
            world = write(folder, seed)
            rate, mass_in, mass_out = leading_rate_and_loads(folder)
            yield outcome(world, "rate", rate, world.areal_rate)
            yield with_tanks_given(folder, world)
            yield outcome(world, "load in", mass_in, world.inflow_mass)
            yield outcome(world, "load out", mass_out, world.outflow_mass)


def scores(table, *groups):
    """In per cent."""
    summary = table.groupby([*groups]).agg(
        median_error=("error", "median"),
        interval_holds=("held", "mean"),
        median_half_width=("width", "median"),
        doubtful=("doubtful", "mean"),
    )
    return (100 * summary).round(1).to_string()


def main(count=128, first_seed=1024):
    for name, write in (("stream tubes", write_world), ("three tanks", write_three_tanks)):
        table = pd.DataFrame(trials(write, range(first_seed, first_seed + count)))
        print(f"{count} synthetic monitoring records of {name}, in per cent")
        print(scores(table, "quantity"))
        for group in ("flows", "days between samples"):
            print(scores(table, "quantity", group))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
