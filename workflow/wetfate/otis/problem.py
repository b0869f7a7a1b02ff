"""The least-squares problem of one reach: the model at its observations, and the residuals."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import isfinite

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.records import Array
from wetfate.otis import legacy, solve
from wetfate.otis.deck import CHANNEL, HOUR, Deck
from wetfate.otis.request import Observed
from wetfate.science.fitting.derivatives import Differentiable, jacobian_at
from wetfate.science.fitting.parameters import Parameter, Residuals, Values
from wetfate.science.transport.laplace import SteadyForwardModel
from wetfate.science.transport.reach import PROPERTIES, Channel, ForwardModel, ResolutionError
from wetfate.science.transport.stepping import SteppedForwardModel

Predictor = Callable[[Values], Array]

PRECISION = 1e-4  # of the model, as a share of the peak
# OTIS-P ends the channel this many cells below the reach that it is fitting.
_CELLS_BEYOND = 15
_MOST_TERMS = 2**15  # of the Fourier series, which bounds the cost of a far-fetched trial
_CAPACITY = PROPERTIES.index("sorption_capacity")
_FAILED_RESIDUAL = 1e5  # far worse than that of any solution, so the search turns back


class Problem:
    """The `residuals` of some observations, over their peak unless they are relative."""

    def __init__(
        self,
        deck: Deck,
        observed: Observed,
        tolerance: float,
        relative: bool = False,
        old_scheme: bool = False,
    ) -> None:
        self.observed = observed
        self.relative = relative
        self._peak = float(np.abs(observed.samples.value).max()) or 1.0
        # A residual times this is in the deck's own terms.
        self.residual_scale = 1.0 if relative else self._peak
        deck = replace(deck, locations=np.array([observed.location]))
        if old_scheme:
            self.predict = _legacy_predictor(deck, observed)
        elif deck.steady:
            self.predict = _steady_predictor(deck, observed, observed.samples.x)
        else:
            self.predict = _transient_predictor(deck, observed, tolerance)
        self.residuals: Residuals = self._residuals
        if isinstance(self.predict, Differentiable):
            self.residuals = Differentiable(self._residuals, self._derivatives)

    def _residuals(self, values: Values) -> Array:
        modelled = self.predict(values)
        residuals = modelled - self.observed.samples.value
        if self.relative:
            residuals /= np.maximum(np.abs(modelled), PRECISION * self._peak)
        else:
            residuals /= self._peak
        return residuals if isfinite(residuals[-1]) else np.full_like(residuals, _FAILED_RESIDUAL)

    def _derivatives(self, free: Sequence[Parameter], values: Values) -> Array:
        assert isinstance(self.predict, Differentiable)
        derivatives = self.predict.derivatives(free, values)
        if not self.relative:
            return derivatives / self._peak
        # The derivative of (m - y)/|m| by m is y/(m |m|), unless |m| is under its floor.
        modelled = self.predict(values)
        floor = PRECISION * self._peak
        size = np.fmax(np.abs(modelled), floor)
        slopes = np.where(size > floor, np.sign(modelled) * self.observed.samples.value / size, 1)
        return np.asarray(derivatives * slopes / size)


def _legacy_predictor(deck: Deck, observed: Observed) -> Predictor:
    cells_above = int(deck.cells[: observed.reaches.stop].sum())
    cells = min(cells_above + _CELLS_BEYOND, len(deck.widths))
    solver = legacy.profile if deck.steady else legacy.curves

    def predict(values: Values) -> Array:
        zones = solver(deck.with_values(observed.reaches, values), observed.samples.x, cells)
        return np.ravel(zones[CHANNEL])

    return predict


def _steady_predictor(deck: Deck, observed: Observed, distances: Array) -> Predictor:
    def predict(values: Values) -> Array:
        zones = solve.profile(deck.with_values(observed.reaches, values), distances)
        return np.asarray(zones[CHANNEL])

    return predict


def _transient_predictor(deck: Deck, observed: Observed, tolerance: float) -> Predictor:
    channel = solve.channel_of(deck)
    place = deck.printed_at(deck.locations)
    model = _forward_model(deck, channel, place, HOUR * observed.samples.x, tolerance)
    # The Laplace solver gives only the rise above the initial state.
    has_sources = np.hstack(list(vars(solve.sources_of(deck)).values())).any()
    adds_initial_state = solve.has_transform(deck) and has_sources
    initial_state = _steady_predictor(deck, observed, place)
    table = channel.table

    def table_with(values: Values) -> Array:
        for name, value in values.items():
            if name in PROPERTIES:
                table[observed.reaches, PROPERTIES.index(name)] = value
            else:  # RHO or KD, which act only through their product
                table[:, _CAPACITY] = deck.with_values(observed.reaches, values).sorption_capacity
        return table

    def predict(values: Values) -> Array:
        curve: Array = model(table_with(values)[None])[0]
        return curve + initial_state(values) if adds_initial_state else curve

    if not isinstance(model, SteadyForwardModel):
        return predict

    def derivatives(free: Sequence[Parameter], values: Values) -> Array:
        capacity = table_with(values)[observed.reaches, _CAPACITY]
        directions = np.zeros((len(free), *table.shape))
        for index, each in enumerate(free):
            if each.name in PROPERTIES:
                column = PROPERTIES.index(each.name)
                directions[index, observed.reaches, column] = each.slope(values[each.name])
            else:  # by the logarithm of a factor of the capacity
                directions[index, observed.reaches, _CAPACITY] = capacity
        of_rise = model.derivatives(table, directions)
        if not adds_initial_state:
            return of_rise
        return of_rise + jacobian_at(initial_state, free, values, initial_state(values)).T

    return Differentiable(predict, derivatives)


def _forward_model(
    deck: Deck, channel: Channel, place: Array, time: Array, tolerance: float
) -> ForwardModel:
    if solve.has_transform(deck):
        rise = solve.rise_of(deck, time[-1])
        return SteadyForwardModel(channel, rise, place.tolist(), [time], _MOST_TERMS, tolerance)
    forcing = solve.forcing_of(deck, time[-1])
    try:
        return SteppedForwardModel(channel, forcing, place.tolist(), [time])
    except ResolutionError as error:
        raise InputError(f"{error}. Check the starting values, or use --legacy.") from None
