"""The list of all datasets."""

from collections.abc import Mapping

from wetfate.report.answer import answer
from wetfate.report.findings import Findings
from wetfate.report.render import render


def index_page(datasets: Mapping[str, Findings]) -> str:
    entries = [
        {
            "name": name,
            "title": findings.test.title,
            "synthetic": findings.test.synthetic,
            "answer": answer(findings)[0],
            "warnings": len(findings.warnings),
        }
        for name, findings in datasets.items()
    ]
    return render("index.html", entries=entries)
