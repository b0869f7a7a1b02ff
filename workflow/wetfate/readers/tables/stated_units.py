"""The units that a heading states, and how they compare with those of the description."""

import re
from collections.abc import Iterator
from itertools import product
from math import isclose
from unicodedata import normalize

from wetfate.core.errors import InputError
from wetfate.readers.tables.headers import BRACKETED, Heading
from wetfate.readers.units.conversion import (
    converts,
    is_unit,
    measure_of,
    size_of,
    temperature_conversion,
    temperature_scale,
)
from wetfate.readers.units.spellings import ambiguity_in, split_basis
from wetfate.readers.units.substances import Substance, split_name

# What another code page makes of it. No other prefix lies outside ASCII.
_GARBLED_MICRO = re.compile(r"(?:Âµ|Î¼|[?\ufffdæ]+)(?=(?:g|S|mol|M)\b)")
_WORD_BREAK = re.compile(r"[\s,;:_.]+")
_MOST_WORDS = 4  # of a unit, as in mg_L_as_N
_MOST_WORDS_SEARCHED = 12  # of a heading, from its end
_SAME_SIZE = 1e-4  # the survey foot and the foot are one unit here
# Letters that label a station or a probe more often than they are a year or a mole per litre.
_LABELS = {"a", "A", "M", "y", "Y", "t"}
# The units that may stand as one bare word in a heading. pint would take Pin for a peta-inch.
_UNIT_WORD = re.compile(
    r"(?i:m?s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|weeks?|months?|yrs?|years?"
    r"|[nµμumck]?m|met(?:er|re)s?|in|inch(?:es)?|ft|feet|mi|miles?|m3|ft3|l|ml|lit(?:er|re)s?|gal"
    r"|pp[mbt]|[mun]gl|pct|percent|m?v|volts|ma|cfs|cms|cumecs?|gpm|mgd|mld|lp[sm]|m3[shd]"
    r"|(?:°|º|deg)?[cfk]|celsius|fahrenheit|kelvin)|%|.*[/·].*"
)
# What a column of readings may hold. To be read as one while headed as another is a conflict.
_SIGNALS = ("kg/m^3", "mol/m^3", "eq/m^3", "S/m", "V", "A")


def as_written(text: str) -> str:
    """A file's unit in plain characters, with a garbled µ and the capital of 'Mg/L' put right."""
    plain = in_plain_characters(text)
    return re.sub(r"^Mg(?= ?/ ?[lL]\b)", "mg", plain.strip().strip("[]"))


def are_alike(stated: str, unit: str) -> bool:
    """Whether a text is a unit of the same quantity as `unit`, by mass or by moles."""
    if temperature_scale(unit):
        return bool(temperature_scale(stated))
    if not stated or stated in _LABELS or not is_unit(stated):
        return False
    plain, _ = split_basis(stated)
    return converts(f"({plain})*{measure_of(unit)}/{measure_of(stated)}", unit)


def are_other_signals(stated: str, unit: str) -> bool:
    """Whether both are units of readings, but of different quantities, as are uS/cm and mg/L."""
    # The V of As(V) is no volt.
    if len(stated) < 2 or are_alike(stated, unit):
        return False
    return all(any(converts(text, signal) for signal in _SIGNALS) for text in (stated, unit))


def unit_in_heading(heading: Heading, unit: str) -> str:
    """The unit that a heading states for a column said to be in `unit`. It is empty if none."""
    name = in_plain_characters(heading.name)
    set_apart = [as_written(heading.below).strip("()"), *BRACKETED.findall(name)]
    set_apart = [as_written(part) for text in set_apart for part in (text, *text.split(","))]
    among_words = list(_runs_of_words(name))
    for text in (*set_apart, *among_words):
        if are_alike(text, unit):
            return _with_basis_of_name(text, name)
    if "ppt" in map(str.lower, (*set_apart, *among_words)) and converts(unit, "mg/L"):
        # Parts per thousand or per trillion: the description may say which.
        return next((text for text in ("g/L", "ng/L") if is_same_scale(text, unit)), "ppt")
    ratios = [text for text in among_words if "/" in text and text in name]
    return next((text for text in (*set_apart, *ratios) if are_other_signals(text, unit)), "")


def basis_in_heading(heading: Heading) -> str:
    """The basis in a name such as 'NO3-N' or 'Nitrate as N', which is empty if it has none."""
    return split_basis(_with_basis_of_name("g", in_plain_characters(heading.name)))[1]


def conversion(stated: str, unit: str, substance: Substance) -> tuple[float, float]:
    """The factor, and then the offset, that turn a number in `stated` into one in `unit`."""
    if temperature_scale(unit):
        return temperature_conversion(stated, unit)
    return substance.size_of(stated, unit), 0.0


def disagreement(stated: str, unit: str, substance: Substance) -> float | None:
    """The factor by which two units differ, from 1 up. It is None if they agree.

    It is infinite if one cannot be turned into the other by a factor.
    """
    if not are_alike(stated, unit) or not substance.can_be_as(split_basis(stated)[1]):
        return float("inf")
    try:
        factor, offset = conversion(stated, unit, substance)
    except InputError:
        return float("inf")
    if offset:
        return float("inf")
    if isclose(factor, 1, rel_tol=_SAME_SIZE):
        return None
    ratio = max(factor, 1 / factor)
    # A heading in 'tons' agrees with a description that says which.
    ambiguity = ambiguity_in(stated)
    if ambiguity and isclose(ratio, ambiguity.ratio, rel_tol=_SAME_SIZE):
        return None
    return ratio


def is_same_scale(stated: str, unit: str) -> bool:
    """Whether two units differ in nothing but their bases."""
    return converts(stated, unit) and isclose(size_of(stated, unit), 1, rel_tol=_SAME_SIZE)


def in_plain_characters(text: str) -> str:
    """Text without full-width forms, raised digits or a garbled µ."""
    return normalize("NFKC", _GARBLED_MICRO.sub("u", text).replace("º", "°")).replace("μ", "µ")


def _runs_of_words(name: str) -> Iterator[str]:
    """What may be a unit among the words of a heading such as 'In_ug_L', the longest first."""
    words = [word for word in _WORD_BREAK.split(BRACKETED.sub(" ", name)) if word]
    words = words[-_MOST_WORDS_SEARCHED:]
    for count in range(_MOST_WORDS, 0, -1):
        for end in range(len(words), count - 1, -1):
            run = words[end - count : end]
            is_last = end == len(words)
            follows_of = end > count and words[end - count - 1].lower() == "of"  # day of year
            # A short word within a heading is seldom its unit, as in 'Rain in cell 2'.
            is_inner_and_short = not is_last and len(run[0]) < len("ppb")
            if follows_of or (
                count == 1 and (is_inner_and_short or not _UNIT_WORD.fullmatch(run[0]))
            ):
                continue
            for breaks in product("/ ", repeat=count - 1):
                yield as_written("".join(map("".join, zip(run, (*breaks, ""), strict=True))))


def _with_basis_of_name(stated: str, name: str) -> str:
    """A unit with the basis that the rest of its heading gives, unless it has one."""
    if split_basis(stated)[1]:
        return stated
    words = re.split(r"[\s,_()\[\]]+", name)
    for end in range(1, len(words) + 1):
        for start in range(max(end - 3, 0), end):
            _, basis = split_name(" ".join(words[start:end]))
            if basis:
                return f"{stated} as {basis}"
    return stated
