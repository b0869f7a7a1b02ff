"""Errors and intervals of a least-squares fit, and flags on what they cannot be trusted for.

The estimate is that of plain least squares whatever the noise. Its covariance is the sandwich

    (J'J)^-1 J' C J (J'J)^-1

(White 1980), for a Jacobian J and a covariance C of the residuals. A profile of the sum of squares
is scaled to match. J is taken in the parameters' coordinates, so nothing here has a unit.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import compress
from math import exp, inf, isnan, sqrt
from typing import NamedTuple, Protocol

import numpy as np
from scipy.special import stdtrit

from wetfate.core.failures import NumericalError
from wetfate.core.records import Z_95, Array, Uncertain
from wetfate.science.fitting.checks import record_flags
from wetfate.science.fitting.derivatives import central_derivatives
from wetfate.science.fitting.local_profile import NO_EFFECT, LocalProfile, Neighbourhood
from wetfate.science.fitting.parameters import Parameter, Residuals, Values
from wetfate.science.fitting.profile import Limit, Linearised, profile_limit
from wetfate.science.fitting.search import Solution

# These two are distances in a parameter's coordinate.
_AT_BOUND = 1e-3
_AT_START = 1e-7
# Beyond this standard error, as a fraction of the value, a plain 95 % interval takes in zero.
_IDENTIFIABLE = 0.5
# The same limit on the width of an interval, which is about four standard errors.
_WIDEST = 4 * _IDENTIFIABLE
# Beyond this standard error the linearised error has no meaning at all.
_ESTIMABLE = 10.0
_STRONG_CORRELATION = 0.98
# A derived quantity rests on a parameter if it moves by over this fraction of that one's change.
_NOTABLE_SENSITIVITY = 0.1


class NoiseModel(Protocol):
    """The noise of the residuals. `weights` has a column for each of some sums of them."""

    def covariance(self, weights: Array) -> Array:
        """The covariance of the sums."""

    def degrees_of_freedom(self, weights: Array) -> float:
        """Those of Student's t for one sum, which say how well its variance is known."""

    def largest_error(self, weights: Array) -> float:
        """The most that one sum may be off, whatever its variance."""


class _ProfileEnd(NamedTuple):
    """Where the profile of one parameter stopped."""

    parameter: Parameter
    limit: float  # NaN if the interval is open on this side
    values: Values


class Uncertainty:
    """The 95 % intervals of one fit: of its parameters, and of what is derived from them.

    By default the residuals are independent, and of the one size that they show. `noise` may be a
    standard deviation known beforehand, or a function that finds the noise from the residuals and
    their derivatives by each parameter. `precision` is the accuracy of the model itself, on the
    scale of the residuals. No fit is credited with less noise, however clean the data.

    `inherited` holds the change in the residuals under one standard error of each independent
    input that the fit takes as fixed. What those do to the estimate is added to its covariance.
    """

    def __init__(
        self,
        residuals: Residuals,
        parameters: Sequence[Parameter],
        solution: Solution,
        precision: float = 0.0,
        noise: float | Callable[[Array, dict[str, Array]], NoiseModel] | None = None,
        inherited: Sequence[Array] = (),
    ) -> None:
        self._profile_ends: list[_ProfileEnd] = []
        self._profiled: dict[str, Uncertain] = {}
        self._student_ts: dict[bytes, float] = {}  # by gradient
        self._residuals = residuals
        self._solution = solution
        self._parameters = {parameter.name: parameter for parameter in parameters}
        free = [parameter for parameter in parameters if parameter.fixed is None]
        self._on_bounds = [parameter for parameter in free if self._is_at_bound(parameter)]
        self._interior = [parameter for parameter in free if parameter not in self._on_bounds]

        misfit = residuals(solution.values)
        derivatives = central_derivatives(residuals, self._interior, solution.values)
        jacobian = {x.name: row for x, row in zip(self._interior, derivatives, strict=True)}
        if not np.isfinite([misfit, *jacobian.values()]).all():
            raise NumericalError("the model is not finite at or beside its best fit")
        self._noise = noise(misfit, jacobian) if callable(noise) else None
        self.flags = () if self._noise else record_flags(misfit, len(free), precision)
        if isinstance(noise, float) and noise:
            self._degrees_of_freedom = inf
            sigma = noise
        else:
            self._degrees_of_freedom = len(misfit) - len(free)
            shown = sqrt(misfit @ misfit / max(self._degrees_of_freedom, 1))
            sigma = max(shown, precision, 1e-150)
        self._jacobian = jacobian
        self._sigma = sigma
        own_root = self._factorise(np.reshape([*jacobian.values()], (-1, len(misfit))), sigma)
        # A change r of the residuals moves the estimate by -(J'J)^-1 J' r.
        answers = [-self._inverse_root @ (self._residual_axes @ change) for change in inherited]
        self._covariance_root: Array = np.column_stack([own_root, *answers])

    @property
    def extremes(self) -> list[Values]:
        """The fits at the ends of the profiles so far."""
        return [end.values for end in self._profile_ends]

    def _factorise(self, derivatives: Array, sigma: float) -> Array:
        """The root R of the parameters' covariance R R'. That of (J'J)^-1 is kept.

        `derivatives` is J', with a row for each interior parameter.
        """
        # Unlike an inverse, this leaves the errors of well-determined parameters intact when
        # some other direction has no effect.
        axes, singular_values, self._residual_axes = np.linalg.svd(derivatives, full_matrices=False)
        self._inverse_root = axes / np.maximum(singular_values, NO_EFFECT * sigma)
        if self._noise:
            variances, rotation = np.linalg.eigh(self._noise.covariance(self._residual_axes.T))
            sums = rotation.T @ self._residual_axes
            largest = np.array([self._noise.largest_error(each[:, None]) for each in sums])
            errors = np.minimum(np.sqrt(variances.clip(0)), largest / Z_95)
            return np.asarray(self._inverse_root @ rotation * errors)
        return np.asarray(self._inverse_root * sigma)

    def linear_interval(self, name: str) -> Uncertain:
        """A parameter with the interval of the linearised problem, its own flags and the fit's."""
        parameter = self._parameters[name]
        value = self._solution.values[name]
        if parameter.fixed is not None:
            return Uncertain(value, flags=("fixed",))
        if parameter in self._on_bounds:
            # The search stops just short of a bound, and that remnant is no part of the result.
            bound = min(parameter.low, parameter.high, key=lambda end: abs(end - value))
            return Uncertain(bound, flags=("at_bound", *self.flags))

        flags = []
        start = self._solution.start[name]
        if abs(parameter.coordinate(value) - parameter.coordinate(start)) < _AT_START:
            flags.append("at_start")
        if np.any(np.abs(self._correlations(parameter)) > _STRONG_CORRELATION):
            flags.append("strongly_correlated")
        linear = None if parameter.logarithmic else parameter
        return self._interval(value, self._unit_vector(parameter), linear, (*flags, *self.flags))

    def interval(self, name: str) -> Uncertain:
        """A parameter with the interval of its profile if that was followed, or else the linear."""
        return self._profiled.get(name) or self.linear_interval(name)

    def local_profile(self, neighbourhood: Neighbourhood) -> LocalProfile:
        """What `profile_interval` takes to follow a profile within a part of this fit."""
        parameters = [*self._parameters.values()]
        return LocalProfile(neighbourhood, parameters, self._solution, self._jacobian, self._sigma)

    def profile_interval(
        self, name: str, local: LocalProfile | None = None, limits: Sequence[Limit] = ()
    ) -> Uncertain:
        """A parameter with the interval from its profile. A side that stays open is NaN.

        The profile keeps to fits within the `limits`.

        A valley that is flat at the best fit makes the linearised error of every parameter in it
        boundless, by an amount that rounding decides. The valley may still end, so such a
        parameter is profiled too, and has an interval if both sides close.
        """
        if name in self._profiled:
            return self._profiled[name]
        parameter = self._parameters[name]
        linear = self.linear_interval(name)
        if parameter not in self._interior or self._degrees_of_freedom < 1:
            return linear
        ends = []
        for sign in (-1, 1):
            ends.append(self._profile_end(parameter, sign, local, limits))
            if isnan(linear.stderr) and isnan(ends[-1].limit):
                return linear
        self._profile_ends += ends
        low = self._limit_or_bound(ends[0], parameter.low)
        high = self._limit_or_bound(ends[1], parameter.high)

        if parameter.logarithmic:
            is_identifiable = high < low * exp(_WIDEST)
        else:
            is_identifiable = high < low + _WIDEST * max(parameter.scale, linear.value)
        flags = [flag for flag in linear.flags if flag != "not_identifiable"]
        if not is_identifiable:
            flags.insert(0, "not_identifiable")
        self._profiled[name] = replace(linear, low=low, high=high, flags=tuple(flags))
        return self._profiled[name]

    def delta_interval(
        self, function: Callable[[Values], float], names: Collection[str] | None = None
    ) -> Uncertain:
        """A positive quantity derived from the parameters, with its interval by the delta method.

        The variance of its logarithm is g' V g, for that logarithm's gradient g and the parameters'
        covariance V. The interval is widened to take in the ends of any profiles. A quantity that
        follows from one profiled parameter alone takes that parameter's interval. In a large
        fit, it saves time to give the `names` of the parameters that it may depend on.
        """
        value = function(self._solution.values)
        if not value > 0:
            return Uncertain(value, flags=("fixed",))

        def log_gradient(parameters: list[Parameter]) -> Array:
            is_input = np.array([names is None or x.name in names for x in parameters], bool)
            gradient = np.zeros(len(parameters))
            inputs = [*compress(parameters, is_input)]
            gradient[is_input] = central_derivatives(function, inputs, self._solution.values)
            return gradient / value

        stopped = [parameter for parameter in self._on_bounds if parameter.logarithmic]
        if np.any(np.abs(log_gradient(stopped)) > _NOTABLE_SENSITIVITY):
            return Uncertain(value, flags=("at_bound",))
        gradient = log_gradient(self._interior)
        if not np.any(gradient):
            return Uncertain(value, flags=("fixed",))
        derived = self._interval(value, gradient, None, ())
        inputs = [each for each, slope in zip(self._interior, gradient, strict=True) if slope]
        return self._widened(derived, function, inputs)

    def _widened(
        self, derived: Uncertain, function: Callable[[Values], float], inputs: list[Parameter]
    ) -> Uncertain:
        """A delta interval with what the profiles add, for a `function` of these `inputs`."""
        own_ends = [end for end in self._profile_ends if end.parameter in inputs]
        if len(inputs) == 1 and own_ends and all(end.limit > 0 for end in own_ends):
            best = self._solution.values
            limits = [function({**best, end.parameter.name: end.limit}) for end in own_ends]
            flags = () if max(limits) < min(limits) * exp(_WIDEST) else ("not_identifiable",)
            return replace(derived, low=min(limits), high=max(limits), flags=flags)
        if isnan(derived.low):
            return derived
        # An open profile runs along a flat valley, and rounding decides where that leaves the other
        # parameters. It says nothing of a quantity that does not depend on its own.
        closed_ends = [end for end in self._profile_ends if not isnan(end.limit)]
        limits = [derived.low, derived.high]
        limits += [function(end.values) for end in (*own_ends, *closed_ends)]
        return replace(derived, low=min(limits), high=max(limits))

    def shifts(self, *, widened: bool = False) -> list[Values]:
        """Independent steps of one standard error, whose products add up to the covariance.

        They can be `widened` to the half-width of a 95 % interval. The last are the answers to the
        `inherited` errors, in their order.
        """
        names = [parameter.name for parameter in self._interior]
        values = self._solution.values
        sizes = np.array([each.slope(values[each.name]) for each in self._interior])
        widths = np.full(self._covariance_root.shape[1], Z_95 if widened else 1.0)
        if widened:
            widths[: len(names)] = max(map(self._student_t, np.eye(len(names))), default=1)
        return [
            dict(zip(names, (sizes * width * column).tolist(), strict=True))
            for width, column in zip(widths, self._covariance_root.T, strict=True)
        ]

    def _profile_end(
        self, parameter: Parameter, sign: int, local: LocalProfile | None, limits: Sequence[Limit]
    ) -> _ProfileEnd:
        """One end of a parameter's profile, and the fit there."""
        index = self._interior.index(parameter)
        stderr = float(np.linalg.norm(self._covariance_root[index]))
        half_width = self._student_t(self._unit_vector(parameter)) * stderr
        if local:
            limit, values = local.limit(parameter, sign * half_width, limits)
        else:
            fit = Linearised(
                residuals=self._residuals,
                parameters=[*self._parameters.values()],
                best=self._solution,
                jacobian=self._jacobian,
                inverse_root=self._inverse_root,
            )
            limit, values = profile_limit(fit, parameter, sign * half_width, limits)
        return _ProfileEnd(parameter, limit, values)

    def _limit_or_bound(self, end: _ProfileEnd, bound: float) -> float:
        """The limit of a profile. A `bound` of zero is one in its own right, as is one close by."""
        estimate = self._solution.values[end.parameter.name]
        bound_is_a_limit = bound == 0 or 0.5 < bound / (estimate or inf) < 2
        return bound if isnan(end.limit) and bound_is_a_limit else end.limit

    def _interval(
        self, value: float, gradient: Array, linear: Parameter | None, flags: tuple[str, ...]
    ) -> Uncertain:
        """A value with its interval, from its gradient in the coordinates.

        That is the gradient of its logarithm, unless the value is that of a `linear` parameter.
        The error is judged against the value, or a linear parameter's scale if that is larger.
        """
        coordinate_error = float(np.linalg.norm(gradient @ self._covariance_root))
        stderr = coordinate_error * (linear.scale if linear else value)
        relative_error = stderr / (max(linear.scale, value) if linear else value)
        if self._degrees_of_freedom == 0 and relative_error <= _ESTIMABLE:
            return Uncertain(value, flags=("error_not_estimable", *flags))
        if self._degrees_of_freedom < 1 or relative_error > _ESTIMABLE:
            return Uncertain(value, flags=("not_identifiable", *flags))
        if relative_error > _IDENTIFIABLE:
            return Uncertain(value, stderr, flags=("not_identifiable", *flags))

        student_t = self._student_t(gradient)
        if linear:
            low = linear.clip(value - student_t * stderr)
            high = linear.clip(value + student_t * stderr)
        else:
            low = value * exp(-student_t * relative_error)
            high = value * exp(student_t * relative_error)
        return Uncertain(value, stderr, low, high, flags)

    def _student_t(self, gradient: Array) -> float:
        """The half-width of a 95 % interval in standard errors, for a quantity of this gradient."""
        if not self._noise:
            return float(stdtrit(self._degrees_of_freedom, 0.975))
        if (key := gradient.tobytes()) not in self._student_ts:
            self._student_ts[key] = self._student_t_under(self._noise, gradient)
        return self._student_ts[key]

    def _student_t_under(self, noise: NoiseModel, gradient: Array) -> float:
        weights = (gradient @ self._inverse_root @ self._residual_axes)[:, None]
        student_t = float(stdtrit(noise.degrees_of_freedom(weights), 0.975))
        own_error = float(np.linalg.norm(gradient @ self._covariance_root[:, : len(gradient)]))
        largest = noise.largest_error(weights)
        return max(largest / own_error, Z_95) if largest < student_t * own_error else student_t

    def _unit_vector(self, parameter: Parameter) -> Array:
        """The gradient of an interior parameter's own coordinate."""
        return np.asarray(np.eye(len(self._interior))[self._interior.index(parameter)])

    def _correlations(self, parameter: Parameter) -> Array:
        """The correlation of an interior parameter with each of the others."""
        index = self._interior.index(parameter)
        stderrs = np.linalg.norm(self._covariance_root, axis=1)
        covariances = self._covariance_root @ self._covariance_root[index]
        return np.delete(covariances / (stderrs * stderrs[index]), index)

    def _is_at_bound(self, parameter: Parameter) -> bool:
        here = parameter.coordinate(self._solution.values[parameter.name])
        low = parameter.coordinate(parameter.low)
        high = parameter.coordinate(parameter.high)
        # Between narrow bounds the margin shrinks, so that some room is left.
        margin = _AT_BOUND * min(1, (high - low) / 10)
        return min(here - low, high - here) < margin
