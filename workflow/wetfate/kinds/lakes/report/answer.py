"""What the key numbers of a system of lakes mean, without repeating them."""

from collections.abc import Mapping
from math import isnan

from wetfate.core.records import Estimate
from wetfate.kinds.lakes.records import LakeScenario
from wetfate.kinds.lakes.report.findings import LakeFindings
from wetfate.report.display import marked

SOURCES = {
    "tributary_load": "tributaries",
    "wet_deposition_load": "wet deposition",
    "dry_deposition_load": "dry deposition",
    "air_water_load": "air-water exchange",
    "channel_inflow_load": "other basins",
    "internal_load": "internal loading",
}
LOSSES = {
    "outflow_load": "the outflow",
    "transformation_load": "transformation",
    "sedimentation_load": "sedimentation",
}


def answer(findings: LakeFindings) -> str:
    """Two or three sentences: the leading basin's trend, its mass budget, and a scenario."""
    lakes = findings.lakes
    basin = findings.leading_basin
    means = findings.means[basin]
    losses = {LOSSES[name]: means[name] for name in LOSSES}
    if "net_settling_velocity" in means:  # a nutrient is not transformed
        losses["net settling"] = losses.pop(LOSSES["transformation_load"])
    # Exchange with the air is positive into the water, and may be the largest loss.
    losses["volatilization"] = means["air_water_load"].negated()
    sources = {SOURCES[name]: means[name] for name in SOURCES if name in means}
    first = findings.in_year(basin, lakes.first_year)["concentration"]
    changes = (scenario_in_words(findings, scenario) for scenario in lakes.scenarios)
    sentences = [
        f"The modelled {lakes.with_basis(lakes.compound)} in {basin} averaged "
        f"{findings.display.text(first)} in {lakes.first_year}, the first year.",
        f"Over the record its largest source is {_largest(findings, sources)}, and its largest "
        f"loss is {_largest(findings, losses)}.",
        next(filter(None, changes), ""),
    ]
    return " ".join(filter(None, sentences))


def scenario_in_words(findings: LakeFindings, scenario: LakeScenario) -> str:
    """A sentence with the least and the greatest change, or nothing if there is no change."""
    estimates = (findings.of(basin, scenario.name).get("change") for basin in findings.lakes.names)
    changes = [change for change in estimates if change and not isnan(change.value)]
    if not changes:
        return ""
    changes.sort(key=lambda change: change.value)
    span = _change_in_words(changes[0])
    if len(changes) > 1:
        span = f"between {span} and {_change_in_words(changes[-1])}"
    period = f"From {findings.lakes.last_year} to {scenario.last_year}"
    return f"{period}, under “{scenario.name}”, the concentration changes by {span}."


def _largest(findings: LakeFindings, terms: Mapping[str, Estimate]) -> str:
    """The largest of some terms of the mass budget, with its size."""
    name = max(terms, key=lambda term: terms[term].value)
    return f"{name}, at {findings.display.text(terms[name])}"


def _change_in_words(change: Estimate) -> str:
    points = round(100 * change.value)
    signed = f"{points:+d}".replace("-", "−") if points else "0"
    return marked(f"{signed}\xa0%", change) + f" in {change.station}"
