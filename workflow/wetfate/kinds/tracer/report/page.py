"""The page of one tracer test.

Figures that need matplotlib are imported only where a test has them, as it is slow to load.
"""

from collections.abc import Collection

from wetfate.core.formatting import duration
from wetfate.core.records import Series
from wetfate.kinds.tracer.models import MODEL_LABELS, TRACER_MODELS, parameters_of
from wetfate.kinds.tracer.records.data import Curve, ReleaseScenario, TracerData
from wetfate.kinds.tracer.records.results import TracerFit, TracerMoments, TracerSimulation
from wetfate.kinds.tracer.report.answer import answer, curve_in_words
from wetfate.kinds.tracer.report.curve_figures import curve_figures, named
from wetfate.kinds.tracer.report.findings import TracerFindings, model_label
from wetfate.kinds.tracer.report.forecasts import forecast_sections
from wetfate.kinds.tracer.report.key_numbers import compared_rows, tracer_key_numbers
from wetfate.kinds.tracer.report.methods import tracer_methods
from wetfate.kinds.tracer.report.previews import curve_preview
from wetfate.kinds.tracer.report.stations_figure import stations_figures
from wetfate.kinds.tracer.report.tables import curve_tables, overview_tables, scenario_table
from wetfate.kinds.tracer.report.uptake import leading_uptake_curve
from wetfate.report.checks import checks_section
from wetfate.report.display import Display
from wetfate.report.render import Page, Section
from wetfate.report.uptake import UPTAKE_GLOSSARY

_GLOSSARY = {
    "Temporal moments": (
        "Found by the trapezoidal rule, without a model. Residence time, variance and skewness are "
        "net of the inlet's own duration; other times count from the start of the injection. An "
        "extrapolated tail is an exponential fitted to the last readings."
    ),
    "Péclet number, tanks in series": (
        "Two measures of mixing. Both are large for plug flow; a fully stirred basin has one "
        "tank and a Péclet number of zero. From moments, the Péclet number is that of a closed "
        "vessel; from a fit, it is velocity times length over dispersion."
    ),
    "Short-circuiting and Morrill indices": (
        "t10 over the nominal residence time, and t90 over t10. Both are 1 for plug flow. A "
        "stirred basin has 0.1 and 22."
    ),
    "Transient storage": (
        "A main channel of area A exchanges water, at the rate α, with a storage zone of area "
        "As. The zone is best determined at a Damköhler number near 1."
    ),
    "Further models": (
        "They are tried only where the simpler ones miss part of the curve. A second storage zone, "
        "or a power law of the times spent in storage, makes a longer tail. Parallel paths, each "
        "of tanks in series, make a short circuit, a shoulder or a second peak."
    ),
    "Rising limb, peak and tail": (
        "The limb ends at half of the peak, and the tail runs from 5 % of it down to 0.1 % or the "
        "noise. The tail's error is the typical factor between readings and model, so 1 is exact."
    ),
    "Mass factor": "The fraction of the expected mass that a model needs to match the curve.",
    "RMSE, ΔAICc": (
        "The root-mean-square error, and the corrected Akaike criterion above the lowest. Lower is "
        "better, and a ΔAICc under 4 does not separate two models."
    ),
    "Confidence intervals (CI)": (
        "They allow for noise that grows with concentration or is autocorrelated, and for an "
        "estimated baseline. They leave out errors of flow, mass, volume and calibration, unless "
        "dataset.yaml gives those or the calibration standards."
    ),
}
_STEPS = {
    "Plateau": (
        "The level at which a constant-rate injection settles. The discharge is the rate of "
        "injection over the rise to it. The curve divided by it is the cumulative distribution "
        "of residence times, which gives the moments and t10, t50 and t90."
    )
}
_SORPTION = {
    "Sorption": (
        "Solids in the channel take up and release the tracer at the sorption rate, until they "
        "hold ρKd times as much as the water. What sorbs in storage stays there."
    )
}


def tracer_page(
    test: TracerData, residence: TracerMoments, fits: TracerFit, simulated: TracerSimulation
) -> Page:
    """The page of a tracer test, from the records of its stages."""
    test = residence.measured(test)
    findings = TracerFindings(test, residence, fits, simulated)
    key_numbers = tracer_key_numbers(findings)
    shown = {number.quantity for number in key_numbers.numbers}
    models = {tracer: _models_in_full(findings, tracer, shown) for tracer in test.tracers}
    sections = [
        *_overview_section(findings),
        *(_curve_section(findings, curve, models[curve.tracer]) for curve in findings.curves),
        *forecast_sections(findings),
        *checks_section(
            (x for x in fits.estimates if x.station and x.model in models.get(x.tracer, ())),
            models=MODEL_LABELS,
            parameters=parameters_of(tuple(TRACER_MODELS)),
        ),
        *_kinetics_sections(findings),
        *_scenarios_section(findings),
    ]
    flow = "design_flow" if test.forecasts else "discharge"
    return Page(
        kind="Tracer test",
        about=test,
        synthetic=test.synthetic,
        key_numbers=key_numbers,
        answer=answer(findings, shown),
        notes=findings.notes,
        sections=sections,
        glossary=_glossary(findings),
        compared=compared_rows(findings),
        date=test.injection.time.replace("T", " ") if isinstance(test.injection.time, str) else "",
        previews=[curve_preview(findings, curve) for curve in findings.curves],
        methods=tracer_methods(findings),
        flow_unit=findings.display(findings.leading_curve).unit(flow),
    )


def _models_in_full(findings: TracerFindings, tracer: str, shown: Collection[str]) -> set[str]:
    """A tracer's selected model, and its best transport model if other results rest on that."""
    fits = list(findings.fits.preferred(tracer))
    gives_key_numbers = tracer == findings.leading_curve.tracer and "area" in shown
    if gives_key_numbers or tracer in findings.test.hydraulics_from.values():
        fits += findings.fits.transport(tracer)
    return {fit.model for fit in fits}


def _glossary(findings: TracerFindings) -> dict[str, str]:
    glossary = dict(_GLOSSARY)
    if any(pulse.is_step for pulse in findings.residence.pulses):
        glossary |= _STEPS
    if findings.test.hydraulics_from:
        glossary |= UPTAKE_GLOSSARY | _SORPTION
    return glossary


def _overview_section(findings: TracerFindings) -> list[Section]:
    pictures = list(stations_figures(findings))
    if flows := {name: x for name, x in vars(findings.test.flows).items() if isinstance(x, Series)}:
        from wetfate.kinds.tracer.report.figures import flows_figure

        pictures.append(flows_figure(findings, flows))
    tables = overview_tables(findings) if len(findings.curves) > 1 else []
    return [Section("Overview", pictures, tables)] if pictures or tables else []


def _kinetics_sections(findings: TracerFindings) -> list[Section]:
    compounds = findings.test.compounds
    if not any(x.volatilization or x.photolysis or x.sorbents for x in compounds):
        return []
    from wetfate.report.kinetics import kinetics_sections

    display = findings.display(findings.curves[0])
    return kinetics_sections(compounds, findings.fits.kinetics, findings.estimates, display)


def _curve_section(findings: TracerFindings, curve: Curve, models: Collection[str]) -> Section:
    leads = curve is findings.leading_curve or curve is leading_uptake_curve(findings)
    pictures = curve_figures(findings, curve, leads=leads)
    if curve.calibration:
        from wetfate.kinds.tracer.report.calibration import calibration_figure

        pulse = findings.residence.pulse(curve)
        unit = findings.display(curve).concentration
        picture = calibration_figure(curve, curve.calibration, pulse, unit)
        pictures.append(named(picture, "calibration", findings, curve))
    if findings.fits.sampled:
        from wetfate.kinds.tracer.report.samples import sample_figures

        pictures += sample_figures(findings, curve)
    return Section(
        curve.name,
        pictures=pictures,
        tables=curve_tables(findings, curve, models),
        text=curve_in_words(findings, curve),
        synthetic=curve.synthetic,
    )


def _scenarios_section(findings: TracerFindings) -> list[Section]:
    if not findings.test.scenarios:
        return []
    from wetfate.kinds.tracer.report.figures import scenario_figure

    display = findings.display(findings.leading_curve)
    pictures = []
    every_run = []
    for scenario in findings.test.scenarios:
        if runs := [run for run in findings.simulated.runs if run.scenario == scenario.name]:
            caption = _scenario_caption(scenario, runs[0].model, display)
            pictures.append(scenario_figure(runs, caption, display))
            every_run += runs
    if not pictures:
        return []
    return [Section("Scenarios", pictures, [scenario_table(findings, every_run)])]


def _scenario_caption(scenario: ReleaseScenario, model: str, display: Display) -> str:
    if scenario.mass:
        release = f"a slug of {display.given_text('recovered_mass', scenario.mass)}"
        if scenario.duration:
            release += f" over {duration(scenario.duration)}"
    elif scenario.concentration:
        release = (
            f"a rise of {display.given_text('concentration', scenario.concentration)} at the inlet"
        )
        if scenario.duration:
            release += f" for {duration(scenario.duration)}"
    else:
        release = "a given series at the inlet"
    return (
        f"{scenario.name}: {release}, through the {model_label(model).lower()} model fitted to "
        f"{scenario.tracer}, at the mean flow of the test."
    )
