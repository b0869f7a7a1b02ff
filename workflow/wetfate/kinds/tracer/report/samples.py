"""Figures of sampled parameters: corner plots, dotty plots, and a band on the curve."""

from collections.abc import Iterator
from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.figure import Figure

from wetfate.core.formatting import number
from wetfate.core.quantities import QUANTITIES
from wetfate.core.records import Array, Series
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.records.results import Sampled
from wetfate.kinds.tracer.report.axes import (
    readings_label,
)
from wetfate.kinds.tracer.report.curve_figures import named
from wetfate.kinds.tracer.report.figures import excess_axis, time_axis
from wetfate.kinds.tracer.report.findings import TracerFindings
from wetfate.report.charts import band, chart, line, points, unlisted
from wetfate.report.display import Display, heading_with_unit
from wetfate.report.palette import BLUE, VERMILION
from wetfate.report.plotting import panels, without_mathematics
from wetfate.report.render import Picture

_SYMBOLS = {
    "area": "A",
    "dispersion": "D",
    "storage_area": "As",
    "exchange_rate": "α",
    "second_storage_area": "As2",
    "second_exchange_rate": "α2",
    "power_law_slope": "Slope",
    "onset_time": "Onset",
    "cutoff_time": "Cutoff",
    "decay_rate": "k",
    "storage_decay_rate": "k in storage",
    "sorption_capacity": "ρKd",
    "sorption_rate": "k sorption",
    "storage_sorption_rate": "Sorption, storage",
    "rmse": "RMSE",
}
_WIDE_RATIO = 5  # of the largest draw to the smallest, above which their logarithm is drawn


def sample_figures(findings: TracerFindings, curve: Curve) -> Iterator[Picture]:
    """The figures of any posterior and of any random sets, for the reach that ends at a curve."""
    for sampled in findings.fits.sampled:
        if sampled.tracer != curve.tracer or sampled.station != curve.station:
            continue
        columns = _columns(sampled, findings.display(curve))
        if sampled.method == "posterior":
            yield named(_corner_plot(columns, curve), "posterior", findings, curve)
        else:
            dotty = _dotty_plot(columns, curve, findings.test.sampling.monte_carlo)
            yield named(dotty, "dotty plot", findings, curve)
        if sampled.low and sampled.high:
            picture = _band_figure(findings, curve, sampled.low, sampled.high)
            yield named(picture, "credible band", findings, curve)


def _columns(sampled: Sampled, display: Display) -> dict[str, Array]:
    """The draws of each quantity in the page's units, by a short label."""
    columns = {}
    for quantity, draws in sampled.draws.items():
        unit = display.unit(quantity)
        symbol = _SYMBOLS.get(quantity, QUANTITIES[quantity].label)
        columns[heading_with_unit(symbol, unit.name)] = draws.value / unit.size
    return columns


def _corner_plot(columns: dict[str, Array], curve: Curve) -> Picture:
    labels = list(columns)
    draws = list(columns.values())

    def draw(figure: Figure) -> None:
        grid = figure.subplots(len(labels), len(labels), squeeze=False)
        for (row, column), axes in np.ndenumerate(grid):
            if column > row:
                axes.remove()
                continue
            if row == column:
                axes.hist(_as_drawn(draws[column]), bins=25, color=BLUE)
            else:
                _cloud(axes, _as_drawn(draws[column]), _as_drawn(draws[row]), size=1.5, alpha=0.3)
            at_bottom = row == len(labels) - 1
            at_left = column == 0 and row > 0
            _mark(axes.xaxis, labels[column] if at_bottom else "", draws[column])
            _mark(axes.yaxis, labels[row] if at_left else "", draws[row])

    caption = (
        "The posterior of each parameter, and of each pair. A slanted cloud shows two "
        "that are correlated."
    )
    return panels(draw, caption, f"Corner plot of {', '.join(labels)} for {curve.name}.", columns)


def _dotty_plot(columns: dict[str, Array], curve: Curve, sets_tried: int) -> Picture:
    """The last column is the misfit, and the first row is the best set."""
    *parameters, misfit_label = columns
    misfit = columns[misfit_label]

    def draw(figure: Figure) -> None:
        grid = figure.subplots(ceil(len(parameters) / 2), 2, squeeze=False, sharey=True).ravel()
        for axes, label in zip(grid, parameters, strict=False):
            values = _as_drawn(columns[label])
            _cloud(axes, values, misfit, size=2, alpha=0.5)
            axes.plot(values[0], misfit[0], "o", markersize=4, color=VERMILION)
            _mark(axes.xaxis, label, columns[label])
            axes.tick_params(labelsize=7)
        for axes in grid[len(parameters) :]:
            axes.remove()
        figure.supylabel(without_mathematics(misfit_label), fontsize=8)

    caption = (
        f"The closest {len(misfit):,} of {sets_tried:,} random sets, with the best marked. A "
        "parameter is determined where the dots come down to a point."
    )
    return panels(draw, caption, f"RMSE against each parameter for {curve.name}.", columns)


def _band_figure(findings: TracerFindings, curve: Curve, low: Series, high: Series) -> Picture:
    middle = Series(low.time, (low.value + high.value) / 2)
    traces = [
        points(readings_label(curve), findings.residence.pulse(curve).excess),
        band("95 % band", low, high),
        unlisted(line("Middle of the band", middle, colour=0)),
    ]
    caption = "The 95 % credible band of the curve. Single readings scatter beyond it."
    display = findings.display(curve)
    return chart(caption, time_axis(display), excess_axis(display), traces)


def _cloud(axes: Axes, x: Array, y: Array, *, size: float, alpha: float) -> None:
    axes.plot(x, y, ".", markersize=size, alpha=alpha, color=BLUE, mew=0, rasterized=True)


def _is_wide(draws: Array) -> bool:
    return bool(0 < _WIDE_RATIO * draws.min() < draws.max())


def _as_drawn(draws: Array) -> Array:
    return np.log10(draws) if _is_wide(draws) else draws


def _mark(axis: Axis, label: str, draws: Array) -> None:
    """Give an axis its label and two ticks, all that a small panel has room for; or neither."""
    if label:
        drawn = _as_drawn(draws)
        places = drawn.min() + np.ptp(drawn) * np.array([0.2, 0.8])
        values = 10**places if _is_wide(draws) else places
        axis.set_ticks(places, [number(value, _digits_that_differ(draws)) for value in values])
    else:
        axis.set_ticks([])
    axis.set_tick_params(labelsize=6.5, labelrotation=20 if isinstance(axis, XAxis) else 0)
    axis.set_label_text(label, fontsize=7.5)


def _digits_that_differ(draws: Array) -> int:
    """Enough significant digits, from two to five, to tell two ticks among the draws apart."""
    spread = np.ptp(draws) + 1e-300  # never zero
    return int(np.clip(np.log10(draws.mean() / spread) + 2.5, 2, 5))
