"""One model's rates and amounts of sorbent, fitted to the samples of the outflow."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import inf, log

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import counted
from wetfate.core.records import Array, Note, Uncertain
from wetfate.kinds.chemograph.basin import WetlandBasin
from wetfate.kinds.chemograph.fit.misfit import OutflowResiduals
from wetfate.kinds.chemograph.records import THETA_RANGE, Model, RateError, SharedParameter, Variant
from wetfate.science.fitting.checks import aicc
from wetfate.science.fitting.joint_noise import PRECISION, JointNoise, whitened_cost
from wetfate.science.fitting.parameters import Parameter, Values
from wetfate.science.fitting.search import Solution, minimise, multistart, sum_of_squares
from wetfate.science.fitting.uncertainty import Uncertainty

# Sediment that is in equilibrium with the water, m: the scale, and the most unless the user says.
_USUAL_SEDIMENT = 0.01
_DEEPEST_SEDIMENT = 0.1
# A change in theta of this size changes a winter's rate about twofold.
_THETA_SCALE = 0.05
# Areal rates over the hydraulic loading, which are Damköhler numbers. The starts run from hardly
# any loss to nearly all, and at the bound even one stirred tank passes only 0.5 %.
_DAMKOHLER_STARTS = (0.05, 0.3, 1, 3, 10)
_HIGHEST_DAMKOHLER = 200
# A sorbent or a background starts at this share of its scale, so that the rate is first fitted
# almost alone.
_SMALL_START = 0.1
# Samples that span fewer residence times than this still show much of the initial water.
_FEWEST_RESIDENCE_TIMES = 2
# Of a search that starts from another fit, and whose result is only compared with that.
_REFIT_TOLERANCE = 1e-7
# The strengths of smoothing that are tried on the inflow samples, in turn.
_SMOOTHINGS = (0.1, 0.3, 1.0, 4.0, 16.0)
# The fall in -2 ln L for which they are taken. It is small, as any scatter that is left in the
# inflow passes for a background.
_WORTH_SMOOTHING = 0.5


@dataclass(frozen=True, eq=False)
class ModelFit:
    """A model on its basin, with the values of its ties and how well the samples show them."""

    misfit: OutflowResiduals
    parameters: list[Parameter]
    values: Values
    estimates: dict[str, Uncertain]  # by the name of the tie
    flags: tuple[str, ...]  # on all of the model's results
    cost: float = 0.0  # the sum of squared residuals
    aicc_per_sample: float = 0.0  # per sample, since a model that ends early has fewer
    noise: JointNoise | None = None
    errors: tuple[RateError, ...] = ()
    tanks: Uncertain | None = None  # if their number was fitted
    notes: list[Note] = field(default_factory=list)

    @property
    def model(self) -> Model:
        """The model that was fitted."""
        return self.misfit.model

    @property
    def basin(self) -> WetlandBasin:
        """The basin that it was fitted on."""
        return self.misfit.basin

    def deviance_under(self, judge: "ModelFit") -> float:
        """Its -2 ln L but for a constant, under the noise of another fit to the same samples."""
        assert self.noise
        assert judge.noise
        return self.misfit.count * log(whitened_cost(self.noise.by_series, judge.noise.by_series))


def refit(misfit: OutflowResiduals, start: Values, more: Sequence[Parameter] = ()) -> Solution:
    """The best values near those of an earlier fit, with any `more` parameters than the ties."""
    parameters = [_parameter(misfit, tie) for tie in misfit.model.ties]
    return minimise(misfit.residuals, [*parameters, *more], start, tolerance=_REFIT_TOLERANCE)


def fit_model(
    basin: WetlandBasin, model: Model, near: ModelFit | None = None, noise: JointNoise | None = None
) -> ModelFit:
    """The fit that minimises the weighted sum of squared deviations (WSDS) from the samples.

    The model that leads by default is fitted again where the noise grows with the level, with each
    sample weighted by its own. A fit that is `near` gives the start and those weights. The `noise`
    of a closer fit takes the place of this one's, whose residuals hold a misfit as well.
    """
    misfit = OutflowResiduals(basin, model, near.misfit.sigmas if near else None)
    parameters = [_parameter(misfit, tie) for tie in model.ties]
    if _free_count(parameters) > misfit.count:
        raise InputError(
            f"model '{model.name}' has {counted(_free_count(parameters), 'free parameter')} and "
            f"{counted(misfit.count, 'outflow sample')} in the period. Fix some of its parameters, "
            "or add samples.outflow."
        )
    if misfit.count:
        if near:
            return _fitted_from(near, misfit, noise)
        misfit, solution = _with_smoothed_inflow(misfit, _search(misfit, parameters))
        fit = assessed(misfit, parameters, solution)
        sigmas = fit.misfit.growing_sigmas(fit.noise) if fit.noise and model.leads else None
        return _fitted_from(fit, OutflowResiduals(basin, model, sigmas)) if sigmas else fit

    # With no samples, every parameter is fixed.
    values = {parameter.name: parameter.clip(0) for parameter in parameters}
    estimates = {name: Uncertain(value, flags=(Flag.FIXED,)) for name, value in values.items()}
    return ModelFit(misfit, parameters, values, estimates, basin.record.flags)


def _fitted_from(
    near: ModelFit, misfit: OutflowResiduals, noise: JointNoise | None = None
) -> ModelFit:
    # A refit that needs no step has not failed to leave its start.
    start = _start(misfit.model, near.parameters, _DAMKOHLER_STARTS[0])
    misfit, solution = _with_smoothed_inflow(misfit, refit(misfit, near.values))
    return assessed(misfit, near.parameters, replace(solution, start=start), noise)


def _with_smoothed_inflow(
    misfit: OutflowResiduals, solution: Solution
) -> tuple[OutflowResiduals, Solution]:
    """The fit with as much smoothing of the inflow samples as the outflow samples call for.

    Scatter that is taken for real peaks favours whichever mixing damps them most, which is one
    tank. Peaks that do reach the outlet speak against smoothing, and then there is none.
    """
    if not misfit.basin.record.questions(misfit.model):
        return misfit, solution
    best = misfit
    least_cost = solution.cost
    for strength in _SMOOTHINGS:
        trial = OutflowResiduals(misfit.basin.smoothed(strength), misfit.model, misfit.sigmas)
        cost = sum_of_squares(trial.residuals(solution.values))
        if not cost < least_cost:
            break
        best = trial
        least_cost = cost
    if deviance_gain(solution.cost, least_cost, misfit.count) <= _WORTH_SMOOTHING:
        return misfit, solution
    return best, replace(refit(best, solution.values), start=solution.start)


def deviance_gain(cost: float, other_cost: float, count: int) -> float:
    """The fall in -2 ln L from one sum of squares of `count` independent residuals to another."""
    least = count * PRECISION**2
    return count * log((cost + least) / (other_cost + least))


def assessed(
    misfit: OutflowResiduals,
    parameters: list[Parameter],
    solution: Solution,
    known_noise: JointNoise | None = None,
) -> ModelFit:
    """The fit at a solution, with its intervals under the noise that is known or else shown."""
    noise = misfit.noise_model()

    def noise_of(residuals: Array, jacobian: dict[str, Array]) -> JointNoise:
        shown = noise.estimate(residuals, jacobian)
        return known_noise or shown

    of_inflow = misfit.inflow_errors(solution.values)
    errors = Uncertainty(misfit.residuals, parameters, solution, PRECISION, noise_of, of_inflow)
    estimates = {parameter.name: errors.linear_interval(parameter.name) for parameter in parameters}
    undetermined = sum(Flag.NOT_IDENTIFIABLE in estimate.flags for estimate in estimates.values())
    free_count = _free_count(parameters)
    # No model wins by a misfit that is below the precision of the models.
    cost = solution.cost + misfit.count * PRECISION**2
    score = inf if undetermined else aicc(cost, misfit.count, free_count) / misfit.count
    return ModelFit(
        misfit=misfit,
        parameters=parameters,
        values=solution.values,
        estimates=estimates,
        flags=_fit_flags(misfit, solution, undetermined),
        cost=solution.cost,
        aicc_per_sample=score,
        noise=noise,
        errors=tuple(
            RateError(
                below=_shifted(parameters, solution.values, shift, sign=-1),
                above=_shifted(parameters, solution.values, shift, sign=1),
            )
            for shift in _fewest(errors.shifts(widened=True))
        ),
        notes=_undetermined_notes(misfit.model, undetermined, free_count),
    )


def _fewest(shifts: list[Values]) -> list[Values]:
    """Shifts with the same covariance, and no more than one for each parameter.

    Each costs two searches for a required area.
    """
    names = list(shifts[0]) if shifts else []
    if len(shifts) <= len(names):
        return shifts
    columns = np.array([[shift[name] for name in names] for shift in shifts])
    triangle = np.asarray(np.linalg.qr(columns, mode="r"))
    return [dict(zip(names, row, strict=True)) for row in triangle.tolist()]


def _shifted(parameters: list[Parameter], values: Values, shift: Values, sign: int) -> Variant:
    moved = [parameter for parameter in parameters if parameter.name in shift]
    return Variant({x.name: float(x.clip(values[x.name] + sign * shift[x.name])) for x in moved})


def _free_count(parameters: list[Parameter]) -> int:
    return sum(parameter.fixed is None for parameter in parameters)


def _parameter(misfit: OutflowResiduals, tie: SharedParameter) -> Parameter:
    """The tie's scale and bounds. Nothing is negative, and litter is at most its inventory."""
    basin = misfit.basin
    lowest = 0.0
    if tie.quantity == "areal_rate":
        scale = basin.flow / basin.area
        highest = _HIGHEST_DAMKOHLER * scale
    elif tie.quantity == "theta":
        scale = _THETA_SCALE
        lowest, highest = THETA_RANGE
    elif tie.quantity == "background_concentration":
        compared = misfit.compared.get(tie.compound or basin.record.compound)
        scale = compared.scale if compared else 1.0  # without samples it is fixed, and has no use
        highest = scale
    elif tie.quantity == "sediment_depth":
        scale = _USUAL_SEDIMENT
        highest = _DEEPEST_SEDIMENT
    else:
        scale = basin.record.sorbents["litter"].density
        highest = scale
    parameter = Parameter(tie.name, scale, lowest, highest, logarithmic=False)
    return parameter.constrained(tie.constraint)


def _start(model: Model, parameters: list[Parameter], damkohler: float) -> dict[str, float]:
    """A start with every rate at one Damköhler number, and little else at work."""
    start = {}
    for parameter, tie in zip(parameters, model.ties, strict=True):
        share = damkohler if tie.quantity == "areal_rate" else _SMALL_START
        start[parameter.name] = 1.0 if tie.quantity == "theta" else share * parameter.scale
    return start


def _search(misfit: OutflowResiduals, parameters: list[Parameter]) -> Solution:
    """The best values: first with one for each quantity of a compound, then one for each tie."""
    groups: dict[tuple[str, str], list[Parameter]] = {}
    for parameter, tie in zip(parameters, misfit.model.ties, strict=True):
        if parameter.fixed is None:
            groups.setdefault((tie.compound, tie.quantity), []).append(parameter)
    # The last of each group stands for them all.
    stand_ins = {member.name: group[-1].name for group in groups.values() for member in group}
    lumped = [group[-1] for group in groups.values()]

    def by_tie(by_group: Values) -> Values:
        values = {}
        for parameter in parameters:
            # A fixed parameter takes its own value, whatever it is offered.
            offered = by_group[stand_ins[parameter.name]] if parameter.fixed is None else 0.0
            values[parameter.name] = parameter.clip(offered)
        return values

    starts = [_start(misfit.model, parameters, damkohler) for damkohler in _DAMKOHLER_STARTS]
    rough = multistart(lambda values: misfit.residuals(by_tie(values)), lumped, [starts])
    if len(lumped) == len(stand_ins):
        return replace(rough, values=by_tie(rough.values), start=by_tie(rough.start))
    return minimise(misfit.residuals, parameters, by_tie(rough.values))


def _fit_flags(misfit: OutflowResiduals, solution: Solution, undetermined: int) -> tuple[str, ...]:
    """The flags that go on all of a model's results."""
    basin = misfit.basin
    flags = list(basin.record.flags)
    if undetermined:
        flags.append(Flag.UNDERDETERMINED)
    if not solution.converged:
        flags.append(Flag.NOT_CONVERGED)
    time_sampled = min(np.ptp(each.samples.readings.time) for each in misfit.compared.values())
    if time_sampled * basin.flow < _FEWEST_RESIDENCE_TIMES * basin.water.mean_volume:
        flags.append(Flag.SHORT_RECORD)
    return tuple(flags)


def _undetermined_notes(model: Model, undetermined: int, free_count: int) -> list[Note]:
    text = (
        f"the samples do not determine {undetermined} of its "
        f"{counted(free_count, 'free parameter')}, nor where the reaction takes place. Fix some, "
        "or give them one common value."
    )
    return [Note(text, model.name)] if undetermined else []
