"""The figures that only some tracer tests have: of flows and scenarios."""

from collections.abc import Sequence
from dataclasses import replace

from wetfate.core.quantities import SERIES
from wetfate.core.records import Series
from wetfate.kinds.tracer.records.results import Run
from wetfate.kinds.tracer.report.axes import (
    excess_label,
    time_label,
)
from wetfate.kinds.tracer.report.findings import TracerFindings
from wetfate.report.charts import Axis, chart, line
from wetfate.report.display import Display
from wetfate.report.render import Picture


def scenario_figure(runs: Sequence[Run], caption: str, display: Display) -> Picture:
    """One scenario at every station; and at a lone station, in its storage zone too."""
    traces = [line(run.station, run.channel) for run in runs]
    if len(runs) == 1 and runs[0].storage:
        traces.append(line("Storage zone", runs[0].storage))
    time = display.time
    unit = display.unit("concentration")
    picture = chart(
        caption,
        Axis(f"Time since the release ({time.name})", time.size),
        Axis(f"Simulated rise ({unit.name})", unit.size),
        traces,
    )
    return replace(picture, name=f"scenario {runs[0].scenario}")


def time_axis(display: Display) -> Axis:
    """The axis of the time since the injection."""
    return Axis(time_label(display), display.time.size)


def excess_axis(display: Display, *, washout: bool = False) -> Axis:
    """The axis of the concentration above baseline."""
    return Axis(excess_label(display, washout=washout), display.concentration.size)


def flows_figure(findings: TracerFindings, flows: dict[str, Series]) -> Picture:
    """The flows that vary, by their names in the description."""
    display = findings.display(findings.curves[0])
    unit = display.unit("discharge")
    end = max(pulse.window[1] for pulse in findings.residence.pulses)
    margin = 0.05 * end
    traces = [
        line(SERIES[name], flow.between(-margin, end + margin)) for name, flow in flows.items()
    ]
    flow_axis = Axis(f"Flow ({unit.name})", unit.size)
    picture = chart("The flow during the test.", time_axis(display), flow_axis, traces)
    return replace(picture, name="flow")
