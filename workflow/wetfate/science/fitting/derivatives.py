"""The Jacobian of some residuals in the coordinates of their parameters."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from wetfate.core.records import Array
from wetfate.science.fitting.parameters import Parameter, Residuals, Values

# The steps of forward and of central differences, in a parameter's coordinate.
_STEP = 1e-6
_CENTRAL_STEP = 1e-3


@dataclass(frozen=True)
class Differentiable:
    """Residuals that know their exact `derivatives`, with a row for each of some parameters."""

    residuals: Residuals
    derivatives: Callable[[Sequence[Parameter], Values], Array]

    def __call__(self, values: Values) -> Array:
        return self.residuals(values)


def weighted(residuals: Residuals, weights: Array) -> Residuals:
    """The residuals, with a factor on each."""
    if isinstance(residuals, Differentiable):
        return Differentiable(
            lambda values: weights * residuals(values),
            lambda free, values: weights * residuals.derivatives(free, values),
        )
    return lambda values: weights * residuals(values)


def followed_by(residuals: Residuals, further: Residuals) -> Residuals:
    """The residuals, with some `further` ones at their end."""

    def both(values: Values) -> Array:
        return np.concatenate([residuals(values), further(values)])

    if not isinstance(residuals, Differentiable):
        return both

    def derivatives(free: Sequence[Parameter], values: Values) -> Array:
        at_values = further(values)
        if at_values.any():
            of_further = jacobian_at(further, free, values, at_values).T
        else:  # a penalty that is nil has no slope
            of_further = np.zeros((len(free), len(at_values)))
        return np.concatenate([residuals.derivatives(free, values), of_further], axis=1)

    return Differentiable(both, derivatives)


def jacobian_at(
    residuals: Residuals, free: Sequence[Parameter], values: Values, at_values: Array
) -> Array:
    """The derivatives by residual and parameter, where the residuals are `at_values`.

    They are forward differences, unless the residuals know their own.
    """
    if isinstance(residuals, Differentiable):
        return residuals.derivatives(free, values).T
    moved = []
    steps = []
    for parameter in free:
        here = parameter.coordinate(values[parameter.name])
        step = _STEP if parameter.value(here + _STEP) <= parameter.high else -_STEP
        moved.append(residuals({**values, parameter.name: parameter.value(here + step)}))
        steps.append(step)
    return np.asarray((moved - at_values).T / steps)


def central_derivatives(
    function: Callable[[Values], Array | float], free: Sequence[Parameter], values: Values
) -> Array:
    """The derivatives by parameter: the function's own, or central differences within the bounds.

    Those take twice the work of `jacobian_at`, and hold a thousandth of its rounding.
    """
    if isinstance(function, Differentiable):
        return function.derivatives(free, values)
    derivatives = []
    for parameter in free:
        here = parameter.coordinate(values[parameter.name])
        below = parameter.clip(parameter.value(here - _CENTRAL_STEP))
        above = parameter.clip(parameter.value(here + _CENTRAL_STEP))
        at_below = function({**values, parameter.name: below})
        rise = function({**values, parameter.name: above}) - at_below
        derivatives.append(rise / (parameter.coordinate(above) - parameter.coordinate(below)))
    return np.array(derivatives)
