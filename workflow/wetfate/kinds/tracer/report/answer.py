"""What the results of a tracer test mean, in words. The key numbers are not said again."""

from collections.abc import Collection, Iterator
from math import log

from wetfate.core.doubts import TOLERANCE
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed, number, percent
from wetfate.core.records import Estimate
from wetfate.kinds.tracer.models import TRACER_MODELS
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.records.results import Fit
from wetfate.kinds.tracer.report.findings import TracerFindings, model_label
from wetfate.kinds.tracer.report.forecasts import forecast_in_brief
from wetfate.kinds.tracer.report.uptake import leading_uptake_curve, loss_in_words
from wetfate.report.display import capitalized, marked
from wetfate.report.key_numbers import is_determined
from wetfate.science.fitting.checks import AICC_TIE

_FATES = {
    "lost by first-order reactions": ("channel_loss_share", "storage_loss_share"),
    "sorbed": ("sorbed_share", "storage_sorption_share"),
    "lost with seepage": ("seepage_share",),
}
_LEAST_FATE = 0.005  # a share of the mass that is not worth a word
_YARDSTICK_REMOVAL = 0.9  # by first-order loss, at which basins are compared


def answer(findings: TracerFindings, shown: Collection[str]) -> list[str]:
    """A paragraph on the hydraulics, and one on any forecast or uptake.

    The quantities that the key numbers have `shown` are not repeated.
    """
    curve = findings.leading_curve
    rows = findings.moments(curve) | findings.extended_moments(curve)
    is_basin = "volumetric_efficiency" in shown or bool(findings.test.forecasts)
    hydraulics = [
        _arrival(findings, curve, shown),
        _recovery(rows),
        *(_use_of_the_volume(findings, curve, rows) if is_basin else ()),
        _storage(findings, curve, shown),
        _selected_model(findings, curve),
    ]
    fate = [forecast_in_brief(findings, forecast) for forecast in findings.test.forecasts[:1]]
    if uptake_curve := leading_uptake_curve(findings):
        fate.append(loss_in_words(findings, uptake_curve))
    else:
        reactive = list(findings.test.hydraulics_from)[:1]
        fate += [_fate(findings, findings.last_curve(name)) for name in reactive]
    paragraphs = [" ".join(filter(None, sentences)) for sentences in (hydraulics, fate)]
    return list(filter(None, paragraphs))


def curve_in_words(findings: TracerFindings, curve: Curve) -> list[str]:
    """For a tracer's last curve, a paragraph on how its model was selected."""
    fit = findings.leading_fit(curve)
    if not fit or curve is not findings.last_curve(curve.tracer):
        return []
    sentences = [
        "" if curve is findings.leading_curve else _selected_model(findings, curve),
        *_model_choice(findings, curve, fit),
    ]
    paragraph = " ".join(filter(None, sentences))
    return [paragraph] if paragraph else []


def _arrival(findings: TracerFindings, curve: Curve, shown: Collection[str]) -> str:
    """A sentence on the peak or the plateau."""
    subject = capitalized(f"synthetic {curve.tracer}" if curve.synthetic else curve.tracer)
    text = findings.display(curve).text
    rows = findings.of(curve, "moments") | findings.extended_moments(curve)
    pulse = findings.residence.pulse(curve)
    if not findings.has_plateau(curve):
        if "peak_time" not in shown:
            return f"{subject} peaked {text(rows['peak_time'])} after the injection."
        return f"Half of the {curve.tracer} had passed {text(rows['t50'])} after the injection."
    sentence = f"{subject} {'fell' if curve.washout else 'rose'}"
    if "plateau_concentration" not in shown:
        sentence += f" by {text(rows['plateau_concentration'])}"
    sentence += " without levelling off" if pulse.is_still_rising else " to a plateau"
    if pulse.is_step and "t50" not in shown:
        sentence += f", and was half way there {text(rows['t50'])} after the injection began"
    return f"{sentence}."


def _recovery(rows: dict[str, Estimate]) -> str:
    """A sentence on the tracer that is missing, or on what dilution gauging takes for granted."""
    if "discharge" in rows:
        return "Dilution gauging assumes complete mixing across the channel, and no loss of tracer."
    recovery = rows.get("recovery")
    if not recovery or recovery.value > 1 - TOLERANCE or recovery.high >= 1:
        return ""
    missing = _the_rest(recovery)
    return f"The results describe the tracer that was recovered, and not the other {missing}."


def _the_rest(fraction: Estimate) -> str:
    """What a fraction lacks of 100 %, in whole per cent."""
    return marked(f"{100 * (1 - fraction.value):.0f} %", fraction)


def _use_of_the_volume(
    findings: TracerFindings, curve: Curve, rows: dict[str, Estimate]
) -> Iterator[str]:
    """How a basin compares with its nominal volume, and with plug flow."""
    test = findings.test
    efficiency = rows.get("volumetric_efficiency")
    # The moments of a reactive tracer say little of the hydraulics.
    if not efficiency or test.is_column or curve.sorbs or curve.tracer in test.hydraulics_from:
        return
    nominal = f"the nominal {findings.display(curve).text(rows['nominal_hrt'])} (V/Q)"
    if abs(efficiency.value - 1) <= TOLERANCE or efficiency.low <= 1 <= efficiency.high:
        yield f"The mean residence time does not differ clearly from {nominal}."
    elif efficiency.value < 1:
        unused = _the_rest(efficiency)
        yield (
            f"The mean residence time is shorter than {nominal}, as if {unused} of the volume "
            "were stagnant or bypassed."
        )
    else:
        yield (
            f"The mean residence time is longer than {nominal}: water is lost on the way, the "
            "tracer is retarded, or the volume or the flow is wrong."
        )
    tanks = rows.get("tanks")
    if tanks and tanks.value >= 1 and 0 < efficiency.value <= 1 + TOLERANCE:
        factor = volume_over_plug_flow(tanks.value) / min(efficiency.value, 1)
        yield (
            f"For {percent(_YARDSTICK_REMOVAL, 2)} first-order removal, these hydraulics need "
            f"{marked(f'about {number(factor, 2)} times', efficiency, tanks)} the volume of ideal "
            f"plug flow; one fully mixed tank needs {number(volume_over_plug_flow(1), 2)} times."
        )


def volume_over_plug_flow(tanks: float) -> float:
    """The volume of N tanks in series over that of plug flow, for the yardstick removal R.

    N ((1 - R)^(-1/N) - 1) / -ln(1 - R), from C/C0 = (1 + k t/N)^-N and C/C0 = exp(-k t).
    """
    left = 1 - _YARDSTICK_REMOVAL
    return float(tanks * (left ** (-1 / tanks) - 1) / -log(left))


def _storage(findings: TracerFindings, curve: Curve, shown: Collection[str]) -> str:
    """A sentence on what the storage zone of the key numbers does to the travel time."""
    in_storage = findings.channel_parameters(curve).get("f_mean")
    if "storage_area" not in shown or not in_storage or not is_determined(in_storage):
        return ""
    time = findings.display(curve).text(in_storage)
    return f"In the reach above, water spends {time} of its travel time in transient storage."


def _selected_model(findings: TracerFindings, curve: Curve) -> str:
    """Which model was selected, how closely it fits, and whether it is only a shape."""
    fit = findings.leading_fit(curve)
    if not fit:
        return "No model was fitted to this curve, so the numbers are its temporal moments."
    peak = findings.of(curve, "moments")["peak_concentration"].value
    top = "plateau" if findings.has_plateau(curve) else "peak"
    rmse = findings.of(curve, fit.model)["rmse"]
    error = marked(f"RMSE of {percent(rmse.value / peak, 2)} of the {top}", rmse)
    label = model_label(fit.model).lower()
    selected = f"Selected model: {label}, with an {error}{_misses(findings, curve, fit)}."
    return f"{selected} {_equifinality(findings, curve, fit)}".rstrip()


def _misses(findings: TracerFindings, curve: Curve, fit: Fit) -> str:
    """The end of a sentence that names the parts of the curve that a model misses, if any."""
    misfits = findings.of(curve, fit.model)
    parts = [
        f"the {quantity.removesuffix('_misfit')}"
        for quantity, estimate in misfits.items()
        if Flag.SYSTEMATIC_MISFIT in estimate.flags
    ]
    if parts and findings.residence.pulse(curve).is_step:
        return "; it misses the shape of the front"
    return f"; it misses {listed(parts)}" if parts else ""


def _equifinality(findings: TracerFindings, curve: Curve, fit: Fit) -> str:
    if not any(Flag.EQUIFINAL in x.flags for x in findings.of(curve, fit.model).values()):
        return ""
    other = "parallel flow paths" if fit.inlet_condition else "storage beside one channel"
    return f"Its parameters describe the curve, not the site: {other} can give the same shape."


def _model_choice(findings: TracerFindings, curve: Curve, selected: Fit) -> Iterator[str]:
    """Why a model was selected, and why none that extends it was."""
    score = findings.score(selected)
    if not score:
        return
    if Flag.RECOMMENDED in score.flags:
        yield "The selected model is the simplest that the readings support, by AICc."
    not_shown = []
    for fit in findings.fits.of(curve):
        other_score = findings.score(fit)
        richer = TRACER_MODELS[fit.model]
        if not (other_score and richer.process and richer.extends == selected.model):
            continue
        process = richer.process.label
        if score.value > other_score.value + AICC_TIE:
            yield f"{capitalized(process)} fits more closely, but the readings do not determine it."
        else:
            not_shown.append(process)
    if not_shown:
        yield f"The readings give no firm evidence of {' or '.join(not_shown)}."


def _fate(findings: TracerFindings, curve: Curve) -> str:
    """Where the selected model puts a reactive tracer's mass, or nothing without a budget."""
    budget = findings.of(curve, "mass_budget")
    if not budget:
        return ""
    fates = []
    for fate, quantities in _FATES.items():
        parts = [budget[quantity] for quantity in quantities]
        share = sum(part.value for part in parts)
        if share >= _LEAST_FATE:
            fates.append(f"{marked(percent(share, 2), *parts)} {fate}")
    if not fates:
        return ""
    return f"By the last reading, the model of {curve.tracer} has {listed(fates)}."
