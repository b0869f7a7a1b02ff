"""Telling a row of data from any other."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from wetfate.readers.description.fields import SampledFile, TableFile
from wetfate.readers.description.water_schema import WaterFile
from wetfate.readers.tables.codes import ListedCodes
from wetfate.readers.tables.documented import Exclusions, ResultColumns
from wetfate.readers.tables.headers import find_name
from wetfate.readers.tables.key_cells import key_test
from wetfate.readers.tables.marks import Qualifiers, is_missing
from wetfate.readers.tables.numbers import all_start_with_digits, are_plain_numbers, looks_numeric
from wetfate.readers.tables.statistics_rows import names_a_statistic
from wetfate.readers.tables.table import Block, Row
from wetfate.readers.tables.vocabulary import NO_WATER, USUAL_QUALIFIERS

# Why a row is not data, in the words that follow 'skipped' in a note.
TEXT = "as text"
NO_READING = "as there is no reading"
NO_LABEL = "as another column that is read has no value"
UNKNOWN_REMARK = "as there is no reading, beside a remark that is not known (see 'qualifiers')"
NO_KEY = "because column {key} cannot be read there"
SUMMARY = "as totals or other statistics"

_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A")


@dataclass(kw_only=True)
class RowTest:
    """What tells a row of data from any other. Positions count from 0."""

    form: TableFile
    key_position: int
    value_position: int
    label_positions: Mapping[int, bool]  # and whether each holds readings
    remark_position: int | None
    unread_remark_position: int | None  # of remarks that the description does not name
    documented: ResultColumns
    exclusions: Exclusions
    key_names: Collection[str]  # empty if the key is a number or a time
    merged: Collection[tuple[int, int]]  # the row and position of cells that repeat the one above
    # What it has met: the rows that unread remarks change, and whether all of those can be read.
    unread_limits: list[int] = field(default_factory=list)
    can_read_remarks: bool = True
    unknown_remarks: set[str] = field(default_factory=set)
    rows_without_water: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        form = self.form
        self.codes = ListedCodes(form.missing)
        self._qualifiers = Qualifiers(form.qualifiers) if isinstance(form, SampledFile) else None
        self._is_like_key = key_test(form)
        self._is_water = isinstance(form, WaterFile)

    def restated(self, row: Row) -> Row:
        """The row, with what its format says in other ways put in its reading and its remark."""
        if self.merged and (row.number, self.value_position) in self.merged:
            return row.with_cell(self.value_position, "")  # one reading, however many rows it spans
        if self._is_water and self._says_no_water(row):
            self.rows_without_water.append(row.number)
            return row.with_cell(self.value_position, "0")
        qualifier = row.cell(self.documented.qualifier)
        remark = self.documented.remark
        if remark is not None and not row.cell(remark) and USUAL_QUALIFIERS.fullmatch(qualifier):
            return row.with_cell(remark, qualifier)
        return row

    def reason_to_skip(self, row: Row) -> str | None:
        """Why a row is not data, or None if it is."""
        is_comment = row.cells[0].startswith("#") and not _SPREADSHEET_ERROR.fullmatch(row.cells[0])
        if is_comment:
            return TEXT
        if reason := self.exclusions.reason_for(row):
            return reason
        value = row.cell(self.value_position)
        if not self._is_key(row.cell(self.key_position), value):
            if not looks_numeric(value):
                return TEXT
            labels = (row.cell(self.key_position), row.cells[0])
            return SUMMARY if any(map(names_a_statistic, labels)) else NO_KEY
        if reason := self._lack_of_reading(row, "" if value in self.codes else value):
            return reason
        return NO_LABEL if self.lacking_labels(row) else None

    def lacking_labels(self, row: Row) -> list[int]:
        """The positions of the labels for which a row has no value, and needs one."""
        lacking = []
        for position, is_measured in self.label_positions.items():
            cell = row.cell(position)
            # A record number or a time of day may well be 999.
            is_code = (is_measured or not cell.isdecimal()) and cell in self.codes
            if is_code or (is_measured and is_missing(cell)):
                lacking.append(position)
        return lacking

    def passes_whole(self, block: Block) -> bool:
        """Whether a block's columns show at a glance that all its rows are data, as they stand."""
        if self.key_names or getattr(self.form, "qualifiers", None):
            return False
        measured = [position for position, is_so in self.label_positions.items() if is_so]
        read = [self.key_position, self.value_position, *self.label_positions]
        remarks = {self.remark_position, self.unread_remark_position, self.documented.qualifier}
        return (
            all_start_with_digits(block.column(self.key_position))
            and all(are_plain_numbers(block.column(x)) for x in (self.value_position, *measured))
            and "#" not in "".join(block.column(0))
            and not any(self.codes.match_any(block.column(position)) for position in read)
            and all(self._say_nothing(block.column(x)) for x in remarks if x is not None)
            and not any(
                self.exclusions.reason(position, cell)
                for position in self.exclusions.positions
                for cell in set(block.column(position))
            )
        )

    def _say_nothing(self, remarks: list[str]) -> bool:
        """Whether readings with these remarks are as they would be without."""
        if not self._qualifiers:
            return True
        return not any(
            remark in self.codes
            or USUAL_QUALIFIERS.fullmatch(remark)
            or self._qualifiers.meaning_of("1", remark) != "reading"
            for remark in set(remarks)
        )

    def _says_no_water(self, row: Row) -> bool:
        mark = row.cell(self.value_position)
        if mark in ("", "NA"):
            mark = row.cell(self.documented.remark)
        return bool(NO_WATER.fullmatch(mark)) and mark not in self.codes

    def _lack_of_reading(self, row: Row, value: str) -> str | None:
        """Why a row has neither a reading nor a limit, or None if it has one."""
        if not self._qualifiers:
            return NO_READING if is_missing(value) else None
        remark = row.cell(self.remark_position)
        if remark and remark in self.codes:
            if not looks_numeric(remark):
                return NO_READING
            remark = ""  # such a file has its code in every cell that is empty
        meaning = self._qualifiers.meaning_of(value, remark)
        if self.unread_remark_position is not None:
            if_read = self._qualifiers.meaning_of(value, row.cell(self.unread_remark_position))
            if if_read not in (meaning, None):
                self.unread_limits.append(row.number)
            lacks_limit = if_read in ("below", "above") and not self._has_number(row, value)
            if if_read is None or lacks_limit:
                self.can_read_remarks = False
        if meaning is None and is_missing(value):
            self.unknown_remarks.add(remark)
            return UNKNOWN_REMARK
        return NO_READING if meaning == "missing" else None

    def _has_number(self, row: Row, value: str) -> bool:
        """Whether a row has a reading, or a limit to stand for one."""
        is_given = isinstance(getattr(self.form, "detection_limit", None), str)
        return is_given or not is_missing(value) or looks_numeric(row.cell(self.documented.limit))

    def _is_key(self, key: str, value: str) -> bool:
        if self.key_names:
            # A number beside an unknown name is data, so that the name is reported.
            is_unknown_name = key and looks_numeric(value) and not names_a_statistic(key)
            usable = bool(find_name(key, self.key_names) or is_unknown_name)
        else:
            usable = self._is_like_key(key)
        if not usable or key in self.codes:
            return False
        return not _is_usgs_width_row(key, value)


def _is_usgs_width_row(key: str, value: str) -> bool:
    """Whether this is the row such as '20d 14n' that a USGS table has below its header."""
    # The first test spares nearly every row the slower second.
    return key[-1] in "ds" and bool(re.fullmatch(r"\d+[ds] \d+[ns]", f"{key} {value}"))
