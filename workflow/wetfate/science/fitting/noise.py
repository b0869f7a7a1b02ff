"""The noise of one record, found from its residuals by restricted maximum likelihood.

It may grow with the level, and part of it may be autocorrelated. Each of those is kept only if it
lowers the information criterion of Akaike (1974). An estimated background adds an error of its
own, which every reading shares.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement, product
from math import exp, expm1, log

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dgeqrf
from scipy.optimize import minimize
from scipy.special import expit

from wetfate.core.records import Array, Baseline
from wetfate.science.fitting.autocorrelation import exponential_filter, whiten

# With fewer degrees of freedom than this, only the size of the noise is estimated.
_FEWEST_DEGREES_OF_FREEDOM = 12

# The `shape` of a noise is an array of three numbers that may take any value:
_LOG_GROWTH = 0  # of the part that grows, at the peak, over the part that does not
_LOG_CORRELATION_TIME = 1  # over the usual interval between readings
_LOGIT_FRACTION = 2  # of the variance that is autocorrelated
_WHITE = np.array([-np.inf, 0.0, -np.inf])
_STARTS = ([1.5, 1.0, 2.0], [4.0, 3.0, 0.0])
# The parts of the shape that are free in each noise that is tried.
_CANDIDATES: tuple[list[int], ...] = (
    [],
    [_LOG_GROWTH],
    [_LOG_CORRELATION_TIME, _LOGIT_FRACTION],
    [_LOG_GROWTH, _LOG_CORRELATION_TIME, _LOGIT_FRACTION],
)
# No shape is taken to be known more poorly than this standard error.
_LARGEST_SHAPE_ERROR = 1.5
# The step in the shape over which the likelihood's slope is measured.
_GRADIENT_STEP = 1e-5
# The step in the shape over which the curvature of the likelihood is measured.
_SHAPE_STEP = 0.2
# The second difference of -2 ln L over that step, per unit of information: 8 step^2.
_DIFFERENCE_PER_INFORMATION = 0.32
# Stands in for zero under a logarithm or a division. Its square is still a normal float.
_TINY = 1e-150


@dataclass(frozen=True, eq=False)
class Noise:
    """The errors of a record's readings.

    Readings i and j have the covariance

        sigma_i sigma_j (f exp(-|t_i - t_j| / tau) + (1 - f) [i = j]) + offsets_i . offsets_j

    where f is the `correlated_fraction` and tau the `correlation_time`, in the unit of `time`.
    """

    time: Array
    sigma: Array  # the standard deviation of each reading
    correlation_time: float
    correlated_fraction: float
    offsets: Array  # by reading and baseline: the effect of one standard error of the baseline
    degrees_of_freedom: float
    grows: bool = False  # whether sigma grows with the level
    # The noise with its shape one standard error each way, in independent directions.
    alternatives: tuple[tuple["Noise", "Noise"], ...] = ()

    def covariance(self, weights: Array) -> Array:
        """The covariance of weighted sums of the readings, with a column of `weights` for each."""
        scaled = np.ascontiguousarray(weights * self.sigma[:, None])
        # The filter sums over one triangle of the correlations. With its transpose, the diagonal
        # has been counted twice.
        triangle = scaled.T @ exponential_filter(self.time, self.correlation_time, scaled)
        diagonal = (1 - 2 * self.correlated_fraction) * scaled.T @ scaled
        correlated = self.correlated_fraction * (triangle + triangle.T)
        shared = weights.T @ self.offsets
        return np.asarray(diagonal + correlated + shared @ shared.T)

    def covariance_with_readings(self, weights: Array) -> Array:
        """The covariance of each reading (by row) with each weighted sum of them (by column)."""
        scaled = np.ascontiguousarray(weights * self.sigma[:, None])
        from_earlier = exponential_filter(self.time, self.correlation_time, scaled)
        mirrored = exponential_filter(-self.time[::-1], self.correlation_time, scaled[::-1].copy())
        # Each reading's own weight is in both directions of the filter.
        correlated = from_earlier + mirrored[::-1] - scaled
        mixed = self.correlated_fraction * correlated + (1 - self.correlated_fraction) * scaled
        return np.asarray(self.sigma[:, None] * mixed + self.offsets @ (self.offsets.T @ weights))

    def variance_of_variance(self, weights: Array) -> float:
        """The variance of the estimated variance V of one weighted sum of the readings.

        The size of the noise brings 2 V^2 / (degrees of freedom), and its shape V^2 times the
        variance of ln V among the alternatives.
        """
        log_errors = []
        if weights.any():
            for above, below in self.alternatives:
                ratio = above.covariance(weights).item() / below.covariance(weights).item()
                log_errors.append(log(ratio) / 2)
        relative = 2 / self.degrees_of_freedom + np.sum(np.square(log_errors))
        return float(self.covariance(weights).item() ** 2 * relative)

    def whitener(self) -> Callable[[Array], Array]:
        """A function from columns with this noise to ones with independent noise of size one."""

        def whiten_readings(columns: Array) -> Array:
            scaled = np.ascontiguousarray(columns / self.sigma[:, None])
            return whiten(self.time, self.correlation_time, self.correlated_fraction, scaled)[0]

        # The offsets leave a variance of 1 + s^2 along each of their axes, to be shrunk to one.
        axes, singular_values, _ = np.linalg.svd(whiten_readings(self.offsets), full_matrices=False)
        shrinkage = axes * (1 - 1 / np.sqrt(1 + singular_values**2))

        def whiten_all(columns: Array) -> Array:
            whitened = whiten_readings(columns)
            return np.asarray(whitened - shrinkage @ (axes.T @ whitened))

        return whiten_all


def find_noise(
    time: Array,
    residuals: Array,
    level: Array,
    jacobian: Array,
    baselines: Sequence[Baseline] = (),
    precision: float = 0.0,
    known: NDArray[np.bool_] | None = None,
) -> Noise:
    """The noise that best explains the residuals of a fit.

    `level` is the model over its peak, and the columns of `jacobian` are what the fit could absorb.
    No reading is credited with less noise than `precision`. Only the `known` ones show the noise.
    """
    if known is None:
        known = np.ones(len(time), bool)
    shares = baseline_shares(time, baselines)
    absorbed = np.hstack([jacobian, shares])
    likelihood = _RestrictedLikelihood(time[known], residuals[known], level[known], absorbed[known])

    def noise_of(shape: Array) -> Noise:
        _, sigma_at_zero = likelihood.evaluate(shape)
        correlation_time, fraction = likelihood.correlation(shape)
        baseline_errors = [
            max(sigma_at_zero, precision)
            * variance_of_mean(baseline, correlation_time, fraction) ** 0.5
            for baseline in baselines
        ]
        return Noise(
            time=time,
            sigma=np.maximum(sigma_at_zero * _relative_sigma(shape, level), max(precision, _TINY)),
            correlation_time=correlation_time,
            correlated_fraction=fraction,
            offsets=shares * baseline_errors,
            degrees_of_freedom=max(likelihood.degrees_of_freedom, 1),
            grows=_LOG_GROWTH in _free_parts(shape),
        )

    if likelihood.degrees_of_freedom < _FEWEST_DEGREES_OF_FREEDOM:
        return noise_of(_WHITE)
    _, white_sigma = likelihood.evaluate(_WHITE)
    if white_sigma <= precision:
        return noise_of(_WHITE)
    best = min(map(likelihood.likeliest_shape, _CANDIDATES), key=likelihood.aic)
    alternatives = tuple(
        (noise_of(best + step), noise_of(best - step)) for step in likelihood.error_steps(best)
    )
    return replace(noise_of(best), alternatives=alternatives)


def baseline_shares(time: Array, baselines: Sequence[Baseline]) -> Array:
    """How much of each baseline's level is in the background, by time and baseline."""
    if len(baselines) < 2:
        return np.ones((len(time), len(baselines)))
    along = (time - baselines[0].time) / (baselines[1].time - baselines[0].time)
    return np.column_stack([1 - along, along])


def variance_of_mean(
    baseline: Baseline, correlation_time: float, correlated_fraction: float
) -> float:
    """The variance of a baseline's mean, over that of one reading.

    White noise gives 1 / n for n readings. Exponentially correlated noise gives the variance
    function 2 (x - 1 + exp(-x)) / x^2 (Vanmarcke 1983), where x is the duration over the
    correlation time, or 1 / n if the readings are too far apart for that.
    """
    x = max(baseline.duration / correlation_time, 1e-3)
    variance_function = 2 * (x + expm1(-x)) / x**2
    correlated = max(variance_function, min(1 / baseline.readings, 1))
    return (1 - correlated_fraction) / baseline.readings + correlated_fraction * correlated


def _free_parts(shape: Array) -> list[int]:
    """The indices of the parts in which a shape differs from white noise."""
    parts = []
    if shape[_LOG_GROWTH] > -np.inf:
        parts.append(_LOG_GROWTH)
    if shape[_LOGIT_FRACTION] > -np.inf:
        parts += [_LOG_CORRELATION_TIME, _LOGIT_FRACTION]
    return parts


def _relative_sigma(shape: Array, level: Array) -> Array:
    """The standard deviation at each level, over that at a level of zero."""
    return np.asarray(np.sqrt(1 + (exp(shape[_LOG_GROWTH]) * level) ** 2))


class _RestrictedLikelihood:
    """The likelihood of a shape of noise, from the part of the residuals that no fit can absorb."""

    def __init__(self, time: Array, residuals: Array, level: Array, absorbed: Array) -> None:
        normalised = absorbed / (np.linalg.norm(absorbed, axis=0) + _TINY**2)
        axes, singular_values, _ = np.linalg.svd(normalised, full_matrices=False)
        # Columns that repeat others are left out, and at least one degree of freedom is kept.
        basis = axes[:, singular_values > 1e-6][:, : len(time) - 1]
        self._columns = np.column_stack([basis, residuals])
        self._time = time
        self._level = level
        self._interval = float(np.median(np.diff(time))) if len(time) > 1 else 1.0
        self.degrees_of_freedom = len(time) - basis.shape[1]

    def correlation(self, shape: Array) -> tuple[float, float]:
        """The correlation time and the correlated fraction of a shape."""
        correlation_time = self._interval * exp(shape[_LOG_CORRELATION_TIME])
        return correlation_time, float(expit(shape[_LOGIT_FRACTION]))

    def evaluate(self, shape: Array) -> tuple[float, float]:
        """The deviance of a shape, and the standard deviation that it gives at a level of zero.

        Apart from a constant, -2 ln L = (n - p) ln(r' V^-1 r) + ln|X' V^-1 X| + ln|V| (Patterson
        and Thompson 1971). V is the covariance up to its size, X has the p absorbed columns, and
        r is what a fit of those under V leaves of the n residuals.
        """
        sigma = _relative_sigma(shape, self._level)
        whitened = self._columns / sigma[:, None]
        log_determinant = 0.0
        correlation_time, fraction = self.correlation(shape)
        if fraction:
            whitened, log_determinant = whiten(self._time, correlation_time, fraction, whitened)
        # LAPACK's QR is called directly, as numpy's wrapper takes longer than the work.
        diagonal = np.abs(dgeqrf(whitened)[0].diagonal()) + _TINY
        residual_norm = diagonal[-1]
        log_norms = (
            self.degrees_of_freedom * log(residual_norm)
            + np.log(diagonal[:-1]).sum()
            + np.log(sigma).sum()
        )
        deviance = 2 * log_norms + log_determinant
        return float(deviance), float(residual_norm / self.degrees_of_freedom**0.5)

    def deviance(self, shape: Array) -> float:
        """Minus twice the log-likelihood."""
        return self.evaluate(shape)[0]

    def aic(self, shape: Array) -> float:
        """The criterion -2 ln L + 2 k of Akaike (1974), for a shape with k free parts."""
        return self.deviance(shape) + 2 * len(_free_parts(shape))

    def likeliest_shape(self, free: list[int]) -> Array:
        """The likeliest shape in which only the `free` parts differ from white noise."""
        if not free:
            return _WHITE

        def shape_with(parts: Array) -> Array:
            shape = _WHITE.copy()
            shape[free] = parts
            return shape

        def deviance(parts: Array) -> float:
            return self.deviance(shape_with(parts))

        def with_gradient(parts: Array) -> tuple[float, list[float]]:
            """scipy's own differences take longer to set up than to work out."""
            here = deviance(parts)
            moved = parts + _GRADIENT_STEP * np.eye(len(parts))
            return here, [(deviance(each) - here) / _GRADIENT_STEP for each in moved]

        # A correlation time of over half of the record could not be told from the signal.
        longest = log(np.ptp(self._time) / 2 / self._interval)
        bounds = np.array([(-2, 7), (-1, longest), (-4, 6)])[free]
        starts = [np.clip(np.array(start)[free], *bounds.T) for start in _STARTS]
        options = {"ftol": 1e-12, "gtol": 1e-3, "maxiter": 40}
        start = min(starts, key=deviance)
        result = minimize(with_gradient, start, jac=True, bounds=bounds, options=options)
        return shape_with(result.x)

    def error_steps(self, shape: Array) -> Array:
        """Independent steps of one standard error in a shape, from the likelihood's curvature."""
        steps = _SHAPE_STEP * np.eye(len(shape))[_free_parts(shape)]
        information = np.empty((len(steps), len(steps)))
        for row, column in combinations_with_replacement(range(len(steps)), 2):
            information[row, column] = self._information(shape, steps[column], steps[row])
            information[column, row] = information[row, column]
        eigenvalues, axes = np.linalg.eigh(information)
        scaled_axes = axes / np.sqrt(eigenvalues.clip(0) + _LARGEST_SHAPE_ERROR**-2)
        return np.asarray(scaled_axes.T @ steps / _SHAPE_STEP)

    def _information(self, shape: Array, first: Array, second: Array) -> float:
        """The second derivative of -ln L along two steps, by central differences."""
        difference = sum(
            one * other * self.deviance(shape + one * first + other * second)
            for one, other in product((1, -1), repeat=2)
        )
        return difference / _DIFFERENCE_PER_INFORMATION
