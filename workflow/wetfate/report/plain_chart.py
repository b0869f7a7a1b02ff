"""A chart of lines and dots, written straight to SVG.

Every tracer curve is in four or more of these. matplotlib draws all other figures, but would take
longer over these than the fits do.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from wetfate.core.records import Array
from wetfate.report.drawing import Drawing
from wetfate.report.figure_data import series_csv, series_rows
from wetfate.report.palette import INK, dot_size
from wetfate.report.render import Picture
from wetfate.report.scales import Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# In points, as the figures of matplotlib are.
_WIDTH, _HEIGHT = 324, 237.6
_FONT, _LEGEND_FONT = 9.5, 8.5
_CHARACTER = 0.6  # the width of one, over the size of its font
_LEGEND_ROW, _LEGEND_KEY = 12, 22
_BELOW, _RIGHT = 34, 10  # margins
# Beyond this many, points are placed to half of their own size, and not to a fifth.
_MOST_SPOTS = 10_000
_ROW_LENGTH = 2.0**24  # over twice any place, in fifths of a point's size
_GRID = 'stroke="#e8e8e8" stroke-width=".8"'
# Outlines about the origin, for a size of one.
_MARKERS = {
    "square": "m-.45 -.45h.9v.9h-.9z",
    "triangle": "m0 -.6l.6 1.1h-1.2z",
    "diamond": "m0 -.65l.65 .65l-.65 .65l-.65 -.65z",
    "cross": "m-.5 -.5l1 1m0 -1l-1 1",
}
Marker = Literal["dot", "square", "triangle", "diamond", "cross"]


@dataclass(frozen=True)
class Mark:
    """One series in the units of the axes: a line, or points if it has a `marker`."""

    label: str
    x: Array
    y: Array
    colour: str = INK
    marker: Marker | None = None
    dashes: tuple[float, ...] = ()  # lengths of dash and gap, in widths of the line
    width: float = 1.6


class Shade(NamedTuple):
    """A span of the horizontal axis, shaded over the whole height."""

    label: str
    start: float
    end: float
    colour: str


@dataclass(frozen=True)
class _Frame:
    """The axes, and the rectangle that they fill."""

    x: Scale
    y: Scale
    left: float
    top: float
    right: float = _WIDTH - _RIGHT
    bottom: float = _HEIGHT - _BELOW

    def across(self, values: Array) -> Array:
        return self.left + (self.right - self.left) * self.x.share(values)

    def down(self, values: Array) -> Array:
        return self.bottom - (self.bottom - self.top) * self.y.share(values)


def plain_chart(
    caption: str,
    alt: str,
    x: Scale,
    y: Scale,
    marks: Sequence[Mark],
    *,
    shade: Shade | None = None,
    zero_line: bool = False,
) -> Picture:
    """A picture of the marks, with a legend above. Crosses off the scale stand at its edge."""
    legend, legend_height = _legend(marks, shade)
    widest_tick = max((len(text) for _, text in y.ticks()), default=1)
    frame = _Frame(x, y, left=22 + widest_tick * _CHARACTER * _FONT, top=legend_height + 8)
    inside = [_mark(frame, mark) for mark in marks if mark.marker != "cross"]
    if shade:
        start, end = frame.across(np.array([shade.start, shade.end]))
        inside.insert(0, _rectangle(start, frame.top, end, frame.bottom, _tint(shade.colour)))
    if zero_line:
        zero = Mark("", np.array([x.low, x.high]), np.zeros(2), width=0.8)
        inside.insert(0, _mark(frame, zero))

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" '
        f'width="{_WIDTH}pt" height="{_HEIGHT}pt" font-size="{_FONT}" '
        'font-family="DejaVu Sans, Verdana, sans-serif">',
        _rectangle(0, 0, _WIDTH, _HEIGHT, 'fill="#fff"'),
        f'<clipPath id="axes">{_rectangle(frame.left, frame.top, frame.right, frame.bottom)}'
        "</clipPath>",
        *_axes(frame),
        '<g clip-path="url(#axes)">',
        *inside,
        "</g>",
        *(_mark(frame, mark) for mark in marks if mark.marker == "cross"),
        *legend,
        "</svg>",
    ]
    rows = [row for mark in marks for row in series_rows(mark.label, mark.x, mark.y)]
    svg = "\n".join(parts).encode()

    def draw(axes: "Axes") -> None:
        # Imported here, as only a file or a notebook needs it.
        from wetfate.report.plain_chart_axes import draw_marks

        draw_marks(axes, x, y, marks, shade, zero_line)

    return Picture.of(svg, series_csv(x.label, y.label, rows), caption, alt, Drawing(draw))


def _axes(frame: _Frame) -> Iterator[str]:
    for value, text in frame.x.ticks():
        place = float(frame.across(np.array(value)))
        yield f'<path d="M{place:.1f} {frame.top}V{frame.bottom}" {_GRID}/>'
        yield _text(text, place, frame.bottom + 13, "middle")
    for value, text in frame.y.ticks():
        place = float(frame.down(np.array(value)))
        yield f'<path d="M{frame.left} {place:.1f}H{frame.right}" {_GRID}/>'
        yield _text(text, frame.left - 4, place + 3.3, "end")
    corner = f"M{frame.left} {frame.top}V{frame.bottom}H{frame.right}"
    yield f'<path d="{corner}" fill="none" stroke="#000" stroke-width=".8"/>'
    yield _text(frame.x.label, (frame.left + frame.right) / 2, _HEIGHT - 6, "middle")
    upright = _text(frame.y.label, -(frame.top + frame.bottom) / 2, 11, "middle")
    yield f'<g transform="rotate(-90)">{upright}</g>'


def _mark(frame: _Frame, mark: Mark) -> str:
    down = frame.down(mark.y)
    if mark.marker == "cross":
        down = down.clip(frame.top, frame.bottom)
    # Far off the scale, the digits of a place would only fill the page.
    places = np.column_stack([frame.across(mark.x), down]).clip(-1e4, 1e4)
    return _drawn(mark, places, dot_size(len(places)))


def _drawn(mark: Mark, places: Array, size: float) -> str:
    """A mark's line or points, at places on the page. A place that is NaN breaks a line."""
    shown = np.isfinite(places).all(axis=1)
    if mark.marker is None:
        starts = np.diff(shown, prepend=False)[shown]
        path = "".join(
            f"{'M' if is_start else 'L'}{across:.1f} {down:.1f}"
            for is_start, (across, down) in zip(starts, places[shown].tolist(), strict=True)
        )
        dashes = " ".join(f"{length * mark.width:g}" for length in mark.dashes) or "none"
        stroke = f'stroke="{mark.colour}" stroke-width="{mark.width}" stroke-dasharray="{dashes}"'
        return f'<path d="{path}" fill="none" stroke-linejoin="round" {stroke}/>'

    # In units of the marker's size. Points that would lie on each other are drawn once.
    distinct = _distinct(places[shown] / size * 5) / 5
    if len(distinct) > _MOST_SPOTS:
        distinct = _distinct(2 * distinct) / 2
    if mark.marker == "dot":
        outline = "h0"
        paint = f'stroke="{mark.colour}" stroke-linecap="round"'
    elif mark.marker == "cross":
        outline = _MARKERS["cross"]
        paint = f'stroke="{mark.colour}" stroke-width=".25"'
    else:
        outline = _MARKERS[mark.marker]
        paint = f'fill="{mark.colour}"'
    path = "".join(f"M{across:g} {down:g}{outline}" for across, down in distinct.tolist())
    return f'<path transform="scale({size})" d="{path}" opacity=".8" {paint}/>'


def _distinct(places: Array) -> Array:
    """The places rounded to whole numbers, each once and in order."""
    # As single numbers, pairs sort many times faster than as rows.
    keys = np.unique(np.round(places) @ [_ROW_LENGTH, 1])
    across = np.round(keys / _ROW_LENGTH) + 0.0  # never -0
    return np.column_stack([across, keys - across * _ROW_LENGTH])


def _legend(marks: Sequence[Mark], shade: Shade | None) -> tuple[list[str], float]:
    """The legend in centred rows, and its height."""
    rows: list[list[Mark | Shade]] = [[]]
    entries: list[Mark | Shade] = [*marks, shade] if shade else [*marks]
    for entry in entries:
        if sum(map(_entry_width, [*rows[-1], entry])) > _WIDTH:
            rows.append([])
        rows[-1].append(entry)

    parts = [f'<g font-size="{_LEGEND_FONT}">']
    for number, row in enumerate(rows, 1):
        left = (_WIDTH - sum(map(_entry_width, row))) / 2 + 4
        middle = number * _LEGEND_ROW - 4
        for entry in row:
            parts.append(_key(entry, left, middle))
            parts.append(_text(entry.label, left + _LEGEND_KEY, middle + 3, "start"))
            left += _entry_width(entry)
    return [*parts, "</g>"], len(rows) * _LEGEND_ROW


def _entry_width(entry: Mark | Shade) -> float:
    return _LEGEND_KEY + len(entry.label) * _CHARACTER * _LEGEND_FONT + 6


def _key(entry: Mark | Shade, left: float, middle: float) -> str:
    right = left + _LEGEND_KEY - 4
    if isinstance(entry, Shade):
        return _rectangle(left, middle - 3, right, middle + 3, _tint(entry.colour))
    ends = np.array([[left, middle], [right, middle]])
    return _drawn(entry, ends.mean(axis=0, keepdims=True) if entry.marker else ends, size=4.5)


def _tint(colour: str) -> str:
    return f'fill="{colour}" opacity=".18"'


def _rectangle(left: float, top: float, right: float, bottom: float, paint: str = "") -> str:
    size = f'width="{right - left:.1f}" height="{bottom - top:.1f}"'
    return f'<rect x="{left:.1f}" y="{top:.1f}" {size} {paint}/>'


def _text(words: str, across: float, down: float, anchor: str) -> str:
    return f'<text x="{across:.1f}" y="{down:.1f}" text-anchor="{anchor}">{escape(words)}</text>'
