"""The page that leads to every report."""

from pathlib import Path

from wetfate.report.index_page import index_page, read_card
from wetfate.steps.command import run_step
from wetfate.steps.files import write_text
from wetfate.steps.summary import read_csv


def index(output: Path, ledger: Path, *pages: Path) -> None:
    datasets, studies = (
        {
            page.stem: read_card(page.read_text(encoding="utf-8"))
            for page in pages
            if page.parent.name == folder
        }
        for folder in ("datasets", "studies")
    )
    verdicts = [(row["study"], row["verdict"]) for row in read_csv(ledger)]
    write_text(output, index_page(datasets, studies, verdicts))


if __name__ == "__main__":
    run_step(index)
