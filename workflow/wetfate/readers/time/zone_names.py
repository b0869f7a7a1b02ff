"""What people and loggers call time zones, and the zone that such a label means."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from wetfate.core.errors import InputError, did_you_mean
from wetfate.readers.time.time_zones import fixed_offset, offset_name


class _Meaning(NamedTuple):
    """One meaning of an abbreviation."""

    hours: float  # east of Greenwich
    region: str  # a zone whose clocks go by that name for some of the year

    @property
    def zone(self) -> tzinfo:
        """The fixed offset."""
        return timezone(timedelta(hours=self.hours))


UNIVERSAL = ("UTC", "GMT", "Z", "ZULU")
LOCAL_STANDARD = "LST"  # the site's own time, kept all year without summer time
# Where an abbreviation has several meanings, the North American or European one is first.
ABBREVIATIONS = {
    "NST": [_Meaning(-3.5, "America/St_Johns")],
    "NDT": [_Meaning(-2.5, "America/St_Johns")],
    "AST": [_Meaning(-4, "America/Halifax"), _Meaning(3, "Asia/Riyadh")],
    "ADT": [_Meaning(-3, "America/Halifax")],
    "EST": [_Meaning(-5, "America/New_York"), _Meaning(10, "Australia/Sydney")],
    "EDT": [_Meaning(-4, "America/New_York"), _Meaning(11, "Australia/Sydney")],
    "CST": [_Meaning(-6, "America/Chicago"), _Meaning(8, "Asia/Shanghai")],
    "CDT": [_Meaning(-5, "America/Chicago")],
    "MST": [_Meaning(-7, "America/Denver")],
    "MDT": [_Meaning(-6, "America/Denver")],
    "PST": [_Meaning(-8, "America/Los_Angeles"), _Meaning(8, "Asia/Manila")],
    "PDT": [_Meaning(-7, "America/Los_Angeles")],
    "AKST": [_Meaning(-9, "America/Anchorage")],
    "AKDT": [_Meaning(-8, "America/Anchorage")],
    "HST": [_Meaning(-10, "Pacific/Honolulu")],
    "BRT": [_Meaning(-3, "America/Sao_Paulo")],
    "WET": [_Meaning(0, "Europe/Lisbon")],
    "WEST": [_Meaning(1, "Europe/Lisbon")],
    "BST": [_Meaning(1, "Europe/London"), _Meaning(6, "Asia/Dhaka")],
    "IST": [
        _Meaning(1, "Europe/Dublin"),
        _Meaning(2, "Asia/Jerusalem"),
        _Meaning(5.5, "Asia/Kolkata"),
    ],
    "CET": [_Meaning(1, "Europe/Berlin")],
    "CEST": [_Meaning(2, "Europe/Berlin")],
    "MEZ": [_Meaning(1, "Europe/Berlin")],
    "MESZ": [_Meaning(2, "Europe/Berlin")],
    "EET": [_Meaning(2, "Europe/Helsinki")],
    "EEST": [_Meaning(3, "Europe/Helsinki")],
    "MSK": [_Meaning(3, "Europe/Moscow")],
    "WAT": [_Meaning(1, "Africa/Lagos")],
    "CAT": [_Meaning(2, "Africa/Maputo")],
    "SAST": [_Meaning(2, "Africa/Johannesburg")],
    "EAT": [_Meaning(3, "Africa/Nairobi")],
    "SGT": [_Meaning(8, "Asia/Singapore")],
    "HKT": [_Meaning(8, "Asia/Hong_Kong")],
    "JST": [_Meaning(9, "Asia/Tokyo")],
    "KST": [_Meaning(9, "Asia/Seoul")],
    "AWST": [_Meaning(8, "Australia/Perth")],
    "ACST": [_Meaning(9.5, "Australia/Adelaide")],
    "ACDT": [_Meaning(10.5, "Australia/Adelaide")],
    "AEST": [_Meaning(10, "Australia/Sydney")],
    "AEDT": [_Meaning(11, "Australia/Sydney")],
    "NZST": [_Meaning(12, "Pacific/Auckland")],
    "NZDT": [_Meaning(13, "Pacific/Auckland")],
}
# These name a weir, a season or a creek far more often than a zone.
_ORDINARY_WORDS = ("WET", "WEST", "CAT", "EAT", "WAT")
# In a sentence or in lower case, these may be an estimate and the like.
SHORT_FOR_WORDS = ("IST", "AST", "EST", "LST")
_SUMMER_NAMES_BESIDE_GMT = ("BST", "IST")

_OFFSET = r"[-+] ?\d\d?(?::?\d\d|\.\d+)?(?![\d/-])"
_NAMED_OFFSET = re.compile(rf"(?:UTC|GMT)[ _]?(?P<offset>{_OFFSET})", re.IGNORECASE)
# A mere 'offset' may be a clock's error, unless it is written in hours and minutes.
_BARE_OFFSET = re.compile(
    r"(?:(?:utc|gmt).?offset|zone|\btz|offset(?=\W*[-+]\d\d:[0134][05]\b))"
    rf"[^\w+-]*(?:\(?h(?:ours|rs?)?\)?[^\w+-]*)?(?P<offset>{_OFFSET})"
    r"|[(\[](?P<bracketed>[-+]\d\d:?\d\d)[)\]]|^(?P<alone>[-+]\d\d:?\d\d)$",
    re.IGNORECASE,
)
_REGION = re.compile(r"[A-Z][A-Za-z]+(?:/[A-Z][A-Za-z_-]+)+")
# Capitals are a word of their own even where they end another, as in DateTimeUTC.
_WORD = re.compile(r"[A-Z]{2,}(?![a-z])|[A-Z]?[a-z]+")
_HOURS = re.compile(r"[-+]?(?:1[0-4]|0?\d)(?:\.\d+)?")
# Two zones of one country lie within this of each other, and two meanings of a name do not.
_NEARBY = timedelta(hours=3)
_ANY_RECENT_DAY = datetime(2024, 1, 1)


@cache
def _regions() -> frozenset[str]:
    return frozenset(available_timezones())


def check_zone_name(name: str) -> str:
    """The name of a zone or an offset, as it was given. Any other is an InputError."""
    # The database has a few abbreviations too, some with summer time and some without.
    if meanings := ABBREVIATIONS.get(name.upper()):
        regions = " or ".join(meaning.region for meaning in meanings)
        offsets = " or ".join(offset_name(meaning.zone) for meaning in meanings)
        raise InputError(
            f"'{name}' is an abbreviation, which does not say whether the clocks change. For "
            f"local time write {regions}, and for one time all year {offsets}."
        )
    if fixed_offset(name) is not None or name in _regions():
        return name
    place = "/" + name.casefold().replace(" ", "_")
    regions_of_place = sorted(region for region in _regions() if region.casefold().endswith(place))
    if regions_of_place:
        hint = f"Did you mean '{regions_of_place[0]}'?"
    else:
        advice = "Use a name like America/Chicago, or an offset like UTC-06:00."
        hint = did_you_mean(name, sorted(x for x in _regions() if "/" in x), otherwise=advice)
    raise InputError(f"'{name}' is not a time zone. {hint}")


def label_in_cell(cell: str) -> str:
    """The label that is the whole of a cell in a column of zones, or else an empty text."""
    if cell.upper() in (*UNIVERSAL, *ABBREVIATIONS):
        return cell.upper()
    hours = cell.replace("−", "-").replace(",", ".")
    if _HOURS.fullmatch(hours) or fixed_offset(hours):
        return _offset_label(hours.removeprefix("UTC").removeprefix("GMT"))
    return next(iter(labels_in_heading(cell)), "")


def labels_in_heading(text: str) -> list[str]:
    """Every zone that a heading such as 'Time (CST)' or 'datetime_utc' names.

    An ordinary word is one only in capitals and by itself.
    """
    if label := label_in_figures(text):
        return [label]
    set_apart = re.split(r" *[()\[\]/] *", text)
    labels = []
    for word in _WORD.findall(text):
        if word.upper() in _ORDINARY_WORDS:
            is_meant = word.isupper() and word in set_apart
        else:
            is_meant = word.isupper() or word.upper() not in SHORT_FOR_WORDS or f"_{word}" in text
        if is_meant and word.upper() in (*UNIVERSAL, LOCAL_STANDARD, *ABBREVIATIONS):
            labels.append(str(word.upper()))
    if not labels and "local standard" in text.casefold():
        return [LOCAL_STANDARD]
    return list(dict.fromkeys(labels))


def labels_in_prose(text: str) -> list[str]:
    """The same for a sentence, which must speak of a word that may be something else as a zone."""
    words = "|".join((*_ORDINARY_WORDS, *SHORT_FOR_WORDS))
    spoken_of = re.findall(rf"(?i:zone|tz|\bin|\bare|times?)\W+({words})\b(?! \w)", text)
    labels = labels_in_heading(text)
    if label_in_figures(text) or (len(labels) > 1 and region_of_seasons(labels, None)):
        return labels
    # 'Local standard time' names LST without those letters.
    return [*spoken_of, *(x for x in labels if not re.fullmatch(words, x) or x not in text.upper())]


def region_of_seasons(labels: Sequence[str], site: tzinfo | None) -> str:
    """The region whose clocks go by all these names in turn, as by EST and EDT; else empty.

    Of several it is the nearest to the `site`.
    """
    if "GMT" in labels and any(label in _SUMMER_NAMES_BESIDE_GMT for label in labels):
        labels = [label for label in labels if label != "GMT"]
    meanings = [ABBREVIATIONS.get(label, []) for label in labels]
    shared = [x for x in meanings[0] if all(x.region in [y.region for y in of] for of in meanings)]
    if site:
        hours = standard_offset(site, _ANY_RECENT_DAY) / timedelta(hours=1)
        shared.sort(key=lambda meaning: abs(meaning.hours - hours))
    return shared[0].region if shared else ""


def is_name_at(label: str, site: tzinfo) -> bool:
    """Whether an abbreviation can mean the time that a site keeps in winter or in summer."""
    offsets = {x.utcoffset() for x in _midwinter_and_midsummer(site, _ANY_RECENT_DAY)}
    return any(timedelta(hours=meaning.hours) in offsets for meaning in ABBREVIATIONS[label])


def label_in_figures(text: str) -> str:
    """An offset or a region in a text, which no other word can be taken for; else an empty text."""
    text = text.replace("−", "-").replace("–", "-")
    for region in _REGION.findall(text):
        if region in _regions():
            return str(region)
    match = _NAMED_OFFSET.search(text) or _BARE_OFFSET.search(text)
    if not match:
        return ""
    return _offset_label(next(group for group in match.groups() if group))


def _offset_label(offset: str) -> str:
    """Text such as 'UTC+05:30' for '+5.5' or '+0530'. It is empty if that is no offset."""
    offset = offset.replace(" ", "")
    if _HOURS.fullmatch(offset):
        return offset_name(timezone(timedelta(hours=float(offset))))
    zone = fixed_offset(offset)
    return offset_name(zone) if zone else ""


def zone_of_label(label: str, local_zone: tzinfo | None, near: datetime, *, guess: bool) -> tzinfo:
    """The zone that a label means, for clock times `near` one that has no offset.

    Of several meanings it is the nearest to the `local_zone`. If none is near, the first is taken
    where it may `guess`, and otherwise it is an InputError.
    """
    if label in UNIVERSAL:
        return UTC
    if label == LOCAL_STANDARD:
        return timezone(standard_offset(local_zone or UTC, near))
    if label not in ABBREVIATIONS:
        return fixed_offset(label) or ZoneInfo(label)

    if isinstance(local_zone, ZoneInfo):
        for season in _midwinter_and_midsummer(local_zone, near):
            if season.tzname() == label:
                return timezone(season.utcoffset() or timedelta())
    meanings = ABBREVIATIONS[label]
    # People all over the world write their notes in UTC, so that says nothing of the place.
    if local_zone and str(local_zone) != "UTC":
        local_offset = standard_offset(local_zone, near)
        distance, nearest = min((abs(timedelta(hours=x.hours) - local_offset), x) for x in meanings)
        if distance <= _NEARBY:
            return nearest.zone
    if guess or len(meanings) == 1:
        return meanings[0].zone
    choices = " or ".join(f"{offset_name(x.zone)} ({x.region})" for x in meanings)
    raise InputError(f"{label} may mean {choices}.")


def standard_offset(zone: tzinfo, near: datetime) -> timedelta:
    """A zone's offset outside summer time, in the year of `near`."""
    seasons = _midwinter_and_midsummer(zone, near)
    return min(season.utcoffset() or timedelta() for season in seasons)


def _midwinter_and_midsummer(zone: tzinfo, near: datetime) -> list[datetime]:
    return [datetime(near.year, month, 15, tzinfo=zone) for month in (1, 7)]
