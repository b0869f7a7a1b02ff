"""Bounded least squares through lmfit, from one start or from many."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import lmfit
import numpy as np

from wetfate.fitting.parameters import Parameter, Residuals, Values
from wetfate.records import Array


@dataclass(frozen=True)
class Solution:
    """Where a search ended, and where it began."""

    values: Values
    start: Values
    cost: float  # the sum of squared residuals
    converged: bool


def minimise(
    residuals: Residuals,
    parameters: Sequence[Parameter],
    start: Values,
    *,
    iterations: int = 200,
    tolerance: float = 1e-10,
) -> Solution:
    """Descend from one start by the trust-region reflective method.

    The residuals should be free of units and of order one or less.
    """
    start = _admit(parameters, start)
    free = [parameter for parameter in parameters if parameter.fixed is None]
    if not free:
        return Solution(start, start, _cost(residuals(start)), converged=True)

    # The trust region opens as wide as the start's distance from the origin. Placing every start
    # at one keeps the first step to a factor of a few.
    offsets = [parameter.coordinate(start[parameter.name]) - 1 for parameter in free]
    moves = lmfit.Parameters()
    for index, (parameter, offset) in enumerate(zip(free, offsets, strict=True)):
        low, high = (parameter.coordinate(x) - offset for x in (parameter.low, parameter.high))
        moves.add(f"x{index}", value=1.0, min=low, max=high)

    best: tuple[float, Values] = (np.inf, start)

    def objective(trial: lmfit.Parameters) -> Array:
        nonlocal best
        values = dict(start)
        for parameter, offset, move in zip(free, offsets, trial.values(), strict=True):
            values[parameter.name] = parameter.value(offset + move.value)
        result = residuals(values)
        # When it runs out of evaluations lmfit reports its last trial, which may be a bad one.
        if (cost := _cost(result)) < best[0]:
            best = (cost, values)
        return result

    # lmfit's own covariance, which is not used, may take the root of a negative number.
    with np.errstate(invalid="ignore", divide="ignore"):
        result = lmfit.minimize(
            objective,
            moves,
            method="least_squares",
            calc_covar=False,
            max_nfev=iterations * (len(free) + 1),
            ftol=tolerance,
            xtol=tolerance,
            gtol=1e-14,
        )
    return Solution(best[1], start, best[0], converged=bool(result.success))


def multistart(
    residuals: Residuals,
    parameters: Sequence[Parameter],
    groups: Iterable[Iterable[Values]],
) -> Solution:
    """Descend a little from the best candidate of each group, then all the way from the best.

    Groups should cover different regions, so that one wide basin cannot claim every start.
    Starting values from the user are tried as well as the candidates, not instead of them.
    """
    starts = [
        min((_admit(parameters, x) for x in group), key=lambda values: _cost(residuals(values)))
        for group in groups
    ]
    if given := {p.name: p.start for p in parameters if p.start is not None}:
        starts.append({**starts[0], **given})
    distinct = {tuple(start.values()): start for start in starts}.values()
    trials = [minimise(residuals, parameters, x, iterations=25, tolerance=1e-5) for x in distinct]
    return refine(residuals, parameters, min(trials, key=lambda trial: trial.cost))


def refine(residuals: Residuals, parameters: Sequence[Parameter], rough: Solution) -> Solution:
    """Carry a search on to full precision, remembering where it first began."""
    final = minimise(residuals, parameters, rough.values)
    return Solution(final.values, rough.start, final.cost, final.converged)


def _admit(parameters: Sequence[Parameter], values: Values) -> Values:
    return {p.name: p.admit(values.get(p.name, p.scale)) for p in parameters}


def _cost(residuals: Array) -> float:
    return float(residuals @ residuals)
