"""The keys under `report`: units, the names on the cover, and the files to hand over."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.quantities import MASS_CONCENTRATION, QUANTITIES, unit_of
from wetfate.core.report_settings import DIMENSIONS
from wetfate.readers.description.key_block import KeyBlock, as_list
from wetfate.readers.description.type_hints import Takes, WrittenAs, unit_like
from wetfate.readers.units.conversion import size_of

SYSTEM = "system"
_SYSTEMS = {"si": "SI", "metric": "SI", "us": "US", "imperial": "US", "english": "US"}
_System = Annotated[str, Takes("`SI` or `US`")]
_Format = Literal["html", "docx", "xlsx", "figures"]


def size_in_si(name: str, unit: str) -> float:
    """The size of a unit that was chosen for a dimension, or for a quantity of the glossary."""
    if name not in DIMENSIONS and name not in QUANTITIES:
        raise InputError(f"'{name}' takes no unit. {did_you_mean(name, DIMENSIONS)}")
    si_unit = DIMENSIONS.get(name) or unit_of(name, MASS_CONCENTRATION)
    return size_of(unit, _as_typed(si_unit))


def _as_typed(si_unit: str) -> str:
    """A unit of the glossary, such as m3 s-1, as a user would type it: m^3/s^1."""
    powers = re.findall(r"([A-Za-z]+)(-?)(\d?)", si_unit)
    factors = [f"{'/' if minus else '*'}{name}^{power or 1}" for name, minus, power in powers]
    return ("1" + "".join(factors)).removeprefix("1*")


def _checked_units(given: Any) -> dict[str, str]:
    choices = given if isinstance(given, dict) else {SYSTEM: given}
    checked = {str(name): str(unit).strip() for name, unit in choices.items()}
    for name, unit in checked.items():
        if name != SYSTEM:
            size_in_si(name, unit)
        elif unit.casefold() in _SYSTEMS:
            checked[name] = _SYSTEMS[unit.casefold()]
        else:
            raise InputError(f"found '{unit}'. Write SI or US, or units such as {{area: acre}}.")
    return checked


class ReportKeys(KeyBlock):
    """`report`: what the report shows, and in which files. Results are stored in SI regardless."""

    units: Annotated[
        dict[str, str],
        BeforeValidator(_checked_units),
        WrittenAs(_System | dict[str, Annotated[str, unit_like("acre")]]),
    ] = {}
    """The units to show: a system, or a unit for each of some dimensions or quantities, as in
    `{system: US, flow: cfs, areal_rate: m/yr}`. Default: the system of your inputs."""
    author: str = ""
    """Who prepared the report."""
    client: str = ""
    """For whom the report was prepared."""
    date: str = ""
    """The report's date, as you want it printed."""
    labels: dict[str, str] = {}
    """Further lines under the title, as in `{Project: 24-117}`."""
    formats: Annotated[
        tuple[_Format, ...], BeforeValidator(as_list), WrittenAs(_Format | tuple[_Format, ...])
    ] = ()
    """What to write beside report.html: report.docx, results.xlsx and figures/."""
