"""A solved column against its measured profiles: the verdict, and the zones as a rival."""

from collections.abc import Iterator

import numpy as np

from wetfate.core.doubts import TOLERANCE
from wetfate.core.estimates import Lookup, Results
from wetfate.core.flags import Flag
from wetfate.core.formatting import number
from wetfate.core.records import Note, Uncertain
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.sediment import checks
from wetfate.kinds.sediment.records import ZONES, Measurement
from wetfate.kinds.sediment.rows import ColumnVariant, ScenarioColumn
from wetfate.kinds.sediment.scenario import relative_rmse
from wetfate.science.checks.rival import holding_rivals, rival
from wetfate.science.fitting.verdict import judge_fit
from wetfate.science.sediment.outcome import Outcome

# A network and zones that both follow a profile differ by up to this fraction of the flux, as they
# place the uptake at other depths. Up to here an interval holds both, and beyond is a doubt.
_METHODS_AGREE = 0.25


def suspicions(
    column: ScenarioColumn, outcome: Outcome, profile: Measurement
) -> Iterator[Suspicion[ColumnVariant]]:
    """The verdict on a profile that no fit has judged, and its zones as the rival of its flux."""
    if not (profile.fitted and column.sediment.free):
        verdict = judge_fit([checks.beside_model(outcome, profile)])
        yield from verdict.suspicions(
            column.scenario,
            "Fit the inputs that govern it, with {start: …} in place of a value.",
            disturbed=ColumnVariant(disturbed=_species_in(column, outcome, profile)),
        )
    excess = _influx_beyond_model(column, outcome, profile)
    if excess is None:
        return
    least_difference = max(excess.low, -excess.high)
    if least_difference > _METHODS_AGREE * abs(outcome.dissolved_influx_of(profile.species)):
        yield rival(
            "the samples imply another flux than the model's. Check the value in the water above, "
            "and the depth of the interface.",
            {"From the profile alone": ColumnVariant(added_influx={profile.species: excess.value})},
            profile.label,
        )


def span_zones(
    column: ScenarioColumn, outcome: Outcome, profile: Measurement, results: Results
) -> None:
    """Give a measured solute's flux an interval that also holds that of its zones."""
    excess = _influx_beyond_model(column, outcome, profile)
    influx = outcome.dissolved_influx_of(profile.species) if excess else 0.0
    if excess is None or not influx:
        return
    # Zones that are this unsure say less of the flux than the model does.
    is_vague = not excess.high - excess.low < abs(influx)
    limits = [excess.value] if is_vague else [excess.low, excess.high]
    others = [column.evaluate(ColumnVariant(added_influx={profile.species: x})) for x in limits]
    results.estimates = holding_rivals(results.estimates, others)
    if abs(excess.value) > TOLERANCE * abs(influx):
        text = (
            f"its profile alone gives {number(1 + excess.value / influx, 2)} times the "
            "model's flux across the surface. The confidence interval of that flux covers both."
        )
        results.notes.append(Note(text, profile.label))


def _influx_beyond_model(
    column: ScenarioColumn, outcome: Outcome, profile: Measurement
) -> Uncertain | None:
    """What the zones of a profile add to the model's diffusive influx, if they can be trusted."""
    by_zones = Lookup(column.fitted.estimates)[profile.species, "profile", ZONES]
    influx = by_zones.get("diffusive_influx")
    is_solute = profile.species in outcome.column.model.solutes
    if not is_solute or influx is None or Flag.DOUBTFUL in influx.flags:
        return None
    of_model = outcome.diffusive_influx_of(profile.species)
    value, low, high = (x - of_model for x in (influx.value, influx.low, influx.high))
    return Uncertain(value, influx.stderr, low, high)


def _species_in(column: ScenarioColumn, outcome: Outcome, profile: Measurement) -> tuple[str, ...]:
    """The species of a profile, or those on which a measured sum rests."""
    if profile.species in outcome.species:
        return (profile.species,)

    def moves_it(name: str) -> bool:
        disturbed = column.outcome(ColumnVariant(disturbed=(name,))).profiles[profile.species]
        return not np.allclose(disturbed, outcome.profiles[profile.species], rtol=1e-3, atol=0)

    return tuple(filter(moves_it, outcome.species))


def add_misfit(scenario: str, outcome: Outcome, profile: Measurement, results: Results) -> None:
    """Add the rows that say how well a profile is followed."""
    flags = (Flag.SYNTHETIC,) if profile.synthetic else ()
    verdict = judge_fit([checks.beside_model(outcome, profile)])
    results.add(
        (profile.species, "measured", scenario),
        (*flags, *verdict.flags),
        relative_rmse=relative_rmse(outcome, profile),
        sample_count=len(profile.samples.x),
    )
