"""What a draft makes of columns, of several files and of field sheets. Records are synthetic."""

import csv
import io
from datetime import date, datetime, timedelta

import numpy as np
import pytest
import yaml
from scipy.stats import gamma

import wetfate
from support.cases import analyze
from wetfate.core.errors import InputError
from wetfate.kinds.chemograph.read.dataset import read_chemograph
from wetfate.kinds.lakes.read.dataset import read_lakes
from wetfate.kinds.sediment.read.dataset import read_sediment
from wetfate.pipeline.add.dataset import add
from wetfate.pipeline.add.draft import plain
from wetfate.pipeline.add.job import draft_of
from wetfate.pipeline.add.options import Options
from wetfate.pipeline.add.text import as_yaml, in_words

START = datetime(2024, 5, 21, 10)
SLOPE = "0.5 (mg/L)/(uS/cm)"
COLD = 1 + 0.02 * (5 - 25)  # of conductivity at 5 °C, over that at 25 °C
MONTHS = [date(2022, month, 15) for month in range(1, 13)]


def logger(header, row, start=START, slugs=(5,), minutes=30):
    """A record at 5 s of slugs of 500 g in 0.1 m3/s, poured so many minutes after its start."""
    seconds = np.arange(0, 60 * minutes, 5)
    salt = sum(5000 * gamma.pdf(seconds - 60 * slug, 6, scale=30) for slug in slugs)
    specific = 60 + salt / 0.5 + np.random.default_rng(0).normal(0, 0.05, len(seconds))
    rows = [
        row.format(t=start + timedelta(seconds=int(x)), n=n, sc=ec, raw=COLD * ec, T=5 + n / 1e4)
        for n, (x, ec) in enumerate(zip(seconds, specific, strict=True), 1)
    ]
    return "\n".join([header, *rows])


def monthly(header, row):
    rows = (row.format(t=t, n=n, c=10 + n, serial=44576 + 30 * n) for n, t in enumerate(MONTHS))
    return "\n".join([header, *rows])


def written(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content, encoding="utf-8")
    return [folder / name for name in files]


def drafted(folder, files, **options):
    """The draft, once its text is seen to say the same as its data."""
    draft = draft_of(written(folder, files), Options(**options))
    assert yaml.safe_load(as_yaml(draft)) == plain(draft.description)
    return draft


def saved(folder, draft, values):
    """The folder of a draft with some values filled in, by their paths."""
    for path, value in values.items():
        draft = draft.with_value(
            tuple(int(x) if x.isdecimal() else x for x in path.split(".")), value
        )
    folder.mkdir()
    for name, content in (draft.files | {"dataset.yaml": as_yaml(draft)}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time,Cond (µS/cm),Sp Cond (µS/cm),Temp (°C)", "{t},{raw:.1f},{sc:.1f},{T}"),
        ("Time,EC (uS/cm),Temp. comp. EC (uS/cm),Temp (°C)", "{t},{raw:.1f},{sc:.1f},{T}"),
        ('n,Date Time,"Low Range, μS/cm","Temp, °C"', "{n},{t},{raw:.1f},{T}"),
        ("ID;Date/Time;Value;Unit;Value2;Unit2", "1;{t};{sc:.1f};µS/cm;{T};°C"),
        ("Date/Time;Value;Unit;Value2;Unit2", "{t};{T};°C;{sc:.1f};µS/cm"),
    ],
    ids=["sonde", "compensated", "raw", "meter", "temperature first"],
)
def test_a_conductivity_gives_its_discharge(tmp_path, header, row):
    draft = drafted(tmp_path, {"log.csv": logger(header, row)})
    values = {
        "injection.time": "2024-05-21 10:05",
        "injection.mass.salt": "500 g",
        "curves.0.calibration.slope": SLOPE,
    }
    assert {".".join(map(str, path)) for path in draft.blanks} >= values.keys()
    rows = wetfate.summary(wetfate.moments(wetfate.read(saved(tmp_path / "new", draft, values))))
    discharge = rows.set_index(["model", "quantity"])["value"]["moments", "discharge"]
    assert discharge == pytest.approx(0.1, rel=0.01)


def test_a_plain_conductivity_is_not_compensated_unasked(tmp_path):
    draft = drafted(tmp_path, {"a.csv": logger("Time,EC (uS/cm),Temp (°C)", "{t},{sc:.1f},{T}")})
    assert plain(draft.description)["curves"][0]["calibration"] == {"slope": None}
    assert "# temperature:" in as_yaml(draft)


def test_another_column_brings_its_own_unit(tmp_path):
    record = logger("Time,Dye (ppb),Cond (mS/cm),Other", "{t},{sc:.1f},{raw:.1f},{n}")
    draft = drafted(tmp_path, {"a.csv": record})
    path = ("curves", 0, "concentration", "column")
    assert draft.choices[path].others == (("Cond (mS/cm)", "mS/cm"), ("Other", None))
    changed = plain(draft.with_value(path, "Cond (mS/cm)").description)
    assert changed["curves"][0]["concentration"] == {"column": "Cond (mS/cm)", "unit": "mS/cm"}
    assert draft.with_value(path, "Other").blanks[*path[:-1], "unit"].is_needed


def test_columns_that_nothing_tells_apart_are_a_question(tmp_path):
    draft = drafted(tmp_path, {"a.csv": logger("Time,Ch1,Ch2", "{t},{sc:.1f},{raw:.1f}")})
    assert plain(draft.description)["curves"][0]["concentration"]["column"] is None
    assert any("the readings. Choose from 'Ch" in line for line in in_words(draft))


@pytest.mark.parametrize(
    ("header", "row", "time"),
    [
        ("staid,dates,R39632,P39632", "01234567,{t},,{c}", "dates"),
        ("Site No,Date,Year,P39632", "10{n},{t},2022,{c}", "Date"),
        ("Sample,Date,Analysis date,P39632", "{n},{serial},{serial}.5,{c}", "Date"),
        ("Date,Time,Temp,P39632", "{t},11{c},{n},{c}", "Date"),
    ],
    ids=["station", "numbers", "serials", "clock and temperature"],
)
def test_bookkeeping_is_never_the_samples(tmp_path, header, row, time):
    inflow = plain(drafted(tmp_path, {"a.csv": monthly(header, row)}).description)["samples"][
        "inflow"
    ]
    assert (inflow["time"]["column"], inflow["concentration"]["column"]) == (time, "P39632")


@pytest.mark.parametrize(
    ("header", "outflow"),
    [
        (
            ",,,Influent,,Effluent,\nDate,Q (MGD),Temp (F),N (mg/L),TP (mg/L),N (mg/L),TP (mg/L)",
            6,
        ),
        ("Date,Flow (MGD),Temp (F),N (mg/L),N (mg/L),TP (mg/L),TP (mg/L)\n,,,In,Out,In,Out", 5),
    ],
    ids=["above", "below"],
)
def test_a_header_of_two_rows_gives_both_ends(tmp_path, header, outflow):
    draft = drafted(tmp_path, {"a.csv": monthly(header, "{t},0.5,50.{n},{c},1.{n},2.{n},3.{n}")})
    keys = plain(draft.description)
    assert [x["concentration"]["column"] for x in keys["samples"].values()] == [4, outflow]
    assert keys["environment"]["temperature"]["value"] == {"column": "Temp (F)", "unit": "degF"}
    data = read_chemograph(saved(tmp_path / "new", draft, {}) / "dataset.yaml", tmp_path, None)
    assert len(data.outflow.readings.value) == len(MONTHS)


def test_two_stations_are_no_inflow_and_outflow(tmp_path):
    table = monthly("Station,Date,TP (mg/L)", "S1,{t},{c}\nS1 gate,{t},{n}")
    draft = drafted(tmp_path, {"a.csv": table})
    choice = draft.choices["samples", "inflow", "where", "Station"]
    assert (choice.value, [x.value for x in choice.others]) == (None, ["S1", "S1 gate"])
    assert ("samples", "outflow") in draft.blanks
    with pytest.raises(InputError, match="Station"):
        wetfate.read(
            saved(tmp_path / "new", draft, {"period.start": "2022-01-15", "flow.inflow": "1 L/s"})
        )


def test_samples_and_flows_in_three_files(tmp_path):
    files = {
        "outlet.csv": monthly("Date,TN (mg/L),TP (mg/L)", "{t},{n},0.{c}"),
        "inlet.csv": monthly("Date,TP (mg/L)", "{t},{c}"),
        "weir.csv": monthly("Date,Inflow (L/s),Outflow (L/s)", "{t},{c},{c}"),
    }
    draft = drafted(tmp_path, files)
    data = read_chemograph(saved(tmp_path / "new", draft, {}) / "dataset.yaml", tmp_path, None)
    assert data.compound == "TP"
    assert (data.inflow.readings.value[0], data.outflow.readings.value[0]) == pytest.approx(
        (0.01, 1e-4)
    )
    assert plain(draft.description)["flow"]["outflow"]["file"] == "weir.csv"


def test_a_folder_of_stations_is_one_test(tmp_path):
    files = {
        "day/upstream.csv": logger("Time,SpC (uS/cm)", "{t},{sc:.1f}"),
        "day/weir.csv": logger("Time,SpC (uS/cm)", "{t},{sc:.1f}", slugs=[8]),
        "day/notes.txt": "It rained.",
        "day/.hidden.csv": "",
    }
    written(tmp_path, files)
    folder, remarks = add([tmp_path / "day"], tmp_path / "new", None, Options())
    keys = yaml.safe_load((folder / "dataset.yaml").read_text(encoding="utf-8"))
    assert [curve["station"] for curve in keys["curves"]] == ["upstream", "weir"]
    assert keys["model"] == {"inlet_station": "upstream"}
    assert sorted(x.name for x in folder.iterdir()) == ["dataset.yaml", "upstream.csv", "weir.csv"]
    assert sum("Left out: notes.txt" in remark for remark in remarks) == 1


def test_a_lake(tmp_path):
    files = {
        "surveys.csv": monthly("Lake,Date,TP (ug/L)", "Pond,{t},{c}"),
        "outflow.csv": "Date,Flow (m3/s)\n"
        + "".join(f"{date(2022, 1, 1) + timedelta(x)},0.1{x % 3}\n" for x in range(366)),
    }
    draft = drafted(tmp_path, files)
    sizes = {"basins.Pond.area": "1 km^2", "basins.Pond.volume": "3e6 m^3"}
    assert [".".join(x) for x, blank in draft.blanks.items() if blank.is_needed] == list(sizes)
    assert (
        read_lakes(saved(tmp_path / "new", draft, sizes) / "dataset.yaml", tmp_path).compound
        == "TP"
    )


def test_pore_water(tmp_path):
    rows = "".join(f"{x / 10},{200 * (1 - x / 10) ** 2:.1f},{x}\n" for x in range(10))
    draft = drafted(tmp_path, {"core.csv": f"Depth (cm),O2 (uM),NH4+ (uM)\n{rows}"})
    assert [path for path, x in draft.blanks.items() if x.is_needed] == [
        ("inputs", x) for x in ("porosity", "temperature")
    ]
    folder = saved(
        tmp_path / "new", draft, {"inputs.porosity": 0.8, "inputs.temperature": "4 degC"}
    )
    data = read_sediment(folder / "dataset.yaml", tmp_path)
    assert [x.species for x in data.measurements] == ["oxygen", "ammonium"]


def hobo(serial, start, slugs, stamp="{t:%m/%d/%y %I:%M:%S %p}"):
    header = f'n,Date Time,"Low Range, μS/cm (LGR S/N: {serial})","Temp, °C (LGR S/N: {serial})"'
    return logger(header, f"{{n}},{stamp},{{raw:.1f}},{{T}}", start, slugs, minutes=60)


# The second file's date, 06/05/24, is only settled by the sheet.
LOGGERS = {
    "may/a.csv": hobo(1, START, [5, 35]),
    "june/b.csv": hobo(2, datetime(2024, 6, 5, 9), [5]),
}
SHEET = "Test,Date,Start,NaCl (g),Stage (m){}\n" + "".join(
    f"T{n},{day},{time},500,0.{n}{{}}\n"
    for n, (day, time) in enumerate(
        [("2024-05-21", "10:05"), ("2024-05-21", "10:35"), ("2024-06-05", "09:05")], 1
    )
)


def discharges(folder):
    result = analyze(folder, folder.parent / "out")
    assert result.exit_code == 0, result.output
    summaries = sorted((folder.parent / "out").glob("*/summary.csv"))
    rows = [
        x for path in summaries for x in csv.DictReader(io.StringIO(path.read_text("utf-8-sig")))
    ]
    return [
        float(x["value"]) for x in rows if (x["model"], x["quantity"]) == ("moments", "discharge")
    ]


@pytest.mark.parametrize(
    "cells",
    [
        (",File", ",may/a.csv", ",may/a.csv", ",june/b.csv"),
        (",Logger", ",A", ",a", r",C:\data\b.csv"),
        [""] * 4,
    ],
    ids=["paths", "names", "times"],
)
def test_a_field_sheet_with_its_loggers(tmp_path, cells):
    sheet = SHEET.format(*cells)
    draft = drafted(tmp_path, {"sheet.csv": sheet} | LOGGERS)
    assert draft.files["sheet.csv"].decode() == sheet
    assert not any("Still needed" in line for line in in_words(draft))
    values = {"curves.0.calibration.slope": SLOPE, "model.fit": []}
    assert discharges(saved(tmp_path / "new", draft, values)) == pytest.approx([0.1] * 3, rel=0.01)


def test_paired_loggers_get_a_row_each_and_a_lost_row_is_named(tmp_path):
    files = {
        "sheet.csv": SHEET.format(*[""] * 4),
        "a.csv": LOGGERS["may/a.csv"],
        "b.csv": hobo(2, START, [5, 35]),
    }
    draft = drafted(tmp_path, files)
    rows = list(csv.DictReader(io.StringIO(draft.files["field-sheet.csv"])))
    assert [(x["Test"], x["Logger file"]) for x in rows] == [
        ("T1-1", "a.csv"),
        ("T1-2", "b.csv"),
        ("T2-1", "a.csv"),
        ("T2-2", "b.csv"),
        ("T3", ""),
    ]
    assert any("sheet's row 4" in remark for remark in draft.remarks)


def test_a_file_of_several_pulses_gets_a_sheet(tmp_path):
    files = {"a.csv": LOGGERS["may/a.csv"]}
    draft = drafted(tmp_path, files)
    sheet = draft.files["field-sheet.csv"]
    assert [x["Pulse peaks"][11:16] for x in csv.DictReader(io.StringIO(sheet))] == [
        "10:07",
        "10:37",
    ]
    for time in ("10:05", "10:35"):
        sheet = sheet.replace("a.csv,,,", f"a.csv,2024-05-21 {time},500,", 1)
    draft.files["field-sheet.csv"] = sheet
    values = {"curves.0.calibration.slope": SLOPE, "model.fit": []}
    assert discharges(saved(tmp_path / "new", draft, values)) == pytest.approx([0.1] * 2, rel=0.01)
    assert "tests" not in drafted(tmp_path, files, one_test=True).description


def test_an_option_spares_the_files_that_lack_its_column(tmp_path):
    files = {
        "flows.csv": monthly("Day,Flow (L/s),TSS (mg/L)", "{t},{c},{n}"),
        "lab.csv": monthly("Site,Date,TN (mg/L),TP (mg/L)", "A,{t},{n},{c}\nB,{t},{c},{n}"),
    }
    keys = plain(drafted(tmp_path, files, column="TP (mg/L)", where={"Site": "B"}).description)
    assert (keys["compound"], keys["samples"]["inflow"]["where"]) == ("TP", {"Site": "B"})
    assert keys["flow"]["inflow"].keys() == {"file", "time", "value"}


def addition(header, row):
    """Samples 100 m below 500 g of chloride and 10 g of ammonium in 0.1 m3/s. A fifth is lost."""
    seconds = np.arange(0, 900, 15)
    pulse = gamma.pdf(seconds, 9, scale=30) / 0.1
    noise = np.random.default_rng(0).normal(0, 0.01, len(seconds))
    rows = (
        row.format(t=t, cl=8 + 500 * x, nh4=20 + 8000 * x, no3=1 + e)
        for t, x, e in zip(seconds, pulse, noise, strict=True)
    )
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    ("header", "row", "columns"),
    [
        ("t (s),Cl (mg/L),NH4 (ug/L),NO3 (mg/L)", "{t},{cl},{nh4},{no3}", "Cl NH4"),
        ("t (s),NH4N conc (ug/L),Cl (mg/L)", "{t},{nh4},{cl}", "Cl NH4N"),
        ("t (s),NH4,Cl", "{t},{nh4},{cl}", "Cl NH4"),
        ("t (s),Site,Cl,NH4", "{t},A,{cl},{nh4}\n{t},B,{cl},{nh4}", "Cl Cl NH4 NH4"),
        (
            "t (s),Cl_in,NH4_in,NH4_out,Cl_out",
            "{t},{cl},{nh4},{nh4},{cl}",
            "Cl_in Cl_out NH4_in NH4_out",
        ),
    ],
)
def test_a_nutrient_is_drafted_beside_its_conservative_tracer(tmp_path, header, row, columns):
    keys = plain(drafted(tmp_path, {"a.csv": addition(header, row)}).description)
    assert [x["concentration"]["column"].split()[0] for x in keys["curves"]] == columns.split()
    assert keys["compounds"] == {"ammonium": {"hydraulics_from": "chloride"}}


def test_a_nutrient_addition_gives_its_uptake_length(tmp_path):
    file = addition("t (s),NH4 (ug/L),Cl (mg/L)", "{t},{nh4},{cl}")
    masses = {"chloride": "500 g", "ammonium": "10 g"}
    values = {"injection.mass": masses, "site.length": "100 m", "model.fit": []}
    folder = saved(tmp_path / "new", drafted(tmp_path, {"a.csv": file}), values)
    assert analyze(folder, tmp_path / "out").exit_code == 0
    rows = csv.DictReader(io.StringIO((tmp_path / "out/summary.csv").read_text("utf-8-sig")))
    length = next(float(x["value"]) for x in rows if x["quantity"] == "uptake_length")
    assert length == pytest.approx(-100 / np.log(0.8), rel=0.01)


def test_a_sheet_of_serial_dates_is_matched_and_keeps_its_decimal_mark(tmp_path):
    sheet = "Test;Date;NaCl (g)\nT1;45433,42014;1.200\nT2;45433,44097;1.100"
    record = logger("Time;SpC (uS/cm)", "{t};{sc:.2f}", slugs=(5, 35), minutes=60)
    draft = drafted(tmp_path, {"sheet.csv": sheet, "a.csv": record.replace(".", ",")}, decimal=",")
    assert draft.description["tests"]["decimal"] == ","
    assert draft.files["field-sheet.csv"].count("a.csv") == 2
