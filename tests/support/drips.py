"""Synthetic drips with field faults, on residence times that none of our models can make.

Times are in seconds, concentrations in mg/L and flows in m³/s. Every range here is assumed.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import signal, stats
from scipy.integrate import cumulative_trapezoid

from support.verdicts import Finding, Reference
from wetfate.core.errors import InputError
from wetfate.core.quantities import MASS_CONCENTRATION
from wetfate.core.records import Series
from wetfate.kinds.tracer.moments.stage import analyse_residence
from wetfate.kinds.tracer.records.data import Curve, Injection, TracerData

AGES = np.linspace(0, 60, 12001)  # in units of the travel time
SHAPES = {
    "weibull": lambda rng: stats.weibull_min(rng.uniform(1.3, 3), 0.6, 0.45).cdf(AGES),
    "triangle": lambda rng: stats.triang(rng.uniform(0.1, 0.5), 0.5, 1.2).cdf(AGES),
    "two_paths": lambda rng: (
        0.75 * stats.norm(1, 0.15).cdf(AGES) + 0.25 * stats.norm(1.6, 0.25).cdf(AGES)
    ),
    "long_tail": lambda rng: stats.fisk(rng.uniform(3, 5), 0.5, 0.5).cdf(AGES),
}


@dataclass(frozen=True)
class Drip:
    """What happened, and what was read."""

    travel_time: float
    distribution: np.ndarray  # F at each of the AGES
    flow: float
    plateau: float
    background: float
    time: np.ndarray
    noise: np.ndarray
    readings: np.ndarray
    washout: bool = False
    duration: float | None = None  # as stated
    by_logger: bool = True

    @property
    def mean_time(self):
        return self.travel_time * cumulative_trapezoid(1 - self.distribution, AGES)[-1]

    def share(self, time):
        return np.interp(time / self.travel_time, AGES, self.distribution)

    def percentile(self, share):
        return self.travel_time * np.interp(share, self.distribution, AGES)

    def kept(self, rows):
        return replace(self, time=self.time[rows], readings=self.readings[rows])

    def plus(self, change):
        return replace(self, readings=self.readings + change)


def sound_drip(rng):
    """A logger's record from before the drip until well into its plateau."""
    travel_time = rng.uniform(600, 3600)
    distribution = SHAPES[rng.choice(list(SHAPES))](rng)
    background = rng.uniform(20, 300)
    plateau = background * rng.uniform(0.1, 0.6)
    time = np.linspace(-rng.uniform(0.3, 2), rng.uniform(4, 8), rng.integers(150, 1200))
    correlation = rng.choice([0, 0.7])
    innovations = rng.normal(0, rng.uniform(0.002, 0.015) * plateau, len(time))
    noise = signal.lfilter([np.sqrt(1 - correlation**2)], [1, -correlation], innovations)
    readings = background + plateau * np.interp(time, AGES, distribution) + noise
    return Drip(
        travel_time=travel_time,
        distribution=distribution,
        flow=rng.uniform(0.01, 1),
        plateau=plateau,
        background=background,
        time=time * travel_time,
        noise=noise,
        readings=readings,
    )


def washout(drip, rng):
    falling = 2 * drip.background + drip.plateau - drip.readings
    return replace(drip, readings=falling, washout=True)


def grab_samples(drip, rng):
    rows = np.linspace(0, len(drip.time) - 1, 40).astype(int)
    return replace(drip.kept(rows), by_logger=False)


def cut_short(drip, rng):
    return drip.kept(drip.time < drip.percentile(rng.uniform(0.4, 0.99)))


def in_air_at_both_ends(drip, rng):
    before = drip.time < rng.uniform(0.8 * drip.time[0], 0.3 * drip.travel_time)
    after = drip.time > rng.uniform(0.7, 0.95) * drip.time[-1]
    readings = np.where(before, 0.5 + drip.noise / 10, drip.readings)
    return replace(drip, readings=np.where(after, rng.uniform(0, 0.7) * readings, readings))


def into_a_bucket(drip, rng):
    after = drip.time > rng.uniform(0.7, 0.95) * drip.time[-1]
    return drip.plus(after * drip.background * rng.uniform(0.5, 4))


def put_in_late(drip, rng):
    in_water = drip.time > drip.percentile(rng.uniform(0.05, 0.999))
    if rng.random() < 0.5:
        return drip.kept(in_water)
    return replace(drip, readings=np.where(in_water, drip.readings, 0.5 + drip.noise / 10))


def drifting(drip, rng):
    return drip.plus(rng.uniform(-0.3, 0.3) * drip.plateau * drip.time / drip.time[-1])


def stopped_unrecorded(drip, rng):
    stop = rng.uniform(0.3, 4) * drip.travel_time
    return drip.plus(-drip.plateau * drip.share(drip.time - stop))


def stopped_as_stated(drip, rng):
    stop = drip.time[-1] - rng.uniform(0.5, 3) * drip.travel_time
    return replace(drip.plus(-drip.plateau * drip.share(drip.time - stop)), duration=stop)


def pump_slows(drip, rng):
    since = drip.time - rng.uniform(0.4, 0.6) * drip.time[-1]
    return drip.plus(-rng.uniform(0.1, 0.4) * drip.plateau * drip.share(since))


def spiky(drip, rng):
    return drip.plus((rng.random(len(drip.time)) < 0.01) * drip.plateau * rng.uniform(1, 10))


def gap_in_the_rise(drip, rng):
    return drip.kept((drip.time < drip.percentile(0.05)) | (drip.time > drip.percentile(0.97)))


def at_the_ceiling(drip, rng):
    ceiling = drip.background + rng.uniform(0.5, 0.9) * drip.plateau
    return replace(drip, readings=drip.readings.clip(max=ceiling))


def coarse(drip, rng):
    step = drip.plateau / rng.uniform(2.5, 20)
    return replace(drip, readings=step * np.round(drip.readings / step))


def no_tracer(drip, rng):
    wander = 0.005 * drip.background * np.sin(drip.time / drip.travel_time + rng.uniform(0, 6))
    return replace(drip, readings=drip.background + drip.noise + wander)


def sound(drip, rng):
    return drip


HARMLESS = (sound, washout, in_air_at_both_ends, into_a_bucket, spiky)
FAULTS = (
    *HARMLESS,
    grab_samples,
    cut_short,
    put_in_late,
    drifting,
    stopped_unrecorded,
    stopped_as_stated,
    pump_slows,
    gap_in_the_rise,
    at_the_ceiling,
    coarse,
    no_tracer,
)


def drip_with(fault, seed):
    rng = np.random.default_rng([seed, FAULTS.index(fault)])
    return fault(sound_drip(rng), rng)


def as_test(drip):
    readings = Series(drip.time, drip.readings / 1000, MASS_CONCENTRATION)
    curve = Curve("salt", "outlet", readings, is_conductivity=True, washout=drip.washout)
    injection = Injection(
        duration=drip.duration or 2 * drip.time[-1],
        rate={"salt": drip.flow * drip.plateau / 1000},
        stays_on=drip.duration is None,
    )
    return TracerData("Synthetic drip", (curve,), injection)


def covered(drip):
    """For each main result, whether its 95 % interval holds the truth. NaN if it is doubtful."""
    rows = {row.quantity: row for row in analyse_residence(as_test(drip)).estimates}
    truths = {"discharge": drip.flow, "mean_time": drip.mean_time, "t50": drip.percentile(0.5)}
    return {
        name: np.nan if "doubtful" in rows[name].flags else rows[name].low <= x <= rows[name].high
        for name, x in truths.items()
    }


def findings(drip):
    """The discharge and the mean time, each beside its truth."""
    truths = {"discharge": drip.flow, "mean_time": drip.mean_time}
    references = [Reference(quantity, truth, truth) for quantity, truth in truths.items()]
    try:
        estimates = analyse_residence(as_test(drip)).estimates
    except InputError as error:
        return [Finding(reference, np.nan, refusal=str(error)) for reference in references]
    # A row with the tail extended comes later, and is the one that a report leads with.
    rows = {row.quantity: row for row in estimates if not np.isnan(row.value)}
    return [
        Finding(x, rows[x.quantity].value, rows[x.quantity].flags)
        if x.quantity in rows
        else Finding(x, np.nan, refusal="no value")
        for x in references
    ]
