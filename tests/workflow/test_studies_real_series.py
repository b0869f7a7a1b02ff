"""Synthetic series are never judged, and measured ones fill the ledger in their place."""

import base64
import csv
import json
import re
import runpy
import shutil

import numpy as np
import pytest

from support.cases import analyze, read_summary
from support.studies import STUDIES, ledger
from wetfate.pipeline.study.report import report
from wetfate.pipeline.study.simulate import simulate
from wetfate.pipeline.study.stored import StudyRun
from wetfate.pipeline.summary import read_csv
from wetfate.readers.description.yaml_file import read_yaml
from wetfate.studies.read import read_study

pytestmark = pytest.mark.xdist_group("studies")


def series_drawn(page, figure):
    """The rows of the CSV under a figure."""
    data = re.search(rf"<b>Figure {figure}\.</b>.*?base64,([^\"]+)", page, re.S)[1]
    return list(csv.DictReader(base64.b64decode(data).decode("utf-8-sig").splitlines()))


def with_series(project, folder, study, dataset, edit):
    """A study's ledger and page, after `edit` has changed the files of one of its datasets."""
    shutil.copytree(STUDIES / study, folder / study)
    for stored in project.glob(f"results/datasets/{study}_*"):
        shutil.copytree(stored, folder / "datasets" / stored.name)
    edit(folder / study / dataset)
    analyze(folder / study / dataset, folder / "datasets" / f"{study}_{dataset}")
    results = folder / "studies" / study
    run = StudyRun(folder / study / "study.yaml", results)
    simulate(run)
    report(run, folder / "page.html")
    rows = {(x["quantity"], x["case"]): x for x in read_csv(results / "claims.csv")}
    return rows, (folder / "page.html").read_text(encoding="utf-8")


def test_no_synthetic_curve_is_drawn_or_judged(project):
    page = (project / "reports/studies/tres_rios.html").read_text(encoding="utf-8")
    assert not any(x["series"] == "Field data" for n in (2, 6) for x in series_drawn(page, n))
    rows = ledger(project, "tres_rios")
    wanting = [x for (name, _), x in rows.items() if "field" in name or "fitted" in name]
    assert [(x["computed"], x["verdict"]) for x in wanting] == 35 * [("", "needs-raw-data")]


def test_real_series_fill_the_ledger_of_tres_rios(project, tmp_path):
    def supply(folder):
        """All but the dye's curve and the shade, with bromide scaled to the field's recovery."""
        hours, bromide = np.loadtxt(folder / "bromide.csv", delimiter=",", skiprows=2).T
        rows = "".join(f"{t},{c * 70 / 83.5}\n" for t, c in zip(hours, bromide, strict=True))
        (folder / "bromide.csv").write_text("time_h,bromide_mg_L\n" + rows)
        (folder / "water.csv").write_text("nm,per_cm\n300,0.005\n850,0.005\n")
        description = read_yaml(folder / "dataset.yaml")[0]
        dye = description["compounds"]["rhodamine"]
        description["compounds"] = {"rhodamine": dye}
        description["curves"][0]["synthetic"] = False
        dye["sorbents"][0]["isotherm"]["synthetic"] = False
        dye["photolysis"]["absorptivity"]["synthetic"] = False
        dye["photolysis"]["attenuation"] = {
            "file": "water.csv",
            "wavelength": {"column": "nm", "unit": "nm"},
            "value": {"column": "per_cm", "unit": "1/cm"},
        }
        (folder / "dataset.yaml").write_text(json.dumps(description))

    rows, page = with_series(project, tmp_path, "tres_rios", "h1", supply)
    judged = {key: x for key, x in rows.items() if "from the measured series" in x["note"]}
    assert {name for name, case in judged if case == "H1"} == {
        *(f"bromide_field_{name}" for name in ("recovery", "hrt", "variance")),
        *(f"fitted_{name}" for name in ("D", "A", "As", "alpha")),
    }
    assert {case for _, case in judged} - {"H1"} == {
        "main channel",
        "0.5 to 1.0 m",
        "23 June 1999",
        "sediment",
    }
    assert float(rows["bromide_field_recovery", "H1"]["computed"]) == pytest.approx(70, abs=0.5)
    assert rows["bromide_field_recovery", "H1"]["verdict"] == "reproduced-with-assumption"
    assert rows["k_photolysis_drop", "0.5 to 1.0 m"]["verdict"] == "differs"
    field_data = [x for x in series_drawn(page, 2) if x["series"] == "Field data"]
    assert [x["panel"] for x in field_data] == 301 * ["(a) Hayfield 1"]
    assert sum(x["series"] == "sediment, batches" for x in series_drawn(page, 5)) == 21
    assert "synthetic spectra" not in page


def test_a_measured_dye_curve_gives_the_second_stage(project, tmp_path):
    def supply(folder):
        text = (folder / "dataset.yaml").read_text(encoding="utf-8")
        text = text.replace("synthetic: true", "synthetic: false")
        (folder / "dataset.yaml").write_text(text, encoding="utf-8")

    rows, page = with_series(project, tmp_path, "tres_rios", "c1", supply)
    wanting = [x for (name, case), x in rows.items() if case == "C1" and "field" in name]
    fitted = [x for (name, case), x in rows.items() if case == "C1" and "fitted" in name]
    assert [bool(x["computed"]) for x in wanting] == 6 * [True]
    assert [x["verdict"] for x in fitted] == 4 * ["reproduced-with-assumption"]
    assert {"Field data", "Our own fit"} <= {x["series"] for x in series_drawn(page, 6)}


def test_a_whole_profile_fills_the_ledger_of_the_volatiles(project, tmp_path):
    def supply(folder):
        """With the printed 68 % at DZ3, these follow exp(-k x) roughly."""
        removals = {"DZ2": 50, "DZ4": 73, "DZ5": 80, "ODZ": 86}
        with (folder / "removals.csv").open("a") as file:
            file.writelines(f"chlorobenzene,{name},{x},test\n" for name, x in removals.items())

    rows, page = with_series(project, tmp_path, "tres_rios_voc", "h1", supply)
    judged = {key for key, x in rows.items() if "from the measured series" in x["note"]}
    assert judged == {
        (x, "chlorobenzene") for x in ("k_inverse", "k_graphical", "atmospheric_flux")
    }
    assert "inside our 95 % interval" in rows["k_inverse", "chlorobenzene"]["note"]
    assert "Fluxes of chlorobenzene and ethylbenzene" in page


@pytest.mark.parametrize("name", ["H1", "C1", "C2"])
def test_two_stages_return_the_parameters_of_the_synthetic_curves(project, name):
    """This checks the fitter. It reproduces nothing in the paper."""
    given = read_study(STUDIES / "tres_rios").given
    rows = read_summary(
        project / "results" / "datasets" / f"tres_rios_{name.lower()}" / "summary.csv"
    )
    model = "transient_storage" if given("storage_area", name) else "advection_dispersion"
    for tracer, fitted, quantities in (
        ("bromide", model, ("area", "dispersion", "storage_area", "exchange_rate")),
        (
            "rhodamine",
            "kinetic_sorption",
            ("sorbent_concentration", "sorption_rate", "storage_sorption_rate"),
        ),
    ):
        for quantity in (x for x in quantities if given(x, name)):
            row, truth = rows[tracer, "outlet", fitted, quantity], given(quantity, name)
            assert abs(row["value"] - truth) < min(3 * row["stderr"], 0.25 * truth)
            assert "synthetic" in row["flag"].split(";")


@pytest.mark.parametrize(
    "script", sorted(STUDIES.glob("*/synthesise.py")), ids=lambda x: x.parent.name
)
def test_synthetic_files_follow_from_their_script_and_say_what_they_are(script):
    for path, text in runpy.run_path(str(script))["synthetic_files"]().items():
        stored, fresh = (
            np.loadtxt(x.splitlines()[2:], delimiter=",") for x in (path.read_text(), text)
        )
        assert stored == pytest.approx(fresh, abs=1.1e-3, rel=1e-4), path  # one step of rounding
        assert path.read_text().startswith("# SYNTHETIC")
