"""What people and loggers do in a sheet: merged cells, totals, second headers, 12-hour clocks."""

import io
import struct
from datetime import datetime, timedelta

import openpyxl
import pytest

from support.samples import KINDS, causes, column_of, read_samples
from support.tables import CLOCK, read, read_test
from wetfate.core.errors import InputError
from wetfate.core.record_changes import with_changes
from wetfate.readers.tables import workbooks


def workbook(rows, edit=lambda sheet: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(file)
    return file.getvalue()


def old_workbook(rows, merged):
    """The records of an Excel 97 workbook with one sheet. Ranges count from 0, inclusive."""

    def record(code, layout="", *values):
        return struct.pack(f"<HH{layout}", code, struct.calcsize(f"<{layout}"), *values)

    def start(kind):
        return record(0x809, "4H8x", 0x600, kind, 3515, 1996)

    def book(sheet_offset):
        font = record(0x31, "14xBxc", 1, b"A")
        style = record(0xE0, "HHH14x", 0, 0, 0xFFF5)
        title = record(0x85, "I2xBxc", sheet_offset, 1, b"s")
        return start(0x5) + font + style + title + record(0xA)

    sheet = start(0x10)
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            if isinstance(cell, str):
                text = cell.encode("latin-1")
                sheet += record(0x204, f"4Hx{len(text)}s", number, place, 0, len(text), text)
            elif cell is not None:
                sheet += record(0x203, "3Hd", number, place, 0, cell)
    for bounds in merged:
        sheet += record(0xE5, "5H", 1, *bounds)
    return book(len(book(0))) + sheet + record(0xA)


def alternative(test):
    """The times and values under the one alternative of the one suspicion."""
    (suspicion,) = test.suspicions
    (changes,) = suspicion.alternatives.values()
    readings = with_changes(test, changes).curves[0].readings
    return readings.time.tolist(), readings.value.tolist()


def test_a_merged_label_holds_for_its_rows_and_a_merged_reading_counts_once():
    def merge(sheet):
        sheet.merge_cells("A2:A4")
        sheet.merge_cells("C3:C4")

    rows = [["site", "t", "c µ"], ["in", 0, 1], [None, 1, 2], [None, 2], ["out", 0, 9]]
    assert read(workbook(rows, merge), more="where: {site: in},") == ([0, 1], [1, 2], "")


def test_merged_cells_of_an_old_workbook(monkeypatch):
    rows = [["site", "t", "c µ"], ["in", 0, 1], [None, 1, 2], [None, 2], [None, 3, 4], [None, 4, 9]]
    records = old_workbook(rows, merged=[(1, 4, 0, 0), (2, 3, 2, 2)])
    # xlrd also reads the records without the compound file around them.
    monkeypatch.setattr(workbooks, "_XLS_SIGNATURE", records[:4])
    times, values, _ = read(records, more="where: {site: in},")
    assert (times, values) == ([0, 1, 3], [1, 2, 4])


@pytest.mark.parametrize(
    ("number_format", "side"),
    [('"<"0.00', -1), (r"\>0.0", 1), ('[<0.5]"<"0.0;0.0', -1), ('[<0.1]"<0.1";0.0', 0)],
)
def test_a_sign_in_a_number_format_is_read(number_format, side):
    def show(sheet):
        sheet["B3"].number_format = number_format

    (curve,) = read_test(workbook([["t", "c µ"], [0, 0.3], [1, 0.4]], show)).curves
    censoring = curve.censoring.value[1] if curve.censoring else 0
    assert (curve.readings.value[1], censoring) == (0.4, side)


def test_hidden_rows_are_used_and_weighed():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    test = read_test(workbook([["t", "c µ"], [0, 1], [1, 50], [2, 3]], hide))
    assert test.curves[0].readings.value.tolist() == [1, 50, 3]
    assert alternative(test) == ([0, 2], [1, 3])


def test_half_converted_dates_are_named():
    rows = [["t", "c µ"], [datetime(2024, 12, 6), 1], ["13/06/2024", 2]]
    for time in (CLOCK, "{column: t, format: '%d/%m/%Y'}"):
        with pytest.raises(InputError, match="swaps day and month"):
            read(workbook(rows), time, start="2024-06-12")


def test_a_whole_stamp_under_both_date_and_time():
    stamps = [datetime(2024, 6, 13, 9, minute) for minute in (0, 5)]
    book = workbook([["d", "h", "c µ"], *([stamp, stamp, 1] for stamp in stamps)])
    assert read(book, "{column: d, clock: h}", start=stamps[0])[0] == [0, 300]


def test_columns_by_their_letters():
    assert read("time,x,dye\n0,7,1\n1,7,2\n", "{column: A, unit: s}", "C") == ([0, 1], [1, 2], "")
    with pytest.raises(InputError, match="has no column"):  # it may mean the second
        read("t,C dye,x\n0,1,7\n1,2,7\n", "{column: A, unit: s}", "C")


def test_a_header_that_starts_with_a_hash_keeps_its_quotes():
    text = '# a 5" pipe,"open\n#,"t, s","Low, kg/m3","Full, kg/m3"\n1,0,1,7\n2,1,2,7\n'
    assert read(text, column="Low") == ([0, 1], [1, 2], "")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("column", ["c", 2])
def test_each_export_is_read_by_its_own_header(kind, column):
    values, _, record = read_samples("x,c,d\n1,1,9\n2,2,9\nd,X,n,c\n9,3,0,3\n", kind, column)
    assert (values, causes(record)) == (pytest.approx([1, 2, 3]), set())


def test_readings_under_another_name_in_a_second_header_are_weighed():
    assert alternative(read_test("t,c µ\n0,1\n1,2\nt,other\n2,30\n")) == ([0, 1], [1, 2])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "last", ["Total,15,16", "Mean,3,3.2\nMax,5,6", ",15,16", "Total,,16", ",,16", "Sum,all,16"]
)
def test_rows_of_statistics_are_no_samples(kind, last):
    table = f"id,x,c\na,1,6\nb,2,4\nc,3,3\nd,4,2\ne,5,1\n{last}\n"
    values, _, record = read_samples(table, kind)
    assert (values, causes(record)) == (pytest.approx([6, 4, 3, 2, 1]), set())


def test_a_label_like_a_statistic_is_not_enough():
    assert len(read_samples(column_of("1,Total", "1,Total", "2,Total", header="x,c,n"))[0]) == 3
    values, _, record = read_samples(column_of("1,a", "2,b", "9,Total", header="x,c,n"))
    assert (len(values), causes(record)) == (3, {"excluded_rows"})


def test_slices_stand_at_their_middles():
    *_, record = read_samples("x,c\n0-1,3\n1 – 2,2\n2 to 5,1\n7,1\n", "sediment")
    assert record.measurements[0].samples.x == pytest.approx([0.005, 0.015, 0.035, 0.07])


def test_readings_whose_date_is_written_only_once_are_weighed():
    text = "d,h,c µ\n2024-06-13,09:00,1\n,09:10,5\n2024-06-13,09:20,2\n"
    test = read_test(text, "{column: d, clock: h}", start="2024-06-13 09:00")
    assert alternative(test) == ([0, 600, 1200], [1, 5, 2])


@pytest.mark.parametrize(
    ("first", "minutes", "count"),
    [("11:20", 5, 40), ("12:30", 10, 9), ("09:00", 90, 6), ("15:00", 30, 100)],
)
def test_a_twelve_hour_clock_runs_on(first, minutes, count):
    start = datetime.fromisoformat(f"2024-06-13 {first}")
    rows = "".join(f"{start + timedelta(minutes=minutes * i):%F %I:%M},1\n" for i in range(count))
    seconds = [60 * minutes * i for i in range(count)]
    assert read(f"t,c µ\n{rows}", CLOCK, start=start)[0] == seconds


@pytest.mark.parametrize("hours", [(9, 10, 11, 9, 10, 11), (10, 11, 1, 11), (11, 10, 9)])
def test_other_steps_back_are_no_afternoon(hours):
    rows = "".join(f"2024-06-13 {hour}:00,1\n" for hour in hours)
    assert max(read(f"t,c µ\n{rows}", CLOCK, start="2024-06-13 00:00")[0]) == 11 * 3600


@pytest.mark.parametrize(
    ("heading", "is_compensated", "doubts"),
    [("EC @25C", False, set()), ("SpCond", True, {"unit_conflict"}), ("EC", True, set())],
)
def test_conductivity_is_not_compensated_twice_in_silence(heading, is_compensated, doubts):
    more = "calibration: {temperature: {column: w, unit: degC}},"
    test = read_test(f"t,{heading},w\n0,1,5\n1,1,5\n", column=2, more=more, unit="S/m")
    assert (test.curves[0].readings.value[0] > 1, causes(test)) == (is_compensated, doubts)
