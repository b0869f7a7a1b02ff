"""The rival of a mixed basin: a stratified one, wherever the description leaves that open.

Its outflow leaves from an epilimnion that holds the summer's load, and its surveys may be of that
layer alone. Either moves the rate, and often no survey shows it.
"""

from calendar import month_abbr
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, product
from math import isfinite

from scipy.constants import day
from scipy.special import chdtri

from wetfate.core.doubts import TOLERANCE, effect
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed, number, percent
from wetfate.core.quantities import described
from wetfate.core.records import Note
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.lakes.rates import PlanFit, misfit
from wetfate.kinds.lakes.records import MIXED, LakeBasin, LakesData, RivalLayers, Stratification
from wetfate.science.fitting.checks import is_better_by_f_test
from wetfate.science.fitting.search import sum_of_squares

# Assumed: the wind mixes a shallower lake, m. A deeper one may be stratified through the summer of
# either hemisphere, with one of these fractions of its volume in the epilimnion.
_LEAST_DEPTH = 4.0
_SUMMERS = ((5, 9), (11, 3))
_EPILIMNIA = (1 / 2, 1 / 3, 1 / 4)
# Assumed: the exchange across the thermocline of a basin that is known to stratify, m/s.
_EXCHANGES = (0.0, 0.05 / day, 0.3 / day)
# A guess is dropped at the usual level. As many are tried, a doubt needs a lower one.
_TO_DROP = 0.05
_TO_DOUBT = 0.01


@dataclass
class LayerFindings:
    """What the stratified rivals of a fit show, and each basin under its `best` guess.

    The intervals are to span the `rivals`.
    """

    rivals: list[RivalLayers] = field(default_factory=list)
    remarks: list[Note] = field(default_factory=list)
    suspicions: list[Suspicion[LakesData]] = field(default_factory=list)
    best: dict[str, LakeBasin] = field(default_factory=dict)


@dataclass(frozen=True)
class _Trial:
    """One basin in a fit."""

    fit: PlanFit
    place: int

    @property
    def basin(self) -> LakeBasin:
        return self.fit.lakes.basins[self.place]

    @property
    def layers(self) -> Stratification:
        return self.basin.stratification or MIXED

    @property
    def sequence(self) -> tuple[int, str]:
        """What the guesses share that differ only by a step in the epilimnion or the exchange."""
        return self.layers.first_month, self.basin.survey_layer

    @property
    def rate(self) -> float:
        return float(self.fit.group_of(self.place).balance.system.transformation[self.place])

    @cached_property
    def cost(self) -> float:
        system = self.fit.group_of(self.place).balance.system
        return sum_of_squares(misfit(self.fit.lakes, system, [self.place]))


def weigh_layers(fit: PlanFit) -> LayerFindings:
    """Fit again under each guess at the layers, and keep those that the surveys allow."""
    found = LayerFindings()
    places = [x for group in fit.groups for x, basin in group.basins.items() if _is_open(basin)]
    # A better fit under loads that are not the real ones shows nothing.
    if fit.plan.scale or not places:
        return found
    fits = list(_fits_of_guesses(fit, places))
    for place in places:
        usual = _Trial(fit, place)
        trials = [usual, *(_Trial(other, place) for other in fits)]
        best = min(trials, key=lambda trial: trial.cost)
        found.best[best.basin.name] = best.basin
        extremes = _extremes(usual, list(_allowed(trials[1:], best)))
        if not extremes:
            continue
        of_whole_lake = [x for x in trials if x is usual or x.basin.survey_layer == "whole"]
        is_said = usual.basin.is_stratified and usual.basin.survey_layer
        if not is_said and all(_is_worse(trial, best, _TO_DOUBT) for trial in of_whole_lake):
            found.suspicions.append(_of_one_layer(usual, extremes))
        else:
            found.rivals += [_at_far_limit(usual, trial) for trial in extremes]
            found.remarks.append(Note(_remark(usual, extremes), usual.basin.name))
    return found


def in_place_of_rate(lakes: LakesData, layers: RivalLayers) -> LakesData:
    """The lakes with one basin stratified, and at the rate that goes with that."""
    return lakes.with_basin(
        layers.station,
        stratification=layers.stratification,
        transformation_rate=max(layers.transformation_rate, 0.0),
        initial_concentration=layers.initial_concentration,
    )


def _is_open(basin: LakeBasin) -> bool:
    """Whether a surveyed basin may be stratified, or is so with something left unsaid."""
    if basin.samples is None:
        return False
    if basin.stratification is None:
        return basin.mean_depth >= _LEAST_DEPTH
    is_complete = basin.survey_layer and basin.stratification.exchange_velocity is not None
    return basin.is_stratified and not is_complete


def _guessed(given: Stratification | None, guess: Stratification, mixing: float) -> Stratification:
    """The guess, or else the given stratification with any exchange that it lacks."""
    if given and given.exchange_velocity is None:
        return replace(given, exchange_velocity=mixing)
    return given or guess


def _fits_of_guesses(fit: PlanFit, places: Sequence[int]) -> Iterator[PlanFit]:
    """The fit under each distinct guess at what was not given of the basins at these places."""
    tried = set()
    basins = [fit.lakes.basins[place] for place in places]
    for summer, layer in product(_SUMMERS, ("whole", "surface")):
        for fraction, mixing in zip(_EPILIMNIA, _EXCHANGES, strict=True):
            guess = Stratification(*summer, fraction)
            keys = tuple(
                (_guessed(x.stratification, guess, mixing), x.survey_layer or layer) for x in basins
            )
            if keys in tried:
                continue
            tried.add(keys)
            lakes = fit.lakes
            for basin, (layers, surveyed) in zip(basins, keys, strict=True):
                lakes = lakes.with_basin(basin.name, stratification=layers, survey_layer=surveyed)
            other = PlanFit(lakes, fit.plan)
            yield other
            if all(_is_worse(_Trial(other, x), _Trial(fit, x), _TO_DROP) for x in places):
                break  # a further step from the fit would only be worse


def _is_worse(trial: _Trial, best: _Trial, significance: float) -> bool:
    """Whether the surveys tell against a trial: by χ² if they bear out their errors, or else F."""
    basin = trial.basin
    assert basin.samples is not None
    # The rate and the size of the layer are fitted, and perhaps the start.
    degrees_of_freedom = len(basin.samples.x) - 2 - trial.fit.plan.free_start
    if basin.errors and best.cost <= chdtri(max(degrees_of_freedom, 1), _TO_DROP):
        return bool(trial.cost - best.cost > chdtri(1, significance))
    return is_better_by_f_test(best.cost, trial.cost, 1, degrees_of_freedom, significance)


def _allowed(trials: Sequence[_Trial], best: _Trial) -> Iterator[_Trial]:
    """The guesses that the surveys allow, each with the next step, as the limit lies between."""
    for trial, following in pairwise([*trials, best]):
        if not _is_worse(trial, best, _TO_DROP):
            yield trial
            if following.sequence == trial.sequence:
                yield following


def _extremes(usual: _Trial, trials: Sequence[_Trial]) -> list[_Trial]:
    """The trials with the lowest and the highest rate, where that is over 5 % from the usual."""
    least_scale = described("transformation_rate").least_scale
    ranked = sorted([usual, *trials], key=lambda trial: trial.rate)
    ends = (ranked[0], ranked[-1])
    return [x for x in ends if effect(usual.rate, x.rate, least_scale) > TOLERANCE]


def _at_far_limit(usual: _Trial, trial: _Trial) -> RivalLayers:
    """A trial at the limit of its rate's interval that lies away from the usual rate."""
    rate = trial.fit.group_of(trial.place).rate(trial.basin)
    limit = rate.low if trial.rate < usual.rate else rate.high
    return RivalLayers(
        model=trial.fit.plan.name,
        station=trial.basin.name,
        stratification=trial.layers,
        transformation_rate=limit if isfinite(limit) else rate.value,
        initial_concentration=trial.fit.rates().initial_concentration[trial.place],
    )


def _in_words(basin: LakeBasin) -> str:
    """A guess, as in "an epilimnion of 25 % of the volume from May to Sep"."""
    layers = basin.stratification or MIXED
    months = f"{month_abbr[layers.first_month]} to {month_abbr[layers.last_month]}"
    surveys = "surveys of " if basin.survey_layer == "surface" else ""
    text = f"{surveys}an epilimnion of {percent(layers.epilimnion, 2)} of the volume from {months}"
    if layers.exchange_velocity:
        text += f", and an exchange_velocity of {number(day * layers.exchange_velocity, 1)} m/d"
    return text


def _remark(usual: _Trial, extremes: Sequence[_Trial]) -> str:
    ends = [
        f"{'lower' if trial.rate < usual.rate else 'higher'} with {_in_words(trial.basin)}"
        for trial in extremes
    ]
    text = (
        f"the surveys are fitted at least as well at a rate that is {'; and '.join(ends)}. The "
        f"confidence intervals span that. {_to_look_up(usual.basin)}"
    )
    if not usual.basin.is_stratified:
        text += " For a basin that stays mixed, write 'stratification: none'."
    return text


def _to_look_up(basin: LakeBasin) -> str:
    keys = [] if basin.survey_layer else ["'surveys.layer'"]
    if basin.stratification is None:
        keys.append("its 'stratification', from profiles of temperature")
    elif basin.stratification.exchange_velocity is None:
        keys.append("its 'exchange_velocity', from the warming of the hypolimnion")
    return f"Give {listed(keys)}."


def _of_one_layer(usual: _Trial, trials: Sequence[_Trial]) -> Suspicion[LakesData]:
    """The suspicion that surveys which were taken for the whole lake are of its epilimnion."""
    alternatives = {
        f"With {_in_words(basin)}": usual.fit.lakes.with_basin(
            basin.name, stratification=basin.stratification, survey_layer=basin.survey_layer
        )
        for basin in (trial.basin for trial in trials)
    }
    seen = f"the surveys fit far better as those of an epilimnion. {_to_look_up(usual.basin)}"
    return Suspicion(Flag.INCOMPLETE_MIXING, seen, alternatives, subject=usual.basin.name)
