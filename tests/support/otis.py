"""The reference runs of OTIS, set beside wetfate's solution of the same decks."""

import json
import re
from pathlib import Path

import numpy as np

from support.truth import HOUR
from wetfate.transport.inlet import Inlet
from wetfate.transport.laplace import simulate
from wetfate.transport.reach import Channel, Reach

DECKS = Path(__file__).parents[1] / "data" / "otis"
CASES = [
    ("01_slug_storage", 0),
    ("02_high_peclet_no_storage", 0),
    ("03_four_reaches_lateral", 0),
    ("04_decay_two_solutes", 0),
    ("04_decay_two_solutes", 1),
    ("08_tres_rios_h1", 0),
]


def records(path, skip=0):
    """The decks here leave a space between all fields, which OTIS does not require."""
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return iter([[float(x) for x in line.split()] for line in lines[skip:]])


def read_output(path):
    """OTIS drops the E from exponents below -99."""
    return np.loadtxt(re.sub(r"(\d)(-\d{3})", r"\1E\2", path.read_text()).splitlines())


def errors_against_otis(case, solute):
    """The largest difference in each output column, as a share of that column's largest rise."""
    folder = DECKS / case
    deck, flow = records(folder / "params.inp", skip=1), records(folder / "q.inp", skip=1)
    *_, origin, _, count = (next(deck)[0] for _ in range(8))
    shapes = [next(deck) for _ in range(int(count))]
    solutes, decays, sorbs = map(int, next(deck))
    decay = [[next(deck) if decays else [0, 0] for _ in shapes] for _ in range(solutes)][solute]
    for _ in range(sorbs * solutes * len(shapes)):
        next(deck)
    for _ in range(int(next(deck)[0])):
        next(deck)
    form = next(deck)[1]
    boundary = np.array(list(deck))

    inflow = next(flow)[0]
    reaches = tuple(
        Reach(length, area, d, stored, alpha, *loss, max(gain, 0), seepage, max(-gain, 0))
        for (_, length, d, stored, alpha), loss, (gain, seepage, area, *_) in zip(
            shapes, decay, flow, strict=True
        )
    )
    output = read_output(folder / f"solute{solute + 1}.out")
    time, start = HOUR * boundary[:, 0], boundary[0, 1 + solute]
    rise = (boundary[:, 1 + solute] - start) / (inflow if form == 2 else 1)
    if form != 3:  # steps
        time, rise = np.repeat(time, 2)[1:], np.repeat(rise, 2)[:-1]

    places = json.loads((folder / "accuracy.json").read_text())["print_locations_effective"]
    problem = Channel(reaches, inflow, "concentration"), Inlet(time, rise)
    ours = np.vstack(
        [
            simulate(*problem, [x - origin for x in places], HOUR * output[:, 0], storage=storage)
            for storage in (False, True)
        ]
    )
    theirs = (output[:, 1:] - output[0, 1:]).T
    return np.abs(ours[: len(theirs)] - theirs).max(axis=1) / theirs.max(axis=1)
