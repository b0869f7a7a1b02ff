"""A study's numbers and curves from its printed inputs, and its rows of the ledger."""

from wetfate.pipeline.netcdf import write_record
from wetfate.pipeline.study.stored import StudyRun
from wetfate.pipeline.summary import LEDGER_COLUMNS, write_csv
from wetfate.studies.ledger import LedgerEntry, judge


def simulate(run: StudyRun) -> None:
    """Write a study's simulate.nc and claims.csv."""
    study = run.study
    computed = run.module("compute").compute(study.given, run.record_of)
    rows = [_ledger_row(study.name, entry) for entry in judge(study, computed)]
    write_record(run.results / "simulate.nc", computed, study)
    write_csv(run.results / "claims.csv", LEDGER_COLUMNS, rows)


def _ledger_row(study: str, entry: LedgerEntry) -> list[str]:
    claim = entry.claim
    cells = {
        "study": study,
        "quantity": claim.quantity,
        "case": claim.case,
        "unit": claim.unit,
        "published": claim.published.typed if claim.published else "",
        "computed": " to ".join(f"{value:.6g}" for value in entry.computed),
        "verdict": entry.verdict,
        "note": f"{entry.kind}. {entry.note}".strip() if entry.kind else entry.note,
    }
    return [cells[column] for column in LEDGER_COLUMNS]
