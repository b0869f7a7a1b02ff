"""What the profiles give by themselves: a section for each, or with no network the whole page."""

from dataclasses import replace
from typing import NamedTuple, get_args

import numpy as np

from wetfate.core.estimates import Lookup
from wetfate.core.formatting import counted, number
from wetfate.core.records import Estimate, Line
from wetfate.kinds.sediment.records import ZONES, Measurement, SedimentData, SedimentFit
from wetfate.kinds.sediment.report.figures import depth_axis, unit_of_samples
from wetfate.kinds.sediment.report.findings import LABELS, sediment_display
from wetfate.kinds.sediment.report.methods import sediment_methods
from wetfate.report.charts import Axis, band, chart, line, points, unlisted
from wetfate.report.display import Display, Unit, capitalized, labelled, marked, with_unit
from wetfate.report.headline import ComparedRow, KeyNumber
from wetfate.report.key_numbers import first_key_numbers, key_number
from wetfate.report.render import Page, Picture, Section
from wetfate.report.tables import by_row
from wetfate.science.sediment.column import ColumnModel
from wetfate.science.sediment.transport import Tortuosity, conductivity

_GLOSSARY = {
    "Zones of production": (
        "Layers with one net rate each, as few as F tests allow (Berg et al. 1998). A rate is per "
        "volume of sediment, and is negative where the solute is consumed."
    ),
    "Confidence intervals": (
        "Ranges are 95 % confidence intervals (CI). They allow for the scatter of the samples, and "
        "that of the flux for the choice of zones. They leave out errors in the porosity and the "
        "diffusion coefficient."
    ),
}
_FLUX_ASSUMPTIONS = "A flux assumes a steady state, and leaves out irrigation by animals."


class ZoneFindings(NamedTuple):
    """One profile with its fitted curve, its flux, and the rows of each zone by its name."""

    model: ColumnModel
    profile: Measurement
    curve: Line
    influx: Estimate
    zones: dict[str, dict[str, Estimate]]
    display: Display

    @property
    def species(self) -> str:
        """The solute's name in the description."""
        return self.profile.species

    @property
    def label(self) -> str:
        """The solute's name on the page."""
        return LABELS.get(self.species, capitalized(self.profile.label))

    @property
    def flux(self) -> tuple[str, Estimate]:
        """Whether the flux is an uptake or a release, and its size in that direction."""
        influx = self.influx
        if influx.value >= 0:
            return "uptake", influx
        return "release", influx.negated()


def zone_findings(
    sediment: SedimentData, fitted: SedimentFit, display: Display | None = None
) -> list[ZoneFindings]:
    """What was found of each profile that has zones. Without a `display`, each has its own."""
    model = sediment.model(sediment.site, fitted.values)
    rows = Lookup(row for row in fitted.estimates if row.model == ZONES)
    found = []
    for zoned in fitted.zoned:
        by_station = {key[1]: row for key, row in rows.items() if key[0] == zoned.tracer}
        influx = by_station.pop("profile")["diffusive_influx"]
        profile = next(x for x in sediment.measurements if x.species == zoned.tracer)
        zones = {station.capitalize(): row for station, row in by_station.items()}
        units = display or sediment_display(sediment, influx.value)
        found.append(ZoneFindings(model, profile, zoned.modelled, influx, zones, units))
    return found


def zones_page(sediment: SedimentData, fitted: SedimentFit) -> Page:
    """The page of a sediment that has only profiles."""
    found = zone_findings(sediment, fitted)
    fluxes = {each.species: flux_key_number(each) for each in found}
    uptakes = {each.species: fluxes[each.species] for each in found if each.influx.value >= 0}
    compared = {"oxygen_uptake": oxygen} if (oxygen := uptakes.get("oxygen")) else {}
    subject = "Diffusive fluxes across the surface, from each profile alone"
    return Page(
        kind="Pore-water profiles",
        about=sediment,
        synthetic=sediment.synthetic,
        key_numbers=first_key_numbers(subject, fluxes.values()),
        answer=[" ".join([*map(_zones_in_words, found), _FLUX_ASSUMPTIONS])],
        notes=[*fitted.notes, *sediment.notes],
        sections=list(map(zones_section, found)),
        glossary=_GLOSSARY,
        compared=[ComparedRow("", "", ZONES, "Zones of production", compared, sediment.synthetic)],
        methods=sediment_methods(sediment, fitted),
    )


def flux_key_number(found: ZoneFindings) -> KeyNumber | None:
    """A profile's flux, beside how far the choice of a law of tortuosity can move it."""
    direction, flux = found.flux
    return key_number(flux, found.display, f"{found.label} {direction}", other_tortuosities(found))


def other_tortuosities(found: ZoneFindings) -> str:
    """How far the choice of a law of tortuosity can move a profile's flux, in words."""
    inputs = found.model.inputs
    by_law = {
        law: float(conductivity(inputs, found.species, law, np.zeros(1))[0])
        for law in get_args(Tortuosity)
    }
    ratios = [value / by_law[found.model.tortuosity] for value in by_law.values()]
    return (
        f"other laws of tortuosity give {number(min(ratios), 2)} to {number(max(ratios), 2)} "
        "times this"
    )


def zones_section(found: ZoneFindings) -> Section:
    """A profile with its fitted curve, and the rate of each of its zones."""
    inputs = found.model.inputs
    diffusion = found.display.chosen("molecular_diffusion", Unit("cm²/s", 1e-4))
    direction, flux = found.flux
    text = (
        f"The diffusive {direction} of {found.display.text(flux)} is for a porosity of "
        f"{number(inputs['porosity'], 2)}, a diffusion coefficient in free water of "
        f"{with_unit(inputs[f'{found.species}_diffusion'], diffusion)}, and the tortuosity "
        f"“{found.model.tortuosity}”."
    )
    if found.curve.x[-1] < found.profile.samples.x[-1]:
        bottom = with_unit(found.curve.x[-1], found.display.unit("depth"))
        text += f" The solute is depleted at {bottom}."
    pictures = [_profile_figure(found)]
    tables = []
    if found.zones:
        pictures.append(_production_figure(found))
        caption = f"The zones of {found.profile.label}, with 95 % confidence intervals."
        quantities = ("zone_top", "zone_bottom", "production_rate")
        tables.append(by_row(caption, found.zones, found.display, quantities))
    title = f"{found.label}, from the profile alone"
    return Section(title, pictures, tables, [text], synthetic=found.profile.synthetic)


def _zones_in_words(found: ZoneFindings) -> str:
    direction, flux = found.flux
    role = "sink" if direction == "uptake" else "source"
    sentence = marked(f"The sediment is a {role} of {found.profile.label}", flux)
    if found.zones:
        sentence += f", and the profile resolves {counted(len(found.zones), 'reaction zone')}"
    return f"{sentence}."


def _depth_axis(found: ZoneFindings) -> Axis:
    deepest = min(found.profile.samples.x[-1], 1.3 * found.curve.x[-1])
    return depth_axis(found.display, 1.02 * deepest)


def _profile_figure(found: ZoneFindings) -> Picture:
    unit = unit_of_samples(found.profile)
    samples = points(labelled("Samples", synthetic=found.profile.synthetic), found.profile.samples)
    picture = chart(
        f"{found.label}, and the profile fitted by zones of constant production.",
        _depth_axis(found),
        Axis(f"{found.label} ({unit.name})", unit.size),
        [line("Fitted", found.curve), samples],
        downward=True,
    )
    return replace(picture, name=f"profile {found.species}")


def _production_figure(found: ZoneFindings) -> Picture:
    zones = found.zones.values()
    depth = np.ravel([(zone["zone_top"].value, zone["zone_bottom"].value) for zone in zones])
    rates = [zone["production_rate"] for zone in zones]
    best, low, high = (
        Line("depth", depth, np.repeat(values, 2))
        for values in np.transpose([(rate.value, rate.low, rate.high) for rate in rates])
    )
    unit = found.display.unit("production_rate")
    zero = Line("depth", depth[[0, -1]], np.zeros(2))
    traces = [band("Production", low, high), line("Production", best, 0), line("None", zero, 1)]
    picture = chart(
        f"The net production of {found.profile.label} in each zone, with its 95 % confidence "
        "interval. Negative values are consumption.",
        _depth_axis(found),
        Axis(f"Net production ({unit.name})", unit.size),
        list(map(unlisted, traces)),
        downward=True,
    )
    return replace(picture, name=f"production {found.species}")
