"""The bundled synthetic curves. These check the fitter; they reproduce nothing in the paper."""

import csv
import runpy

import numpy as np
import pytest

from support.cases import analyze, read_summary
from support.project import ROOT

STUDY = ROOT / "data" / "studies" / "tres_rios"
PRINTED = list(csv.DictReader((STUDY / "transport.csv").read_text().splitlines()))


def test_the_committed_curves_follow_from_the_printed_parameters():
    for path, text in runpy.run_path(str(STUDY / "synthesise.py"))["synthetic_curves"]().items():
        stored, fresh = (
            np.loadtxt(x.splitlines()[2:], delimiter=",") for x in (path.read_text(), text)
        )
        assert stored == pytest.approx(fresh, abs=1.1e-3)  # one step of rounding
        assert "SYNTHETIC" in path.read_text()


@pytest.mark.parametrize("printed", PRINTED, ids=lambda row: row["dataset"])
def test_the_printed_parameters_come_back(printed, tmp_path):
    analyze(STUDY / printed["dataset"], tmp_path)
    rows = read_summary(tmp_path / "summary.csv")
    model = "transient_storage" if float(printed["storage_area_m2"]) else "advection_dispersion"
    for name in ("area_m2", "dispersion_m2_s", "storage_area_m2", "exchange_rate_1_s"):
        if value := float(printed[name]):
            row = rows["bromide", "outlet", model, name.split("_m2")[0].removesuffix("_1_s")]
            assert abs(row["value"] - value) < 3 * row["stderr"] < 0.25 * value
    assert all("synthetic" in row["flag"] for row in rows.values())
    assert "Synthetic data." in (tmp_path / "report.html").read_text(encoding="utf-8")
