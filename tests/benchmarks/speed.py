"""The timings in docs/performance.md: make benchmark"""

import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from timeit import Timer

from support.campaign import write_long_record
from support.coverage import noisy_test
from support.lakes import random_system
from support.project import ROOT, measured
from support.sediment import column
from wetfate.kinds.chemograph.basin import WetlandBasin
from wetfate.kinds.chemograph.flows import water_budget
from wetfate.kinds.chemograph.read.dataset import read_chemograph
from wetfate.kinds.tracer.fit.stage import fit_models
from wetfate.kinds.tracer.moments.stage import analyse_residence
from wetfate.kinds.tracer.records.data import TracerData
from wetfate.science.lakes.system import MassBalance
from wetfate.science.sediment.solver import solve, solve_near


def seconds(function):
    """The best processor time of several, after a first call that may compile."""
    function()
    count, _ = (timer := Timer(function, timer=process_time)).autorange()
    return min(timer.repeat(5, count)) / count


def wetland_network():
    folder = ROOT / "data/studies/des_plaines/ew3_fits"
    record = read_chemograph(folder / "dataset.yaml", folder, None)
    basin, times = WetlandBasin(record, water_budget(record), record.network), []
    for model in (record.models[0], record.models[4]):  # runs 1 and 5
        sizes = {"areal_rate": 4e-7, "sediment_depth": 0.005, "litter_density": 0.5}
        run, values = basin.runner(model), {tie.name: sizes[tie.quantity] for tie in model.ties}
        times.append(seconds(lambda run=run, values=values: run(values)))
    print(
        f"network, 49 days: {1e3 * times[0]:.2f} ms; with both sorbents {1e3 * times[1]:.2f} ms, "
        f"{times[1] / times[0]:.1f} times as long"
    )


def lakes():
    times = {
        count: seconds(lambda count=count: MassBalance(random_system(0, count, years=20)).budget)
        for count in (7, 20, 70)
    }
    ratios = ", ".join(f"{count} boxes {time / times[7]:.1f}" for count, time in times.items())
    print(f"lakes, 20 years: {1e3 * times[7]:.1f} ms for 7 boxes; relative cost: {ratios}")


def sediment():
    times = {
        cells: seconds(lambda cells=cells: solve(column(), cells)) for cells in (200, 800, 3200)
    }
    ratios = ", ".join(f"{cells} cells {time / times[200]:.1f}" for cells, time in times.items())
    print(f"sediment, from a cold start: {times[200]:.2f} s; relative cost: {ratios}")


def sediment_again():
    model = column()
    changed = column(carbon_deposition=50.5)
    steady = solve(model)
    ratio = seconds(lambda: solve_near(changed, steady)) / seconds(lambda: solve(model))
    print(f"sediment, again after a change of 1 %: {ratio:.2f} of a cold start")


def checks():
    test = replace(noisy_test("autocorrelated", 0)[0], models=TracerData.models)
    whole = seconds(lambda: fit_models(test, analyse_residence(test)))
    print(f"moments and three fits of 400 readings, with every interval and check: {whole:.2f} s")


def long_records():
    """A whole `wetfate analyze` of a logger's file, with a 12-hour clock and eight columns."""
    found = {}
    for count in (100_000, 1_000_000):
        with TemporaryDirectory() as name:
            write_long_record(Path(name), count)
            found[count] = measured(sys.executable, "-m", "wetfate", "analyze", name, "--out", name)
    (short, _), (long, memory) = found.values()
    print(
        f"a million rows: {long:.0f} s and {memory:.0f} MB, {long / short:.1f} times as long as a "
        "tenth"
    )


if __name__ == "__main__":
    wetland_network()
    lakes()
    sediment()
    sediment_again()
    checks()
    long_records()
