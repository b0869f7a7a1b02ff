"""What the words and the units of a heading say that its column holds."""

import re
from collections.abc import Iterator

from wetfate.readers.tables.headers import fold, without_brackets
from wetfate.readers.tables.outline import ColumnSample
from wetfate.readers.units.conversion import converts, is_unit, temperature_scale
from wetfate.readers.units.formulas import KnownSolute, solute_named

ENDS = {
    "inflow": re.compile(r"\b([cq]?in|inflow|inlet|influent|inf|input|entering|upstream|zulauf)\b"),
    "outflow": re.compile(
        r"\b([cq]?out(meas)?|outflow|outlet|effluent|eff|output|leaving|downstream|ablauf)\b"
    ),
}
# What is added to water as a tracer and hardly ever monitored, by the name that a draft gives it.
TRACERS = {
    "rhodamine": re.compile(r"rhod|\brwt\b"),
    "uranine": re.compile(r"uranin"),
    "fluorescein": re.compile(r"fluorescein"),
    "bromide": re.compile(r"bromid|\bbr\b"),
    "lithium": re.compile(r"lithium|\bli\b"),
    "dye": re.compile(r"\bdye\b"),
    "salt": re.compile(r"\b(salt|nacl)\b"),
    "tracer": re.compile(r"tracer"),
}
_NUTRIENTS = ("NH4", "NH3", "NO3", "NO2", "PO4", "N", "P")
STATION = re.compile(r"station|site|location|point|transect|system|position|structure|curve|staid")
LIMIT = re.compile(r"limit|\b(mdl|lod|loq|lor|mrl|rl|dl)\b")
CONDUCTIVITY = re.compile(r"cond(?!it)|\bspc\b|\b(ec|sc)(25)?\b|(low|full|high) ?range|leitf")
COMPENSATED = re.compile(r"\bspc\b|\bsp\.? ?cond|spec.*cond|\bnlf\b|(@|at|ec|sc) ?25|\bcomp|\bsc\b")
UNCOMPENSATED = re.compile(r"(low|full|high) ?range|\b(actual|raw|uncomp\w*)\b")

_TIME = re.compile(r"time|date|zeit|datum|elapsed|day|hour|^min|\bsec|^[th]\b")
_TEMPERATURE = re.compile(r"\btemp(?!o)(?!\w*\W*(comp|corr))|\bt ?(water|air|sub\w*)\b|^t$")
_OF_THE_AIR = re.compile(r"air|soil|panel|logger|lab\b")
# A column of these says when or where a row was taken, or which row it is.
_BOOKKEEPING = re.compile(
    r"\b(id|ids|ida|no|nr|num|number|code|cd|record|serial|index|identifier|staid|huc\w*|qf|rmk)\b"
    r"|\b(dates?|times?|datetime|timestamp|year|month|day|doy|julian|lat\w*|lon[gt]\w*|uncen)\b"
    r"|^(station|site|sample|#)$|pcode"
)
_WORD_BREAK = re.compile(
    r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z0-9]{2})(?=(?:in|out)\b)|(?<=[A-Z0-9])(?=In|Out)"
)


def words(name: str) -> str:
    """A name as words in lower case, with 'TPin' and 'TP_in' both as 'tp in'."""
    return fold(_WORD_BREAK.sub(" ", name))


def without_unit(column: ColumnSample) -> str:
    """A column's name without any unit in brackets."""
    return " ".join(without_brackets(column.heading.name).split()).strip(",;")


def heading_words(column: ColumnSample) -> str:
    """The words of a column's name, without what stands in brackets."""
    return words(without_unit(column))


def end_in(name: str) -> str | None:
    """'inflow' or 'outflow', if a name says one of them."""
    ends = [end for end, pattern in ENDS.items() if pattern.search(words(name))]
    return ends[-1] if ends else None  # the 'in' of 'TP in outflow' is no inlet


def tracer_in(name: str) -> str | None:
    """The tracer that a name speaks of, if any."""
    return next((tracer for tracer, x in TRACERS.items() if x.search(words(name))), None)


def solute_in(name: str) -> KnownSolute | None:
    """The first solute that a name such as 'NH4-N (ug/L)' gives, by its formula or in words."""
    bare_name = without_brackets(name).removesuffix("Mg_L")  # which is no magnesium
    parts = re.split(r"[\s_,.+-]+", bare_name)
    without_basis = (re.sub(r"(?<=\d)[NP]$", "", part) for part in parts)  # as in NO3N
    return next(filter(None, map(solute_named, without_basis)), None)


def is_nutrient(name: str) -> bool:
    """Whether a name is that of a form of nitrogen or phosphorus."""
    solute = solute_in(name)
    return solute is not None and solute.formula in _NUTRIENTS


def is_conservative(name: str) -> bool:
    """Whether a name is that of a dye, a salt or an ion that is added to follow the water."""
    solute = solute_in(name)
    is_chloride = solute is not None and solute.formula == "Cl"
    return (is_chloride or bool(tracer_in(name))) and not is_nutrient(name)


def unit_candidates(column: ColumnSample) -> Iterator[str]:
    """The texts that may be a column's unit. In 'ec_mS_cm', two words are one unit."""
    if ratio := re.search(r"[_ ]([a-zA-Zµμ]+\d?)_([a-zA-Z]+\d?)$", column.heading.name):
        yield "/".join(ratio.groups())
    # A bare c is a concentration, though pint knows it as the speed of light.
    yield from (unit for unit in column.heading.unit_candidates if unit != "c")


def unit_like(column: ColumnSample, *si_units: str) -> str | None:
    """The unit in a column's heading that converts to one of these, if it has one."""
    for unit in unit_candidates(column):
        if is_unit(unit) and any(converts(unit, si_unit) for si_unit in si_units):
            return unit
    return None


def temperature_unit(column: ColumnSample) -> str | None:
    """degC, degF or K, if a column's heading states one."""
    scale = next(filter(None, map(temperature_scale, unit_candidates(column))), "")
    return {"C": "degC", "F": "degF", "K": "K"}.get(scale)


def is_temperature(column: ColumnSample) -> bool:
    """Whether a column is headed as a temperature."""
    if unit_like(column, "S/m", "kg/m^3", "s"):
        return False
    in_degrees = any("°" in unit and temperature_scale(unit) for unit in unit_candidates(column))
    return in_degrees or bool(_TEMPERATURE.search(heading_words(column)))


def is_water_temperature(column: ColumnSample) -> bool:
    """Whether a column is headed as a temperature, and not as that of something else."""
    return is_temperature(column) and not _OF_THE_AIR.search(heading_words(column))


def is_bookkeeping(column: ColumnSample) -> bool:
    """Whether a column is headed as an identifier, a date or a place, and has no reading's unit."""
    has_unit = unit_like(column, "kg/m^3", "mol/m^3", "S/m", "m^3/s")
    is_named_so = column.heading.name == "#" or _BOOKKEEPING.search(heading_words(column))
    return bool(is_named_so) and not (has_unit or "conc" in column.folded_name)


def is_time(column: ColumnSample) -> bool:
    """Whether a column is headed as a time."""
    # The 'min' of 'Bromide_Min' and the 's' of 'velocity_m_s' are no units of time.
    has_unit = column.time_unit and not column.heading.name.endswith(f"_{column.time_unit}")
    return (
        bool(has_unit or _TIME.search(heading_words(column))) and "conc" not in column.folded_name
    )
