"""The result for a sediment column in plain words."""

from dataclasses import replace
from math import isnan

from wetfate.core.formatting import listed
from wetfate.kinds.sediment.records import Solved
from wetfate.kinds.sediment.report.findings import SedimentFindings, present
from wetfate.report.display import marked


def answer(findings: SedimentFindings) -> str:
    """A few sentences on the site that the key numbers leave out: its carbon, arsenic and fit."""
    site = findings.site
    sentences = [_carbon(findings, site), _source_of_arsenite(findings), _misfits(findings)]
    if isnan(findings.of_species(site, "oxygen")["depletion_depth"].value):
        sentences.insert(0, "Oxygen reaches the bottom of the column.")
    return " ".join(filter(None, sentences))


def column_in_words(findings: SedimentFindings, column: Solved) -> str:
    """A paragraph on the oxygen, the carbon and any arsenic of one scenario."""
    sentences = [_oxygen(findings, column), _carbon(findings, column), _arsenic(findings, column)]
    return " ".join(filter(None, sentences))


def _oxygen(findings: SedimentFindings, column: Solved) -> str:
    oxygen = findings.of_species(column, "oxygen")
    depth = oxygen["depletion_depth"]
    reach = "to the bottom" if isnan(depth.value) else findings.display.text(depth)
    uptake = findings.display.text(oxygen["influx"])
    return f"Oxygen penetrates {reach}, and the sediment's oxygen uptake is {uptake}."


def _carbon(findings: SedimentFindings, column: Solved) -> str:
    share = findings.main_pathway(column)
    if not share:
        return ""
    return f"{share.tracer} oxidises the most organic carbon, {findings.display.text(share)}."


def _source_of_arsenite(findings: SedimentFindings) -> str:
    if not present(findings.site, ["arsenic"]):
        return ""
    release = findings.arsenite_release(findings.site)
    role = "source" if release.value > 0 else "sink"
    return marked(f"The sediment is a {role} of dissolved arsenite", release) + "."


def _arsenic(findings: SedimentFindings, column: Solved) -> str:
    if not present(column, ["arsenic"]):
        return ""
    release = findings.arsenite_release(column)
    direction = "leaves" if release.value > 0 else "enters"
    flux = findings.display.text(replace(release, value=abs(release.value)))
    burial = findings.display.text(findings.of_element(column, "arsenic")["burial"])
    return f"Dissolved arsenite {direction} at {flux}, and {burial} of arsenic is buried."


def _misfits(findings: SedimentFindings) -> str:
    sampled = dict.fromkeys(measurement.species for measurement in findings.sediment.measurements)
    misfits = [
        f"{findings.display.text(misfit['relative_rmse'])} for {species.replace('_', ' ')}"
        for species in sampled
        if (misfit := findings.misfit(species))
    ]
    if not misfits:
        return "No profile was compared with the model, so these results rest on its inputs alone."
    return f"The model's RMSE, relative to the highest sample, is {listed(misfits)}."
