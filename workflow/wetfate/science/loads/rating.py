"""The concentration between sparse samples: straight lines, or a relation to flow and season.

The relation, or rating curve, is a least-squares fit of

    ln C = b0 + b1 ln Q + b2 (ln Q)^2 + b3 sin(2 pi t) + b4 cos(2 pi t) + b5 t + b6 t^2

for t in years, with only the terms that help to predict samples that were left out. It is then
scaled by the ratios of the samples to it. Their mean is the smearing estimate of Duan (1983), which
corrects the bias of the logarithm. Joined by straight lines they give the composite method (Appling
et al. 2015), which passes through every sample. With no terms, that is plain straight lines.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from wetfate.core.quantities import YEAR
from wetfate.core.records import Array, Series

# Flows and concentrations under this share of their mean count as that, so as to have a logarithm.
_FLOOR = 0.01
_FEWEST_SAMPLES = 10
_SAMPLES_PER_COEFFICIENT = 5
# Sampled flows whose logarithms scatter by less than this show no relation.
_STEADY_FLOW = 0.02
# A season needs about a year of samples, and a trend two, to be told from each other.
_SHORTEST_FOR_SEASON = 0.9 * YEAR
_SHORTEST_FOR_TREND = 1.9 * YEAR
# Straight lines stay unless a relation leaves under this share of their squared error. Of many
# relations tried, one will do a little better by chance.
_CLEAR_GAIN = 0.9
# Of ln C against ln Q, beyond the sampled flows. Even clean water dilutes no faster than this.
_STEEPEST = 1.0
# A relation that misses left-out samples by this in ln C is half believed beyond their range.
_HALF_BELIEVED = 0.1
# Errors in ln C below this are rounding.
_EXACT = 1e-6
# The ways to take in each influence, from none upward.
_FLOW_TERMS = ((), ("flow",), ("flow", "flow squared"))
_SEASON_TERMS = ((), ("sine", "cosine"))
_TREND_TERMS = ((), ("trend",), ("trend", "trend squared"))


@dataclass(frozen=True, eq=False)
class RatingCurve:
    """A way to fill the time between some samples, whose times differ."""

    samples: Series
    sampled_flow: Array  # m3/s at each sample
    least_flow: float  # m3/s, above zero, which stands in for any lower flow
    terms: tuple[str, ...] = ()
    through_samples: bool = True  # or else scaled by their mean ratio

    @property
    def lines(self) -> "RatingCurve":
        """Straight lines through the same samples."""
        return RatingCurve(self.samples, self.sampled_flow, self.least_flow)

    @cached_property
    def log_samples(self) -> Array:
        """The logarithm of each sample, which is finite even for one at or below zero."""
        floor = _FLOOR * float(np.abs(self.samples.value).mean()) or 1.0
        return np.log(np.where(self.samples.value > 0, self.samples.value, floor))

    @cached_property
    def flow_correlation(self) -> float:
        """The correlation of ln C with ln Q, or zero if either is as good as steady."""
        log_flow = np.log(np.maximum(self.sampled_flow, self.least_flow))
        if log_flow.std() < _STEADY_FLOW or self.log_samples.std() < _EXACT:
            return 0.0
        return float(np.corrcoef(log_flow, self.log_samples)[0, 1])

    @cached_property
    def sample_design(self) -> Array:
        """The value of each term (by column) at each sample."""
        return self.design(self.samples.time, self.sampled_flow)

    @cached_property
    def coefficients(self) -> Array:
        """The least-squares coefficient of a constant and of each term."""
        return np.linalg.lstsq(self.sample_design, self.log_samples)[0].astype(float)

    def design(self, time: Array, flow: Array) -> Array:
        """A constant and each term (by column) at some times and flows.

        Beyond the samples, the trend and low flows are held, and high flows follow the tangent.
        """
        sampled_log_flow = np.log(np.maximum(self.sampled_flow, self.least_flow))
        log_flow = np.log(np.maximum(flow, self.least_flow)) - sampled_log_flow.mean()
        centred = sampled_log_flow - sampled_log_flow.mean()
        log_flow = np.maximum(log_flow, centred.min())
        within = np.minimum(log_flow, centred.max())
        sample_time = self.samples.time
        years = (time.clip(sample_time[0], sample_time[-1]) - sample_time.mean()) / YEAR
        columns = {
            "flow": log_flow,
            "flow squared": within * (2 * log_flow - within),
            "sine": np.sin(2 * np.pi * time / YEAR),
            "cosine": np.cos(2 * np.pi * time / YEAR),
            "trend": years,
            "trend squared": years**2,
        }
        return np.column_stack([np.ones(len(time)), *(columns[term] for term in self.terms)])

    def concentration(self, time: Array, flow: Array) -> Array:
        """The concentration at some times and flows, in the unit of the samples.

        Rivers level off where a power law runs away. So of any excess in ln C beyond the range of
        the samples, only the fraction 1 / (1 + (e / 0.1)^2) is kept, for the left-out error e.
        """
        related = self.extrapolated(time, flow)
        within = related.clip(self.samples.value.min(), self.samples.value.max())
        kept = 1 / (1 + (self.left_out_error() / _HALF_BELIEVED) ** 2)
        excess = np.divide(related, within, out=np.ones_like(within), where=related * within > 0)
        return np.asarray(within * excess**kept)

    def extrapolated(self, time: Array, flow: Array) -> Array:
        """The concentration by the relation alone, however far it lies from any sample."""
        coefficients = self.coefficients
        ratios = self.samples.value / np.exp(self.sample_design @ coefficients)
        scale = (
            np.interp(time, self.samples.time, ratios) if self.through_samples else ratios.mean()
        )
        highest = max(self.sampled_flow.max(), self.least_flow)
        within = self.design(time, np.minimum(flow, highest)) @ coefficients
        extrapolated = self.design(time, flow) @ coefficients - within
        steepest = _STEEPEST * np.log(np.maximum(flow / highest, 1))
        return np.asarray(scale * np.exp(within + extrapolated.clip(-steepest, steepest)))

    def left_out_error(self) -> float:
        """The root-mean-square error in ln C of each sample, when predicted from the others."""
        design = self.sample_design
        log_samples = self.log_samples
        pseudoinverse = np.linalg.pinv(design)
        coefficients = pseudoinverse @ log_samples
        leverage = np.einsum("ij,ji->i", design, pseudoinverse)
        # Leaving out one row changes a least-squares fit by a known step, so none is repeated.
        steps = (log_samples - design @ coefficients) / np.maximum(1 - leverage, _EXACT)
        coefficients_without = coefficients - pseudoinverse.T * steps[:, None]
        columns = np.column_stack([design, log_samples])
        if self.through_samples:
            columns = columns - _from_neighbours(self.samples.time, columns)
        errors = columns[:, -1] - np.sum(columns[:, :-1] * coefficients_without, axis=1)
        return float(np.sqrt(np.mean(errors**2)))


class CandidateRatings(NamedTuple):
    """Straight lines, and the best relation to flow and season if the samples allow any."""

    lines: RatingCurve
    relation: RatingCurve | None
    relation_is_better: bool = False  # clearly
    relation_is_plausible: bool = False  # it is no worse


def find_ratings(samples: Series, sampled_flow: Array, mean_flow: float) -> CandidateRatings:
    """The ways to fill the time between some samples, judged by those that are left out."""
    lines = RatingCurve(samples, sampled_flow, _FLOOR * mean_flow)
    relations = [
        RatingCurve(samples, sampled_flow, lines.least_flow, terms, through_samples)
        for terms in _possible_terms(lines)
        for through_samples in (True, False)
    ]
    if not relations:
        return CandidateRatings(lines, None)
    errors = {relation: relation.left_out_error() for relation in relations}
    # Any mean predicts noisy samples better than their neighbours do. So the terms must show
    # their worth where the rest is alike, with both ways passing through the samples.
    like_for_like = min(errors[relation] for relation in relations if relation.through_samples)
    lines_error = lines.left_out_error()
    share_left = (like_for_like / lines_error) ** 2 if lines_error > _EXACT else np.inf
    return CandidateRatings(
        lines=lines,
        relation=min(errors, key=errors.__getitem__),
        relation_is_better=share_left < _CLEAR_GAIN,
        relation_is_plausible=share_left < 1,
    )


def _possible_terms(lines: RatingCurve) -> list[tuple[str, ...]]:
    """Each set of terms that the samples are many and varied enough to fit."""
    time = lines.samples.time
    if len(time) < _FEWEST_SAMPLES:
        return []
    flow_varies = np.log(np.maximum(lines.sampled_flow, lines.least_flow)).std() > _STEADY_FLOW
    choices = product(
        _FLOW_TERMS if flow_varies else [()],
        _SEASON_TERMS if np.ptp(time) > _SHORTEST_FOR_SEASON else [()],
        _TREND_TERMS if np.ptp(time) > _SHORTEST_FOR_TREND else [()],
    )
    most_terms = len(time) // _SAMPLES_PER_COEFFICIENT - 1
    term_sets = [(*flow, *season, *trend) for flow, season, trend in choices]
    return [terms for terms in term_sets if 0 < len(terms) <= most_terms]


def _from_neighbours(time: Array, columns: Array) -> Array:
    """Each row as a straight line between its neighbours gives it. An end takes its neighbour."""
    along = ((time[1:-1] - time[:-2]) / (time[2:] - time[:-2]))[:, None]
    inner = (1 - along) * columns[:-2] + along * columns[2:]
    return np.vstack([columns[1], inner, columns[-2]])
