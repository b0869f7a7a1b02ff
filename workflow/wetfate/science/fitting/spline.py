"""A cubic spline for a pulse, with knots that crowd where it bends and a prior on its roughness.

Heights are shares of the pulse's peak, and times may have any unit.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from wetfate.core.records import Array

# Fewer readings than this leave the curve between them to the prior.
FEW_READINGS = 40
_DEGREE = 3
_FEWEST_PIECES = 12
_MOST_PIECES = 48
# A reading is surely signal above this many times the root mean square of the negative readings.
_SURE_SIGNAL = 4
# A pulse is taken to last this much longer, from its peak, than it can be seen.
_HIDDEN_SHARE = 0.25
# The weight of the penalty beyond an open end, which leaves the curve free to go on as it likes.
_OPEN_WEIGHT = 1e-3
# A spline's coefficient is expected to be about as large as the curve there, plus this.
_LEAST_HEIGHT = 1e-3
# The weight of that expectation. From one up, it would leave no smoothness at all.
_HEIGHT_WEIGHT = 0.78
_HEIGHT_WEIGHT_IF_FEW = 0.9
# The share of the knots that is spread evenly whenever they are moved, so that no piece grows long.
_EVEN_SHARE = 0.05
# A piece's misfit is averaged with its neighbours', as one alone is mostly chance.
_NEIGHBOURS = (0.1, 0.25, 0.3, 0.25, 0.1)


class Edge(NamedTuple):
    """One end of a spline. If it is `closed`, the curve falls smoothly to zero and stays there."""

    time: float
    closed: bool


@dataclass(frozen=True, eq=False)
class SplineBasis:
    """Curves whose weighted sum is a spline. Independent weights of one size make a likely pulse.

    This is a penalised spline (Eilers and Marx 1996) written as random effects. The penalty is on
    the jump of the third derivative at each knot, times the cube of the pieces' length there, so
    short pieces may bend sharply.
    """

    knots: Array
    curves: "scipy.interpolate.BSpline"
    jumps: Array  # what each curve brings to the jump at each knot

    def at(self, time: Array) -> Array:
        """The curves' values, by time and curve."""
        return np.asarray(self.curves(np.clip(time, self.curves.t[0], self.curves.t[-1])))

    def moved_knots(self, expected: Array, typical: float) -> Array:
        """Knots that share the bending out more evenly, after de Boor (1973).

        The weights have the second moments `expected` after a fit, and had the variance `typical`
        before it.
        """
        after = np.sum(self.jumps @ expected * self.jumps, axis=1)
        before = typical * np.sum(self.jumps**2, axis=1)
        excess = _with_neighbours(after) / _with_neighbours(before)
        # The variance of a jump goes as the seventh power of the length of a piece.
        splits = ((excess[1:] + excess[:-1]) / 2) ** (1 / 7)
        shares = splits / splits.sum() + _EVEN_SHARE * np.diff(self.knots) / np.ptp(self.knots)
        return _equal_shares(self.knots, shares, len(shares))


def pulse_edges(time: Array, value: Array, start: float) -> tuple[Edge, Edge]:
    """Where a pulse begins and ends. It is zero at `start`, if that is before the first reading."""
    negative = value[value < 0]
    sure = min(_SURE_SIGNAL * np.sqrt(np.mean(negative**2)), 0.5) if len(negative) else 0.0
    top = int(value.argmax())
    first = _edge(time[top::-1], value[top::-1], sure)
    if not first.closed and start < time[0]:
        first = Edge(start, closed=True)
    return first, _edge(time[top:], value[top:], sure)


def first_knots(time: Array, value: Array, edges: tuple[Edge, Edge]) -> Array:
    """Knots between the edges, half of them spread by time and half by the change in height."""
    first, last = edges
    inside = time[(time > first.time) & (time < last.time)]
    points = np.concatenate([[first.time], inside, [last.time]])
    # The root gives the foot of a rise as many knots as it needs.
    changes = np.abs(np.diff(np.sqrt(np.interp(points, time, value).clip(0) + 0.01)))
    shares = np.diff(points) / np.ptp(points) + changes / (changes.sum() or 1)
    # Between sparse readings the curve must be free to do what they cannot show.
    pieces = int(np.clip(2 * len(inside), _FEWEST_PIECES, _MOST_PIECES))
    return _equal_shares(points, shares, pieces)


def spline_basis(
    knots: Array, edges: tuple[Edge, Edge], time: Array, level: Array, roughness: float
) -> SplineBasis:
    """The basis on these knots, for a curve that an earlier fit found near `level` at `time`.

    `roughness` is the standard deviation that this fit found for its weights, or zero without one.
    It puts a second penalty on the scale of the first: where the curve is low it cannot wander
    far, so that even a few readings there show the noise.
    """
    first, last = edges
    outward = np.arange(1, _DEGREE + 1)
    before = knots[:0] if first.closed else knots[0] - (knots[1] - knots[0]) * outward[::-1]
    after = knots[:0] if last.closed else knots[-1] + (knots[-1] - knots[-2]) * outward
    extended = np.concatenate([before, knots, after])
    padded = np.pad(extended, _DEGREE, "edge")
    # Only the B-splines that fall smoothly to zero at both ends are kept.
    selection = np.eye(len(extended) + _DEGREE - 1)[:, _DEGREE:-_DEGREE]

    jumps = _scaled_jumps(scipy.interpolate.BSpline(padded, selection, _DEGREE), extended)
    if not first.closed:
        jumps[: _DEGREE + 1] *= _OPEN_WEIGHT
    if not last.closed:
        jumps[-_DEGREE - 1 :] *= _OPEN_WEIGHT
    inner_levels = np.interp(extended[1:-1], time, level)
    heights = np.lib.stride_tricks.sliding_window_view(inner_levels, _DEGREE).max(axis=1)
    height_weight = _HEIGHT_WEIGHT_IF_FEW if len(time) < FEW_READINGS else _HEIGHT_WEIGHT
    height_penalty = np.diag(height_weight * roughness / (heights + _LEAST_HEIGHT))

    coefficients = np.linalg.inv(np.linalg.qr(np.vstack([jumps, height_penalty]), "r"))
    return SplineBasis(
        knots=knots,
        curves=scipy.interpolate.BSpline(padded, selection @ coefficients, _DEGREE),
        jumps=jumps[len(before) : len(before) + len(knots)] @ coefficients,
    )


def _edge(time: Array, value: Array, sure: float) -> Edge:
    """Where a limb has sunk into the noise. Its readings run outward from the peak."""
    last_sure = np.flatnonzero(value > sure)[-1]
    floor = min(0, value[-max(len(value) // 10, 1) :].mean())
    quiet = np.flatnonzero(value[last_sure:] <= floor)
    if len(quiet):
        reach = (1 + _HIDDEN_SHARE) * (time[last_sure + quiet[0]] - time[0])
        if abs(reach) <= abs(time[-1] - time[0]):
            return Edge(float(time[0] + reach), closed=True)
    return Edge(float(time[-1]), closed=False)


def _scaled_jumps(splines: "scipy.interpolate.BSpline", knots: Array) -> Array:
    """By knot and spline: the jump in the third derivative, times the cube of the local length."""
    third_derivatives = splines((knots[1:] + knots[:-1]) / 2, _DEGREE)
    jumps = np.diff(third_derivatives, axis=0, prepend=0, append=0)
    lengths = np.pad(np.diff(knots), 1, "edge")
    local_lengths = (lengths[1:] + lengths[:-1]) / 2
    return np.asarray(jumps * local_lengths[:, None] ** _DEGREE)


def _equal_shares(points: Array, shares: Array, pieces: int) -> Array:
    """The ends of pieces that hold equal parts of the `shares` between the points."""
    total = np.append(0, np.cumsum(shares))
    return np.asarray(np.interp(np.linspace(0, total[-1], pieces + 1), total, points))


def _with_neighbours(values: Array) -> Array:
    return np.convolve(np.pad(values, len(_NEIGHBOURS) // 2, "edge"), _NEIGHBOURS, "valid")
