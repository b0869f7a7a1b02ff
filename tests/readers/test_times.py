"""Time zones, changes of the clocks, spans, durations and rows without times."""

import io
from datetime import UTC, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.tables import CLOCK, all_notes, read, read_test
from wetfate.core.errors import InputError
from wetfate.kinds.tracer.read.dataset import read_tracer_test
from wetfate.readers.time.zone_names import ABBREVIATIONS

CHICAGO = "timezone: America/Chicago"
BY_POSITION = {"time": "{column: 1}", "column": 2}


def table(stamps, header="t,c µ"):
    return f"{header}\n" + "".join(f"{stamp},1\n" for stamp in stamps)


def outcome(*arguments, **settings):
    """The times, and the causes of any doubts."""
    test = read_test(*arguments, **settings)
    return test.curves[0].readings.time.tolist(), [x.cause for x in all_notes(test) if x.cause]


def local_stamps(start, region, count, step):
    first = start.replace(tzinfo=ZoneInfo(region)).astimezone(UTC)
    return [(first + i * step).astimezone(ZoneInfo(region)) for i in range(count)]


# Each gives the text above the rows, a row from its time, and any further keys of `time`.
STATEMENTS = {
    "heading": ("Time (UTC),c", lambda x: f"{x.astimezone(UTC):%F %T},1", ""),
    "snake": ("DateTime_UTC,c", lambda x: f"{x.astimezone(UTC):%F %T},1", ""),
    "camel": ("DateTimeUTC,c", lambda x: f"{x.astimezone(UTC):%F %T},1", ""),
    "comma": ('"Date Time, GMT",c', lambda x: f"{x.astimezone(UTC):%d %b %Y %T},1", ""),
    "title": ("Times are UTC+05:30\nt,c", lambda x: f"{shifted(x, 5.5):%F %T},1", ""),
    "setting": ("UTC offset,-3\nt,c", lambda x: f"{shifted(x, -3):%F %T},1", ""),
    "region": ("Time zone: Asia/Tokyo\nt,c", lambda x: f"{shifted(x, 9):%F %T},1", ""),
    "unit row": ("t,c\nGMT-07:00,kg/m3", lambda x: f"{shifted(x, -7):%F %T},1", ""),
    "clock": ("d,c,Time (GMT+2)", lambda x: f"{shifted(x, 2):%F,1,%T}", ", clock: 3"),
    "tz_cd": ("t,c,tz_cd", lambda x: f"{x:%F %T,1,%Z}", ""),
    "offsets": ("t,c,UTCOffset", lambda x: f"{x:%F %T},1,{x.utcoffset() / HOUR:g}", ""),
    "cell": ("t,c", lambda x: f"{x:%F %T %Z},1", ""),
    "%Z": ("t,c", lambda x: f"{x:%a %b %d %T %Z %Y},1", ", format: '%a %b %d %H:%M:%S %Z %Y'"),
    "%Z of UTC": (
        "t,c",
        lambda x: f"{x.astimezone(UTC):%F %T %Z},1",
        ", format: '%Y-%m-%d %H:%M:%S %Z'",
    ),
    "letter Z": (
        "t,c",
        lambda x: f"{x.astimezone(UTC):%FT%TZ},1",
        ", format: '%Y-%m-%dT%H:%M:%SZ'",
    ),
    "unix": ("t,c", lambda x: f"{x.timestamp():.0f},1", ", format: unix"),
    "unix as s": ("t,c", lambda x: f"{x.timestamp():.0f},1", ", unit: s"),
    "unix ms": ("t,c", lambda x: f"{1000 * x.timestamp():.0f},1", ""),
    "given over Z": ("t,c", lambda x: f"{shifted(x, 1):%FT%T}Z,1", ", timezone: UTC+1"),
    "given": ("Time (UTC),c", lambda x: f"{shifted(x, 1):%F %T},1", ", timezone: UTC+1"),
}
HOUR = timedelta(hours=1)


def shifted(stamp, hours):
    return stamp.astimezone(timezone(hours * HOUR))


@given(
    form=st.sampled_from(sorted(STATEMENTS)),
    region=st.sampled_from(["America/Chicago", "Europe/Berlin", "Australia/Sydney"]),
    day=st.sampled_from(["03-09", "03-30", "04-06", "06-13", "10-05", "10-26", "11-02"]),
    minutes=st.integers(5, 200),
)
def test_times_read_the_same_wherever_their_zone_is_stated(form, region, day, minutes):
    above, write, keys = STATEMENTS[form]
    start = datetime.fromisoformat(f"2024-{day} 22:00")
    stamps = local_stamps(start, region, 12, timedelta(minutes=minutes))
    text = "\n".join([above, *map(write, stamps)])
    found = outcome(text, f"{{column: 1{keys}}}", 2, start=start, top=f"timezone: {region}")
    assert found == ([60 * minutes * i for i in range(12)], [])


@pytest.mark.parametrize("form", sorted(STATEMENTS))
@pytest.mark.parametrize("column", [2, "c"])
def test_each_statement_of_a_zone_over_a_change_of_the_clocks(form, column):
    above, write, keys = STATEMENTS[form]
    start = datetime(2024, 11, 2, 22)
    text = "\n".join([above, *map(write, local_stamps(start, "America/Chicago", 12, HOUR / 2))])
    found = outcome(text, f"{{column: 1{keys}}}", column, start=start, top=CHICAGO)
    assert found == ([1800 * i for i in range(12)], [])


@pytest.mark.parametrize("label", sorted(set(ABBREVIATIONS) - {"BRT", "SGT", "MEZ", "MESZ"}))
def test_an_abbreviation_has_the_offset_of_the_time_zone_database(label):
    meaning = ABBREVIATIONS[label][0]
    seasons = [datetime(2024, month, 15, tzinfo=ZoneInfo(meaning.region)) for month in (1, 7)]
    assert {x.tzname(): x.utcoffset() / HOUR for x in seasons}[label] == meaning.hours


@pytest.mark.parametrize("form", ["tz_cd", "cell", "offsets"])
def test_zones_row_by_row_need_no_timezone(form):
    above, write, _ = STATEMENTS[form]
    start = datetime(2024, 3, 9, 22)
    text = "\n".join([above, *map(write, local_stamps(start, "America/Chicago", 9, HOUR))])
    assert outcome(text, start=start, **BY_POSITION) == ([3600 * i for i in range(9)], [])


JUNE = ["2024-06-13 09:00", "2024-06-13 10:00"]


@pytest.mark.parametrize(
    ("above", "top", "first", "causes"),
    [
        ("Time (GMT+00:00),c", "", 0, ["unsure_time_zone"]),
        ("Time (UTC),c", "timezone: UTC", 0, []),
        ("Time (GMT-05:00),c", "", 0, []),
        ("Time (CST),c", CHICAGO, 3600, ["unsure_time_zone"]),
        ("Time (CDT),c", CHICAGO, 0, []),
        ("Logger time: UTC\nStation time: UTC+02:00\nt,c", CHICAGO, 0, ["unsure_time_zone"]),
        ("Time (LST),c", CHICAGO, 3600, []),
        ("Time (CST),c", "timezone: America/Denver", 0, []),
        ("Time (CST),c", "timezone: Asia/Tokyo", 3600, []),
        ("Date-Time (CST/CDT),c", CHICAGO, 0, []),
        ("Date-Time (CDT/CST),c", "", 0, []),
        ("Date-Time (EST/EDT),c", CHICAGO, -3600, []),
        ("Time (GMT/BST),c", "timezone: Europe/London", 0, []),
        ("Time (CET/CEST),c", "timezone: Europe/Berlin", 0, []),
        ("Times are CST/CDT\nt,c", CHICAGO, 0, []),
        ("Time (UTC or PST),c", CHICAGO, 0, ["unsure_time_zone"]),
        *((f"Time_{word},c", CHICAGO, 0, []) for word in ("West", "WEST", "wet", "Cat")),
        ("Time (WEST),c", "timezone: Europe/Athens", 7200, []),
        ("time_est,c", "timezone: Europe/Berlin", 0, ["unsure_time_zone"]),
        ("time_est,c", "timezone: UTC-05:00", 0, []),
        ("Time (est.),c", CHICAGO, 0, []),
        ("Time series at WEST weir\nt,c", CHICAGO, 0, []),
        ("# retrieved: 2024-07-01 10:15:00 EDT (server time)\nt,c", CHICAGO, 0, []),
        ("Time zone: (UTC-06:00) Central Time (US & Canada)\nt,c", CHICAGO, 0, []),
        ("Clock offset: -3 s\nt,c", CHICAGO, 0, []),
        ("Time Offset = -06:00:00\nt,c", CHICAGO, 3600, []),
        ("Logger clock: UTC\nLocal time,c", CHICAGO, 0, []),
    ],
)
def test_what_a_heading_or_a_title_settles(above, top, first, causes):
    found = outcome(table(JUNE, above), start=JUNE[0], top=top, **BY_POSITION)
    assert found == ([first, first + 3600], causes)


def test_files_in_two_zones_are_brought_together_and_doubted(tmp_path):
    (tmp_path / "a").write_text(table(JUNE, "Time (GMT-05:00),c"))
    (tmp_path / "b").write_text(table(JUNE, "Time (GMT-06:00),c"))
    curve = "tracer: x, time: {column: 1}, concentration: {column: c, unit: mg/L}"
    (tmp_path / "dataset.yaml").write_text(
        f"version: 1\nkind: tracer\ninjection: {{time: {JUNE[0]}}}\ncurves:\n"
        f"- {{file: a, station: a, {curve}}}\n- {{file: b, station: b, {curve}}}\n"
    )
    test = read_tracer_test(tmp_path / "dataset.yaml", tmp_path)
    assert [x.readings.time[0] for x in test.curves] == [0, 3600]
    assert [(x.subject, x.cause) for x in all_notes(test) if x.cause] == [("b", "unsure_time_zone")]


@pytest.mark.parametrize("order", [list, sorted, lambda rows: rows[::-1]])
@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize(
    ("region", "evening"),
    [
        ("Europe/London", "2024-03-30"),
        ("America/Denver", "2023-11-04"),
        ("Pacific/Auckland", "2024-09-28"),
    ],
)
def test_a_change_of_the_clocks_asks_for_a_timezone(region, evening, minutes, order):
    start = datetime.fromisoformat(f"{evening} 20:00")
    stamps = [f"{x:%F %R}" for x in local_stamps(start, region, 40, timedelta(minutes=minutes))]
    (doubt,) = [
        x for x in all_notes(read_test(table(order(stamps)), CLOCK, start=start)) if x.cause
    ]
    assert (doubt.cause, "'timezone'" in doubt.text) == ("clock_change", True)


def test_an_hour_missing_on_another_night_is_no_change_of_the_clocks():
    start = datetime(2024, 3, 23, 20)
    stamps = [start + i * HOUR / 4 for i in range(40) if not 24 <= i < 28]
    assert outcome(table(stamps), CLOCK, start=start)[1] == []


@pytest.mark.parametrize(
    ("stamps", "keys"),
    [
        (["2024-06-13 09.48", "2024-06-13 10.00"], "format: '%Y-%m-%d %H.%M'"),
        (["2024-13-06 09:48", "2024-13-06 10:00"], "format: '%Y-%d-%m %H:%M'"),
        (["2024-06-13 09:48:00", "2024-06-13 10:00:00"], "format: '%d/%m/%Y %H:%M'"),
        (["Thu 2024-06-13 09:48", "Thu 2024-06-13 10:00"], "format: '%a %Y-%m-%d %H:%M'"),
        (["Thursday 13 June 2024 09:48", "Thursday 13 June 2024 10:00"], ""),
        (["at 0948 on 240613", "at 1000 on 240613"], "format: 'at %H%M on %y%m%d'"),
        (["2024/06/13-09:48:00", "2024/06/13-10:00:00"], ""),
        (["9:48", "10:00"], "format: '%H:%M'"),
    ],
)
def test_a_format_wins(stamps, keys):
    assert read(table(stamps), f"{{column: t, {keys}}}", start=JUNE[0])[0] == [2880, 3600]


def test_a_format_reaches_the_column_of_clocks():
    keys = "{column: d, clock: h, format: '%d.%m.%Y %H.%M'}"
    text = table(["13.06.2024,09.48", "13.06.2024,10.00"], "d,h,c µ")
    assert read(text, keys, start=JUNE[0])[0] == [2880, 3600]


def test_times_of_day_pass_midnight():
    keys = "{column: t, format: '%H:%M'}"
    assert read(table(["23:30", "00:30"]), keys, start="2024-06-13 23:00")[0] == [1800, 5400]


def test_times_of_day_that_may_start_the_evening_before_are_weighed():
    keys = "{column: t, format: '%H:%M'}"
    assert outcome(table(["20:00", "08:00", "10:00"]), keys, start=JUNE[0])[1] == ["clock_change"]
    assert outcome(table(["09:10", "20:00", "08:00"]), keys, start=JUNE[0])[1] == []


@pytest.mark.parametrize(
    ("heading", "start"), [("Date (MM/DD/YYYY)", "2024-05-07"), ("dd/mm/yyyy", "2024-07-05")]
)
def test_a_heading_settles_the_order_of_day_and_month(heading, start):
    text = table(["05/07/2024 00:00", "05/07/2024 01:00"], f"{heading},c")
    assert read(text, start=start, **BY_POSITION)[0] == [0, 3600]


@pytest.mark.parametrize(
    "start",
    [
        "2024/06/13 09:00",
        "13 Jun 2024 09:00",
        "June 13, 2024 9:00 AM",
        "13.06.2024 09:00",
        "Thu 2024-06-13 09:00",
        "2024-06-13 09:00 CDT",
        "2024-06-13 09:00-05:00",
        "2024-06-13T07:00-07:00",
        "2024-06-13 14:00 UTC",
    ],
)
def test_a_time_as_people_type_it(start):
    assert outcome(table(JUNE), CLOCK, start=start, top=CHICAGO) == ([0, 3600], [])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"start": "2024-06-13 09:00-09:30", "top": CHICAGO}, "span of time.*'duration'"),
        ({"start": "2024-06-13 09:00-10:00", "top": CHICAGO}, "span of time"),
        ({"start": "2024-06-13 09:00-09:30"}, "span of time"),
        ({"start": "2024-06-13T09:00-09:30"}, "span of time"),
        ({"start": "2024-06-13 0900-0930"}, "span of time"),
        ({"start": "2024-06-13 09:00 - 09:30"}, "span of time"),
        ({"start": "2024-06-13 09.48"}, "as in 2024-06-03 09:15"),
        ({"start": "03/04/2024 09:00"}, "either way round"),
        ({"start": JUNE[0], "top": "timezone: CST"}, "America/Chicago.*UTC-06:00"),
        *(({"top": f"timezone: {name}"}, "abbreviation") for name in ("EST", "MST", "CET")),
        ({"start": JUNE[0], "top": "timezone: chicago"}, "Did you mean 'America/Chicago'"),
    ],
)
def test_a_typed_time_is_never_taken_for_something_else(settings, message):
    with pytest.raises(InputError, match=message):
        read(table(JUNE), CLOCK, **settings)


@pytest.mark.parametrize(
    ("text", "top", "message"),
    [
        (table(["2024-06-13 09.48", "2024-06-13 10.00"]), "", "%H.%M"),
        (table(["2024-06-13 09:00-09:30", "2024-06-13 09:30-10:00"]), CHICAGO, "row 2.*span"),
        (table(["2024-06-13 08:00-09:00", "2024-06-13 09:00-10:00"]), CHICAGO, "row 2.*span"),
        (table(["09:15:00", "09:20:00"]), "", "no date.*unit: h.*%H:%M:%S"),
        (table(["2024061309", "2024061310"]), "", "Add its format"),
        (table(["1718269200", "1718269260"]), "", "Add 'timezone'"),
        (table(JUNE, "t (CST),c"), "timezone: UTC", "CST may mean.*time.timezone"),
        (f"t,c,tz\n{JUNE[0]},1,CDT\n{JUNE[1]},1,XYZ\n", "", "row 3, column 'tz'"),
    ],
)
def test_a_column_is_never_taken_for_something_else(text, top, message):
    with pytest.raises(InputError, match=message):
        read(text, start=JUNE[0], top=top, **BY_POSITION)


@pytest.mark.parametrize("keys", ["", "unit: d", "unit: h", "unit: s"])
@pytest.mark.parametrize("cell_format", ["[h]:mm:ss", "h:mm:ss"])
def test_a_workbooks_durations(keys, cell_format):
    book = openpyxl.Workbook()
    book.active.append(["t", "c µ"])
    hours = [0, 6.5, 24, 50.25, 1700]
    for row, elapsed in enumerate(hours, 2):
        book.active.append([elapsed / 24, 1])
        book.active.cell(row, 1).number_format = cell_format
    file = io.BytesIO()
    book.save(file)
    assert read(file.getvalue(), f"{{column: t, {keys}}}")[0] == [3600 * x for x in hours]


@pytest.mark.parametrize(
    ("cells", "unit", "seconds"),
    [
        (["0:30", "26:15"], "h", [1800, 94500]),
        (["0:30", "26:15.5"], "min", [30, 1575.5]),
        (["-0:00:10", "1 days 00:00:01"], "s", [-10, 86401]),
        ([time(0, 5), time(1, 5)], "d", [300, 3900]),
    ],
)
def test_a_stopwatchs_times(cells, unit, seconds):
    assert read(table(cells), f"{{column: t, unit: {unit}}}")[0] == seconds


@pytest.mark.parametrize(
    ("text", "keys", "more", "seconds"),
    [
        ("1.5\n2.5\n3.5\n", "", "", [0, 2, 4]),
        ("EC\n1,5\n2,5\n3,5\n", "", "decimal: ',',", [0, 2, 4]),
        ("1.5\nNA\n2.5\n\n3.5\n", "", "", [0, 4, 8]),
        ("EC\nNA\n-1\n1.5\n2.5\n3.5\n", "", "missing: -1,", [4, 6, 8]),
        ("1.5\npump moved here\n2.5\n3.5\n", "", "", [0, 2, 4]),
        ("1.5\n\n2.5\n\n3.5\n", "", "", [0, 2, 4]),
        ("1.5\n<2.5\n3.5\n", ", start: 1 min", "", [60, 62, 64]),
        ("1.5,7\n2.5,8\n3.5,11\n", ", counter: 2", "", [0, 2, 8]),
    ],
)
def test_rows_at_a_fixed_interval(text, keys, more, seconds):
    assert read(text, f"{{interval: 2 s{keys}}}", 1, more)[:2] == (seconds, [1.5, 2.5, 3.5])


@pytest.mark.parametrize(
    ("text", "keys", "seconds", "is_suspected"),
    [
        ("t,c\n0,1\n10,2\n20,3\n", "", [0, 10, 20], True),
        ("t,c\n0,1\n10,2\n20,3\n", ", start: 2024-06-03 09:14", [-60, -50, -40], False),
        ("t,c\n5,1\n15,2\n25,3\n", ", start: 2024-06-03 09:16", [60, 70, 80], False),
        ("t,c\n0,1\n10,2\n40,3\n", "", [0, 10, 40], False),
        ("t,c\n60,1\n70,2\n80,3\n", "", [60, 70, 80], False),
        ("since injection,c\n0,1\n10,2\n20,3\n", "", [0, 10, 20], False),
    ],
)
def test_elapsed_times_may_be_a_loggers_own(text, keys, seconds, is_suspected):
    found, _, warnings = read(text, f"{{column: 1, unit: s{keys}}}", "c", start="2024-06-03 09:15")
    assert found == seconds
    assert bool(warnings) == is_suspected


def test_one_column_with_commas_is_not_cut_in_two():
    with pytest.raises(InputError, match="one number or two"):
        read("1,5\n2,5\n3,5\n", "{interval: 2 s}", 1)
