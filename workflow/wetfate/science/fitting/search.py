"""Bounded least squares through lmfit, from one start or from many."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from math import isfinite, sqrt
from operator import add, sub
from typing import NamedTuple

import lmfit
import numpy as np

from wetfate.core.failures import NumericalError
from wetfate.core.records import Array
from wetfate.science.fitting.derivatives import jacobian_at
from wetfate.science.fitting.parameters import Parameter, Residuals, Values

# A coordinate this close to a bound is on it, but for rounding.
_ON_BOUND = 1e-12
# Directions of the Jacobian that are weaker than this fraction of the strongest get no step.
_SINGULAR = 1e-6
# Several starts are compared after a descent to this relative tolerance.
ROUGH_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Solution:
    """Where a search ended, and where it began."""

    values: Values
    start: Values
    cost: float  # the sum of squared residuals
    converged: bool


def sum_of_squares(residuals: Array) -> float:
    """The cost that every search lowers."""
    return float(residuals @ residuals)


def minimise(
    residuals: Residuals,
    parameters: Sequence[Parameter],
    start: Values,
    *,
    iterations: int = 200,
    tolerance: float = 1e-10,
) -> Solution:
    """The best fit that a descent from one start reaches.

    The residuals should be free of units and of order one or less. The method is
    Levenberg-Marquardt (Moré 1978), with an active set: a parameter stops at its bound while the
    others make up for it, and one that is pressed against a bound sits out the next step.
    """
    start = _within_bounds(parameters, start)
    free = [parameter for parameter in parameters if parameter.fixed is None]
    if not free:
        return Solution(start, start, sum_of_squares(residuals(start)), converged=True)

    descent = _Descent(residuals, free, start, tolerance)
    converged = descent.run(iterations)
    return Solution(descent.best, start, descent.cost, converged)


def multistart(
    residuals: Residuals,
    parameters: Sequence[Parameter],
    groups: Iterable[Iterable[Values]],
) -> Solution:
    """The best fit from several groups of candidate starts.

    It descends a little from the best candidate of each group, then all the way from the best of
    those. Groups should cover different regions, so that one wide basin cannot claim every start.
    Starting values from the user are tried as well as the candidates, not instead of them.
    """
    starts = [_best_candidate(residuals, parameters, group) for group in groups]
    given = {each.name: each.start for each in parameters if each.start is not None}
    if given:
        starts.append({**starts[0], **given})
    distinct_starts = {tuple(start.values()): start for start in starts}.values()
    trials = [
        minimise(residuals, parameters, start, iterations=25, tolerance=ROUGH_TOLERANCE)
        for start in distinct_starts
    ]
    # Of starts that end equally well, the first is taken, so that rounding does not choose.
    least_cost = min(trial.cost for trial in trials)
    best = next(trial for trial in trials if trial.cost <= least_cost * (1 + ROUGH_TOLERANCE))
    return refine(residuals, parameters, best)


def refine(
    residuals: Residuals, parameters: Sequence[Parameter], rough: Solution, tolerance: float = 1e-10
) -> Solution:
    """A rough solution carried on to full precision. It remembers where it first began."""
    final = minimise(residuals, parameters, rough.values, tolerance=tolerance)
    return Solution(final.values, rough.start, final.cost, final.converged)


def _best_candidate(
    residuals: Residuals, parameters: Sequence[Parameter], candidates: Iterable[Values]
) -> Values:
    starts = (_within_bounds(parameters, candidate) for candidate in candidates)
    return min(starts, key=lambda start: sum_of_squares(residuals(start)))


def _within_bounds(parameters: Sequence[Parameter], values: Values) -> Values:
    """An allowed value for every parameter. One that has none takes its scale."""
    return {each.name: each.clip(values.get(each.name, each.scale)) for each in parameters}


class _Minimizer(lmfit.Minimizer):  # type: ignore[misc]
    """lmfit's minimiser without its own errors, which take as long as a short descent."""

    def _calculate_uncertainties_correlations(self) -> None:
        pass


class _Positions(lmfit.Parameters):  # type: ignore[misc]
    """lmfit's parameters, to be used again: making or copying them starts an interpreter."""

    def __deepcopy__(self, _memo: object) -> "_Positions":
        return self


# By their number. A descent takes a set out while it runs, so descents may nest or run in threads.
_IDLE_POSITIONS: dict[int, _Positions] = {}


@contextmanager
def _positions_at_one(count: int) -> Iterator[_Positions]:
    positions = _IDLE_POSITIONS.pop(count, None)
    if positions is None:
        positions = _Positions()
        positions.add_many(*((f"x{index}", 1.0) for index in range(count)))
    for position in positions.values():
        position.value = 1.0
    yield positions
    _IDLE_POSITIONS[count] = positions


class _Linearisation(NamedTuple):
    """The residuals and their Jacobian at some coordinates, from which the next step is taken."""

    coordinates: list[float]
    residuals: Array
    jacobian: Array  # with zeros for what a bound holds

    def within(self, low: list[float], high: list[float], target: list[float]) -> list[float]:
        """Where a step to `target` ends, if each coordinate that oversteps stops at its bound.

        The step of the others is solved for again, under the same damping. Left as it was, it
        would make up for a move that does not happen, and the descent would zigzag.
        """
        gradient = self.residuals @ self.jacobian
        curvature = self.jacobian.T @ self.jacobian
        origin = np.array(self.coordinates)
        end = np.array(target)
        step = end - origin
        # The step solves (J'J + damping I) step = -J'r.
        damping = -step @ (gradient + curvature @ step) / (step @ step)
        damping = max(damping, _SINGULAR**2 * curvature.max())
        damped = curvature + damping * np.eye(len(step))
        is_free = curvature.diagonal() > 0
        while (oversteps := (end < low) | (end > high)).any():
            end = end.clip(low, high)
            is_free &= ~oversteps
            pull = gradient + curvature @ np.where(is_free, 0, end - origin)
            step = np.linalg.solve(damped[is_free][:, is_free], -pull[is_free])
            end[is_free] = origin[is_free] + step
        return list(end.tolist())


class _Descent:
    """One search by lmfit, with the `best` values so far and their `cost`.

    lmfit sees each free parameter as a position, which is its coordinate less an offset. Where a
    bound has changed a step, the offsets take up the difference.

    It also sees a further residual for each parameter, of zero but with a slight slope. That moves
    no minimum. It damps any step that would gain less than the tolerance, so that rounding cannot
    drive a descent along a flat valley.

    lmfit itself reports its last trial, not its best, when it runs out of evaluations. It also
    asks for the same point more than once, so the last residuals and Jacobian are kept.
    """

    def __init__(
        self, residuals: Residuals, free: Sequence[Parameter], start: Values, tolerance: float
    ) -> None:
        self.best = start
        self.cost = np.inf
        self._residuals = residuals
        self._free = free
        self._tolerance = tolerance
        # The trust region opens as wide as the start's distance from the origin. Placing every
        # start at one keeps the first step to a factor of a few.
        self._offsets = [each.coordinate(start[each.name]) - 1 for each in free]
        self._low = [each.coordinate(each.low) for each in free]
        self._high = [each.coordinate(each.high) for each in free]
        self._no_pull = np.zeros(len(free))
        self._identity = np.eye(len(free))
        self._last_point: list[float] = []
        self._last_coordinates: list[float] = []
        self._last_values = start
        self._last_residuals: Array = np.empty(0)
        self._linearised_point: list[float] = []
        self._linearisation: _Linearisation | None = None

    def run(self, iterations: int) -> bool:
        """Whether the descent converged."""
        count = len(self._free)
        # lmfit switches numpy's warnings off, and would leave them so after an exception.
        with _positions_at_one(count) as start, np.errstate():
            result = _Minimizer(self._objective, start, nan_policy="propagate").leastsq(
                Dfun=self._jacobian,
                max_nfev=iterations + 3,
                ftol=self._tolerance,
                xtol=self._tolerance,
                gtol=1e-14,
                factor=1.0,
                diag=np.ones(count),
            )
        return bool(result.success)

    def _objective(self, trial: lmfit.Parameters) -> Array:
        point = [position.value for position in trial.values()]
        if point == self._linearised_point and self._linearisation:
            return self._linearisation.residuals
        if point != self._last_point:
            self._evaluate(point)
        return self._last_residuals

    def _evaluate(self, point: list[float]) -> None:
        coordinates = list(map(add, self._offsets, point))
        ranges = zip(self._low, coordinates, self._high, strict=True)
        oversteps = any(x < low - _ON_BOUND or x > high + _ON_BOUND for low, x, high in ranges)
        if oversteps and self._linearisation:
            coordinates = self._linearisation.within(self._low, self._high, coordinates)
        values = dict(self.best)
        for parameter, low, x, high in zip(
            self._free, self._low, coordinates, self._high, strict=True
        ):
            if low + _ON_BOUND < x < high - _ON_BOUND:
                values[parameter.name] = parameter.value(x)
            else:
                values[parameter.name] = parameter.low if x - low < high - x else parameter.high
        self._last_residuals = np.concatenate([self._residuals(values), self._no_pull])
        self._last_values = values
        self._last_coordinates = coordinates
        self._last_point = point
        cost = sum_of_squares(self._last_residuals)
        if not isfinite(cost):
            raise NumericalError("the model has no value at some of the parameters tried")
        if cost < self.cost:
            self.best = values
            self.cost = cost

    def _jacobian(self, trial: lmfit.Parameters) -> Array:
        """The Jacobian at the last point, which lmfit has accepted."""
        if self._linearisation is None or self._last_point != self._linearised_point:
            self._objective(trial)
            self._linearisation = self._linearised()
            self._linearised_point = self._last_point
            self._offsets = list(map(sub, self._last_coordinates, self._last_point))
        return self._linearisation.jacobian

    def _linearised(self) -> _Linearisation:
        values = self._last_values
        own = self._last_residuals[: -len(self._free)]
        least_damping = sqrt(self._tolerance * self.cost) * self._identity
        jacobian = np.concatenate(
            [jacobian_at(self._residuals, self._free, values, own), least_damping]
        )
        outward = [{x.low: -1, x.high: 1}.get(values[x.name], 0) for x in self._free]
        if any(outward):
            jacobian[:, np.multiply(outward, self._last_residuals @ jacobian) < 0] = 0
        return _Linearisation(self._last_coordinates, self._last_residuals, jacobian)
