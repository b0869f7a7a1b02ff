"""Synthetic monitoring records from a wetland that is none of wetfate's models.

Its water moves along stream tubes that never mix, whose volumes are log-normal. Each parcel decays
from the hour at which it entered, which is found from the volume that has passed since.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.stats import norm

from wetfate.core.estimates import Lookup
from wetfate.kinds.chemograph.fit.stage import calibrate
from wetfate.kinds.chemograph.moments.stage import find_balance
from wetfate.kinds.chemograph.read.dataset import read_chemograph
from wetfate.pipeline.analyze import compute, dataset_in

REGIMES = ("steady", "pumped", "diluting storms", "flushing storms")
INTERVALS = (1, 7, 14, 30)  # days between samples
AREA, DEPTH = 10_000.0, 0.5
RUN_IN = 150  # days before the record starts
TUBES = 60

DESCRIPTION = """\
version: 1
kind: chemograph
compound: x
period: {{start: 0 d, end: {days} d, step: 3 h}}
site: {{area: 1 ha, depth: 0.5 m}}
flow:
  inflow:
    file: daily.csv
    time: &day {{column: day, unit: d}}
    value: {{column: q, unit: m^3/d}}
samples:
  inflow: &lab
    file: lab.csv
    time: *day
    concentration: {{column: inlet, unit: mg/L}}
    synthetic: true
  outflow: {{<<: *lab, concentration: {{column: outlet, unit: mg/L}}}}
"""
TEMPERATURE = """\
environment:
  temperature: {file: daily.csv, time: *day, value: {column: water, unit: degC}}
"""


@dataclass(frozen=True)
class World:
    regime: str
    interval: int
    areal_rate: float  # m/s, at 20 °C
    tanks: float  # that would give its variance of residence times
    inflow_mass: float  # kg
    outflow_mass: float


def daily_flows(rng, regime, days):
    """In m3/d, for a residence time of 3 to 10 days at the usual flow."""
    usual = AREA * DEPTH / rng.uniform(3, 10)
    day = np.arange(days) - RUN_IN
    if regime == "steady":
        return np.full(days, usual)
    if regime == "pumped":
        in_season = (day % 365 > 60) & (day % 365 < rng.uniform(240, 330))
        by_week = np.repeat(rng.uniform(0.5, 1.5, days // 7 + 1), 7)[:days]
        return usual * in_season * by_week
    storms = (rng.random(days) < 0.06) * rng.exponential(2.5, days)
    return usual * (0.6 + lfilter([1], [1, -0.6], storms))


def correlated(rng, count, steps):
    """Noise of size one, with a correlation time of so many `steps`."""
    decay = np.exp(-1 / steps)
    shocks = rng.normal(size=count) * np.sqrt(1 - decay**2)
    return lfilter([1], [1, -decay], shocks, zi=[decay * rng.normal()])[0]


def through_tubes(flow, inlet, rate, tanks):
    """The outlet in each hour, from the flow (m3/h), the inlet and the rate (1/h) in each."""
    sigma = np.sqrt(np.log1p(1 / tanks))
    volumes = np.exp(sigma * norm.ppf((np.arange(TUBES) + 0.5) / TUBES))
    volumes *= AREA * DEPTH / volumes.mean()
    edges = np.arange(len(flow) + 1.0)
    hours = edges[:-1] + 0.5
    passed = np.append(0, np.cumsum(flow + 1e-9))
    decayed = np.append(0, np.cumsum(rate))
    outlet = np.zeros(len(flow))
    for volume in volumes:
        entered = np.interp(np.interp(hours, edges, passed) - volume, passed, edges)
        exponent = np.interp(hours, edges, decayed) - np.interp(entered, edges, decayed)
        outlet += inlet[entered.astype(int).clip(0, len(flow) - 1)] * np.exp(-exponent) / TUBES
    return outlet


def write_world(folder, seed):
    """One year of samples, or two if they are monthly. Half of the worlds have a theta."""
    rng = np.random.default_rng(seed)
    regime, interval = REGIMES[seed % 4], INTERVALS[seed // 4 % 4]
    has_theta = seed // 16 % 2 == 1
    days = 730 if interval == 30 else 365
    daily = daily_flows(rng, regime, RUN_IN + days)
    flow = np.repeat(daily, 24) / 24
    day = (np.arange(len(flow)) + 0.5) / 24 - RUN_IN
    usual = np.median(flow[flow > 0])

    exponent = {"diluting storms": -1, "flushing storms": 1}.get(regime, 0) * rng.uniform(0.2, 0.6)
    season = 1 + rng.uniform(0.1, 0.5) * np.sin(2 * np.pi * (day / 365.25 + rng.random()))
    wander = np.exp(0.1 * correlated(rng, len(day), 24 * 10))
    inlet = 10 * season * wander * np.maximum(flow / usual, 0.1) ** exponent
    celsius = 14 - 9 * np.cos(2 * np.pi * (day - 20) / 365.25)
    theta = rng.uniform(1.03, 1.1) if has_theta else 1.0
    areal_rate = rng.uniform(0.4, 1.5) * usual / AREA  # m/h
    tanks = np.exp(rng.uniform(np.log(2), np.log(8)))
    outlet = through_tubes(flow, inlet, areal_rate / DEPTH * theta ** (celsius - 20), tanks)

    sampled = np.arange(24 * RUN_IN + 10, len(flow), 24 * interval)
    sampled = sampled[flow[sampled] > 0]
    columns = [day[sampled]]
    masses = []
    for truth in (inlet, outlet):
        # Half of the errors' variance lasts for about two weeks. No sampling could tell that half
        # from the water, so it counts as part of the true load, though not of the true rate.
        size = rng.uniform(0.05, 0.15) / np.sqrt(2)
        apparent = truth * np.exp(size * correlated(rng, len(day), 24 * 14) - size**2 / 2)
        scatter = np.exp(size * rng.normal(size=len(sampled)) - size**2 / 2)
        columns.append(apparent[sampled] * scatter)
        masses.append(1e-3 * (flow * (day > 0)) @ apparent)

    _write(folder, DESCRIPTION.format(days=days) + TEMPERATURE * has_theta, columns, daily, celsius)
    return World(regime, interval, areal_rate / 3600, tanks, *masses)


def write_three_tanks(folder, seed):
    """A year in which wetfate's own model is right, but every sample has an error of its own.

    Those of the inflow have 5 to 15 %, and those of the outflow 3 to 10 %.
    """
    rng = np.random.default_rng(seed)
    regime, interval = ("steady", "diluting storms")[seed % 2], (1, 1, 7, 14)[seed // 2 % 4]
    daily = daily_flows(rng, regime, RUN_IN + 365)
    flow = np.repeat(daily, 24) / 24
    day = (np.arange(len(flow)) + 1) / 24 - RUN_IN
    inlet = 10 * np.exp(rng.uniform(0.1, 0.3) * correlated(rng, len(day), 24 * 15))
    areal_rate = rng.uniform(0.4, 1.5) * np.median(flow) / AREA  # m/h
    outlet = through_tanks(flow, inlet, areal_rate * AREA, AREA * DEPTH)
    sampled = np.arange(24 * RUN_IN + 10, len(flow), 24 * interval)
    errors = rng.uniform([[0.05], [0.03]], [[0.15], [0.1]]) * rng.normal(size=(2, len(sampled)))
    columns = [day[sampled], *(np.array([inlet, outlet])[:, sampled] * (1 + errors))]
    _write(folder, DESCRIPTION.format(days=365), columns, daily, np.full(len(flow), 20.0))
    masses = (1e-3 * (flow * (day > 0)) @ truth for truth in (inlet, outlet))
    return World(regime, interval, areal_rate / 3600, 3, *masses)


def _write(folder, description, lab, daily, celsius):
    folder.mkdir(parents=True, exist_ok=True)
    for name, header, table in (
        ("lab.csv", "day,inlet,outlet", lab),
        ("daily.csv", "day,q,water", [np.arange(len(daily)) - RUN_IN, daily, celsius[::24]]),
    ):
        np.savetxt(folder / name, np.column_stack(table), "%.6g", ",", header=header, comments="")
    (folder / "dataset.yaml").write_text(description, encoding="utf-8")


def leading_rate_and_loads(folder):
    """The estimates of the leading rate, and of the masses in and out."""
    record = read_chemograph(folder / "dataset.yaml", folder, None)
    record = replace(record, models=record.models[:1])  # the others are only for comparison
    balance = find_balance(record)
    fit = calibrate(record, balance)
    rows = Lookup(balance.estimates + fit.estimates)
    loads = rows["x", "", "measured"]
    return rows["x", "all", fit.leading]["areal_rate"], loads["inflow_mass"], loads["outflow_mass"]


def analysed(folder, text=None, **tables):
    """The rows of every stage and all the notes. Each table is a CSV, given by its columns."""
    folder.mkdir(parents=True, exist_ok=True)
    if text:
        (folder / "dataset.yaml").write_text(text, encoding="utf-8")
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False)
    data, *stages = compute(dataset_in(folder), folder / "downloads").records_before("report")
    rows = Lookup(estimate for stage in stages for estimate in stage.estimates)
    return rows, [note for stage in (data, *stages) for note in stage.notes]


def through_tanks(flow, inlet, clearance, volume, tanks=3, background=0.0):
    """The outlet after each hour, by implicit steps of six minutes. Flows are in m3/h."""
    state, outlet = [float(inlet[0])] * tanks, []
    for hourly, entering, cleared in np.transpose(
        np.broadcast_arrays(flow, inlet, clearance)
    ).tolist():
        passed, stripped = hourly * tanks / volume / 10, cleared / volume / 10
        for _ in range(10):
            upstream = entering
            for tank in range(tanks):
                gained = passed * upstream + stripped * background
                state[tank] = upstream = (state[tank] + gained) / (1 + passed + stripped)
        outlet.append(upstream)
    return np.array(outlet)
