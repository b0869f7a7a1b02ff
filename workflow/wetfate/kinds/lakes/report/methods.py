"""The methods paragraph of a lake, or of linked lakes."""

from collections.abc import Iterator
from math import isfinite

from wetfate.core.formatting import counted, listed
from wetfate.kinds.lakes.records import LakeBasin, LakesData, LakesFit
from wetfate.report.methods import LEAST_SQUARES, Step, merged, methods_of
from wetfate.report.references import cite
from wetfate.report.render import Methods


def lakes_methods(lakes: LakesData, fitted: LakesFit) -> Methods:
    """The mass balance and its processes, how the selected rates were found, and any scenarios."""
    kind = "basin" if any(x.is_stratified for x in lakes.basins) else "well-mixed basin"
    basins = f"{len(lakes.basins)} {kind}s" if lakes.basins[1:] else f"a {kind}"
    steps = [
        Step(
            f"The mass balance of {lakes.compound} was modelled in {basins} "
            f"{cite('Schottler and Eisenreich 1997')}, and integrated exactly in monthly steps",
            f"{lakes.first_year} to {lakes.last_year}",
        ),
        *merged({basin.name: _process_steps(basin) for basin in lakes.basins}, "basin"),
        *_fit_steps(lakes, fitted),
    ]
    starts = fitted.rates[next(iter(fitted.rates))].initial_concentration
    if clean := [x.name for x, start in zip(lakes.basins, starts, strict=True) if not start]:
        steps.append(Step("The initial concentration was zero", listed(clean)))
    if lakes.scenarios:
        steps.append(
            Step(
                "In scenarios, each year outside the record repeated the nearest year within it, "
                "with the specified changes",
                listed([scenario.name for scenario in lakes.scenarios]),
            )
        )
    return methods_of(steps)


def _process_steps(basin: LakeBasin) -> Iterator[Step]:
    processes = {
        "exchange between basins": basin.exchange,
        "settling": basin.settling_velocity,
        "loss with accumulating sediment": (
            basin.sediment_accumulation * basin.distribution_coefficient
        ),
        "release from a sediment store": basin.release_rate,
        "air-water gas exchange": basin.transfer_velocity,
        "a changing volume": basin.volumes,
        "seasonal stratification in two layers": basin.is_stratified,
    }
    if included := [name for name, amount in processes.items() if amount]:
        yield Step(f"Besides loads and flushing, the model included {listed(included)}")


def _fit_steps(lakes: LakesData, fitted: LakesFit) -> Iterator[Step]:
    selected = next(iter(fitted.rates))
    plan = next((plan for plan in lakes.fits if plan.name == selected), None)
    if plan is None:
        if any(basin.transformation_rate for basin in lakes.basins):
            yield Step("Transformation was first order, at given rates")
        return
    in_plan = {name for group in plan.groups for name in group}
    basins = [basin for basin in lakes.basins if basin.fitted and basin.name in in_plan]
    surveys = [basin.samples for basin in basins if basin.samples]
    loss = "net settling velocity" if lakes.is_nutrient else "first-order loss rate"
    free = loss + " and the initial concentration" * plan.free_start
    yield Step(
        f"The model was fitted to the surveys by {LEAST_SQUARES}, adjusting the {free}"
        + " of each basin" * (len(basins) > 1),
        counted(sum(len(each.x) for each in surveys), "survey"),
    )
    if any(basin.errors for basin in basins):
        yield Step("Surveys with a standard error were weighted by its inverse square")
    if any(each.censoring is not None and each.censoring.any() for each in surveys):
        yield Step("Surveys beyond a reporting limit were treated as censored")
    if plan.scale:
        factors = [f"{load.replace('_', ' ')} × {factor:g}" for load, factor in plan.scale.items()]
        yield Step("The loads were scaled for this fit", listed(factors))
    if any(row.model == selected and isfinite(row.high) for row in fitted.estimates):
        yield Step(
            "The 95 % confidence intervals were found by linearisation, and did not include any "
            "error in the loads or flows"
        )
    if any(layers.model == selected for layers in fitted.rival_layers):
        yield Step("They were widened to span two-layer models that fitted the surveys as well")
