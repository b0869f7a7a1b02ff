"""Following the best fit as one parameter is moved away, until the fit becomes too poor."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf, log, nan, sqrt
from typing import NamedTuple

import numpy as np

from wetfate.core.records import Array
from wetfate.science.fitting.derivatives import followed_by
from wetfate.science.fitting.parameters import Parameter, Residuals, Values
from wetfate.science.fitting.search import Solution, minimise, sum_of_squares

_MOST_TRIALS = 20
# No trial lies further out than the last by more than this factor.
_LONGEST_STRIDE = 1 / 0.3
# In the parameter's coordinate, so that a poorly known one is not first tried at an absurd value.
_LONGEST_FIRST_STEP = 1.0
# The same for the others, when their start is extrapolated from the last trial.
_LONGEST_EXTRAPOLATION = 3
# The limit is interpolated once it is known within this fraction of its distance, from a trial
# whose rise is within the second of one.
_CLOSE = 0.03
_CLOSE_RISE = 0.1
# A refit stops when it gains less than this fraction of the allowance.
_REFIT_TOLERANCE = 0.003
# A profile is straight if no coordinate moves further than the first of these along it, and the
# linear problem predicts its rise to within the second.
_SHORT_MOVE = 0.25
_STRAIGHT = 0.04
# A fit that oversteps a `Limit` by this fraction has used up the whole allowance.
_GIVE = 0.02


class Limit(NamedTuple):
    """The range that other evidence leaves to a positive function of the parameters."""

    function: Callable[[Values], float]
    low: float
    high: float

    def excess(self, values: Values) -> float:
        """The logarithm of the factor by which some values overstep the range; zero within it."""
        value = self.function(values)
        return log(value / min(max(value, self.low), self.high))


@dataclass(frozen=True, kw_only=True)
class Linearised:
    """A fit, with the derivatives J of its residuals by each parameter that is off its bounds."""

    residuals: Residuals
    parameters: Sequence[Parameter]
    best: Solution
    jacobian: Mapping[str, Array]
    inverse_root: Array  # R, where R R' is the inverse of J'J


class _Trial(NamedTuple):
    """The best fit with the parameter held at some distance from its estimate."""

    distance: float  # in steps
    rise: float  # the root of the fraction of the allowance that the cost has used
    values: Values


def profile_limit(
    fit: Linearised, parameter: Parameter, step: float, limits: Sequence[Limit] = ()
) -> tuple[float, Values]:
    """One end of a parameter's interval, or NaN if a bound comes first; and the fit there.

    At that end the cost has risen as far as a `step` in the coordinate would raise it in a linear
    problem. No fit on the way may overstep the `limits`.
    """
    steps, allowance = _linear_steps(fit, parameter, step)
    if straight := _straight_limit(fit, parameter, steps, allowance):
        return straight

    def penalties(values: Values) -> Array:
        return np.array([limit.excess(values) * sqrt(allowance) / _GIVE for limit in limits])

    residuals = followed_by(fit.residuals, penalties) if limits else fit.residuals
    return _curved_limit(residuals, fit.parameters, fit.best, parameter, steps, allowance)


def _linear_steps(fit: Linearised, parameter: Parameter, step: float) -> tuple[Values, float]:
    """How a linear problem answers a `step` in one coordinate: every move, and the rise in cost.

    The others follow along that parameter's column of the inverse of J'J.
    """
    index = [*fit.jacobian].index(parameter.name)
    column = fit.inverse_root @ fit.inverse_root[index]
    moves = (step * column / column[index]).tolist()
    return dict(zip(fit.jacobian, moves, strict=True)), step**2 / column[index]


def _straight_limit(
    fit: Linearised, parameter: Parameter, steps: Values, allowance: float
) -> tuple[float, Values] | None:
    """The end of a profile that one evaluation shows to be all but straight, or else None.

    One Gauss-Newton step with the best fit's Jacobian stands in for fitting the others again.
    """
    if max(map(abs, steps.values())) > _SHORT_MOVE:
        return None
    values = _moved(fit.parameters, fit.best.values, steps)
    residuals = fit.residuals(values)
    others = {name: x for name, x in fit.jacobian.items() if name != parameter.name}
    columns = np.reshape([*others.values()], (-1, len(residuals))).T
    corrections = np.linalg.lstsq(columns, -residuals)[0]
    cost = sum_of_squares(residuals + columns @ corrections)
    rise = sqrt(max(cost - fit.best.cost, 0) / allowance)
    if abs(rise - 1) > _STRAIGHT or np.abs(corrections).max(initial=0) > _STRAIGHT:
        return None
    corrected = dict(zip(others, corrections.tolist(), strict=True))
    moves = {name: (move + corrected.get(name, 0.0)) / rise for name, move in steps.items()}
    values = _moved(fit.parameters, fit.best.values, moves)
    if any(values[x.name] in (x.low, x.high) for x in fit.parameters if x.name in moves):
        return None
    return values[parameter.name], values


def _curved_limit(
    residuals: Residuals,
    parameters: Sequence[Parameter],
    best: Solution,
    parameter: Parameter,
    steps: Values,
    allowance: float,
) -> tuple[float, Values]:
    """Where the cost has risen by `allowance`, from fits with the parameter held.

    The search follows sqrt(S(p) - S(best)), where S(p) is the least sum of squares with the
    parameter held at p. That is the profile t function of Bates and Watts (1988) up to a factor,
    and is a straight line if the problem is linear.
    """
    step = steps[parameter.name]
    origin = parameter.coordinate(best.values[parameter.name])
    bound = parameter.high if step > 0 else parameter.low
    distance_to_bound = (parameter.coordinate(bound) - origin) / step
    tolerance = _REFIT_TOLERANCE * (allowance / (best.cost + allowance))

    def value_at(distance: float) -> float:
        return parameter.value(origin + distance * step)

    def trial_at(distance: float, last: _Trial) -> _Trial:
        held = replace(parameter, fixed=value_at(distance))
        others_free = [held if other is parameter else other for other in parameters]
        moves = {name: (distance - last.distance) * size for name, size in slopes.items()}
        fit = _refit(residuals, others_free, last.values, moves, tolerance)
        return _Trial(distance, sqrt(max(fit.cost - best.cost, 0) / allowance), fit.values)

    def end_at(distance: float, near: _Trial) -> tuple[float, Values]:
        moves = {name: (distance - near.distance) * size for name, size in slopes.items()}
        return parameter.clip(value_at(distance)), _moved(parameters, near.values, moves)

    slopes = steps
    inside = previous = _Trial(0.0, 0.0, best.values)
    outside: _Trial | None = None
    distance = min(1.0, _LONGEST_FIRST_STEP / abs(step))
    for _ in range(_MOST_TRIALS):
        trial = trial_at(min(distance, distance_to_bound), inside)
        if trial.rise < 1 and trial.distance == distance_to_bound:
            return nan, trial.values
        slopes = _slopes(parameters, inside, trial)
        crossing = _crossing(inside, trial)
        if abs(trial.rise - 1) < _CLOSE_RISE and _are_close(crossing, trial.distance):
            return end_at(crossing, trial)
        if trial.rise >= 1 and _are_close(inside.distance, trial.distance):  # a cliff
            return parameter.clip(value_at(crossing)), inside.values
        if trial.rise < 1:
            inside = trial
            if outside and outside.distance <= trial.distance:
                outside = None
        else:
            outside = trial
        distance = _next_distance(_crossing(previous, trial), inside, outside)
        previous = trial
    limit = value_at(distance) if outside else nan
    return limit, inside.values


def _slopes(parameters: Sequence[Parameter], first: _Trial, second: _Trial) -> Values:
    """The move of each coordinate for a distance of one, on the line through two trials."""
    return {
        each.name: (
            each.coordinate(second.values[each.name]) - each.coordinate(first.values[each.name])
        )
        / (second.distance - first.distance)
        for each in parameters
        if each.fixed is None
    }


def _crossing(first: _Trial, second: _Trial) -> float:
    """The distance at which the line through two trials rises to the limit, or else infinity."""
    rise = second.rise - first.rise
    run = second.distance - first.distance
    return second.distance + (1 - second.rise) * run / rise if rise * run > 0 else inf


def _are_close(distance: float, other: float) -> bool:
    return abs(distance - other) < _CLOSE * other


def _next_distance(crossing: float, inside: _Trial, outside: _Trial | None) -> float:
    """The `crossing` of the secant method, kept to a stride, or to a bracket by bisection.

    A refit from afar can stick in a poor minimum, and so end a profile too soon. Such a trial is
    therefore repeated once there is a fit beside it to start from.
    """
    if outside is None:
        return min(crossing, inside.distance * _LONGEST_STRIDE)
    if _are_close(inside.distance, outside.distance):
        return outside.distance
    if inside.distance < crossing < outside.distance:
        return crossing
    return (inside.distance + outside.distance) / 2


def _refit(
    residuals: Residuals,
    parameters: Sequence[Parameter],
    last: Values,
    moves: Values,
    tolerance: float,
) -> Solution:
    """A short descent from the better of the last fit and where a linear problem would go."""
    starts = [_moved(parameters, last, {}), _moved(parameters, last, moves)]
    start = min(starts, key=lambda values: sum_of_squares(residuals(values)))
    return minimise(residuals, parameters, start, iterations=20, tolerance=tolerance)


def _moved(parameters: Sequence[Parameter], values: Values, moves: Values) -> Values:
    """The values after the moves in their coordinates, within their bounds."""
    moved = {}
    for parameter in parameters:
        value = values[parameter.name]
        if parameter.name in moves:
            move = min(max(moves[parameter.name], -_LONGEST_EXTRAPOLATION), _LONGEST_EXTRAPOLATION)
            value = parameter.value(parameter.coordinate(value) + move)
        moved[parameter.name] = parameter.clip(value)
    return moved
