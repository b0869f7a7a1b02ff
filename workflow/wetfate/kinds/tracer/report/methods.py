"""The methods paragraph of a tracer test."""

from collections.abc import Iterator, Mapping, Sequence
from math import isfinite

from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, listed
from wetfate.core.records import Estimate
from wetfate.kinds.tracer.models import TRACER_MODELS
from wetfate.kinds.tracer.records.data import Curve, TracerData
from wetfate.kinds.tracer.records.results import (
    FROM_CURVE,
    Fit,
    Pulse,
    TracerFit,
    TracerSimulation,
)
from wetfate.kinds.tracer.report.findings import TracerFindings, model_label
from wetfate.report.display import Display
from wetfate.report.methods import (
    LEAST_SQUARES,
    Step,
    input_error_steps,
    kinetics_steps,
    merged,
    methods_of,
)
from wetfate.report.references import cite
from wetfate.report.render import Methods
from wetfate.science.fitting.checks import AICC_TIE

_INLETS = {"flux": "a prescribed flux", "concentration": "a prescribed concentration"}


def tracer_methods(findings: TracerFindings) -> Methods:
    """What was done to the curves that showed tracer, from their baselines to any forecast."""
    test, residence, fits = findings.test, findings.residence, findings.fits
    by_curve = {curve.name: _curve_steps(findings, curve) for curve in findings.curves}
    by_tracer = {tracer: _fit_steps(test, fits, tracer) for tracer in test.tracers}
    return methods_of(
        [
            *merged(by_curve, "curve"),
            *_uptake_steps(residence.estimates),
            *merged(by_tracer, "tracer"),
            *_sampling_steps(test, fits),
            *kinetics_steps(fits.kinetics),
            *_forecast_steps(findings.simulated),
            *_error_steps(test, [*residence.estimates, *fits.estimates]),
        ]
    )


def _curve_steps(findings: TracerFindings, curve: Curve) -> Iterator[Step]:
    pulse = findings.residence.pulse(curve)
    display = findings.display(curve)
    yield from _reading_steps(curve, pulse)
    yield from _baseline_steps(curve, pulse, display)
    yield from _moment_steps(pulse, findings.of(curve, "moments"), display)


def _reading_steps(curve: Curve, pulse: Pulse) -> Iterator[Step]:
    if curve.calibration:
        yield Step(
            "Sensor readings were converted to concentrations by a linear calibration",
            counted(len(curve.calibration.signals), "point"),
        )
    elif curve.is_conductivity and curve.calibrated:
        yield Step("Conductivity was converted to concentration with a given calibration factor")
    if pulse.set_aside and (count := len(pulse.set_aside.time)):
        if not curve.exclude:
            which = "Readings that automatic screening found to be faulty"
        elif curve.screening:
            which = "Readings in specified periods, and any that screening found to be faulty,"
        else:
            which = "Readings in specified periods"
        yield Step(f"{which} were excluded", counted(count, "reading"))
    if pulse.least or pulse.most:
        yield Step("Readings known only as an upper or lower limit were treated as censored")


def _baseline_steps(curve: Curve, pulse: Pulse, display: Display) -> Iterator[Step]:
    baseline = pulse.background
    if curve.background.method == "given":
        source = "as specified"
    elif curve.background.method == "averaged":
        source = "averaged from the readings in specified periods"
    elif baseline.assumed:
        source = "which had to be assumed"
    else:
        source = "estimated from the readings"
    level = display.given_text("background", baseline.at_injection)
    shape = "linearly drifting" if baseline.slope else "constant"
    yield Step(
        f"The breakthrough curve was corrected for a {shape} baseline, {source}",
        f"{level} at the injection" if baseline.slope else level,
    )


def _moment_steps(pulse: Pulse, rows: Mapping[str, Estimate], display: Display) -> Iterator[Step]:
    start, end = (display.given_text("window_end", time) for time in pulse.window)
    if pulse.is_step:
        method = "the rise to the plateau, taken as their cumulative distribution"
    else:
        method = "the temporal moments of the curve"
    yield Step(f"Residence times were calculated from {method} {cite('Danckwerts 1953')}")
    yield Step(
        "The integrals were evaluated by the trapezoidal rule",
        f"{counted(len(pulse.excess.time), 'reading')}, {start} to {end} from the injection",
    )
    if any(Flag.FLOW_WEIGHTED in row.flags for row in rows.values()):
        yield Step("The moments were weighted by the flow, which was unsteady")
    if pulse.is_still_rising:
        yield Step("The record ended before the plateau was reached")
    elif pulse.tail.truncated and pulse.tail.rate:
        yield Step("The truncated tail was extrapolated with an exponential fitted to its end")
    elif pulse.tail.truncated:
        yield Step("The tail was truncated, and could not be extrapolated")

    found = {quantity for quantity, row in rows.items() if isfinite(row.value)}
    gauging = f"Discharge was determined by dilution gauging {cite('Kilpatrick and Cobb 1985')}"
    if "plateau_discharge" in found or (pulse.is_step and "discharge" in found):
        yield Step(f"{gauging}, as the injection rate divided by the plateau concentration")
    if "discharge" in found and not pulse.is_step:
        yield Step(f"{gauging}, as the injected mass divided by the area under the curve")
    if "recovery" in found and not pulse.is_step:
        yield Step("Mass recovery was calculated from the integral of flow times concentration")
    if any(isfinite(row.low) for row in rows.values()):
        noise = "the noise of the readings"
        yield Step(
            f"The 95 % confidence intervals of these results were propagated from {noise}"
            + (" and the uncertainty of the baseline" if pulse.background.baselines else "")
        )


def _uptake_steps(rows: Sequence[Estimate]) -> Iterator[Step]:
    if any(row.model == "uptake" and isfinite(row.value) for row in rows):
        yield Step(
            "Nutrient spiralling metrics were calculated from the loss of the reactive solute "
            f"relative to the conservative tracer {cite('Stream Solute Workshop 1990')}"
        )


def _cited_model(model: str) -> str:
    return f"{model_label(model).lower()} {cite(*TRACER_MODELS[model].references)}".strip()


def _fit_steps(test: TracerData, fits: TracerFit, tracer: str) -> Iterator[Step]:
    models = list(dict.fromkeys(fit.model for fit in fits.fits if fit.tracer == tracer))
    if not models:
        return
    if tracer in test.hydraulics_from:
        yield Step(
            "For the reactive solute, the transport parameters were held at the values fitted to "
            "the conservative tracer"
        )
    subject = "The following models were" if len(models) > 1 else "The following model was"
    yield Step(f"{subject} fitted by {LEAST_SQUARES}: {listed(list(map(_cited_model, models)))}")
    if test.least_squares == "weighted":
        yield Step(
            "Readings were weighted only where the variance of the residuals increased "
            f"significantly with concentration {cite('Davidian and Carroll 1987')}"
        )
    else:
        yield Step("All readings had equal weight")
    if selected := fits.preferred(tracer):
        yield from _selection_steps(test, selected, is_compared=len(models) > 1)
        yield from _interval_steps(selected, fits.estimates)


def _selection_steps(
    test: TracerData, selected: Sequence[Fit], *, is_compared: bool
) -> Iterator[Step]:
    fit = selected[0]
    if is_compared:
        yield Step(
            "The models were compared by the corrected Akaike information criterion, AICc "
            f"{cite('Hurvich and Tsai 1989')}, with differences below {AICC_TIE:g} taken as ties"
        )
        yield Step(f"The selected model was {model_label(fit.model).lower()}")
    if fit.inlet_condition in _INLETS:
        inlet = f"The upstream boundary condition was {_INLETS[fit.inlet_condition]}"
        has_a_curve = test.inlet_curve(fit.tracer) is not None
        yield Step(f"{inlet}, from the curve at the inlet" if has_a_curve else inlet)
    if fit.unsteady:
        yield Step("The model was solved under the unsteady flow")


def _interval_steps(selected: Sequence[Fit], rows: Sequence[Estimate]) -> Iterator[Step]:
    own = (selected[0].tracer, selected[0].model)
    if not any((row.tracer, row.model) == own and isfinite(row.low) for row in rows):
        return
    if any(fit.extremes for fit in selected):
        method = f"profiling the sum of squares {cite('Bates and Watts 1988')}"
    else:
        method = "linearisation at the optimum"
    yield Step(
        f"The 95 % confidence intervals of the parameters were found by {method}, with a "
        f"sandwich covariance {cite('White 1980')} that allows for heteroscedastic and "
        "autocorrelated residuals"
    )


def _sampling_steps(test: TracerData, fits: TracerFit) -> Iterator[Step]:
    methods = {sampled.method for sampled in fits.sampled}
    if "posterior" in methods:
        yield Step(
            "The posterior distribution of the transport parameters was sampled by Markov chain "
            f"Monte Carlo {cite('Foreman-Mackey et al. 2013')}, with "
            f"{test.sampling.posterior} steps for each walker"
        )
    if "monte_carlo" in methods:
        yield Step(
            "Parameter identifiability was examined by Monte Carlo sampling",
            counted(test.sampling.monte_carlo, "parameter set"),
        )


def _forecast_steps(simulated: TracerSimulation) -> Iterator[Step]:
    rows = [row for row in simulated.estimates if isfinite(row.value)]
    by_curve = {row.tracer for row in rows if row.model == FROM_CURVE and Flag.LEADING in row.flags}
    predicted = "Steady-state removal was predicted with first-order kinetics from the"
    by_compound = {
        name: [Step(f"{predicted} {'breakthrough curve' if name in by_curve else 'fitted model'}")]
        for name in (row.tracer for row in rows if row.model == "forecast")
    }
    yield from merged(by_compound, "compound")
    if any(row.model == "p_k_c_star" for row in rows):
        yield Step(
            f"The prediction was compared with the P-k-C* model {cite('Kadlec and Wallace 2009')}"
        )
    if any(row.quantity == "smallest_area" for row in rows):
        yield Step("The area required to meet the target was found at constant depth and inflow")
    if any(run.scenario for run in simulated.runs):
        yield Step("Other releases were simulated with the fitted model, at the mean flow")


def _error_steps(test: TracerData, rows: Sequence[Estimate]) -> list[Step]:
    """Which of the inputs that were given have their errors in the confidence intervals."""
    if not any(isfinite(row.low) for row in rows):
        return []
    errors = {}
    if test.flows.inflow or test.flows.outflow or test.flows.stations:
        errors["flow"] = test.errors.flow
    if test.injection.mass or test.injection.rate:
        errors["injected mass"] = test.errors.mass
    if test.volume:
        errors["volume"] = test.errors.volume
    if any(x.calibration or (x.is_conductivity and x.calibrated) for x in test.curves):
        errors["calibration"] = max(curve.calibration_error for curve in test.curves)
    return input_error_steps(errors)
