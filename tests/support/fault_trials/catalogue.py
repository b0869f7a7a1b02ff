"""The kinds of trial, and the faults that each can have. A new fault is one line of `FAULTS`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from support import drips, faults
from support.fault_trials import real_records, spoil, worlds


@dataclass(frozen=True)
class Kind:
    world: Callable  # from a generator of random numbers to a sound trial
    count: int  # of records with each fault, by default
    real: Callable | None = None  # from the folder of field data to sound trials


KINDS = {
    "slug": Kind(worlds.slug, 5, real_records.slugs),
    "step": Kind(worlds.step, 5, real_records.steps),
    "profile": Kind(worlds.profile, 8),
    "plateau": Kind(worlds.plateau, 8, real_records.gas_plateaus),
    "loads": Kind(worlds.loads, 5, real_records.river_loads),
    "rates": Kind(worlds.rates, 1, real_records.pilot_beds),
    "lakes": Kind(worlds.two_layer_lake, 8),
    "sediment": Kind(worlds.oxygen_core, 1, real_records.microprofile),
}
EVERY = tuple(KINDS)
TRACERS = ("slug", "step")
MONITORING = ("loads", "rates")
SAMPLED = ("slug", "profile", "plateau", *MONITORING, "lakes")
GAUGED = ("slug", *MONITORING)
SIZED = (*SAMPLED, "sediment")  # a drip in a stream has no size that could not be


@dataclass(frozen=True)
class Fault:
    """A fault that is put in a sound trial, so that the two can be compared."""

    spoil: Callable  # (rng, trial, size) -> trial
    kinds: tuple[str, ...]
    cause: str  # a pattern that a flag or a refusal matches if it names the true cause
    suits: Callable = lambda trial: True


@dataclass(frozen=True)
class WorldFault:
    """A fault of the test itself, which comes with a world of its own."""

    make: Callable  # (rng, size) -> trial
    kinds: tuple[str, ...]
    cause: str


def logged(trial):
    return trial.by_logger


def by_hand(trial):
    return not trial.by_logger


def logged_or_monitored(trial):
    return trial.by_logger or "kind: chemograph" in trial.description


def gauged(trial):
    return bool(trial.flows)


def faulty_slug(name, rng, size):
    """A wrong time of injection that leaves no trace in the record is drawn again."""
    while True:
        made = faults.record(name, int(rng.integers(2**31)), size=size)
        if made.judgeable:
            return worlds.slug_trial(made.slug, made.truth)
        size = rng.uniform(size, 1)


def faulty_drip(fault, rng, size):
    return worlds.step_trial(fault(drips.sound_drip(rng), rng), fault is not drips.no_tracer)


def of_slugs(name, cause):
    return {name: WorldFault(partial(faulty_slug, name), ("slug",), cause)}


def of_drips(fault, cause):
    return {fault.__name__: WorldFault(partial(faulty_drip, fault), ("step",), cause)}


def of_tables(function, kinds, cause, *suits):
    return {function.__name__: Fault(function, kinds, cause, *suits)}


def summer_surface(rng, size):
    return worlds.two_layer_lake(rng, surface_in_summer=True)


def boundary_layer(rng, size):
    return worlds.oxygen_core(rng, boundary_layer=True)


OUTLIER = "outlier|spike"
UNIT = "outlier|unit"
CLOCK = "late_record|early_arrival|impossible_time|clock|time_zone|before the injection"
CENSORED = "censored|clipped|limit|range"
IMPOSSIBLE = "impossible|low_recovery|unit"

FAULTS = {
    **of_tables(spoil.times_ten, EVERY, OUTLIER),
    **of_tables(spoil.times_hundred, EVERY, OUTLIER),
    **of_tables(spoil.decimal_too_early, EVERY, OUTLIER),
    **of_tables(spoil.zeros, EVERY, f"{OUTLIER}|code|zero"),
    **of_tables(spoil.unit_for_a_stretch, EVERY, UNIT),
    **of_tables(spoil.unit_to_the_end, EVERY, UNIT),
    **of_tables(
        spoil.stuck_sensor, (*TRACERS, *MONITORING, "sediment"), "stuck", logged_or_monitored
    ),
    **of_tables(spoil.row_of_totals, EVERY, f"{OUTLIER}|mixed_series|[Tt]otal|empty|blank"),
    **of_tables(spoil.missing_code, EVERY, f"code|999|{OUTLIER}"),
    **of_tables(spoil.two_series, EVERY, "mixed_series|site"),
    **of_tables(spoil.field_blanks, SAMPLED, "mixed_series|type", by_hand),
    **of_tables(spoil.clock_set_back, TRACERS, "clock|mixed_series", logged),
    **of_tables(spoil.wrong_clock, TRACERS, CLOCK, logged),
    **of_tables(spoil.wrong_year, (*MONITORING, "lakes"), "clock|mixed_series|gap|outside|order"),
    **of_tables(spoil.long_gap, EVERY, "gap|partial|truncated|wide_interval"),
    **of_tables(spoil.over_range, EVERY, CENSORED),
    **of_tables(spoil.high_limit, SAMPLED, CENSORED, by_hand),
    **of_tables(spoil.coarse_readings, EVERY, "coarse_readings"),
    **of_tables(spoil.impossible_size, SIZED, IMPOSSIBLE, lambda trial: trial.unit_slips),
    **of_tables(spoil.of_flows(spoil.times_hundred), GAUGED, OUTLIER, gauged),
    **of_tables(spoil.of_flows(spoil.missing_code), GAUGED, f"code|999|{OUTLIER}", gauged),
    **of_tables(spoil.of_flows(spoil.unit_for_a_stretch), GAUGED, UNIT, gauged),
    **of_tables(spoil.of_flows(spoil.long_gap), MONITORING, "gap"),
    **of_slugs("rising_background", "drift"),
    **of_slugs("falling_background", "drift"),
    **of_slugs("air_before", "air|background_assumed"),
    **of_slugs("air_after", "air|truncated"),
    **of_slugs("later_flush", "second_pulse|truncated"),
    **of_slugs("injection_stated_late", CLOCK),
    **of_slugs("injection_stated_early", CLOCK),
    **of_slugs("gap_in_curve", "gap"),
    **of_slugs("gap_in_flow", "flow_gap"),
    **of_slugs("clipped_peak", "clipped"),
    **of_slugs("spikes_up", OUTLIER),
    **of_slugs("spikes_down", OUTLIER),
    **of_slugs("logger_codes", f"code|999|{OUTLIER}"),
    **of_slugs("second_release", "second_pulse"),
    **of_slugs("no_pulse", "no_pulse|no pulse"),
    **of_slugs("cut_short", "truncated"),
    "ends_on_the_rise": WorldFault(partial(faulty_drip, drips.cut_short), ("step",), "plateau"),
    **of_drips(drips.in_air_at_both_ends, "air|background_assumed"),
    **of_drips(drips.into_a_bucket, "unsteady_plateau|outlier"),
    **of_drips(drips.put_in_late, "late_record|background_assumed"),
    **of_drips(drips.drifting, "drift"),
    **of_drips(drips.stopped_unrecorded, "plateau"),
    **of_drips(drips.pump_slows, "unsteady_plateau"),
    **of_drips(drips.spiky, OUTLIER),
    **of_drips(drips.gap_in_the_rise, "gap"),
    **of_drips(drips.at_the_ceiling, "clipped"),
    **of_drips(drips.no_tracer, "no_pulse|no step"),
    "summer_surface": WorldFault(summer_surface, ("lakes",), "mixing|poor_fit|misfit|partial"),
    "boundary_layer": WorldFault(boundary_layer, ("sediment",), "poor_fit|misfit"),
}
