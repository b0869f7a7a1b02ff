"""The numbers that the user of a sediment column came for, and its row in the comparison."""

from dataclasses import replace

from wetfate.kinds.sediment.report.findings import SedimentFindings, present
from wetfate.kinds.sediment.report.zones import other_tortuosities, zone_findings
from wetfate.report.headline import ComparedRow, KeyNumber, KeyNumbers
from wetfate.report.key_numbers import (
    Key,
    compared_numbers,
    first_key_numbers,
    headline_numbers,
    key_number,
    key_number_in,
)
from wetfate.science.sediment.inputs import INPUTS

_MOST_FITTED = 2  # which leaves room for what they lead to


def _of_oxygen(findings: SedimentFindings, quantity: str) -> KeyNumber | None:
    return key_number(findings.of_species(findings.site, "oxygen").get(quantity), findings.display)


def _oxygen_uptake(findings: SedimentFindings, quantity: str) -> KeyNumber | None:
    uptake = findings.of_species(findings.site, "oxygen")[quantity]
    found = zone_findings(findings.sediment, findings.fitted, findings.display)
    bases = [other_tortuosities(each) for each in found if each.species == "oxygen"]
    return key_number(uptake, findings.display, basis="".join(bases))


def _interval_needs(findings: SedimentFindings) -> str:
    if findings.sediment.free:
        return "profiles that determine the inputs behind it"
    return "inputs that are fitted to profiles"


def _of_carbon(findings: SedimentFindings, quantity: str) -> KeyNumber | None:
    return key_number(findings.of_element(findings.site, "carbon").get(quantity), findings.display)


def _of_arsenic(findings: SedimentFindings, quantity: str) -> KeyNumber | None:
    site = findings.site
    if not present(site, ["arsenic"]):
        return None
    rows = findings.of_element(site, "arsenic") | {"release": findings.arsenite_release(site)}
    return key_number(rows[quantity], findings.display)


_KEYS = (
    Key(
        "depletion_depth",
        _of_oxygen,
        "Oxygen penetration depth",
        compared=True,
        column="oxygen_depth",
    ),
    Key("influx", _oxygen_uptake, "Oxygen uptake", compared=True, column="oxygen_uptake"),
    Key(
        "release",
        _of_arsenic,
        "Dissolved arsenite released",
        compared=True,
        column="arsenite_release",
    ),
    Key("burial", _of_arsenic, "Arsenic buried", compared=True, column="arsenic_burial"),
    Key("burial", _of_carbon, "Carbon buried", compared=True, column="carbon_burial"),
    Key("influx", _of_carbon, "Net carbon flux into the sediment"),
)
KEY_NUMBERS = tuple(replace(key, needs=_interval_needs) for key in _KEYS)


def sediment_key_numbers(findings: SedimentFindings) -> KeyNumbers:
    """For the site's own column: any fitted inputs, and its oxygen, arsenic and carbon."""
    site = findings.site
    subject = f"“{site.model}” at steady state"
    elsewhere = "Each scenario has its own section." if len(findings.sediment.scenarios) > 1 else ""
    fitted = [
        key_number_in(findings.input_unit(fit.quantity), fit, INPUTS[fit.quantity].label, "fitted")
        for fit in findings.fitted.fitted_inputs
    ]
    determined = [number for number in fitted if number]
    candidates = [*determined[:_MOST_FITTED], *headline_numbers(KEY_NUMBERS, findings)]
    return first_key_numbers(subject, candidates, elsewhere)


def compared_row(findings: SedimentFindings) -> ComparedRow:
    """The row of the site's own column."""
    return ComparedRow(
        tracer="",
        station="",
        model=findings.site.model,
        model_label=findings.site.model,
        numbers=compared_numbers(KEY_NUMBERS, findings),
        synthetic=findings.sediment.synthetic,
    )
