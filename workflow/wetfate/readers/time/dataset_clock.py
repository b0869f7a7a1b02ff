"""Bringing the clock times of every file onto the clock of the description."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta, timezone, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from scipy.constants import hour

from wetfate.core.doubts import TOLERANCE
from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed
from wetfate.core.records import Array
from wetfate.core.suspicions import Suspicion
from wetfate.readers.tables.columns import KEY, Columns
from wetfate.readers.time.clock_changes import find_clock_change
from wetfate.readers.time.stated_zones import StatedZones
from wetfate.readers.time.time_zones import fixed_offset, offset_name, seconds_since
from wetfate.readers.time.zone_names import (
    ABBREVIATIONS,
    LOCAL_STANDARD,
    standard_offset,
    zone_of_label,
)

# A shift of a file's times is worth weighing if it could move a mean time of this fraction of its
# length, which is about the least that such a record is used for.
_SHARE_OF_RECORD = 0.1
# A logger may run on long after an event, but it takes no more than this many readings of it.
_MOST_READINGS_OF_EVENT = 1000
_ANY_ZONE = {"With its times 12 h later": 12 * hour, "With its times 12 h earlier": -12 * hour}


@dataclass
class DatasetClock:
    """The clock on which a description's times are written."""

    zone: tzinfo | None  # as the description gives it
    origin_key: str = ""  # the first time that was read, from which the others count
    # Without a zone, the offset of the first file that states one, and that file's name.
    _adopted: tuple[tzinfo, str] | None = None

    def seconds(
        self,
        columns: Columns,
        stamps: Sequence[datetime],
        origin: datetime,
        stated: StatedZones | None,
    ) -> Array:
        """The seconds from `origin` to each row's stamp. An unsure zone is a suspicion."""
        if stated and stated.unclear:
            suspicion = Suspicion(Flag.UNSURE_TIME_ZONE, stated.unclear, _ANY_ZONE)
            return shifted(columns, self.seconds(columns, stamps, origin, None), origin, suspicion)
        if stated and self._says_nothing_new(stated, stamps[0]):
            stated = None
        if not stated:
            with columns.tracing_faults(KEY):
                seconds = seconds_since(origin, stamps, self.zone)
            if not isinstance(self.zone, ZoneInfo) and not stamps[0].tzinfo:
                return _with_clock_change(columns, stamps, seconds, origin, "timezone")
            return seconds

        zones = self._zones_of_labels(columns, stated, stamps[0], origin)
        labels = _without_blanks(stated.labels) if not self.zone else stated.labels
        zone_at_origin = None
        if not origin.tzinfo:
            nearest = _nearest_row(stamps, origin) if len(zones) > 1 else 0
            zone_at_origin = zones[labels[nearest]]
            origin = origin.replace(tzinfo=self._adopt(zone_at_origin, columns.table.name))
        with columns.tracing_faults(KEY):
            if len(set(labels)) == 1:
                seconds = seconds_since(origin, stamps, zones[labels[0]])
            else:
                pairs = zip(stamps, labels, strict=True)
                placed = [x.replace(tzinfo=x.tzinfo or zones.get(label)) for x, label in pairs]
                seconds = seconds_since(origin, placed, self.zone)

        said = f"its times are in {listed(list(zones))}, according to {stated.source}."
        if zone_at_origin:
            seconds = self._in_assumed_zone(columns, said, zone_at_origin, seconds, origin, stated)
        elif self._may_mean_local_time(stated, zones, stamps):
            seconds = self._in_standard_time(
                columns, said, stated.labels[0], zones, seconds, origin
            )
        else:
            columns.add_note(said)
        is_fixed = len(zones) == 1 and not any(isinstance(x, ZoneInfo) for x in zones.values())
        if is_fixed and not stated.is_given:
            return _with_clock_change(columns, stamps, seconds, origin, "time.timezone")
        return seconds

    def _says_nothing_new(self, stated: StatedZones, near: datetime) -> bool:
        """Whether the file only says that it keeps the local time of the site."""
        label = stated.labels[0]
        if label == LOCAL_STANDARD:
            return not self.zone
        if not stated.names_a_region or not isinstance(self.zone, ZoneInfo):
            return False
        return label == offset_name(timezone(standard_offset(self.zone, near)))

    def _zones_of_labels(
        self, columns: Columns, stated: StatedZones, near: datetime, origin: datetime
    ) -> dict[str, tzinfo]:
        labels = [label for label in dict.fromkeys(stated.labels) if label]
        if stated.is_given:
            return {labels[0]: fixed_offset(labels[0]) or ZoneInfo(labels[0])}
        # On a file's own clock only differences matter, and every meaning gives the same.
        guess = stated.is_american or not origin.tzinfo or len(labels) > 1
        local_zone = self.zone or origin.tzinfo
        try:
            return {label: zone_of_label(label, local_zone, near, guess=guess) for label in labels}
        except InputError as error:
            raise InputError(f"{columns.table.name}: {error} Add time.timezone.") from None

    def _adopt(self, zone: tzinfo, file: str) -> tzinfo:
        """The zone that is taken for the description's own: that of the first file to state one."""
        if not self._adopted:
            self._adopted = (zone, file)
        return self._adopted[0]

    def _in_assumed_zone(
        self,
        columns: Columns,
        said: str,
        zone: tzinfo,
        seconds: Array,
        origin: datetime,
        stated: StatedZones,
    ) -> Array:
        """The `seconds`, with a note of the zone assumed for a description without one."""
        assert self._adopted is not None
        adopted_zone, adopted_from = self._adopted
        offset = zone.utcoffset(origin) or timedelta()
        shift = (offset - (adopted_zone.utcoffset(origin) or timedelta())).total_seconds()
        text = f"{said} {self.origin_key} is taken to be in {offset_name(adopted_zone, origin)}"
        if shift:
            text += f", as {adopted_from} is. Add the 'timezone' in which it is written."
            remedy = f"timezone: {offset_name(zone, origin)}"
            shifts = {"If both files keep the clock of the description": shift}
        elif not offset and len(set(stated.labels)) == 1:
            # Loggers are set to UTC all over the world, and notebooks are kept in local time.
            shifts = _ANY_ZONE
            text += " too. If so, add 'timezone: UTC', and otherwise the site's zone."
            remedy = "timezone: UTC"
        else:
            columns.add_note(f"{text}.")
            return seconds
        return shifted(
            columns, seconds, origin, Suspicion(Flag.UNSURE_TIME_ZONE, text, shifts, remedy=remedy)
        )

    def _may_mean_local_time(
        self, stated: StatedZones, zones: dict[str, tzinfo], stamps: Sequence[datetime]
    ) -> bool:
        """Whether a heading has the winter name of the site's zone over times in summer."""
        label = stated.labels[0]
        if stated.row_by_row or stated.is_given:
            return False
        if label not in ABBREVIATIONS or not isinstance(self.zone, ZoneInfo):
            return False
        offset = zones[label].utcoffset(None)
        ends = (stamps[0], stamps[len(stamps) // 2], stamps[-1])
        is_in_summer = any(self.zone.utcoffset(x.replace(tzinfo=None)) != offset for x in ends)
        return is_in_summer and offset == standard_offset(self.zone, stamps[0])

    def _in_standard_time(
        self,
        columns: Columns,
        said: str,
        label: str,
        zones: dict[str, tzinfo],
        seconds: Array,
        origin: datetime,
    ) -> Array:
        text = (
            f"{said} They are read as {offset_name(zones[label])}, an hour behind summer time in "
            f"{self.zone}, but people also write {label} for local time. Say which with "
            "time.timezone."
        )
        remedy = f"time: {{timezone: {offset_name(zones[label])}}}"
        suspicion = Suspicion(Flag.UNSURE_TIME_ZONE, text, {"In local time": -hour}, remedy=remedy)
        return shifted(columns, seconds, origin, suspicion)


def shifted(columns: Columns, seconds: Array, origin: datetime, shifts: Suspicion[Any]) -> Array:
    """The times under a suspicion whose alternatives are shifts, s, of all rows or of each.

    A shift that is slight beside the length of the record is only a remark.
    """
    length = float(np.ptp(seconds))
    is_event = origin.time() != time()
    if is_event and length:
        usual_step = float(np.median(np.diff(np.unique(seconds))))
        length = min(length, _MOST_READINGS_OF_EVENT * usual_step)
    largest = max(np.abs(shift).max() for shift in shifts.alternatives.values())
    if largest <= TOLERANCE * _SHARE_OF_RECORD * length:
        columns.add_note(shifts.seen)
        return seconds
    shift = columns.interpretation.choose(0.0, replace(shifts, subject=columns.table.name))
    return np.asarray(seconds + shift)


def _with_clock_change(
    columns: Columns, stamps: Sequence[datetime], seconds: Array, origin: datetime, key: str
) -> Array:
    """The times of a record on one fixed clock. If it shows a change, `key` is asked for."""
    change = find_clock_change(stamps, seconds)
    if not change:
        return seconds
    text = (
        f"its times {'skip' if change.is_forward else 'repeat'} an hour at row "
        f"{columns.row_numbers[change.row]} ({stamps[change.row]:%Y-%m-%d %H:%M}), on a night "
        f"when clocks go {'forward' if change.is_forward else 'back'}. If this one did, the times "
        f"after it are an hour out. Give the site's zone as '{key}', such as {change.region}."
    )
    remedy = f"timezone: {change.region}"
    if key != "timezone":
        remedy = f"time: {{{remedy}}}"
    # Only the rows on the other side of the change from the origin move.
    is_after = np.arange(len(seconds)) >= change.row
    if seconds[-1] < seconds[0]:  # the newest row is first
        is_after = ~is_after
    is_origin_after = seconds[change.row] <= 0
    shift = (is_after - float(is_origin_after)) * (-hour if change.is_forward else hour)
    suspicion = Suspicion(Flag.CLOCK_CHANGE, text, {"If it did": shift}, remedy=remedy)
    return shifted(columns, seconds, origin, suspicion)


def _without_blanks(labels: Sequence[str]) -> list[str]:
    """The labels, with each blank given the one above it, or at the top the first."""
    if all(labels):
        return list(labels)
    filled = []
    latest = next(filter(None, labels))
    for label in labels:
        latest = label or latest
        filled.append(latest)
    return filled


def _nearest_row(stamps: Sequence[datetime], origin: datetime) -> int:
    """The index of the stamp that reads most like `origin`, which has no offset."""
    return min(range(len(stamps)), key=lambda x: abs(stamps[x].replace(tzinfo=None) - origin))
