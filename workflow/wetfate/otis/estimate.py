"""Estimating a deck's parameters reach by reach, as OTIS-P does, but from many starts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, percent
from wetfate.core.progress import progress
from wetfate.otis.deck import Deck, SteadyFlow
from wetfate.otis.problem import PRECISION, Problem
from wetfate.otis.request import Observed, ReachFit, Request
from wetfate.science.fitting.parameters import Parameter, Values
from wetfate.science.fitting.search import Solution, minimise, multistart
from wetfate.science.fitting.uncertainty import Uncertainty
from wetfate.science.transport.laplace import FINE, ROUGH
from wetfate.science.transport.starts import storage_starts

_MAY_BE_ZERO = ("decay_rate", "storage_decay_rate", "storage_sorption_rate")
_RANGE = 1e4  # the factor by which a value may move from its start
# For a value that starts at zero.
_TYPICAL_PECLET = 100
_CHANNEL_PER_STORAGE_AREA = 5
# Rates of loss times the travel time: a typical one, and one that leaves nothing.
_TYPICAL_LOSS = 0.3
_TOTAL_LOSS = 1e3
# The factors within which groups of further starts are drawn.
_SPREADS = (3, 10, 30, 100)
_SINGLE_SPREAD = (10,)
# The time of arrival all but fixes the area, so its starts stay nearer.
_AREA_SPREAD_POWER = 0.4
# A relative residual beyond this is no error of measurement.
_RULING_MISFIT = 0.5


def estimate(
    deck: Deck, request: Request, *, old_scheme: bool = False
) -> tuple[Deck, list[ReachFit]]:
    """The deck with the estimates in place of its values, and the fit of each reach with data."""
    searched = []
    for observed in progress(request.observed, "Fitting the reaches"):
        parameters = free_parameters(deck, observed, request.free)
        weighted = observed
        if request.relative:
            weighted = _from_arrival(deck, observed, parameters, old_scheme)
        problem = Problem(deck, weighted, ROUGH, request.relative, old_scheme)
        deck = deck.with_values(observed.reaches, _search(problem, parameters, deck).values)
        searched.append((observed, weighted, parameters))

    # Dispersion gives a reach a say upstream, so each is fitted again once all have been.
    fits = []
    for observed, weighted, parameters in progress(searched, "Refining the fits"):
        problem = Problem(deck, weighted, FINE, request.relative, old_scheme)
        solution = minimise(
            problem.residuals, parameters, deck_values(deck, observed, request.free)
        )
        fits.append(_reach_fit(observed, problem, parameters, solution))
        deck = deck.with_values(observed.reaches, solution.values)
    return deck, fits


def _from_arrival(
    deck: Deck, observed: Observed, parameters: Sequence[Parameter], old_scheme: bool
) -> Observed:
    """The observations from the solute's arrival on, as a fit with equal weights finds it.

    Before that the simulated value is zero, and no residual can be taken relative to it.
    """
    rough = _search(Problem(deck, observed, ROUGH, old_scheme=old_scheme), parameters, deck)
    simulated = Problem(deck, observed, FINE, old_scheme=old_scheme).predict(rough.values)
    samples = observed.samples
    arrival = np.argmax(np.abs(simulated) > PRECISION * np.abs(samples.value).max())
    return replace(observed, samples=samples.taken(np.arange(arrival, len(samples.x))))


def deck_values(deck: Deck, observed: Observed, names: Sequence[str]) -> Values:
    """The deck's values of these parameters in the reach of some observations."""
    return {name: float(deck.values[name][observed.reaches][-1]) for name in names}


def free_parameters(deck: Deck, observed: Observed, free: Sequence[str]) -> list[Parameter]:
    """The parameters to fit, with bounds. One that starts at zero gets the scale of the reach."""
    length = deck.lengths[observed.reaches].sum()
    if isinstance(deck.flow, SteadyFlow):
        area = deck.values["area"][observed.reaches][-1]
    else:
        area = deck.flow.area.mean()
    travel_time = length * area / np.abs(deck.flows).max()
    typical = {
        "dispersion": length**2 / (_TYPICAL_PECLET * travel_time),
        "storage_area": area / _CHANNEL_PER_STORAGE_AREA,
        "sorbent_concentration": 1.0,
        "distribution_coefficient": 1.0,
    }
    parameters = []
    for name, start in deck_values(deck, observed, free).items():
        if name in _MAY_BE_ZERO:
            parameters.append(_rate_of_loss(name, start, travel_time))
        else:
            scale = start or float(typical.get(name, 1 / travel_time))
            parameters.append(Parameter.around(name, scale, 1 / _RANGE, _RANGE))
    return parameters


def _rate_of_loss(name: str, start: float, travel_time: float) -> Parameter:
    """A rate that may be zero, and negative if it starts so."""
    return Parameter(
        name,
        scale=_TYPICAL_LOSS / travel_time,
        low=min(_RANGE * start, 0.0),
        high=max(_TOTAL_LOSS / travel_time, _RANGE * start),
        logarithmic=False,
    )


def _search(problem: Problem, parameters: Sequence[Parameter], deck: Deck) -> Solution:
    """The best solution from many starts."""
    names = [parameter.name for parameter in parameters]
    runs_are_cheap = isinstance(deck.flow, SteadyFlow)
    given = deck_values(deck, problem.observed, names)
    best = multistart(problem.residuals, parameters, _starts(parameters, given, runs_are_cheap))
    fits_storage = "storage_area" in names or "exchange_rate" in names
    if not (runs_are_cheap and fits_storage):
        return best

    # Storage is easily lost in a first search, so a second one brings it back in several forms.
    reaches = problem.observed.reaches
    channel_values = {**deck_values(deck, problem.observed, ("area", "dispersion")), **best.values}
    groups = storage_starts(deck.lengths[reaches].sum(), deck.flows[reaches.stop], channel_values)
    return multistart(problem.residuals, parameters, [[best.values], *groups])


def _starts(
    parameters: Sequence[Parameter], given: Values, runs_are_cheap: bool
) -> list[list[Values]]:
    """Groups of starts: the deck's own, and seeded candidates at growing distances from it."""
    generator = np.random.default_rng(0)
    spreads = _SPREADS if runs_are_cheap and len(parameters) > 1 else _SINGLE_SPREAD
    # Only the best of a group is searched from, so a candidate costs one run.
    group_size = 12 * len(parameters) if runs_are_cheap else 8
    groups = [[given]]
    for spread in spreads:
        groups.append([_candidate(parameters, spread, generator) for _ in range(group_size)])
    return groups


def _candidate(
    parameters: Sequence[Parameter], spread: float, generator: np.random.Generator
) -> Values:
    """Values drawn evenly in their logarithms, within a factor `spread` of their scales."""
    values = {}
    for parameter in parameters:
        factor = spread**_AREA_SPREAD_POWER if parameter.name == "area" else spread
        values[parameter.name] = parameter.scale * factor ** generator.uniform(-1, 1)
    return values


def _reach_fit(
    observed: Observed, problem: Problem, parameters: Sequence[Parameter], solution: Solution
) -> ReachFit:
    """The fit of all the observations, of which `problem` may have left out the first few."""
    # A second pass that stays where the first ended has not failed to move.
    scales = {parameter.name: parameter.scale for parameter in parameters}
    uncertainty = Uncertainty(
        problem.residuals, parameters, replace(solution, start=scales), PRECISION
    )
    estimates = {name: uncertainty.linear_interval(name) for name in scales}
    fitted = problem.predict(solution.values)
    # Where the simulated value is zero, OTIS-P leaves the weight at one.
    early = observed.samples.value[: len(observed.samples.value) - len(fitted)]

    warnings = []
    causes = []
    if early.any():
        warnings.append(
            f"Reach {observed.reach} has {counted(len(early), 'reading')} from before the solute "
            "arrives. Those count in the sum of squares with a weight of 1, and move no estimate."
        )
    if not solution.converged:
        warnings.append(f"The fit of reach {observed.reach} did not converge.")
    if problem.relative and (ruling := _ruling_reading(problem, solution)):
        warnings.append(ruling)
        causes = [Flag.POOR_FIT, Flag.DOUBTFUL]
    return ReachFit(
        observed=observed,
        estimates={
            name: replace(value, flags=(*value.flags, *causes)) for name, value in estimates.items()
        },
        fitted=np.append(np.zeros(len(early)), fitted),
        rss=solution.cost * problem.residual_scale**2 + float(early @ early),
        converged=solution.converged,
        warnings=tuple(warnings),
    )


def _ruling_reading(problem: Problem, solution: Solution) -> str:
    """A warning if one relative residual outweighs all the others together, or else nothing."""
    squares = problem.residuals(solution.values) ** 2
    worst = squares.argmax()
    if squares[worst] < max(squares.sum() / 2, _RULING_MISFIT**2):
        return ""
    return (
        f"With IWEIGHT = 1, the reading of {problem.observed.samples.value[worst]:g} in reach "
        f"{problem.observed.reach} makes {percent(squares[worst] / squares.sum(), 2)} of the sum "
        "of squares, and may rule the fit. Leave it out, or set IWEIGHT to 0."
    )
