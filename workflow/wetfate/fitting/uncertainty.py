"""Standard errors from the linearised problem, and flags on what they cannot be trusted for."""

from collections.abc import Callable, Sequence
from math import exp, inf, log, sqrt

import numpy as np
from scipy.special import fdtrc, stdtrit

from wetfate.fitting.parameters import Parameter, Residuals, Values
from wetfate.fitting.search import Solution
from wetfate.records import Array, Uncertain

_STEP = 1e-3
_AT_BOUND = 1e-3
# Beyond this standard error, as a share of the value, a plain 95 % interval takes in zero.
_IDENTIFIABLE = 0.5
# Beyond this one the linearised error has no meaning at all.
_ESTIMABLE = 10.0


class Uncertainty:
    """The covariance of a solution, for independent residuals of equal variance.

    `precision` is the accuracy of the model itself, on the scale of the residuals. No fit is
    credited with a smaller scatter, however clean the data. If the residuals' `scatter` is
    known beforehand, it is used in place of the one that they show.
    """

    def __init__(
        self,
        residuals: Residuals,
        parameters: Sequence[Parameter],
        solution: Solution,
        precision: float = 0.0,
        scatter: float | None = None,
    ) -> None:
        self._solution = solution
        self._parameters = {parameter.name: parameter for parameter in parameters}
        free = [parameter for parameter in parameters if parameter.fixed is None]
        self._bounded = [p for p in free if self._at_bound(p)]
        self._inside = [p for p in free if p not in self._bounded]

        misfit = residuals(solution.values)
        self._freedom = inf if scatter else len(misfit) - len(free)
        scatter = scatter or max(sqrt(misfit @ misfit / max(self._freedom, 1)), precision, 1e-150)
        jacobian = np.reshape([self._slope(residuals, p) for p in self._inside], (-1, len(misfit)))
        # Unlike an inverse, this leaves the errors of well-determined parameters intact when
        # some other direction has no effect.
        axes, singular, _ = np.linalg.svd(jacobian / scatter, full_matrices=False)
        self._spread = axes / np.maximum(singular, 1e-6)

    def of(self, name: str) -> Uncertain:
        """A parameter, flagged `fixed`, `at_bound`, `not_identifiable` or `at_start`."""
        parameter, value = self._parameters[name], self._solution.values[name]
        if parameter.fixed is not None:
            return Uncertain(value, flags=("fixed",))
        if parameter in self._bounded:
            # The search stops just short of a bound, and that remnant is no part of the result.
            bound = min(parameter.low, parameter.high, key=lambda x: abs(x - value))
            return Uncertain(bound, flags=("at_bound",))
        error = float(np.linalg.norm(self._spread[self._inside.index(parameter)]))
        moved = parameter.coordinate(value) - parameter.coordinate(self._solution.start[name])
        flags = ("at_start",) if abs(moved) < 1e-7 else ()
        if not parameter.logarithmic:
            error *= parameter.scale / max(parameter.scale, value)
        return self._interval(value, error, None if parameter.logarithmic else parameter, flags)

    def of_function(self, function: Callable[[Values], float]) -> Uncertain:
        """A positive quantity derived from the parameters, by the delta method."""
        value = function(self._solution.values)
        if not value > 0:
            return Uncertain(value, flags=("fixed",))

        def slopes(parameters: list[Parameter]) -> Array:
            return np.array([self._slope(function, p) / value for p in parameters])

        if np.any(np.abs(slopes([p for p in self._bounded if p.logarithmic])) > 0.1):
            return Uncertain(value, flags=("at_bound",))
        if not np.any(gradient := slopes(self._inside)):
            return Uncertain(value, flags=("fixed",))
        return self._interval(value, float(np.linalg.norm(gradient @ self._spread)), None, ())

    def shifts(self) -> list[Values]:
        """Independent steps of one standard error, whose products add up to the covariance."""
        values, names = self._solution.values, [p.name for p in self._inside]
        sizes = np.array([values[p.name] if p.logarithmic else p.scale for p in self._inside])
        return [
            dict(zip(names, (sizes * column).tolist(), strict=True)) for column in self._spread.T
        ]

    def _interval(
        self, value: float, error: float, linear: Parameter | None, flags: tuple[str, ...]
    ) -> Uncertain:
        """`error` is relative to the value, or to a `linear` parameter's scale if larger."""
        stderr = error * (max(linear.scale, value) if linear else value)
        if self._freedom == 0 and error <= _ESTIMABLE:
            return Uncertain(value, flags=("error_not_estimable", *flags))
        if self._freedom < 1 or error > _ESTIMABLE:
            return Uncertain(value, flags=("not_identifiable", *flags))
        if error > _IDENTIFIABLE:
            return Uncertain(value, stderr, flags=("not_identifiable", *flags))
        student = float(stdtrit(self._freedom, 0.975))
        if linear:
            low, high = (linear.admit(value + sign * student * stderr) for sign in (-1, 1))
        else:
            low, high = (value * exp(sign * student * error) for sign in (-1, 1))
        return Uncertain(value, stderr, low, high, flags)

    def _at_bound(self, parameter: Parameter) -> bool:
        here = parameter.coordinate(self._solution.values[parameter.name])
        low, high = parameter.coordinate(parameter.low), parameter.coordinate(parameter.high)
        return min(here - low, high - here) < _AT_BOUND * min(1, (high - low) / 10)

    def _slope(self, function: Callable[[Values], Array | float], parameter: Parameter) -> Array:
        """The derivative in the parameter's coordinate, by a central difference within bounds."""
        values = self._solution.values
        here = parameter.coordinate(values[parameter.name])
        below, above = (parameter.admit(parameter.value(here + step)) for step in (-_STEP, _STEP))
        first, last = (function({**values, parameter.name: x}) for x in (below, above))
        return np.asarray(last - first) / (
            parameter.coordinate(above) - parameter.coordinate(below)
        )


def improves(simple_cost: float, cost: float, extra: int, freedom: int) -> bool:
    """Whether `extra` parameters lower the sum of squares beyond chance (F-test at 1 %)."""
    if extra < 1 or freedom < 1 or cost >= simple_cost:
        return False
    return bool(fdtrc(extra, freedom, (simple_cost - cost) / extra / (cost / freedom)) < 0.01)


def lag_one_correlation(residuals: Array) -> float:
    """The correlation of each residual with the next; near zero for independent noise."""
    total = float(residuals @ residuals)
    return float(residuals[1:] @ residuals[:-1]) / total if total else 0.0


def aicc(cost: float, count: int, free: int) -> float:
    """Akaike's criterion for small samples, with the scatter counted as a parameter."""
    size = free + 1
    return (
        count * log(cost / count) + 2 * size * count / (count - size - 1)
        if count > size + 1
        else inf
    )
