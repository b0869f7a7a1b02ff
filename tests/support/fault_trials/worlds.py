"""Sound synthetic trials of each kind, from worlds that are none of our models.

Every range here is assumed.
"""

from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import yaml
from scipy.stats import norm

from support import drips, faults, monitoring, plateaus, slugs
from support.fault_trials.trial import KeyNumber, Sheet, Trial
from support.slugs import DAY, log_uniform

YEAR = 365.25 * DAY
MOMENTS = ("moments_extended", "moments")

STEP = """\
version: 1
kind: tracer
injection: {injection}
curves:
  - tracer: salt
    file: logger.csv
    time: {{column: time}}
    concentration: {{column: reading, unit: uS/cm}}
    calibration: {{slope: 0.5 (mg/L)/(uS/cm)}}
"""
MONITORING = """\
version: 1
kind: chemograph
compound: x
period: {{start: 2021-01-01, end: {end}, step: 3 h}}
site: {{area: 1 ha, depth: 0.5 m}}
flow:
  inflow: {{file: daily.csv, time: &day {{column: day}}, value: {{column: q, unit: m^3/d}}}}
samples:
  inflow: {{file: lab.csv, time: *day, concentration: {{column: inlet, unit: mg/L}}}}
  outflow: {{file: lab.csv, time: *day, concentration: {{column: outlet, unit: mg/L}}}}
"""
PROFILE = """\
version: 1
kind: profile
site: {{length: 200 m, width: 10 m, depth: 0.5 m}}
flow: {{inflow: {flow:.6g} m^3/d}}
hydraulics: {{dispersion: {dispersion:.6g} m^2/s}}
samples:
  - file: survey.csv
    distance: {{column: x, unit: m}}
    compound: herbicide
    concentration: {{column: c, unit: ug/L}}
"""
LAKE = """\
version: 1
kind: lakes
compound: herbicide
years: [2015, 2022]
basins:
  Lake:
    area: 10 km^2
    volume: 0.2 km^3
    outflow: {outflow:.6g} m^3/s
    season: {season}
    tributary_load: {loads}
    initial_concentration: {start:.6g} ng/L
surveys:
  file: surveys.csv
  basin: {{column: lake}}
  time: {{column: date}}
  concentration: {{column: c, unit: ng/L}}
"""
SEDIMENT = """\
version: 1
kind: sediment
inputs:
  depth: 20 cm
  porosity: {porosity:.2f}
  ph: 7
  burial: 0.3 cm/yr
  bioturbation: 2 cm^2/yr
  carbon_deposition: {{start: 4 mol/m^2/yr}}
  water_oxygen: {oxygen:.0f} uM
  oxygen_diffusion: {diffusion:.4g} m^2/s
  water_sulfate: 300 uM
profiles:
  - species: oxygen
    file: core.csv
    depth: {{column: z, unit: mm}}
    concentration: {{column: c, unit: uM}}
"""
OXYGEN_UPTAKE = {"tracer": "oxygen", "station": "species"}


def noisy(rng, values, error):
    """With a proportional error, to the four digits that a laboratory gives."""
    return np.array([float(f"{x:.4g}") for x in values * rng.lognormal(0, error, len(values))])


def slug_trial(made, truth):
    """From a slug of `support.slugs`, with its times in seconds."""
    description, files = faults.notebook(made)
    keys = yaml.safe_load(description)
    keys["curves"][0]["time"] = {"column": "time", "unit": "s"}
    table = pd.read_csv(StringIO(files.pop("curve.csv"))).assign(time=made.sample_time)
    mass = keys["injection"]["mass"]["salt"]
    flows = None
    if "flow.csv" in files:
        gauge = pd.read_csv(StringIO(files.pop("flow.csv")))
        flows = Sheet("flow.csv", gauge, "time", "flow", tuple(made.above(0.02) / DAY))
    return Trial(
        setting=f"{made.site}, {made.shape}, {made.sampling}, {made.noise} noise",
        description=yaml.safe_dump(keys, sort_keys=False),
        stage="moments",
        key_numbers=tuple(KeyNumber(name, value, MOMENTS) for name, value in truth.items()),
        readings=Sheet("curve.csv", table, "time", "reading", tuple(made.above(0.02))),
        flows=flows,
        by_logger=made.sampling == "logger",
        # In a stream, any mass gives a discharge that could be.
        unit_slips=((mass, mass[:-1] + "mg"), (mass, mass[:-1] + "kg")) * (made.site == "wetland"),
    )


def slug(rng):
    made = slugs.sound_slug(rng)
    return slug_trial(made, faults.truth_of(made))


def step_trial(drip, has_tracer=True):
    """From a drip of `support.drips`."""
    start = "2024-06-03 11:30"
    injection = {"time": start, "rate": {"salt": f"{drip.flow * drip.plateau:.6g} g/s"}}
    if drip.duration:
        injection["duration"] = f"{drip.duration:.0f} s"
    if drip.washout:
        injection["washout"] = True
    table = pd.DataFrame({"time": drip.time, "reading": np.round(2 * drip.readings, 2)})
    truths = {"discharge": drip.flow, "mean_time": drip.mean_time}
    span = (drip.percentile(0.01), min(2 * drip.percentile(0.99), drip.time[-1]))
    return Trial(
        setting=f"{len(table)} readings, mean time {drip.mean_time / 60:.0f} min",
        description=STEP.format(injection=injection),
        stage="moments",
        key_numbers=tuple(
            KeyNumber(name, value if has_tracer else np.nan, MOMENTS)
            for name, value in truths.items()
        ),
        readings=Sheet("logger.csv", table, "time", "reading", span, start),
        by_logger=drip.by_logger,
    )


def step(rng):
    drip = drips.sound_drip(rng)
    forms = (drips.sound, drips.washout, drips.grab_samples, drips.stopped_as_stated)
    return step_trial(rng.choice(forms, p=(0.7, 0.1, 0.1, 0.1))(drip, rng))


def profile(rng):
    """Stream tubes that never mix. The dispersion given is that of a tracer test at the outlet."""
    mean_time = rng.uniform(1, 6) * DAY
    rate = rng.uniform(0.7, 2.5) / mean_time
    variation = rng.uniform(0.1, 0.3)
    sigma = np.sqrt(np.log1p(variation**2))
    times = np.exp(sigma * norm.ppf((np.arange(60) + 0.5) / 60))
    times *= mean_time / times.mean()
    distance = np.linspace(0, 200, rng.integers(6, 15)).round().repeat(rng.choice([1, 1, 2]))
    left = np.exp(-rate * np.outer(distance / 200, times)).mean(axis=1)
    error = rng.uniform(0.02, 0.08)
    table = pd.DataFrame({"x": distance, "c": noisy(rng, log_uniform(rng, 5, 500) * left, error)})
    dispersion = variation**2 * 200**2 / mean_time / 2
    return Trial(
        setting=f"{len(table)} samples, {error:.0%} noise",
        description=PROFILE.format(flow=1000 * DAY / mean_time, dispersion=dispersion),
        stage="simulate",
        key_numbers=(
            KeyNumber("decay_rate", rate, ("inverse",)),
            KeyNumber("removal", 1 - left[-1], ("inverse",), {"station": "outlet"}),
        ),
        readings=Sheet("survey.csv", table, "x", "c"),
        unit_slips=(("0.5 m", "0.5 mm"), ("10 m", "10 mm"), ("m^3/d", "m^3/s")),
    )


def plateau(rng):
    """A gaining stream, whose loads are stepped down the reach."""
    distance = np.linspace(20, 200, rng.integers(5, 11)).round()
    uptake, transfer = rng.uniform(0.7e-4, 2.5e-4, 2)
    columns = plateaus.samples(distance, rng.uniform(0, 0.15), uptake, transfer)
    error = rng.uniform(0.01, 0.04)
    solutes = ("chloride", "ammonium", "gas")
    for name, factor in zip(solutes, (0.4, 1, 1), strict=True):
        columns[name] = noisy(rng, columns[name], factor * error)
    spoilt = str(rng.choice(solutes))
    return Trial(
        setting=f"{distance.size} stations, {error:.0%} noise, any fault in {spoilt}",
        description=plateaus.DESCRIPTION,
        stage="fit",
        key_numbers=(
            KeyNumber("uptake_velocity", uptake, ("uptake",)),
            KeyNumber("transfer_velocity", transfer, ("gas_exchange",)),
        ),
        readings=Sheet("plateau.csv", pd.DataFrame(columns), "x", spoilt),
        unit_slips=(("2 m}", "2 mm}"), ("2 m}", "2 km}"), ("40 L/s", "40 m^3/s")),
    )


def monitoring_trial(rng, setting, lab, daily, stage, key_numbers, extra=""):
    """The tables have their times in days."""
    days = round(daily["day"].iloc[-1]) + 1
    origin = "2021-01-01"
    end = (pd.Timestamp(origin) + pd.Timedelta(days=days)).date()
    lab, daily = (table.assign(day=table["day"] * DAY) for table in (lab, daily))
    spoilt = str(rng.choice(["inlet", "outlet"]))
    slips = (("m^3/d", "m^3/s"), ("1 ha", "1 m^2"))
    return Trial(
        setting=f"{setting}, any fault in the {spoilt}",
        description=MONITORING.format(end=end) + extra,
        stage=stage,
        key_numbers=key_numbers,
        readings=Sheet("lab.csv", lab, "day", spoilt, origin=origin),
        flows=Sheet("daily.csv", daily, "day", "q", (0, np.inf), origin),
        unit_slips=slips[:1] if stage == "moments" else slips,
    )


def stream_tubes(rng):
    """A wetland of `support.monitoring`: the world, its words, its tables and its temperature."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        world = monitoring.write_world(folder, int(rng.integers(2**31)))
        tables = [pd.read_csv(folder / file) for file in ("lab.csv", "daily.csv")]
        has_theta = monitoring.TEMPERATURE in (folder / "dataset.yaml").read_text(encoding="utf-8")
    setting = f"{world.regime}, every {world.interval} d"
    return world, setting, tables, monitoring.TEMPERATURE * has_theta


def masses(inflow=None, outflow=None):
    whole = {"station": ""}
    return (
        KeyNumber("inflow_mass", inflow, ("measured",), whole),
        KeyNumber("outflow_mass", outflow, ("measured",), whole),
    )


def spring_flush(rng):
    """A herbicide that is spread in May, and that storms wash off for some weeks."""
    daily = monitoring.daily_flows(rng, "flushing storms", monitoring.RUN_IN + 365)
    flow = np.repeat(daily, 24) / 24
    day = (np.arange(flow.size) + 0.5) / 24 - monitoring.RUN_IN
    since = (day - rng.uniform(115, 140)).clip(0)
    on_fields = -np.expm1(-since / 7) * np.exp(-since / rng.uniform(15, 35))
    inlet = 1e-4 + rng.uniform(0.003, 0.02) * on_fields * (flow / np.median(flow)) ** 0.7
    outlet = monitoring.through_tubes(flow, inlet, np.full(flow.size, 0.003), rng.uniform(2, 8))
    interval = rng.choice([2, 4, 7])
    sampled = np.arange(24 * monitoring.RUN_IN + 10, flow.size, 24 * interval)
    series = {"inlet": inlet, "outlet": outlet}
    lab = pd.DataFrame({name: noisy(rng, x[sampled], 0.08) for name, x in series.items()})
    lab.insert(0, "day", day[sampled])
    flows = pd.DataFrame({"day": np.arange(daily.size) - monitoring.RUN_IN, "q": daily})
    truths = masses(*(1e-3 * (flow * (day > 0)) @ x for x in series.values()))
    return monitoring_trial(rng, f"spring flush, every {interval} d", lab, flows, "moments", truths)


def loads(rng):
    if rng.random() < 0.2:
        return spring_flush(rng)
    world, setting, tables, _ = stream_tubes(rng)
    truths = masses(world.inflow_mass, world.outflow_mass)
    return monitoring_trial(rng, setting, *tables, "moments", truths)


def rates(rng):
    world, setting, tables, temperature = stream_tubes(rng)
    rate = KeyNumber("areal_rate", world.areal_rate, where={"station": "all"})
    return monitoring_trial(rng, setting, *tables, "fit", (rate,), temperature)


def two_layer_lake(rng, surface_in_summer=False):
    """It stratifies from May to September, when its load and outflow pass through the top 30 %.

    A sound survey is of the whole column, weighted by volume.
    """
    volume, top = 2e8, 0.3
    flushing, rate = rng.uniform(0.1, 0.5), rng.uniform(0.2, 0.8)  # 1/yr
    season = [0.02, 0.02, 0.06, 0.1, 0.3, 0.25, 0.1, 0.05, 0.04, 0.02, 0.02, 0.02]
    yearly = (20 * rng.uniform(0.85, 1.05) ** np.arange(8) * rng.lognormal(0, 0.15, 8)).round(2)
    start = rng.uniform(0.6, 1.5) * 1e12 * yearly[0] / (flushing + rate) / (1e3 * volume)  # ng/L
    upper = lower = start
    days = pd.date_range("2015-01-01", "2022-12-31")
    history = []
    for day in days:
        load = yearly[day.year - 2015] * season[day.month - 1] / day.days_in_month
        upper += (1e9 * load / volume - flushing / 365.25 * upper) / top
        upper, lower = np.array([upper, lower]) * np.exp(-rate / 365.25)
        mean = top * upper + (1 - top) * lower
        if not 5 <= day.month <= 9:
            upper = lower = mean
        history.append(upper if surface_in_summer else mean)
    months = [8] if surface_in_summer else [[4, 10], [4, 7, 10], [3, 6, 8, 11]][rng.integers(3)]
    rows = np.flatnonzero(days.month.isin(months) & (days.day == 15))
    error = rng.uniform(0.03, 0.08)
    surveyed = noisy(rng, np.array(history)[rows], error)
    table = pd.DataFrame({"lake": "Lake", "date": rows * DAY, "c": surveyed})
    yearly_loads = {2015 + year: f"{load} kg/yr" for year, load in enumerate(yearly)}
    outflow = flushing * volume / YEAR
    return Trial(
        setting=f"{len(table)} surveys, {error:.0%} noise",
        description=LAKE.format(outflow=outflow, season=season, loads=yearly_loads, start=start),
        stage="fit",
        key_numbers=(KeyNumber("transformation_rate", rate / YEAR, ("fitted",)),),
        readings=Sheet("surveys.csv", table, "date", "c", origin="2015-01-01"),
        unit_slips=(("km^3", "m^3"), ("km^2", "m^2"), ("ng/L\nsurveys", "g/L\nsurveys")),
    )


def oxygen_core(rng, boundary_layer=False):
    """Zero-order uptake gives a parabola. Ds = D / (1 - ln(porosity^2)), after Boudreau (1996)."""
    porosity, oxygen = round(rng.uniform(0.7, 0.9), 2), round(rng.uniform(180, 300))
    diffusion = 2e-9
    reach = rng.uniform(2, 8)  # mm
    conductance = 2 * porosity * diffusion / (1 - np.log(porosity**2)) / (reach / 1000)
    layer = rng.uniform(0.3e-3, 1e-3) * boundary_layer
    surface = oxygen / (1 + conductance * layer / diffusion)
    depth = np.linspace(0, rng.uniform(1.2, 2) * reach, rng.integers(15, 40)).round(2)
    exact = surface * (1 - depth / reach).clip(0) ** 2
    readings = (noisy(rng, exact, 0.015) + rng.normal(0, 0.5, depth.size)).clip(0).round(1)
    return Trial(
        setting=f"{depth.size} readings, oxygen to {reach:.1f} mm",
        description=SEDIMENT.format(porosity=porosity, oxygen=oxygen, diffusion=diffusion),
        stage="simulate",
        key_numbers=(KeyNumber("influx", conductance * surface / 1000, ("Site",), OXYGEN_UPTAKE),),
        readings=Sheet("core.csv", pd.DataFrame({"z": depth, "c": readings}), "z", "c", (0, reach)),
        by_logger=True,
        unit_slips=(("unit: mm", "unit: m"), ("unit: uM", "unit: mM"), ("0.3 cm/yr", "0.3 cm/s")),
    )
