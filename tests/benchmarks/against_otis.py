"""The table in docs/otis.md: make benchmark-otis OTIS=path/to/otis OTIS_P=path/to/otis-p

Every time is processor time, with that of any process launched.
"""

import os
import re
import resource
import shutil
import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import dedent
from time import process_time
from timeit import Timer

import numpy as np

from support.cases import write_g
from support.decks import REFERENCE, TIMING, deck_in, in_decimetres, read_output, write_deck
from wetfate.core.records import Line
from wetfate.otis import legacy, solve
from wetfate.otis.deck import HOUR
from wetfate.otis.estimate import deck_values, free_parameters
from wetfate.otis.problem import Problem
from wetfate.otis.request import Observed
from wetfate.science.fitting.search import minimise
from wetfate.science.transport.laplace import ROUGH, SteadyForwardModel
from wetfate.science.transport.reach import HYDRAULICS

WETFATE = Path(sys.executable).with_name("wetfate")
SETS = 100_000
H1 = {"area": 24.19, "dispersion": 0.00997, "storage_area": 3.9, "exchange_rate": 9e-7}
LAUNCHES = 500  # of OTIS, whose time is scaled up to SETS
FIRST_CALLS = f"""
import resource, sys, time
import numpy as np
import wetfate

data = wetfate.read(sys.argv[1])
rng = np.random.default_rng(0)
sets = {{name: value * 2 ** rng.uniform(-1, 1, {SETS}) for name, value in {H1}.items()}}
for _ in range(2):
    start = time.process_time()
    runs = wetfate.forward(data, "transient_storage", sets, times=3600 * np.arange(301))
    print(time.process_time() - start)
    assert np.isfinite(runs.concentration.values).all()
    del runs
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3)
"""
STARTS = 20
CALLS_OF_A_FIT = 5  # in a row, as in a search from several starts
# A start lies within these factors of the truth.
START_SPREAD = {"area": 1.3, "dispersion": 2, "storage_area": 3, "exchange_rate": 5}


def descend(deck, observed, free):
    """One descent from the deck's own values to OTIS-P's usual tolerance, which is all it does."""
    return minimise(
        Problem(deck, observed, ROUGH).residuals,
        free_parameters(deck, observed, free),
        deck_values(deck, observed, free),
        tolerance=1e-5,
    )


def clock():
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return process_time() + children.ru_utime + children.ru_stime


def seconds(function, number=1, repeat=15):
    """The best time of one call."""
    return min(Timer(function, timer=clock).repeat(repeat, number)) / number


def side_by_side(rounds=25, **timed):
    """The best time of each (function, calls), in turn so that a busy spell cannot favour one."""
    best = dict.fromkeys(timed, np.inf)
    for _ in range(rounds):
        for name, (function, calls) in timed.items():
            best[name] = min(best[name], seconds(function, calls, repeat=1))
    return best


def launch(folder, *command, **environment):
    subprocess.run(
        command, cwd=folder, check=True, capture_output=True, env=os.environ | environment
    )


def report(work, theirs, ours):
    print(
        f"{work:62} {1e3 * theirs:10.4g} ms {1e3 * ours:9.3g} ms {theirs / ours:8.3g}", flush=True
    )


def forward_model(deck, tolerance=ROUGH):
    """The model of a deck's printed curves, and a stack of the deck's one table."""
    time = HOUR * deck.clock.print_times
    channel = solve.channel_of(deck)
    places = deck.printed_at(deck.locations).tolist()
    inlet = solve.rise_of(deck, time[-1])
    model = SteadyForwardModel(channel, inlet, places, [time] * len(places), tolerance=tolerance)
    return model, channel.table[None]


def rises(deck, tolerance=ROUGH):
    """The curves above the background, by location, with all that it takes to set them up."""
    model, tables = forward_model(deck, tolerance)
    return model(tables).reshape(len(deck.locations), -1)


def idle_deck(folder):
    """A deck with nothing to compute, to time the start-up of OTIS."""
    deck = deck_in(TIMING / "h1_cheapest_tuned")
    clock = replace(deck.clock, end=0.0)
    return write_deck(
        folder, replace(deck, cells=np.array([3]), clock=clock, locations=np.array([50.0]))
    )


def share_of_peak(curves, exact):
    return (np.abs(curves - exact).max(axis=1) / exact.max(axis=1)).max()


def forward_runs(otis, scratch, site):
    plain = scratch / f"{site}_cheapest_plain"
    deck = deck_in(plain)
    model, tables = forward_model(deck)
    best = side_by_side(
        start_up=(partial(launch, idle_deck(scratch / "idle"), otis), 1),
        plain=(partial(launch, plain, otis), 1),
        tuned=(partial(launch, scratch / f"{site}_cheapest_tuned", otis), 1),
        forward=(partial(model, tables), 100),
        with_set_up=(partial(rises, deck), 5),
        stepping=(partial(legacy.curves, deck, deck.clock.print_times), 1),
    )
    plain_work = best["plain"] - best["start_up"]
    tuned_work = best["tuned"] - best["start_up"]
    report(f"{site}: forward run, against the plain deck", best["plain"], best["forward"])
    report(
        f"{site}: the same, against the tuned deck less its start-up", tuned_work, best["forward"]
    )
    report(f"{site}: with our set-up, against the plain deck", best["plain"], best["with_set_up"])
    report(f"{site}: time stepping on the plain deck's grid", plain_work, best["stepping"])

    exact = rises(deck, tolerance=1e-6)
    printed = read_output(next(plain.glob("s*.out")))[:, 1:].T
    theirs = share_of_peak(printed - deck.boundary.value[0], exact)
    ours = share_of_peak(rises(deck), exact)
    print(f"  error of the plain deck {theirs:.3%} of the peak, and of wetfate {ours:.3%}")


def reaching_the_best(sums_of_squares):
    return int(np.sum(np.array(sums_of_squares) < 1.01 * min(sums_of_squares)))


def final_sum_of_squares(folder):
    printed = (folder / "star.out").read_text()
    return float(re.findall(r"RESIDUAL SUM OF SQUARES +(\d\S+)", printed)[-1])


def fits(otis_p, scratch):
    """From seeded starts, on 150 synthetic readings with 1 % noise. Times are medians."""
    truth = in_decimetres(deck_in(TIMING / "h1_1m_plain"))
    rng = np.random.default_rng(0)
    hours = np.arange(2, 301, 2.0)
    clean = solve.curves(truth, hours)[0, 0]
    readings = clean + rng.normal(0, 0.01 * clean.max(), len(hours))
    observed = Observed(slice(0, 1), truth.locations[0], Line("elapsed", hours, readings))
    starts = [
        {
            name: truth.values[name][0] * spread ** rng.uniform(-1, 1)
            for name, spread in START_SPREAD.items()
        }
        for _ in range(STARTS)
    ]

    descents = [
        partial(descend, truth.with_values(observed.reaches, start), observed, HYDRAULICS)
        for start in starts
    ]
    our_successes = reaching_the_best([descent().cost for descent in descents])
    for name, rounds in (("h1_1m_plain", 1), ("h1_cheapest_tuned", 5)):
        deck = in_decimetres(deck_in(TIMING / name))
        times = []
        sums_of_squares = []
        for start, descent in zip(starts, descents, strict=True):
            started = deck.with_values(observed.reaches, start)
            folder = write_deck(scratch / "fit", started, [(hours, readings)], HYDRAULICS)
            theirs = partial(launch, folder, otis_p)
            best = side_by_side(rounds, theirs=(theirs, 1), ours=(descent, CALLS_OF_A_FIT))
            times.append((best["theirs"], best["ours"]))
            sums_of_squares.append(final_sum_of_squares(folder))
        report(f"fit from one start, against {name}", *np.median(times, axis=0))
        their_successes = reaching_the_best(sums_of_squares)
        print(f"  starts that reach the best: OTIS-P {their_successes}, wetfate {our_successes}")


def write_h1(folder):
    """The channel, flows and injection of the H1 decks. Its synthetic readings play no part."""
    inflow = 0.021875
    evaporation = 228 * 6.650016e-6
    outflow = inflow - evaporation - 228 * 1.4670647e-5
    description = f"""
        version: 1
        kind: tracer
        site: {{length: 228 m}}
        flow: {{inflow: {inflow} m^3/s, outflow: {outflow} m^3/s, evaporation: {evaporation} m^3/s}}
        injection: {{time: 0 h, duration: 0.125 h, concentration: {{dye: 7791.04 mg/L}}}}
        model: {{inlet: concentration}}
        curves:
          - {{tracer: dye, file: g.csv, distance: 227.2399 m, synthetic: true,
             time: {{column: hours, unit: h}}, concentration: {{column: dye, unit: mg/L}}}}
    """
    return write_g(folder, dedent(description))


def many_sets(otis, scratch):
    """The first call in a fresh process, which has imported wetfate and read the dataset."""
    loop = f'for i in $(seq {LAUNCHES}); do "$0"; done'
    launches = partial(launch, scratch / "h1_cheapest_tuned", "sh", "-c", loop, otis)
    command = (sys.executable, "-c", FIRST_CALLS, write_h1(scratch / "dataset"))
    subprocess.run(command, check=True, capture_output=True)  # which compiles the kernels
    rounds = []
    for _ in range(4):
        scaled = seconds(launches, repeat=1) * SETS / LAUNCHES
        rounds.append([scaled, *map(float, subprocess.check_output(command).split())])
    theirs, first, second, memory = np.min(rounds, axis=0)
    report(f"{SETS} sets through wetfate.forward, a first call", theirs, first)
    report(f"{SETS} sets through wetfate.forward, a second call", theirs, second)
    print(f"  OTIS is scaled from {LAUNCHES} launches; peak memory of wetfate: {memory:.0f} MB")


def whole_processes(otis, scratch):
    small = scratch / "h1_cheapest_tuned"
    for folder in (shutil.copytree(REFERENCE[1], scratch / "02"), small):
        theirs = seconds(partial(launch, folder, otis), repeat=3)
        ours = seconds(partial(launch, folder, WETFATE, "otis", "."), repeat=3)
        report(f"whole process, {folder.name}", theirs, ours)
    uncompiled = partial(
        launch, small, WETFATE, "otis", ".", NUMBA_CACHE_DIR=str(scratch / "cache")
    )
    first_run = seconds(uncompiled, repeat=1)
    showing_help = seconds(partial(launch, small, WETFATE, "--help"))
    print(f"first run, which compiles: {first_run:.1f} s; wetfate --help: {showing_help:.2f} s")


if __name__ == "__main__":
    otis, otis_p = (Path(x).resolve() for x in sys.argv[1:])
    with TemporaryDirectory() as name:
        scratch = shutil.copytree(TIMING, Path(name, "decks"))
        print(f"{'':62} {'OTIS':>13} {'wetfate':>12} {'ratio':>8}")
        forward_runs(otis, scratch, "h1")
        forward_runs(otis, scratch, "uvas")
        fits(otis_p, scratch)
        many_sets(otis, scratch)
        whole_processes(otis, scratch)
