"""Level-pool routing over a weir: A dh/dt = gain - c h^n, for a basin of constant area A."""

from dataclasses import dataclass
from math import inf

import numpy as np

from wetfate.core.records import Array
from wetfate.science.compiled import compiled

# A weir answers within an hour or two, so its level is followed more finely than the budget.
_SUBSTEPS = 16
# One pass to predict the head at mid-step, and two to correct it.
_MIDPOINT_PASSES = 3
# Within this share of the steady head, the slope of the rating's chord is lost to rounding.
_AT_STEADY_HEAD = 1e-9


@dataclass(frozen=True)
class Weir:
    """A rating Q = c h^n, for a `coefficient` c in m3/s, a head h in m and an `exponent` n."""

    coefficient: float = inf  # by default, whatever rises above the crest leaves at once
    exponent: float = 1.5
    initial_head: float | None = None

    def head(self, outflow: float) -> float:
        """The head above the crest, m, that passes this outflow, m3/s."""
        return float((max(outflow, 0.0) / self.coefficient) ** (1 / self.exponent))


def over_weir(time: Array, gain: Array, area: float, weir: Weir) -> tuple[Array, Array]:
    """The head at each time, m, and the outflow in each step, for a net `gain` of water, m3/s.

    Unless the weir has an initial head, it starts at the head that passes the mean gain.
    """
    step = np.diff(time)
    initial_head = weir.initial_head
    if initial_head is None:
        initial_head = weir.head(float(np.average(gain, weights=step)))
    head, outflow_per_area = _level_pool(
        step, gain / area, weir.coefficient / area, weir.exponent, initial_head
    )
    return head, outflow_per_area * area


@compiled()
def _level_pool(
    step: Array, gain: Array, coefficient: float, exponent: float, initial_head: float
) -> tuple[Array, Array]:
    """The head at each time and the outflow in each step, with all flows per unit of area.

    Each substep holds the rating's chord, and is then solved exactly. That is stable for any weir,
    and what leaves is what the level lacks, so no water is lost.
    """
    heads = np.empty(len(step) + 1)
    outflow = np.zeros(len(step))
    head = initial_head
    heads[0] = head
    substeps = 1 if coefficient == inf else _SUBSTEPS
    for n in range(len(step)):
        dt = step[n] / substeps
        for _ in range(substeps):
            head_without_outflow = head + gain[n] * dt
            if head_without_outflow <= 0 or coefficient == inf:
                head = min(head_without_outflow, 0.0)
            else:
                time_over_crest = dt if head >= 0 else head_without_outflow / gain[n]
                head = _head_after(time_over_crest, max(head, 0.0), gain[n], coefficient, exponent)
                head = min(head, head_without_outflow)
            outflow[n] += (head_without_outflow - head) / step[n]
        heads[n + 1] = head
    return heads, outflow


@compiled()
def _head_after(
    time: float, head: float, gain: float, coefficient: float, exponent: float
) -> float:
    """The head after `time`, with the rate at which it nears its steady value taken at mid-step."""
    steady = (max(gain, 0.0) / coefficient) ** (1 / exponent)
    end = head
    for _ in range(_MIDPOINT_PASSES):
        middle = max((head + end) / 2, 0.0)
        above_steady = middle - steady
        if abs(above_steady) <= _AT_STEADY_HEAD * steady:
            return head
        rate = coefficient * (middle**exponent - steady**exponent) / above_steady
        relaxed = steady + (head - steady) * np.exp(-rate * time)
        # A net loss has no steady head above the crest, and draws the level down as well.
        drawdown = min(gain, 0.0) * -np.expm1(-rate * time) / rate
        end = relaxed + drawdown
    return end
