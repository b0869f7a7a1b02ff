"""The number of tanks that suits the samples, and the rates over all the mixings that fit alike."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf, nan

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, number
from wetfate.core.progress import progress
from wetfate.core.quantities import YEAR
from wetfate.core.records import Array, Note, Uncertain
from wetfate.kinds.chemograph.basin import WetlandBasin
from wetfate.kinds.chemograph.fit.rate_fit import ModelFit, fit_model
from wetfate.kinds.chemograph.records import (
    MOST_FITTED_TANKS,
    USUAL_TANKS,
    Model,
    RateError,
    Variant,
)
from wetfate.science.fitting.checks import AICC_TIE
from wetfate.science.fitting.joint_noise import JointNoise
from wetfate.science.reactors.network import Network

# From one stirred tank to plug flow, in steps that change a rate about alike.
_TANKS = (1, 2, 3, 4, 6, MOST_FITTED_TANKS, inf)
_Fits = dict[int, ModelFit]  # by the place of their row in _TANKS
_USUAL = _TANKS.index(USUAL_TANKS)
# Once a row fits worse than the best by this much, those beyond it are not tried.
_HOPELESS = 10 * AICC_TIE


def fit_mixing(
    basin: WetlandBasin, model: Model, near: ModelFit | None = None, noise: JointNoise | None = None
) -> ModelFit:
    """The fit on one row of tanks, with intervals that span every row that fits about as well.

    `near` and `noise` are those of `fit_model`.
    """

    def on_row(index: int, start: ModelFit | None) -> ModelFit:
        return fit_model(replace(basin, network=row_of_tanks(_TANKS[index])), model, start, noise)

    fits = {_USUAL: on_row(_USUAL, near)}
    outward = [*range(_USUAL - 1, -1, -1), *range(_USUAL + 1, len(_TANKS))]
    for index in progress(outward, "Fitting the number of tanks"):
        inner = index + 1 if index < _USUAL else index - 1
        if inner in fits and _deviance_over_best(fits)[inner] < _HOPELESS:
            fits[index] = on_row(index, fits[inner])
    excess = _deviance_over_best(fits)
    chosen = _USUAL if excess[_USUAL] <= AICC_TIE else int(excess.argmin())
    supported = np.flatnonzero(excess <= AICC_TIE).tolist()
    if _is_sparse(basin):
        supported.append(_USUAL)
    fewest = min(supported)
    most = max(supported)
    fit = fits[chosen]

    flags = (Flag.MIXING_ASSUMED,) if most > fewest else ()
    estimates = {name: _spanning(name, fits, chosen, fewest, most, flags) for name in fit.estimates}
    ends = _halfway_beyond(fits, chosen, fewest, -1), _halfway_beyond(fits, chosen, most, 1)
    tanks = None
    if _TANKS[chosen] < inf:
        highest = _TANKS[most] if _TANKS[most] < inf else nan
        tanks = Uncertain(_TANKS[chosen], low=_TANKS[fewest], high=highest, flags=flags)
    return replace(
        fit,
        estimates=estimates,
        errors=(*fit.errors, RateError(*ends)),
        tanks=tanks,
        notes=[*fit.notes, *_mixing_notes(fits, chosen, fewest, most)],
    )


def row_of_tanks(tanks: float) -> Network:
    """A network of equal stirred tanks alone. Infinitely many are plug flow."""
    if tanks == inf:
        return Network(plug_share=1.0, dead_share=0.0, exchange_ratio=0.0, tanks=1)
    return Network(plug_share=0.0, dead_share=0.0, exchange_ratio=0.0, tanks=int(tanks))


def _is_sparse(basin: WetlandBasin) -> bool:
    """Whether the inflow was sampled less often than once in a residence time.

    What entered between the samples is then unknown, and that misfit can favour any mixing.
    """
    record = basin.record
    counts = [
        len(solute.inflow.readings.between(0, record.duration).time)
        for solute in record.solutes
        if not solute.inflow.stated
    ]
    return min(counts, default=inf) < record.duration * basin.flow / basin.water.mean_volume


def _deviance_over_best(fits: _Fits) -> Array:
    """How much worse each row fits than the best, under the noise of the closest one."""
    closest = min(fits.values(), key=lambda fit: fit.cost)
    deviances = np.full(len(_TANKS), inf)
    for index, fit in fits.items():
        deviances[index] = fit.deviance_under(closest)
    return np.asarray(deviances - deviances.min())


def _spanning(
    name: str, fits: _Fits, chosen: int, fewest: int, most: int, flags: tuple[str, ...]
) -> Uncertain:
    """A parameter of the chosen fit, with an interval that covers those of the supported ones.

    The truth may lie between two rows, so it also reaches halfway to the next on each side.
    """
    estimate = fits[chosen].estimates[name]
    if np.isnan(estimate.low):
        return estimate
    ends = []
    for fit in (fits[index] for index in range(fewest, most + 1)):
        ends += [fit.values[name], fit.estimates[name].low, fit.estimates[name].high]
    for last, beyond in ((fewest, fewest - 1), (most, most + 1)):
        if beyond in fits:
            ends.append((fits[last].values[name] + fits[beyond].values[name]) / 2)
    low = float(np.nanmin(ends))
    high = float(np.nanmax(ends))
    return replace(estimate, low=low, high=high, flags=estimate.flags + flags)


def _halfway_beyond(fits: _Fits, chosen: int, last: int, direction: int) -> Variant:
    """The mixing halfway from the `last` supported row to the next, or that row if it is an end."""
    beyond = last + direction
    if beyond not in fits:
        return Variant(dict(fits[last].values), fits[last].basin.network)
    fraction = 1 - 0.5 / abs(beyond - chosen)
    return Variant(dict(fits[beyond].values), fits[beyond].basin.network, fraction)


def _mixing_notes(fits: _Fits, chosen: int, fewest: int, most: int) -> Iterator[Note]:
    """Which mixings the samples allow, and the first compound's rate at each end of them."""
    model = fits[chosen].model
    if fewest == most:
        yield Note(f"the samples show the mixing to be like {_in_words(chosen)}.", model.name)
        return
    text = f"the samples cannot tell {_in_words(fewest)} from {_in_words(most)}."
    rate = model.ties[0]
    if rate.constraint.fixed is None:
        first, last = (number(fits[index].values[rate.name] * YEAR) for index in (fewest, most))
        text += f" They give areal rates of {first} and {last} m/yr."
    yield Note(
        f"{text} The results are for {_in_words(chosen)}, and their confidence intervals cover "
        "that range. A tracer test under 'hydraulics', or a known 'network.tanks', narrows them.",
        model.name,
    )


def _in_words(index: int) -> str:
    tanks = _TANKS[index]
    return "plug flow" if tanks == inf else counted(int(tanks), "tank")
