"""Times, limits, code pages and calibrations as loggers and laboratories write them."""

import io
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.tables import CLOCK, read, read_test
from wetfate.core.errors import InputError
from wetfate.readers.units.conversion import size_of

START = datetime(2024, 6, 23, 11, 58)
# Each gives the cells of a time, and any further keys.
TIMES = {
    "iso": (lambda x: [f"{x}"], ""),
    "european": (lambda x: [f"{x:%d.%m.%Y %H:%M:%S}"], ""),
    "american": (lambda x: [f"{x:%m/%d/%y %I:%M:%S %p}"], ""),
    "named month": (lambda x: [f"{x:%d-%b-%Y %H:%M:%S}"], ""),
    "apart": (lambda x: [f"{x:%Y/%m/%d}", f"{x:%I:%M:%S %p}"], ", clock: h"),
    "serial": (lambda x: [f"{(x - datetime(1899, 12, 30)) / timedelta(1):.6f}"], ""),
    "serial apart": (
        lambda x: [
            f"{(x - datetime(1899, 12, 30)).days}",
            f"{(x - datetime(1899, 12, 30)).seconds / 86400:.6f}",
        ],
        ", clock: h",
    ),
}


@given(
    values=st.lists(st.integers(1, 9_000_000).map(lambda x: x / 100), min_size=4, max_size=12),
    times=st.sampled_from(sorted(TIMES)),
    marks=st.sampled_from([",.,", ";,.", "\t.,", "\t, ", ";.'", "xlsx"]),
    above=st.lists(st.sampled_from([["Plot Title: 7"], [], ["Serial", "20089046"]]), max_size=3),
    units=st.booleans(),
    names=st.sampled_from([str, str.upper, " {} ".format]),
    random=st.randoms(),
)
def test_a_table_reads_the_same_however_it_is_saved(
    values, times, marks, above, units, names, random
):
    write, keys = TIMES[times]
    rows = [[*write(START + timedelta(seconds=47 * i)), x] for i, x in enumerate(values)]
    rows += [[], ["pump restarted"]]
    random.shuffle(rows)
    header = [names(x) for x in ("t", *["h"] * bool(keys), "conc")]
    rows = [*above, header, *[[*[""] * (len(header) - 1), "kg/m3"]] * units, *rows]
    if marks == "xlsx":
        book, file = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(file)
        content = file.getvalue()
    else:
        delimiter, decimal, thousands = marks

        def cell(x):
            if isinstance(x, float):
                return '"' + f"{x:,.2f}".translate({ord(","): thousands, ord("."): decimal}) + '"'
            return x.replace(".", decimal) if "serial" in times else x

        content = "\n".join(delimiter.join(map(cell, row)) for row in rows)
    time, value, _ = read(content, f"{{column: t{keys}}}", "conc", start=START)
    assert (time, value) == ([47 * i for i in range(len(values))], values)


@pytest.mark.parametrize(
    ("name", "page"), [("stężenie", "cp1250"), ("концентрация", "cp1251"), ("濃度", "cp932")]
)
def test_a_name_in_another_code_page_is_found(name, page):
    assert read(f"t,{name}\n0,1\n1,2\n".encode(page), column=name)[1] == [1, 2]


def test_a_header_one_field_short_leaves_out_the_row_names():
    assert read('"t","c µ"\n"1",0,1.5\n"2",1,2.5\n') == ([0, 1], [1.5, 2.5], "")
    with pytest.raises(InputError, match="has 3 cells"):
        read("t,c µ\n1,0,5\n2,1,5\n")  # decimal commas, more likely


def test_the_repeated_hour_is_settled_by_the_order_of_the_rows():
    clocks = ["00:40", "01:10", "01:40", "01:10", "01:40", "02:10"]
    text = "t,c µ\n" + "".join(f"2021-11-07 {x},1\n" for x in clocks)
    assert read(text, CLOCK, start="2021-11-07 00:40", top="timezone: America/Chicago")[0] == [
        1800 * i for i in range(6)
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252"])
def test_a_loggers_own_offset_is_used(encoding):
    text = '"Plot Title: 1"\n"#","Date Time, GMT-07:00","Temp, °F"\n'
    text += "1,07/22/16 11:59:00 AM,3\n2,07/22/16 12:01:00 PM,4\n"
    found = read(
        text.encode(encoding),
        "{column: 'Date Time, GMT-07:00'}",
        "'Temp, °F'",
        start="2016-07-22 12:59",
        top="timezone: America/Denver",
    )
    assert found == ([0, 120], [3, 4], "")


def test_stamps_without_seconds_are_rebuilt():
    rows = [f"{START + timedelta(seconds=20 + 10 * i):%Y-%m-%d %H:%M},{i},{i}\n" for i in range(20)]
    expected = ([20 + 10 * i for i in range(20)], list(range(20)))
    text = "t,c µ,n\n" + "".join(rows)
    assert read(text, CLOCK, start=START) == (*expected, "")
    assert any("every 10 s" in note.text for note in read_test(text, CLOCK, start=START).notes)
    shuffled = "t,c µ,n\n" + "".join(rows[1::2] + rows[::2])
    assert read(shuffled, "{column: t, counter: n}", start=START) == (*expected, "")
    assert "add time.counter" in read(shuffled, CLOCK, start=START)[2]


def test_five_cells_keep_five_meanings():
    test = read_test("t,c µ\n0,<0.05\n1,ND\n2,>100\n3,0\n4,\n", more="detection_limit: 20 mg/L,")
    assert test.curves[0].readings.value == pytest.approx([0.05, 0.02, 100, 0])
    assert test.curves[0].censoring.value.tolist() == [-1, -1, 1, 0]
    assert "as there is no reading: row 6" in test.notes[0].text


def test_a_remark_and_a_limit_may_have_columns_of_their_own():
    text = "t,c µ,flag,limit\n0,,Not Detected,0.3\n1,0.2,<,\n2,7,E,0.3\n"
    (curve,) = read_test(
        text, more="remark: {column: flag}, detection_limit: {column: limit},"
    ).curves
    assert (curve.readings.value.tolist(), curve.censoring.value.tolist()) == (
        [0.3, 0.2, 7],
        [-1, -1, 0],
    )


def test_conductivity_is_compensated_and_then_calibrated():
    calibration = (
        "calibration: {slope: 0.5 (mg/L)/(uS/cm), intercept: -10 mg/L, temperature: {column: F, "
        "unit: degF}},"
    )
    found = read("t,c µ,F\n0,100,77\n1,80,59\n", more=calibration, unit="µS/cm")[1]
    assert found == pytest.approx([0.04, 0.04])


def test_a_heading_that_gives_another_unit_is_warned_of():
    assert (
        "says µg/l, but it is read as mg/L"
        in read("t,Br (µg/l)\n0,1\n1,2\n", column=2, unit="mg/L")[2]
    )


def test_every_row_set_aside_is_listed():
    notes = read_test("t,c µ\n" + "".join(f"{i},{'' if i % 2 else 1}\n" for i in range(100))).notes
    assert ", ".join(map(str, range(3, 102, 2))) + ", 50 in all" in notes[0].text


@pytest.mark.parametrize(
    ("unit", "si", "size"),
    [
        ("ppb", "kg/m^3", 1e-6),
        ("µg/l", "kg/m^3", 1e-6),
        ("m3/d", "m^3/s", 1 / 86400),
        ("cfs", "m^3/s", 0.3048**3),
        ("MGD", "m^3/s", 3785.411784 / 86400),
        ("L/s", "m^3/s", 1e-3),
        ("uS/cm", "S/m", 1e-4),
    ],
)
def test_units_as_people_type_them(unit, si, size):
    assert np.isclose(size_of(unit, si), size, rtol=1e-9, atol=0)
