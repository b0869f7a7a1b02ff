"""A plain chart drawn by matplotlib, for the formats that its own SVG does not serve."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from wetfate.report.palette import INK, MANY_POINTS, dot_size
from wetfate.report.plain_chart import Mark, Shade
from wetfate.report.plotting import literal, logarithmic, without_mathematics
from wetfate.report.scales import Scale

_MARKERS = {"dot": "o", "square": "s", "triangle": "^", "diamond": "D", "cross": "x"}


def draw_marks(
    axes: Axes, x: Scale, y: Scale, marks: Sequence[Mark], shade: Shade | None, zero_line: bool
) -> None:
    """Draw what `plain_chart` draws of the same arguments."""
    if zero_line:
        axes.axhline(0, color=INK, linewidth=0.8)
    for mark in marks:
        _draw_mark(axes, y, mark)
    if shade:
        label = literal(shade.label)
        axes.axvspan(shade.start, shade.end, color=shade.colour, alpha=0.18, lw=0, label=label)
    if x.labels:
        axes.set_xticks([at for at, _ in x.labels], [literal(text) for _, text in x.labels])
    if y.log:
        logarithmic(axes, "y")
    axes.set(xlabel=without_mathematics(x.label), xlim=(x.low, x.high))
    axes.set(ylabel=without_mathematics(y.label), ylim=(y.low, y.high))


def _draw_mark(axes: Axes, y: Scale, mark: Mark) -> None:
    label = literal(mark.label)
    if mark.marker is None:
        dashes = (0, mark.dashes) if mark.dashes else "-"
        axes.plot(mark.x, mark.y, color=mark.colour, lw=mark.width, linestyle=dashes, label=label)
        return
    is_cross = mark.marker == "cross"
    axes.plot(
        mark.x,
        mark.y.clip(y.low, y.high) if is_cross else mark.y,
        linestyle="none",
        marker=_MARKERS[mark.marker],
        markersize=dot_size(len(mark.x)),
        markeredgewidth=1 if is_cross else 0,
        color=mark.colour,
        alpha=0.8,
        label=label,
        rasterized=len(mark.x) >= 10 * MANY_POINTS,
    )
