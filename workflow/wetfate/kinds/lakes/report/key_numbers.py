"""The numbers that the user of a system of lakes came for, and its row in the comparison."""

from dataclasses import replace

from wetfate.core.flags import Flag
from wetfate.kinds.lakes.report.findings import LakeFindings
from wetfate.kinds.lakes.surveys import only_season
from wetfate.report.display import capitalized
from wetfate.report.headline import ComparedRow, KeyNumber, KeyNumbers
from wetfate.report.key_numbers import (
    Key,
    compared_numbers,
    first_key_numbers,
    headline_numbers,
    key_number,
)


def _in_last_year(findings: LakeFindings, quantity: str) -> KeyNumber | None:
    year = findings.lakes.last_year
    estimate = findings.in_year(findings.leading_basin, year).get(quantity)
    label = f"Concentration in {year}"
    return key_number(estimate, findings.display, label, "modelled mean of the year")


def _of_first_scenario(findings: LakeFindings, quantity: str) -> KeyNumber | None:
    scenario = next(iter(findings.lakes.scenarios), None)
    # Under other rates, it would not belong with the other numbers.
    if scenario is None or scenario.rates != findings.leading:
        return None
    estimate = findings.of(findings.leading_basin, scenario.name).get(quantity)
    label = f"Concentration in {scenario.last_year}"
    return key_number(estimate, findings.display, label, f"scenario “{scenario.name}”")


def _mean(findings: LakeFindings, quantity: str) -> KeyNumber | None:
    return key_number(findings.means[findings.leading_basin].get(quantity), findings.display)


def _fitted(findings: LakeFindings, quantity: str) -> KeyNumber | None:
    """A measure of the basin's loss, beside what its fit takes on trust."""
    means = findings.means[findings.leading_basin]
    basin = findings.lakes.basins[findings.lakes.names.index(findings.leading_basin)]
    assumed = []
    if (months := only_season(basin)) and "degrees_of_freedom" in means:
        assumed.append(f"from surveys of {months} alone")
    if basin.name in findings.may_be_stratified:
        other = "other layers" if basin.is_stratified else "a stratified lake"
        assumed.append(f"the range spans {other}")
    return key_number(means.get(quantity), findings.display, basis="; ".join(assumed))


def _may_be_transformed(findings: LakeFindings) -> bool:
    """Whether the basin has a rate, which is not better known as a settling velocity."""
    means = findings.means[findings.leading_basin]
    rate = means.get("transformation_rate")
    is_zero = rate and rate.value == 0 and Flag.FIXED in rate.flags
    return not is_zero and "net_settling_velocity" not in means


def _interval_needs(findings: LakeFindings) -> str:
    means = findings.means[findings.leading_basin]
    if "degrees_of_freedom" not in means:
        return "a rate that is fitted to surveys"
    is_negative = means["transformation_rate"].high <= 0
    return "a rate above zero" if is_negative else "more surveys, or their errors"


_OF_THE_RATE = (
    Key("concentration", _in_last_year),
    Key("concentration", _of_first_scenario),
    Key("concentration", _mean, "Mean concentration", compared=True),
    Key("net_settling_velocity", _fitted),
    Key("transformation_rate", _fitted, headline=_may_be_transformed, compared=True),
    Key("half_life", _mean, headline=_may_be_transformed, compared=True),
    Key("residence_time", _mean, "Residence time of the compound", compared=True),
    Key("inventory", _mean, "Mean inventory", compared=True),
)
KEY_NUMBERS = (
    *(replace(key, needs=_interval_needs) for key in _OF_THE_RATE),
    Key(
        "flushing_rate",
        _mean,
        "Flushing rate",
        needs="errors of the flows, which are taken as exact",
    ),
)


def lakes_key_numbers(findings: LakeFindings) -> KeyNumbers:
    """For one basin: its concentration at the end of the record and of a scenario, and more."""
    lakes = findings.lakes
    basin = findings.leading_basin
    compound = lakes.with_basis(lakes.compound)
    subject = f"{capitalized(compound)} in {basin}, with {findings.leading_rates}"
    elsewhere = (
        "This basin holds the most mass. The overview has them all."
        if len(lakes.basins) > 1
        else ""
    )
    return first_key_numbers(subject, headline_numbers(KEY_NUMBERS, findings), elsewhere)


def compared_row(findings: LakeFindings) -> ComparedRow:
    """The row of the basin that has the key numbers."""
    return ComparedRow(
        tracer=findings.lakes.compound,
        station=findings.leading_basin,
        model=findings.leading,
        model_label=findings.leading,
        numbers=compared_numbers(KEY_NUMBERS, findings),
        synthetic=findings.lakes.synthetic,
    )
