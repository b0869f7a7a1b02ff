"""Plans of basins, drawn to scale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from matplotlib.axes import Axes

from wetfate.report.plotting import BLUE, GREEN, INK, picture
from wetfate.report.render import Picture

_DEEP_ZONE_LENGTH = 8.0  # m, as drawn


@dataclass(frozen=True)
class Basin:
    """A rectangle, with deep zones across it and stations along it. All in metres."""

    name: str
    length: float
    width: float
    deep_zones: Sequence[float]
    stations: Mapping[str, float] = field(default_factory=dict)


def basins(plans: Sequence[Basin], caption: str) -> Picture:
    def draw(axes: Axes) -> None:
        top = 0.0
        middles: list[float] = []
        for basin in plans:
            first, across = not middles, (top - basin.width, basin.width)
            deep = [(x - _DEEP_ZONE_LENGTH / 2, _DEEP_ZONE_LENGTH) for x in basin.deep_zones]
            axes.broken_barh(
                [(0, basin.length)], across, color=GREEN, alpha=0.25, lw=0, label="Shallow" * first
            )
            axes.broken_barh(deep, across, color=BLUE, alpha=0.6, lw=0, label="Deep" * first)
            middles.append(top - basin.width / 2)
            if basin.stations:
                places = list(basin.stations.values())
                axes.plot(places, middles[-1:] * len(places), "o", color=INK, label="Station")
            for name, place in basin.stations.items():
                axes.text(place, top + 4, name, ha="center", fontsize=8.5)
            top -= basin.width + 15
        axes.set_yticks(middles, [basin.name for basin in plans])
        axes.set(xlabel="Distance from the inlet (m)", aspect="equal", ylim=(top, 20))
        axes.spines["left"].set_visible(False)
        axes.grid(visible=False)

    return picture(draw, caption, f"A plan of {', '.join(basin.name for basin in plans)}.")
