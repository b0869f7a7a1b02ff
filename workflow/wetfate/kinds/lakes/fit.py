"""The fit stage of a system of lakes: transformation rates from the surveys, with their doubts."""

from collections.abc import Iterator, Sequence
from functools import partial

from wetfate.core.doubts import Doubt, marked
from wetfate.core.estimates import Results, values_of
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed, number
from wetfate.core.quantities import Role, described
from wetfate.core.records import Estimate, Note, RowKey, Uncertain
from wetfate.core.suspicions import Suspicion, weigh
from wetfate.kinds.lakes.checks import inputs, rates, sediment_store, stratification, surveys
from wetfate.kinds.lakes.forcing import given_rates
from wetfate.kinds.lakes.rates import PlanFit
from wetfate.kinds.lakes.records import GIVEN, FitPlan, LakesData, LakesFit, RivalLayers, RivalStore
from wetfate.kinds.lakes.surveys import only_season
from wetfate.science.checks.general import check
from wetfate.science.kinetics.half_life import uncertain_half_life


def fit_lakes(lakes: LakesData) -> LakesFit:
    """The rates of each planned fit, and then the given ones if every basin has one."""
    results = Results()
    by_model = {}
    of_forcings = list(inputs.odd_forcings(lakes)) if lakes.fits else []
    stores: list[RivalStore] = []
    rival_layers: list[RivalLayers] = []
    for plan in lakes.fits:
        fit = PlanFit(lakes, plan)
        by_model[plan.name] = fit.rates()
        is_leading = plan is lakes.fits[0]
        layers = stratification.weigh_layers(fit)
        rivals = dict(sediment_store.rivals(fit, layers.best)) if is_leading else {}
        stores += rivals
        rival_layers += layers.rivals
        rows = fit.rows(layers.rivals)
        with_store = {store.station for store in stores}
        of_layers = [x for x in layers.suspicions if x.subject not in with_store]
        doubts = _doubts(fit, rows, [*of_forcings, *of_layers])
        of_stores = [weigh(x, rows, partial(_evaluate, fit.plan)) for x in rivals.values()]
        doubts += [doubt for doubt in of_stores if doubt.rows]  # the forecasts may still move
        with_doubts = marked(rows, doubts)
        results.estimates += [*with_doubts, *_settling_velocities(fit, with_doubts)]
        results.notes += [doubt.note for doubt in doubts if doubt.rows or is_leading]
        results.notes += _widened_intervals(fit)
        if is_leading:
            results.notes += layers.remarks
    results.notes += _single_seasons(lakes)

    if all(basin.transformation_rate is not None for basin in lakes.basins):
        by_model[GIVEN] = given_rates(lakes)
        for name, rate in zip(lakes.names, by_model[GIVEN].transformation, strict=True):
            fixed = Uncertain(rate, flags=(Flag.FIXED,))
            results.add(
                (lakes.compound, name, GIVEN),
                lakes.flags,
                transformation_rate=fixed,
                half_life=uncertain_half_life(fixed),
            )
    return LakesFit(
        rates=by_model,
        estimates=tuple(results.estimates),
        notes=tuple(results.notes),
        rival_stores=tuple(stores),
        rival_layers=tuple(rival_layers),
    )


def _evaluate(plan: FitPlan, lakes: LakesData) -> dict[RowKey, float]:
    return values_of(PlanFit(lakes, plan).rows())


def _settling_velocities(fit: PlanFit, rows: Sequence[Estimate]) -> Iterator[Estimate]:
    """A nutrient's fitted loss, with any given settling, times the mean depth of its basin."""
    if not fit.lakes.is_nutrient:
        return
    for row in rows:
        if row.quantity == "transformation_rate":
            place = fit.lakes.names.index(row.station)
            settling = fit.groups[-1].balance.system.net_sedimentation(place)
            depth = fit.lakes.basins[place].mean_depth
            value, low, high = (depth * (x + settling) for x in (row.value, row.low, row.high))
            velocity = Uncertain(value, depth * row.stderr, low, high, row.flags)
            yield velocity.as_estimate(*row.key[:3], "net_settling_velocity", "m s-1")


def _doubts(
    fit: PlanFit, rows: Sequence[Estimate], found: Sequence[Suspicion[LakesData]]
) -> list[Doubt]:
    """The doubts of one fit, each weighed by fitting again."""
    series = [each for group in fit.groups for each in surveys.checked_surveys(group)]
    suspicions = [*found]
    for group in fit.groups:
        suspicions += rates.suspicions(group)
    suspicions += inputs.assumed_starts(fit.lakes, fit.groups[-1].balance)
    results = [row for row in rows if described(row.quantity).role is not Role.MISFIT]
    doubts = check(results, partial(_evaluate, fit.plan), series, suspicions)
    findings = {row.key for row in rows if _is_small_beside_settling(fit, row)}
    return [
        doubt
        for doubt in doubts
        if not (doubt.note.cause == Flag.WIDE_INTERVAL and findings & doubt.rows.keys())
    ]


def _is_small_beside_settling(fit: PlanFit, row: Estimate) -> bool:
    """Whether a rate only corrects a given settling, so that a range about zero is a finding."""
    if row.quantity != "transformation_rate":
        return False
    settling = fit.groups[-1].balance.system.net_sedimentation(fit.lakes.names.index(row.station))
    return bool(max(-row.low, row.high) < settling / 2)


def _single_seasons(lakes: LakesData) -> Iterator[Note]:
    """A remark that names the months of the basins that were surveyed in only one season."""
    by_months: dict[str, list[str]] = {}
    for basin in lakes.basins:
        if months := only_season(basin):
            by_months.setdefault(months, []).append(basin.name)
    for months, names in by_months.items():
        text = f"every survey is of one season, {months}, so the rest of the year is modelled only."
        yield Note(text, listed(names))


def _widened_intervals(fit: PlanFit) -> Iterator[Note]:
    for group in fit.groups:
        if group.is_overdispersed:
            names = listed([basin.name for basin in group.basins.values()])
            text = (
                f"the surveys of {names} lie {number(group.scatter, 2)} times further from the "
                "model than their errors allow. The confidence intervals are widened to match."
            )
            yield Note(text, fit.plan.name)
