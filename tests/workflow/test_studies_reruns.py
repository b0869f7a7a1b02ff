"""What an edit to a study runs again. These change the shared project, so they sort last."""

import pytest

from support.project import edited, planned_jobs, snakemake
from support.studies import ledger

pytestmark = pytest.mark.xdist_group("studies")


def test_editing_a_figure_redraws_only_its_page(project):
    with edited(project / "workflow/wetfate/studies/tres_rios/figures.py"):
        pages = [f"reports/studies/{name}.html" for name in ("tres_rios", "arsenic")]
        assert planned_jobs(project, *pages) == {("study_report", "")}
        assert snakemake(project, "-n").stdout.count("wildcards: batch=") == 1


@pytest.mark.thorough
def test_changing_a_printed_input_moves_the_claims_and_fails_verification(project):
    assert "rows agree with results/reference" in snakemake(project, "verify").stdout
    before, path = ledger(project, "tres_rios"), project / "data/studies/tres_rios/study.yaml"
    path.write_text(
        path.read_text(encoding="utf-8").replace("H1: 24.19", "H1: 30"), encoding="utf-8"
    )
    result = snakemake(project, "verify", check=False)
    after = ledger(project, "tres_rios")

    assert result.returncode != 0
    assert "tres_rios, f_mean, H1, %: the verdict is differs, and was reproduced" in result.stdout
    assert float(after["f_mean", "H1"]["computed"]) == pytest.approx(100 * 3.9 / 33.9, abs=5e-5)
    moved = {key for key in before if before[key]["computed"] != after[key]["computed"]}
    assert ("bromide_sim_hrt", "H1; printed flows, zero gradient at L") in moved
    elsewhere = {quantity for quantity, case in moved if not case.startswith("H1")}
    assert elsewhere == {"velocity_ratio", "velocity_difference"}  # which set C2 against H1
