"""The simulate stage of a chemograph: each model's outflow and mass balance."""

from dataclasses import replace
from functools import partial

import numpy as np

from wetfate.core.doubts import Doubt, marked
from wetfate.core.estimates import Results, values_of
from wetfate.core.propagation import widened
from wetfate.core.records import Estimate, Note, RowKey, Series
from wetfate.kinds.chemograph.basin import ModelRun, WetlandBasin
from wetfate.kinds.chemograph.fit.calibrated import CalibratedModel, calibrated_model
from wetfate.kinds.chemograph.fit.doubts import ModelChecks
from wetfate.kinds.chemograph.flows import stored_water
from wetfate.kinds.chemograph.inputs import ChemographInputs
from wetfate.kinds.chemograph.moments.stage import exposure
from wetfate.kinds.chemograph.records import (
    ChemographData,
    ChemographFit,
    ChemographMoments,
    ChemographSimulation,
    Model,
    ModelledOutflow,
)
from wetfate.kinds.chemograph.simulate.outlook import (
    outlook_rows,
    outlook_values,
    rate_margins,
    rival_notes,
    spanning_rivals,
    unknown_scatter,
    unmet_targets,
)
from wetfate.kinds.chemograph.simulate.sizing_curves import sizing_curves, uneven_depth_factor
from wetfate.science.fitting.parameters import Values
from wetfate.science.reactors.balance import conversion


def simulate_outlets(
    record: ChemographData, balance: ChemographMoments, calibration: ChemographFit
) -> ChemographSimulation:
    """The outflow, mass balance and exposure of every model, and the outlook of the leading one."""
    if not record.models:
        return ChemographSimulation()
    inputs = ChemographInputs.of(record, stored_water(balance))
    checks = ModelChecks(inputs, calibration, (*balance.notes, *calibration.notes))
    outlets: list[ModelledOutflow] = []
    estimates: list[Estimate] = []
    notes: list[Note] = []
    simulation = ChemographSimulation()
    for model in record.models:
        calibrated = calibrated_model(inputs, calibration, model)
        is_leading = model.name == calibration.leading
        basin = calibrated.basin(inputs)
        runs = basin.runner_of_all(model)(calibrated.values)
        outlets += [_outlet(record, model, name, run) for name, run in runs.items()]
        flags = calibration.flags[model.name]
        rows = _balance_rows(basin, model, runs, flags)
        doubts: list[Doubt] = []
        if is_leading:
            rows = _with_rate_errors(calibrated, calibration, rows)
            rows += outlook_rows(calibrated, calibration.rate_errors, flags)
            doubts += unknown_scatter(calibrated, rows)
            notes += [*(x.note for x in doubts), *unmet_targets(rows), *rival_notes(calibrated)]
            simulation = _sizing(calibrated, calibration, rows)
        evaluate = partial(calibrated.results, partial(_values, with_outlook=is_leading))
        doubts += checks.doubts(calibrated, rows, evaluate)
        estimates += spanning_rivals(calibrated, marked(rows, doubts))
    return replace(
        simulation,
        outlets=tuple(outlets),
        estimates=(*estimates, *simulation.estimates),
        notes=(*checks.notes(), *notes),
    )


def _with_rate_errors(
    calibrated: CalibratedModel, calibration: ChemographFit, rows: list[Estimate]
) -> list[Estimate]:
    """The rows of the mass balance, with intervals on the mass out and the mass removal."""
    evaluate = partial(calibrated.results, partial(_values, with_outlook=False))
    _, margins = rate_margins(evaluate, calibrated.inputs, calibration.rate_errors)
    return [
        widened(row, margins.get(row.key))
        if row.quantity in ("conversion", "outflow_mass")
        else row
        for row in rows
    ]


def _sizing(
    calibrated: CalibratedModel, calibration: ChemographFit, rows: list[Estimate]
) -> ChemographSimulation:
    """What is stored of the search for an area, beside its rows."""
    area = next((row for row in rows if row.quantity == "smallest_area" and not row.station), None)
    if not area:
        return ChemographSimulation()
    results = Results()
    if factor := uneven_depth_factor(calibrated, area.value):
        results.add(area.key[:3], calibrated.inputs.record.flags, uneven_depth_factor=factor)
    return ChemographSimulation(
        estimates=tuple(results.estimates),
        sizing_curves=tuple(sizing_curves(calibrated, calibration.rate_errors, area.value)),
    )


def _outlet(record: ChemographData, model: Model, compound: str, run: ModelRun) -> ModelledOutflow:
    time = run.outlet.time
    return ModelledOutflow(
        model=model.name,
        modelled=run.outlet,
        load=Series(time[:-1], run.outflow / np.diff(time), "kg s-1"),
        compound="" if compound == record.compound else compound,
    )


def _values(
    basin: WetlandBasin, model: Model, values: Values, *, with_outlook: bool
) -> dict[RowKey, float]:
    """The value of each row of a model."""
    runs = basin.runner_of_all(model)(values)
    outlook = outlook_values(basin, model, values) if with_outlook else {}
    return values_of(_balance_rows(basin, model, runs)) | outlook


def _balance_rows(
    basin: WetlandBasin, model: Model, runs: dict[str, ModelRun], flags: tuple[str, ...] = ()
) -> list[Estimate]:
    """Each compound's mass balance and exposure, and in a design the mean of each tank."""
    record = basin.record
    results = Results()
    for solute in record.solutes:
        run = runs[solute.name]
        is_product = solute.name in record.products.values()
        results.add(
            (solute.name, "", model.name), flags, **_mass_balance(run, is_product=is_product)
        )
        exposed = exposure(solute, run.outlet, run.outlet.time[-1])
        results.add((solute.name, "outflow", model.name), flags, **exposed)
        if record.is_design and not model.mixing:
            for tank, mean in _tank_means(basin, run).items():
                results.add((solute.name, tank, model.name), flags, mean_concentration=mean)
    return results.estimates


def _tank_means(basin: WetlandBasin, run: ModelRun) -> dict[str, float]:
    """The mean over time of the concentration in each main tank, kg/m3."""
    network = basin.network
    if not network or not network.has_tanks or run.tank_concentrations is None:
        return {}
    time = run.outlet.time
    means = np.trapezoid(run.tank_concentrations, time, axis=0) / time[-1]
    return {f"main_{tank + 1}": float(means[tank]) for tank in range(network.tanks)}


def _mass_balance(run: ModelRun, *, is_product: bool) -> dict[str, float]:
    """The masses, kg, the conversion, and each pathway's share of what reacted.

    What forms within the wetland has no conversion, as that is a share of the inflow.
    """
    outflow = float(run.outflow.sum())
    balance = {
        "inflow_mass": run.inflow,
        "outflow_mass": outflow,
        "initial_mass": run.initial,
        "final_mass": run.final,
    }
    if is_product:
        balance["formed_mass"] = run.formed
    else:
        balance["conversion"] = conversion(run.inflow, outflow, run.initial, run.final)
    if run.seepage:
        balance["seepage_mass"] = run.seepage
    if reacted := sum(run.losses.values()):
        for pathway, mass in run.losses.items():
            balance[f"{pathway}_share"] = mass / reacted
    return balance
