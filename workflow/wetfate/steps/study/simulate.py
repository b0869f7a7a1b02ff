"""A study's numbers and curves from its printed inputs, and its rows of the ledger."""

from pathlib import Path

from wetfate.inputs.study import read_study
from wetfate.steps.netcdf import write_record
from wetfate.steps.study.stored import datasets_of, study_module
from wetfate.steps.summary import LEDGER_COLUMNS, write_csv
from wetfate.studies.ledger import judge


def simulate(results: Path, description: Path) -> None:
    study = read_study(description.parent)
    computed = study_module(study.name, "results").compute(
        study.given, datasets_of(study.name, results)
    )
    rows = [
        (
            study.name,
            x.claim.quantity,
            x.claim.case,
            x.claim.unit,
            x.claim.published,
            " to ".join(f"{value:.6g}" for value in x.computed),
            x.verdict,
            x.note,
        )
        for x in judge(study, computed)
    ]
    write_record(results / "simulate.nc", computed, study)
    write_csv(results / "claims.csv", LEDGER_COLUMNS, rows)
