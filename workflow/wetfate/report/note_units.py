"""The amounts in a stage's notes, in the units of the report.

Notes are stored as text in metric units, as the results are, whatever the report asks for.
"""

import re
from dataclasses import replace

from scipy.constants import day, gram, hectare, liter

from wetfate.core.formatting import number
from wetfate.core.quantities import YEAR
from wetfate.core.records import Note
from wetfate.core.report_settings import ReportSettings
from wetfate.report.unit_systems import Unit, unit_for

# The size of each in SI, and any quantity or dimension whose chosen unit it takes.
_METRIC = {
    "cm": (0.01, ""),
    "m": (1.0, "length"),
    "m²": (1.0, ""),
    "ha": (hectare, "surface_area"),
    "m³": (1.0, "volume"),
    "L/s": (liter, "flow"),
    "m³/s": (1.0, "flow"),
    "m³/d": (1 / day, "flow"),
    "m/s": (1.0, "velocity"),
    "m/d": (1 / day, ""),
    "m/yr": (1 / YEAR, "areal_rate"),
    "m²/s": (1.0, ""),
    "g": (gram, "mass"),
    "kg": (1.0, "mass"),
    "kg/d": (1 / day, "load"),
    "kg/yr": (1 / YEAR, "load"),
}
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")
_NUMBER = r"−?\d+(?:\.\d+)?(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?"
# Quoted text is the user's, and is passed over. Several numbers may share a unit: "2 to 5 m".
_AMOUNTS = re.compile(
    rf"(?<!\w)'[^']*'|(?<![\w.,/-])(?P<numbers>(?:{_NUMBER}(?:, | to | and | or ))*{_NUMBER})"
    rf"(?P<space>[ \xa0])(?P<unit>{'|'.join(_METRIC)})(?![\w/^])"
)


def in_report_units(note: Note, settings: ReportSettings, flow: Unit | None = None) -> Note:
    """The note with its amounts converted. Its remedy and the user's own words stay as they are.

    A converted flow takes the page's own unit of `flow`, as a system has more than one.
    """
    # A station may be named "100 m".
    own_words = " | ".join([note.subject, *settings.inputs])

    def converted(match: re.Match[str]) -> str:
        if not match["unit"] or re.search(rf"(?<![\d.]){re.escape(match[0])}(?![\w/])", own_words):
            return match[0]
        size, name = _METRIC[match["unit"]]
        unit = unit_for(settings, name, Unit(match["unit"], size))
        if unit.name == match["unit"]:
            return match[0]
        if name == "flow" and flow:
            unit = flow
        factor = size / unit.size
        numbers = re.sub(_NUMBER, lambda x: number(_value(x[0]) * factor), match["numbers"])
        return f"{numbers}{match['space']}{unit.name}"

    return replace(note, text=_AMOUNTS.sub(converted, note.text))


def _value(text: str) -> float:
    return float(text.replace("×10", "e").translate(_SUPERSCRIPTS))
