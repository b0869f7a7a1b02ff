"""The coverage and width of the moments' intervals, in docs/accuracy.md: make benchmark

Two arguments set the records of each shape in a cell: with the window named, and without.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product

import pandas as pd

from support import drips
from support.moment_coverage import NOISES, QUANTITIES, SHAPES, trials

COUNTS = (12, 30, 60, 400, 10_000)
SIZES = (0.0002, 0.005, 0.05)
DRIPS = 150
# The method's settings were chosen on earlier seeds.
FIRST_SEED = 1000


def cell(design, seeds, unaided):
    count, kind, size = design
    return trials(kind, size, count, seeds, unaided).assign(count=count, kind=kind, size=size)


def summary(rows):
    """The % of intervals that hold the truth, their median width ratio, and the % over three."""
    rows = rows.dropna(subset="value")
    too_wide = (rows.width_ratio > 3).mean()
    return f"{100 * rows.held.mean():.0f}, {rows.width_ratio.median():.1f}, {100 * too_wide:.0f}"


def table(rows, across):
    """Summaries by the number of readings, and by the columns `across`."""
    cells = rows.groupby(["count", *across], sort=False).apply(summary)
    return cells.unstack(across, sort=False).to_string()


def main(named_records=16, unaided_records=5):
    for unaided, records in ((False, named_records), (True, unaided_records)):
        seeds = range(FIRST_SEED, FIRST_SEED + records)
        print("Window and background", "left to wetfate." if unaided else "named.")
        with ProcessPoolExecutor() as pool:
            run = partial(cell, seeds=seeds, unaided=unaided)
            report(pd.concat(pool.map(run, product(COUNTS, NOISES, SIZES))), records)
    seeds = range(FIRST_SEED, FIRST_SEED + DRIPS)
    held = pd.DataFrame(
        [drips.covered(drips.drip_with(drips.sound, x)) for x in seeds], dtype=float
    )
    print(f"Of {DRIPS} sound constant-rate injections, the % of intervals that hold the truth:")
    print((100 * held.mean()).round().to_string())


def report(rows, records):
    print(f"Intervals of {', '.join(QUANTITIES)}, in {records * len(SHAPES)} records to a cell.")
    print("% that hold the truth, median width over the true width, % over three times that:")
    for across in (["kind", "size"], ["quantity"], ["shape"]):
        print(table(rows, across), end="\n\n")
    print(f"all: {summary(rows)}; % refused, undefined or doubtful:")
    print(100 * rows.value.isna().groupby([rows["count"], rows["size"]]).mean().unstack().round(3))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
