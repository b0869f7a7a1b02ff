"""The fit stage of a profile: each compound's rates of loss, and the doubts of its results."""

from collections.abc import Iterator

from wetfate.core.doubts import marked
from wetfate.core.formatting import counted
from wetfate.core.records import Note
from wetfate.kinds.profile.doubts import doubts_of
from wetfate.kinds.profile.plateau.fit import fit_plateau
from wetfate.kinds.profile.rate_fit import has_logarithm
from wetfate.kinds.profile.rates import CompoundInputs, CompoundRates, rates_of
from wetfate.kinds.profile.records import Profile, ProfileData, ProfileFit, Rate
from wetfate.science.kinetics.rates import find_rates


def fit_rates(survey: ProfileData) -> ProfileFit:
    """Every compound's rates: fitted to its samples, predicted from its properties, and given."""
    if survey.plateau:
        return fit_plateau(survey.plateau)
    compounds = [profile.compound for profile in survey.profiles]
    results, kinetics = find_rates(compounds, survey.environment)
    rates: list[Rate] = []
    for profile in survey.profiles:
        inputs = CompoundInputs(survey, profile, kinetics[profile.name])
        found = rates_of(inputs)
        doubts = doubts_of(inputs, found)
        rates += found.rates
        results.estimates += marked(found.rows, doubts)
        results.notes += [doubt.note for doubt in doubts]
        results.notes += _left_out(profile, found)
    return ProfileFit(
        rates=tuple(rates),
        estimates=tuple(results.estimates),
        notes=tuple(dict.fromkeys(results.notes)),
        kinetics=tuple(kinetics.values()),
    )


def _left_out(profile: Profile, found: CompoundRates) -> Iterator[Note]:
    """A remark if the graphical method, which gives no key number, cannot use every sample."""
    uses_logarithms = not (found.rates and found.rates[0].background)
    if (
        found.inverse
        and uses_logarithms
        and (count := int((~has_logarithm(found.inverse.samples)).sum()))
    ):
        text = (
            f"the graphical rate excludes {counted(count, 'sample')} at or below zero, or censored."
        )
        yield Note(text, profile.compound.title)
