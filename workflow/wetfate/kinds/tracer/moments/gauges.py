"""The logged flows of a tracer test, as the general checks see them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import duration
from wetfate.core.records import Estimate, Line, Series
from wetfate.kinds.tracer.moments.quantities import BreakthroughCurves
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation
from wetfate.science.checks.series import CheckedSeries

_UNBALANCED = {Flag.LOW_RECOVERY, Flag.HIGH_RECOVERY, Flag.IMPOSSIBLE_RECOVERY}


def gauged_flows(
    curves: BreakthroughCurves, rows: Sequence[Estimate]
) -> Iterator[CheckedSeries[Reinterpretation]]:
    """The inflow and the outflow, where they are series.

    A pump or a gate changes a flow at once. That passes, unless the recovery is off as well.
    """
    is_unbalanced = any(not _UNBALANCED.isdisjoint(row.flags) for row in rows)
    for name in ("inflow", "outflow"):
        flow = getattr(curves.test.flows, name)
        if isinstance(flow, Series):
            yield CheckedSeries(
                subject=f"flow.{name}",
                samples=Line("elapsed", flow.time, flow.value, flow.unit),
                replaced=partial(_with_flow, curves, name),
                place=duration,
                is_episodic=True,
                is_smooth=is_unbalanced and bool(flow.value.min() > 0),
            )


def _with_flow(curves: BreakthroughCurves, name: str, kept: Line) -> Reinterpretation:
    """The test with one flow interpolated between the readings that are `kept`."""
    test = curves.test
    flow = getattr(test.flows, name)
    filled = replace(flow, value=np.interp(flow.time, kept.x, kept.value))
    change = Reinterpretation(test=replace(test, flows=replace(test.flows, **{name: filled})))
    try:
        curves.under(change)
    except InputError:
        # Only the flow as it stands closes the water budget, which speaks for it.
        return Reinterpretation()
    return change
