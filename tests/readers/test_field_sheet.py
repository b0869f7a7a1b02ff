"""The cells of a field sheet, as the values of each row's description."""

from datetime import date, time

import openpyxl
import pytest

from support.field_sheets import DESCRIPTION
from wetfate.core.errors import InputError
from wetfate.kinds.tracer.read.other_injections import with_other_injections
from wetfate.readers.description.raw import raw_description
from wetfate.readers.description.yaml_file import parse_yaml
from wetfate.readers.field_sheet.read import read_field_sheet

HEADER = "Test,Logger,Date,Start,Salt (g)\n"


def read(folder, sheet, description=DESCRIPTION):
    if sheet:
        (folder / "sheet.csv").write_text(sheet, encoding="utf-8")
    (folder / "dataset.yaml").write_text(description, encoding="utf-8")
    return read_field_sheet(raw_description(folder / "dataset.yaml"), with_other_injections).tests


def injection(test):
    assert not test.fault
    return test.description.content["injection"]


@pytest.mark.parametrize(
    "sheet",
    [
        HEADER + "a,f,2024-06-03,9:15,1200.5\nb,g,2024-06-20,10:00,900",
        HEADER + 'a,f,6/3/2024,9:15 AM,"1,200.5"\nb,g,6/20/2024,10:00 AM,900',
        HEADER.upper() + "a,f,2024-06-03,9:15,1200.5\nb,g,2024-06-20,10:00,900",
        HEADER.replace("(g)", "\uff08g\uff09") + "a,f,2024-06-03,9:15,1200.5\nb,g,,,",
        HEADER + "a,f,2024-06-03,9:15,\uff11\uff12\uff10\uff10\uff0e\uff15\nb,g,,,",
        HEADER + "a,f,2024-06-03,9:15,1200.5\nMax,g,2024-06-20,10:00,900\nTotal,,,,2100.5",
        HEADER + "a,f,45446,0.385416667,1200.5\nb,g,45463,0.5,900",
        HEADER + "a,f,2024-06-03,915,1200.5 g\nb,g,2024-06-20,1000,0.9 kg",
        HEADER.replace(",", ";") + "a;f;03.06.2024;09:15;1.200,5\nb;g;20.06.2024;10:00;900",
        f"Field notes\n\n{HEADER}a,f,2024-06-03,9:15,1200.5\n,,,,\n{HEADER}b,g,2024-06-20,10:00,9",
    ],
)
def test_every_spelling_gives_the_same_values(tmp_path, sheet):
    first, _ = read(tmp_path, sheet)
    assert injection(first) == {"time": "2024-06-03 09:15:00", "mass": {"salt": "1200.5 g"}}


def test_a_workbook_with_a_row_of_units(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Test", "Logger", "Date", "Start", "Salt"])
    book.active.append([None, None, None, None, "kg"])
    book.active.append([7, "f", date(2024, 6, 3), time(9, 15), 1.2])
    book.save(tmp_path / "sheet.xlsx")
    description = DESCRIPTION.replace("sheet.csv", "sheet.xlsx").replace("Salt (g)", "Salt")
    (test,) = read(tmp_path, "", description)
    assert test.name == "7"
    assert injection(test) == {"time": "2024-06-03 09:15:00", "mass": {"salt": "1.2 kg"}}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("b,f,2024-06-31,9:00,1", "not a clock time"),
        ("b,f,2024-06-03,,1", "both a date and a time"),
        ("b,f,3/6/2024,9:00,1", "its day or its month"),
        ("b,f,2024-06-03,9:00,#REF!", "#REF!"),
        ("b,f,2024-06-03,9:00,-9999", "code for no reading"),
        ("b,f,2024-06-03,9:00,1,5", "has 6 cells"),
        *((f"{x},f,2024-06-03,9:00,1", "cannot name a folder") for x in ("../b", "..", "C:b")),
        *((f"{x},f,2024-06-03,9:00,1", "reserved") for x in ("NUL", "Tests.csv", "row-2")),
        (",f,2024-06-03,9:00,1", "no name"),
    ],
)
def test_a_bad_row_costs_only_itself(tmp_path, row, cause):
    sound, bad = read(tmp_path, f"{HEADER}a,f,2024-06-03,8:00,1\n{row}")
    assert injection(sound)["time"] == "2024-06-03 08:00:00"
    assert cause in bad.fault
    assert bad.name in ("b", "row-3")


def test_a_date_in_the_other_order_settles_no_others(tmp_path):
    rows = [f"{n},f,{day},9:00,1" for n, day in enumerate(["13/5/2024", "5/20/2024", "6/3/2024"])]
    assert [bool(x.fault) for x in read(tmp_path, HEADER + "\n".join(rows))] == [False, False, True]


def test_names_that_differ_by_case_are_both_refused(tmp_path):
    tests = read(tmp_path, HEADER + "".join(f"{x},f,2024-06-03,9:00,1\n" for x in "aAb"))
    assert ["rows 2 and 3" in test.fault for test in tests] == [True, True, False]


def test_a_heading_in_another_unit_is_refused(tmp_path):
    description = DESCRIPTION.replace("Salt (g)}", "Salt (g), unit: kg}")
    with pytest.raises(InputError, match="headed in g"):
        read(tmp_path, HEADER + "a,f,2024-06-03,9:00,1", description)


def test_an_empty_cell_leaves_its_key_out(tmp_path):
    (test,) = read(tmp_path, HEADER + "a,f,2024-06-03,9:00,")
    assert injection(test) == {"time": "2024-06-03 09:00:00"}
    assert "injection.mass.salt is left out" in test.description.notes[0].text


@pytest.mark.parametrize("cell", ["{cell: Test}", "[1, 2]", "a: b #2", "!!null x", "*a", "1.10"])
def test_a_cell_stays_text(tmp_path, cell):
    (test,) = read(tmp_path, f'{HEADER}a,"{cell}",2024-06-03,9:00,1')
    assert test.description.content["curves"][0]["file"] == cell
    assert parse_yaml(test.description.text, tmp_path) == test.description.content


def test_a_test_knows_the_others_in_its_file_even_if_they_are_not_run(tmp_path):
    rows = "a,f,2024-06-03,9:00,1\nb,f,2024-06-03,10:00,2\nc,g,2024-06-03,11:00,1"
    a, c = read(tmp_path, HEADER + rows, DESCRIPTION.replace("Test}", "Test, where: {5: 1}}"))
    assert injection(a)["others"] == ["2024-06-03 10:00:00"]
    assert "others" not in injection(c)


def test_rows_out_of_order_keep_their_times(tmp_path):
    times = ["11:30", "12:40", "01:15"]
    rows = [f"{n},f,2024-06-03,{start},1" for n, start in enumerate(times)]
    assert [test.date[11:16] for test in read(tmp_path, HEADER + "\n".join(rows))] == times


def test_a_test_named_like_a_unit_is_no_row_of_units(tmp_path):
    tests = read(tmp_path, HEADER + "g,f,,,\nh,f,2024-06-03,9:00,1")
    assert [test.name for test in tests] == ["g", "h"]
