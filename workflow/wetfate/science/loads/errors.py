"""The sampling error of a load, from the noise that the samples show about their rating.

To first order, the relative error of a load is a weighted sum of errors in ln C: those of the
samples, which are in the estimate, less those of the time between them, which are in the truth.
Both follow one noise, which may be autocorrelated. Errors in the flow are not included.
"""

from dataclasses import replace
from functools import partial
from math import ceil, sqrt

import numpy as np
from scipy.special import stdtrit

from wetfate.core.records import Z_95, Array, Indices, Uncertain
from wetfate.science.fitting.noise import Noise, find_noise
from wetfate.science.loads.rating import RatingCurve

# The time between two samples is cut into about this many spans, each with an error of its own.
_SPANS_PER_INTERVAL = 7
FEWEST_FOR_AN_INTERVAL = 3
# Noise in ln C below this is rounding, and gives no interval.
_EXACT = 1e-9
_FEWEST_DEGREES_OF_FREEDOM = 2.0
# Above the highest sampled flow, C may go as Q to this power or its opposite: storms may dilute
# or flush. It is assumed, and gives intervals that hold on thinned daily records of real rivers.
STORM_EXPONENT = 0.5
# Noise that grows with the flow is held to this many times the scatter of all the residuals. Its
# growth is fitted to ordinary flows, and would give one storm an error that no sample has.
_MOST_NOISE = 2.0
# A flow within this factor of a sampled one counts as sampled.
_SAME_FLOW = 1.02


def unsampled_fraction(rating: RatingCurve, flow: Array) -> float:
    """The fraction of the water, in steps of one length, that passed above every sampled flow."""
    return float(flow[flow > _SAME_FLOW * rating.sampled_flow.max()].sum() / flow.sum())


def storm_error(rating: RatingCurve, flow: Array, mass: Array) -> float:
    """The standard error in the logarithm of a load, from the flows above any that was sampled.

    No residual shows it, however close the samples lie. If C goes as a further power s of Q there,
    ln load moves by s times the mean of ln(Q / highest sampled Q), weighted by the `mass` of steps.
    Samples that show dilution speak against a flush, so s is less by the fraction -r, if their
    correlation r of ln C with ln Q is negative.
    """
    highest = max(rating.sampled_flow.max(), rating.least_flow)
    beyond = np.log(np.maximum(flow / highest, 1))
    exponent = STORM_EXPONENT * (1 + min(rating.flow_correlation, 0.0))
    return exponent * float(np.average(beyond, weights=np.abs(mass)))


class LoadErrors:
    """The 95 % intervals of the loads of one series, over any run of its steps.

    `time` is the middle of each step, `flow` its flow and `mass` the mass that passes in it.
    """

    def __init__(self, rating: RatingCurve, time: Array, flow: Array, mass: Array) -> None:
        self._rating = rating
        self._time = time
        self._mass = mass
        self._flow = flow
        self._step_design = rating.design(time, flow)
        self._sample_design = rating.sample_design
        self._pseudoinverse = np.linalg.pinv(self._sample_design)
        self._residuals = rating.log_samples - self._sample_design @ rating.coefficients
        self._noise = self._noise_of_samples()
        self._by_flow = np.argsort(rating.sampled_flow)
        sample_time = rating.samples.time
        steps_per_sample = len(time) / len(sample_time)
        self._steps_per_span = ceil(steps_per_sample / _SPANS_PER_INTERVAL)

    def load(self, steps: slice) -> Uncertain:
        """The mass that passes in these steps, with its interval if the samples show any noise."""
        mass = self._mass[steps]
        load = float(mass.sum())
        if self._noise is None or not load > 0:
            return Uncertain(load)
        shares = np.abs(mass) / np.abs(mass).sum()
        first_steps = np.arange(0, len(shares), self._steps_per_span)
        span_sizes = np.diff(first_steps, append=len(shares))
        span_time = np.add.reduceat(self._time[steps], first_steps) / span_sizes
        span_shares = np.add.reduceat(shares, first_steps)
        span_flow = np.maximum.reduceat(self._flow[steps], first_steps)

        time = np.append(self._rating.samples.time, span_time)
        order = np.argsort(time, kind="stable")
        weights = np.append(self._sample_weights(steps, shares), -span_shares)[order, None]
        noise = self._extended(self._noise, time[order], span_flow, order)
        variance = noise.covariance(weights).item()
        # Satterthwaite (1946), which allows for how poorly the noise itself is known.
        degrees_of_freedom = 2 * variance**2 / noise.variance_of_variance(weights)
        student_t = stdtrit(max(degrees_of_freedom, _FEWEST_DEGREES_OF_FREEDOM), 0.975)
        # Every storm errs the same way. That is a bias, so it adds to the scatter in full.
        of_storms = storm_error(self._rating, self._flow[steps], mass)
        stderr = sqrt(variance) + of_storms
        half_width = float(student_t) * sqrt(variance) + Z_95 * of_storms
        factor = Uncertain(0.0, stderr, -half_width, half_width).exponential()
        return factor.times(load)

    def _noise_of_samples(self) -> Noise | None:
        rating = self._rating
        time = rating.samples.time
        if len(time) < FEWEST_FOR_AN_INTERVAL or self._residuals.std() < _EXACT:
            return None
        # Storms carry the most, and are often the hardest to predict: the noise may grow with flow.
        level = rating.sampled_flow / max(rating.sampled_flow.max(), rating.least_flow)
        return find_noise(time, self._residuals, level, self._sample_design)

    def _extended(self, noise: Noise, time: Array, span_flow: Array, order: Indices) -> Noise:
        """A noise and its alternatives at the samples and at spans of these flows, in `order`."""
        sampled_flow = self._rating.sampled_flow[self._by_flow]
        of_spans = np.interp(span_flow, sampled_flow, noise.sigma[self._by_flow])
        most = max(_MOST_NOISE * self._residuals.std(), noise.sigma.min())
        extended = partial(self._extended, time=time, span_flow=span_flow, order=order)
        return replace(
            noise,
            time=time,
            sigma=np.append(noise.sigma, of_spans)[order].clip(max=most),
            offsets=np.zeros((len(time), 0)),
            alternatives=tuple(
                (extended(one), extended(other)) for one, other in noise.alternatives
            ),
        )

    def _sample_weights(self, steps: slice, shares: Array) -> Array:
        """How far each sample's logarithm moves that of the load, which has these `shares`."""
        sample_time = self._rating.samples.time
        count = len(sample_time)
        direct = np.zeros(count)
        if self._rating.through_samples:
            position = np.interp(self._time[steps], sample_time, np.arange(count))
            before = np.minimum(position.astype(int), count - 2)
            along = position - before
            direct += np.bincount(before, shares * (1 - along), count)
            direct += np.bincount(before + 1, shares * along, count)
        # The coefficients answer for whatever the samples on either side do not.
        unmatched_terms = shares @ self._step_design[steps] - direct @ self._sample_design
        return np.asarray(direct + unmatched_terms @ self._pseudoinverse)
