"""The reference runs of OTIS, set beside wetfate's solution of the same decks."""

import json
import re
from pathlib import Path

import numpy as np

from support.truth import HOUR
from wetfate.transport.inlet import Inlet
from wetfate.transport.laplace import simulate
from wetfate.transport.reach import Channel, Reach
from wetfate.transport.steady import Sources, steady_state

DECKS = Path(__file__).parents[1] / "data" / "otis"
CASES = [
    ("01_slug_storage", 0),
    ("02_high_peclet_no_storage", 0),
    ("03_four_reaches_lateral", 0),
    ("04_decay_two_solutes", 0),
    ("04_decay_two_solutes", 1),
    ("05_kinetic_sorption", 0),
    ("07_steady_state", 0),
    ("08_tres_rios_h1", 0),
    ("08_tres_rios_h1", 1),
]


def records(path, skip=0):
    """The decks here leave a space between all fields, which OTIS does not require."""
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return iter([[float(x) for x in line.split()] for line in lines[skip:]])


def read_output(path):
    """OTIS drops the E from exponents below -99."""
    return np.loadtxt(re.sub(r"(\d)(-\d{3})", r"\1E\2", path.read_text()).splitlines())


def read_deck(folder, solute):
    """The channel, its steady sources, its inlet above the first value, its origin, and each Kd."""
    deck, flow = records(folder / "params.inp", skip=1), records(folder / "q.inp", skip=1)
    *_, origin, outlet_flux, count = (next(deck)[0] for _ in range(8))
    shapes = [next(deck) for _ in range(int(count))]
    solutes, decays, sorbs = map(int, next(deck))
    decay, sorption = (
        [[next(deck) if used else [0] * size for _ in shapes] for _ in range(solutes)][solute]
        for used, size in ((decays, 2), (sorbs, 5))
    )
    for _ in range(int(next(deck)[0])):
        next(deck)
    form = next(deck)[1]
    boundary, inflow, water = np.array(list(deck)), next(flow)[0], list(flow)

    reaches = tuple(
        Reach(
            length,
            area,
            d,
            stored,
            alpha,
            *loss,
            max(gain, 0),
            seepage,
            max(-gain, 0),
            rho * kd,
            rate,
            stored_rate,
        )
        for (_, length, d, stored, alpha), loss, (gain, seepage, area, *_), (
            rate,
            stored_rate,
            rho,
            kd,
            _,
        ) in zip(shapes, decay, water, sorption, strict=True)
    )
    time, value = HOUR * boundary[:, 0], boundary[:, 1 + solute] / (inflow if form == 2 else 1)
    sources = Sources(
        value[0], [x[3 + solute] for x in water], [x[4] for x in sorption], outlet_flux
    )
    if form != 3:  # steps
        time, value = np.repeat(time, 2)[1:], np.repeat(value, 2)[:-1]
    channel, inlet = Channel(reaches, inflow, "concentration"), Inlet(time, value - value[0])
    return channel, sources, inlet, origin, np.array([x[3] for x in sorption])


def errors_against_otis(case, solute):
    """The largest difference in each output column, as a share of that column's peak."""
    folder = DECKS / case
    channel, sources, inlet, origin, kd = read_deck(folder, solute)
    output, steady = read_output(folder / f"solute{solute + 1}.out"), steady_state(channel, sources)
    places = json.loads((folder / "accuracy.json").read_text())["print_locations_effective"]
    x = np.array(places or output[:, 0]) - origin
    levels = {"channel": steady.at(x), "storage": steady.storage_at(x)}
    theirs = output[:, 1:].T
    if places is None:
        ours = np.array(list(levels.values()))
    else:
        zones = {
            zone: level[:, None] + simulate(channel, inlet, x, HOUR * output[:, 0], zone=zone)
            for zone, level in (levels | {"sorbed": levels["channel"]}).items()
        }
        ours = np.vstack([zones["channel"], zones["storage"]])[: len(theirs)]
        if kd.any():
            ours = np.vstack(
                [ours, kd[np.searchsorted(channel.edges, x) - 1, None] * zones["sorbed"]]
            )
            theirs = np.vstack([theirs, read_output(folder / f"sorb{solute + 1}.out")[:, 1:].T])
    return np.abs(ours - theirs).max(axis=1) / theirs.max(axis=1)
