"""Units as people type them, converted to SI. Nothing past ingest knows about pint."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from math import isfinite
from typing import Any, Literal
from unicodedata import normalize

import numpy as np
import pint

from wetfate.core.errors import InputError
from wetfate.core.quantities import SIGNAL_UNITS
from wetfate.core.records import Array
from wetfate.readers.units.registry import registry
from wetfate.readers.units.spellings import in_pint_spelling

PHOTON_FLUX = "mol m-3 s-1"  # per area, time and wavelength

_QUANTITY = re.compile(
    r"(?P<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(?P<unit>.*)", re.DOTALL
)
# What follows the 1 of '1,500 m' or '1 500 m', but not of '2 1/s'.
_MORE_DIGITS = re.compile(r"[,.']\d|\d(?! ?/)")
# pint evaluates what it is given, so it is given nothing but names and small powers.
_SAFE_UNIT = re.compile(
    r"(?:[^\W\d]"  # a letter
    r"|[%°/()*·⁻¹²³ ]"
    r"|(?:\^|\*\*)\(?-?\d\)?(?![\d^*])"  # a power of one digit, which is not raised again
    r"|1(?= ?/))+"  # the 1 of 1/s
)
# The range of liquid water in the field, K.
_COLDEST_WATER = 271.0
_WARMEST_WATER = 323.15
# By the scale's letter: its degrees in a kelvin, and those from absolute zero to its own zero.
_DEGREES = {"C": (1.0, 273.15), "F": (1.8, 459.67), "K": (1.0, 0.0)}
_TEMPERATURE_SCALE = re.compile(
    r"(?:[°º*]|deg(?:rees?)?)?[ ._]?(?P<scale>c|f|k|celsius|fahrenheit|kelvin)", re.IGNORECASE
)

# How much of a substance there is, in each of the ways to say so.
Measure = Literal["kg", "mol", "eq"]


@lru_cache(maxsize=4096)
def _parse(unit: str) -> Any:
    """pint's unit for text as people type it."""
    text = "1" if is_relative_unit(unit) else in_pint_spelling(unit)
    if text in ("", "1"):
        return registry().dimensionless
    try:
        if _SAFE_UNIT.fullmatch(text):
            return registry().parse_units(text)
    except Exception:  # its parser raises anything from AssertionError to TokenError
        pass
    raise InputError(f"'{unit}' is not a unit. Write units like m, m^3/d, mg/L, h or 1/s.")


@cache
def size_of(unit: str, si_unit: str) -> float:
    """How many of `si_unit` there are in one `unit`."""
    try:
        return float(registry().Quantity(1.0, _parse(unit)).to(_parse(si_unit)).magnitude)
    except pint.PintError:
        raise InputError(
            f"'{unit}' is the wrong kind of unit: it must convert to {si_unit}."
        ) from None


def converts(unit: str, other: str) -> bool:
    """Whether two texts are both units, and of one kind."""
    try:
        return bool(_parse(unit).dimensionality == _parse(other).dimensionality)
    except InputError:
        return False


def is_relative_unit(unit: str) -> bool:
    """Whether readings in a unit are shares of the concentration at the inlet, C/C0."""
    return normalize("NFKC", unit).replace(" ", "").lower() in ("c/c0", "c/co", "c/c_0")


def is_unit(text: str) -> bool:
    """Whether a text can be read as a unit."""
    return converts(text, text)


def measure_of(unit: str) -> Measure:
    """Whether a unit of a concentration, a load or an amount counts equivalents, moles or mass."""
    dimensions = _parse(unit).dimensionality
    if dimensions.get("[equivalent]") == 1:
        return "eq"
    if dimensions.get("[substance]") == 1:
        return "mol"
    return "kg"


def is_concentration(unit: str) -> bool:
    """Whether a unit is of mass, moles or equivalents per volume."""
    return converts(unit, f"{measure_of(unit)}/m^3")


def split_quantity(text: object, example: str) -> tuple[float, str]:
    """The number and the unit in text such as '1500 m^3/d'."""
    match = _QUANTITY.fullmatch(str(text).strip().replace("−", "-"))
    if isinstance(text, dict | list) or not match or not isfinite(float(match["number"])):
        raise InputError(f"'{text}' is not a number with its unit, such as '{example}'.")
    if _MORE_DIGITS.match(match["unit"]):
        raise InputError(f"'{text}': write the number with a decimal point and no thousands marks.")
    return float(match["number"]), match["unit"]


def to_si(text: object, si_unit: str, usual: str | None = None) -> float:
    """The value of text such as '1500 m^3/d' in `si_unit`. `usual` is for the error message."""
    example_unit = usual or si_unit
    example = "12.5" if example_unit == "1" else f"12.5 {example_unit}"
    value, unit = split_quantity(text, example)
    if unit:
        return value * size_of(unit, si_unit)
    if si_unit != "1" and value != 0:
        raise InputError(f"'{text}' needs its unit, as in '{text} {example_unit}'.")
    return value


def si_size(unit: str) -> float:
    """The size of a unit in metres, kilograms, seconds and moles."""
    return float(registry().Quantity(1.0, _parse(unit)).to_base_units().magnitude)


def kelvin(text: object) -> float:
    """The temperature of liquid water, K, from text such as '24.6 °C', '76 degF' or '298 K'."""
    value, unit = split_quantity(text, "20 degC")
    temperature = float(in_kelvin(np.array(value), unit))
    if not _COLDEST_WATER <= temperature <= _WARMEST_WATER:
        raise InputError(f"found '{text}', and it must be from −2 to 50 °C.")
    return temperature


def temperature_scale(unit: str) -> str:
    """'C', 'F' or 'K' for a unit of temperature such as degC or °F. It is empty for any other."""
    match = _TEMPERATURE_SCALE.fullmatch(normalize("NFKC", unit.replace("º", "°")))
    return match["scale"][0].upper() if match else ""


def in_kelvin(temperature: Array, unit: str) -> Array:
    """Temperatures in K, from those in a unit such as degC, °F or K."""
    scale = temperature_scale(unit)
    if not scale:
        raise InputError("a temperature needs its unit: degC, degF or K.")
    per_kelvin, zero = _DEGREES[scale]
    return (temperature + zero) / per_kelvin


def temperature_conversion(unit: str, other: str) -> tuple[float, float]:
    """The factor, and then the offset, that turn a temperature in `unit` into one in `other`."""
    per_kelvin, zero = _DEGREES[temperature_scale(unit)]
    other_per_kelvin, other_zero = _DEGREES[temperature_scale(other)]
    factor = other_per_kelvin / per_kelvin
    return factor, factor * zero - other_zero


def among(unit: str, si_units: Iterable[str], examples: str) -> str:
    """The one of `si_units` that `unit` converts to."""
    for si_unit in si_units:
        if _parse(unit).dimensionality == _parse(si_unit).dimensionality:
            return si_unit
    raise InputError(f"'{unit}' is the wrong kind of unit. Use one like {examples}.")


def light_unit(unit: str) -> str:
    """The SI unit of a spectrum in `unit`, which may be of power or of photons."""
    return among(unit, ("W m-3", PHOTON_FLUX), "W/m^2/nm or umol/m^2/s/nm")


def signal_unit(unit: str) -> tuple[str, float]:
    """The SI unit of readings in `unit`, and the size of one `unit` in it."""
    if converts(unit, "eq/m^3"):  # as a signal, these are moles of charge
        return "mol m-3", size_of(unit, "eq/m^3")
    parsed = _parse(unit)
    for si_unit in SIGNAL_UNITS:
        if parsed.dimensionality == _parse(si_unit).dimensionality:
            return si_unit, size_of(unit, si_unit)
    raise InputError(
        f"'{unit}' is not a concentration or a sensor's signal. Use a unit like mg/L, ug/L, ppb, "
        "mmol/L, uS/cm, V, mA or RFU; capitals matter."
    )
