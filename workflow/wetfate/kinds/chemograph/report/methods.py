"""The methods paragraph of inflow and outflow monitoring, or of a design."""

from collections.abc import Iterator, Sequence
from math import isfinite

from wetfate.core.estimates import Lookup
from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, duration, listed, percent
from wetfate.core.records import Estimate
from wetfate.kinds.chemograph.records import (
    TERMS,
    ChemographData,
    ChemographFit,
    ChemographMoments,
    ChemographSimulation,
    Model,
    MonitoredSolute,
    Samples,
)
from wetfate.report.methods import LEAST_SQUARES, Step, merged, methods_of
from wetfate.report.references import cite
from wetfate.report.render import Methods

_MIXINGS = {
    "plug_flow": "plug flow",
    "tanks_in_series": "tanks in series",
    "network": "a network of reactors",
    "tracer": "the tracer test",
}
_PARAMETERS = {
    "areal_rate": "the areal rate constant",
    "theta": "the temperature coefficient θ",
    "background_concentration": "the background concentration C*",
    "sediment_depth": "the depth of sorbing sediment",
    "litter_density": "the amount of sorbing litter",
}
_RIVALS = {
    "background": "a background concentration",
    "saturating": "saturating (Monod) kinetics",
    "second_order": "second-order kinetics",
    "first_rate": "a rate that changes with time",
    "last_rate": "a rate that changes with time",
}


def chemograph_methods(
    record: ChemographData,
    balance: ChemographMoments,
    calibration: ChemographFit,
    outlets: ChemographSimulation,
) -> Methods:
    """What was done, from the water budget and the loads to any model and its required area."""
    loads = Lookup(balance.estimates)
    by_series = {
        f"{solute.name} in the {station}" if record.others else station: _load_steps(
            record, samples, loads[solute.name, station, "measured"].get("mean_concentration")
        )
        for solute in record.solutes
        for station, samples in solute.stations.items()
        if not samples.stated
    }
    steps = [_water_step(record), *merged(by_series, "sample set")]
    if any(row.quantity == "conversion" for row in balance.estimates):
        storage = ", allowing for the change in storage" if record.volume else ""
        steps.append(Step(f"Mass removal was calculated from the two loads{storage}"))
    if selected := next((x for x in record.models if x.name == calibration.leading), None):
        steps += _model_steps(record, calibration, selected)
        steps += _fit_steps(record, calibration, selected)
        steps += _validation_steps(calibration)
    return methods_of([*steps, *_sizing_steps(outlets.estimates)])


def _water_step(record: ChemographData) -> Step:
    given = [term for term in TERMS if record.water.get(term)]
    text = f"The {listed(given)} {'were' if len(given) > 1 else 'was'} averaged over each time step"
    if "outflow" not in record.water and (record.models or record.outflow):
        weir = " and the rating of the outlet weir" if record.weir else ""
        text += f", and the outflow was calculated from the water budget{weir}"
    return Step(text, f"steps of {duration(record.step)} over {duration(record.duration)}")


def _load_steps(record: ChemographData, samples: Samples, mean: Estimate | None) -> Iterator[Step]:
    """How the load of one compound at one station was found. `mean` is its mean concentration."""
    if non_detects := int((samples.censoring.value < 0).sum()):
        yield Step(
            f"For the loads, non-detects were set to {percent(record.non_detect_share, 2)} of the "
            "detection limit, and varied from zero to that limit for the confidence intervals",
            counted(non_detects, "sample"),
        )
    if mean and Flag.REGRESSION in mean.flags:
        method = (
            "estimated by a log-linear regression corrected by its residuals "
            f"{cite('Duan 1983', 'Appling et al. 2015')}, with terms for flow, season or trend "
            "chosen by cross-validation"
        )
    else:
        method = "interpolated linearly between the samples"
    yield Step(
        f"Loads were calculated as the sum of flow times concentration, which was {method}",
        counted(len(samples.readings.time), "sample"),
    )
    if mean and isfinite(mean.stderr):
        yield Step(f"The loads were checked against Beale's ratio estimator {cite('Beale 1962')}")
        yield Step(
            "Their 95 % confidence intervals were derived from the scatter and autocorrelation of "
            "the samples, and did not include any error in the flow"
        )


def _model_steps(
    record: ChemographData, calibration: ChemographFit, model: Model
) -> Iterator[Step]:
    network = calibration.network_of(model.name)
    if model.mixing:
        yield Step(
            "The outflow concentration was modelled at steady flow, by convolution of the inflow "
            f"with the residence time distribution of {_MIXINGS[model.mixing]} "
            + cite("Alvord and Kadlec 1996")
        )
    elif network:
        tanks = counted(network.tanks, "stirred tank")
        parts = [f"{tanks} in series" if network.tanks > 1 else tanks]
        if network.plug_share:
            parts.append("a plug-flow section")
        if network.dead_share:
            parts.append("exchange with dead zones")
        source = "Alvord and Kadlec 1996" if len(parts) > 1 else "Kadlec and Wallace 2009"
        yield Step(
            f"The outflow concentration was modelled dynamically under the water budget, with "
            f"{listed(parts)} {cite(source)}"
        )
    if calibration.fitted and model.mixing in (None, "network"):
        yield Step("The hydraulics of this network were fitted to a tracer breakthrough curve")
    by_compound = {x.name: _law_steps(record, calibration, model, x) for x in record.solutes}
    yield from merged(by_compound, "compound")
    if record.sorbents and not model.mixing:
        yield Step(f"Sorption to {listed(list(record.sorbents))} followed a Freundlich isotherm")
    for compound, product in record.products.items():
        yield Step(f"The loss of {compound} was a source of {product}")


def _law_steps(
    record: ChemographData, calibration: ChemographFit, model: Model, solute: MonitoredSolute
) -> Iterator[Step]:
    values = calibration.values[model.name]
    ties = record.ties_of(model, solute.name)
    if any(x.quantity == "background_concentration" and values[x.name] for x in ties):
        yield Step("Removal was first order and areal, towards a background concentration C*")
    else:
        yield Step("Removal was first order and areal")
    if any(tie.quantity == "theta" and values[tie.name] != 1 for tie in ties):
        yield Step("The rate constant was corrected for temperature as k = k₂₀ θ^(T − 20)")


def _fit_steps(record: ChemographData, calibration: ChemographFit, model: Model) -> Iterator[Step]:
    free = [_PARAMETERS[tie.quantity] for tie in model.ties if tie.constraint.fixed is None]
    if not free:
        has_errors = calibration.rate_errors
        errors = ", and their uncertainty was propagated to the results" if has_errors else ""
        yield Step(f"The rate parameters were given, not fitted{errors}")
        return
    if model.fits_tanks:
        free.append("the number of tanks")
    yield Step(
        f"The model was calibrated against the outflow samples by {LEAST_SQUARES}, adjusting "
        + listed(list(dict.fromkeys(free)))
    )
    if calibration.sigmas.get(model.name):
        yield Step("Samples were weighted by their variance, which increased with concentration")
    if record.segments:
        yield Step("Each of the specified periods had the same total weight")
    if any(x.outflow and x.outflow.censoring.value.any() for x in record.solutes):
        yield Step("In the fit, outflow samples beyond a reporting limit were treated as censored")
    if calibration.inflow_smoothing.get(model.name):
        yield Step("The inflow samples were smoothed, as their scatter did not reach the outlet")
    if len(record.models) > 1 and not model.leads:
        yield Step(
            "The model was selected by the corrected Akaike information criterion, AICc "
            f"{cite('Hurvich and Tsai 1989')}, from {counted(len(record.models), 'model')}"
        )
    yield Step(
        "The 95 % confidence intervals of the parameters were found by linearisation, with a "
        f"sandwich covariance {cite('White 1980')} that allows for autocorrelated residuals"
    )
    if rivals := list(dict.fromkeys(_RIVALS[rival.law] for rival in calibration.rivals)):
        yield Step(f"Other rate laws fitted the samples as well or better: {listed(rivals)}")


def _validation_steps(calibration: ChemographFit) -> Iterator[Step]:
    if not calibration.validations:
        return
    if calibration.validations[0].split is None:
        method = "against outflow samples to which it had not been fitted"
    else:
        method = (
            f"by a split-sample test {cite('Klemeš 1986')}, in which it was calibrated on the "
            "first two thirds of the samples and predicted the rest"
        )
    yield Step(f"The model was validated {method}")
    yield Step(
        f"Its skill was assessed by the Nash–Sutcliffe efficiency {cite('Nash and Sutcliffe 1970')}"
    )


def _sizing_steps(rows: Sequence[Estimate]) -> Iterator[Step]:
    if any(row.quantity == "smallest_area" and isfinite(row.value) for row in rows):
        yield Step(
            "The required area was the smallest at which the modelled outflow met every target, "
            "at the same depth and inflow"
        )
