"""The plain balance of one basin, by which a fit to its surveys is checked."""

import numpy as np

from wetfate.core.quantities import YEAR
from wetfate.core.records import Array
from wetfate.science.lakes.system import MassBalance


def closure_weights(balance: MassBalance, place: int, years: Array) -> Array:
    """The weights w for which a rate k + w r closes a basin's budget between its surveys, m3/kg/s.

    The budget is ΔC = ∫ W/V dt − λ ∫ C dt, for all inputs W and the sum λ of the rates of loss. The
    model, with its rate k, closes it. The measured C is the model's less the residual r, taken as
    linear between the surveys at these ascending `years`. So, to first order in r, the rate that
    closes the measured budget is k + (Δr + λ ∫ r dt) / ∫ C dt.
    """
    system = balance.system
    mixing = system.exchange[:, place].sum() / system.volume[place]
    in_place = system.volatilization + system.sedimentation + system.transformation
    loss_rate = system.mean_flushing(place) + mixing + in_place[place]
    intervals = YEAR * np.diff(years)
    trapezoid = (np.append(intervals, 0) + np.append(0, intervals)) / 2
    weights = loss_rate * trapezoid
    weights[[0, -1]] += (-1, 1)

    months = np.linspace(years[0], years[-1], len(system.years))
    mean = np.interp(months, system.years, balance.concentration[:, place]).mean()
    return np.asarray(weights / (mean * intervals.sum()) if mean > 0 else 0 * weights)
