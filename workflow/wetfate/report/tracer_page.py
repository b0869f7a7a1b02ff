"""The page of one tracer test."""

from wetfate.phrases import duration, number
from wetfate.quantities import MODELS
from wetfate.report.answer import answer
from wetfate.report.findings import Findings
from wetfate.report.render import render
from wetfate.report.tracer_figures import curve_figures, overview_figures, scenario_figure
from wetfate.report.tracer_tables import curve_tables, overview_table, scenario_table
from wetfate.tracer.experiment import Scenario
from wetfate.tracer.results import Run, Runs


def tracer_page(findings: Findings, simulated: Runs) -> str:
    test = findings.test
    scenarios = [
        (scenario, [run for run in simulated.runs if run.scenario == scenario.name])
        for scenario in test.scenarios
    ]
    return render(
        "tracer.html",
        test=test,
        answer=answer(findings),
        warnings=findings.warnings,
        notes=[note for note in findings.notes if not note.warning],
        overview_figures=overview_figures(findings),
        overview_table=overview_table(findings) if len(test.curves) > 1 else None,
        curves=[
            (curve, curve_figures(findings, curve, simulated.runs), curve_tables(findings, curve))
            for curve in findings.curves
        ],
        scenario_figures=[scenario_figure(runs, _caption(x, runs[0])) for x, runs in scenarios],
        scenario_table=scenario_table([run for _, runs in scenarios for run in runs]),
    )


def _caption(scenario: Scenario, run: Run) -> str:
    lasting = f" for {duration(scenario.duration)}" if scenario.duration else ""
    if scenario.mass:
        release = f"a slug of {number(scenario.mass)} kg{lasting.replace('for', 'over')}"
    elif scenario.concentration:
        release = f"a rise of {number(scenario.concentration / 1e-3)} mg/L at the inlet{lasting}"
    else:
        release = "a measured series at the inlet"
    return (
        f"{scenario.name}: {release}, through the {MODELS[run.model].lower()} model fitted to "
        f"{scenario.tracer}, at the mean flow of the test."
    )
