"""The methods paragraph of a sediment column, or of pore-water profiles alone."""

from collections.abc import Iterator
from math import isfinite

from wetfate.core.formatting import counted, listed
from wetfate.kinds.sediment.records import ZONES, SedimentData, SedimentFit
from wetfate.report.methods import LEAST_SQUARES, Step, methods_of
from wetfate.report.references import cite
from wetfate.report.render import Methods

_TORTUOSITY = {
    "boudreau": f"Ds = D / (1 − ln φ²) {cite('Boudreau 1997')}",
    "porosity": "Ds = φ D",
    "porosity_squared": "Ds = φ² D",
    "iversen_jorgensen": "Ds = D / (1 + 3 (1 − φ))",
}


def sediment_methods(sediment: SedimentData, fitted: SedimentFit) -> Methods:
    """The reaction network and its fit, and the zones of production of each profile."""
    steps = [*_network_steps(sediment), *_fit_steps(sediment, fitted)]
    if fitted.zoned:
        steps.append(
            Step(
                "Diffusive fluxes and net production rates were estimated from each "
                "profile at steady state, by least squares with zones of constant rate whose "
                f"number was chosen by F tests {cite('Berg et al. 1998')}"
            )
        )
    if any(row.model == ZONES and isfinite(row.high) for row in fitted.estimates):
        steps.append(Step("Their 95 % confidence intervals were derived from the residuals"))
    law = _TORTUOSITY[sediment.tortuosity]
    steps.append(Step(f"Diffusion was corrected for tortuosity at a porosity φ as {law}"))
    if "temperature" in sediment.given:
        steps.append(Step("Default diffusion coefficients were adjusted to the given temperature"))
    else:
        steps.append(Step("The temperature was assumed to be 25 °C"))
    return methods_of(steps)


def _network_steps(sediment: SedimentData) -> Iterator[Step]:
    if not sediment.has_network:
        return
    yield Step(
        "Steady-state profiles were calculated with a one-dimensional reactive transport model of "
        f"early diagenesis {cite('Wang and Park 2003')}, solved by finite volumes",
        counted(sediment.cells, "cell"),
    )
    if sediment.minerals:
        minerals = listed([name.replace("_", " ") for name in sediment.minerals])
        yield Step("Further minerals were included in the network", minerals)
    if sediment.inputs.get("methane_saturation"):
        yield Step("Methane above the given saturation was removed as bubbles")
    if sediment.added:
        yield Step(
            "Reactions with mass-action kinetics were added to its network",
            listed([reaction.name for reaction in sediment.added]),
        )
    if sediment.measured_at_surface:
        yield Step("Samples at the surface set the upper boundary condition")
    if len(sediment.scenarios) > 1:
        yield Step("It was solved again for each scenario", listed(list(sediment.scenarios)[1:]))


def _fit_steps(sediment: SedimentData, fitted: SedimentFit) -> Iterator[Step]:
    if not fitted.values:
        return
    profiles = listed([profile.label for profile in sediment.measurements if profile.fitted])
    free = listed([name.replace("_", " ") for name in fitted.values])
    yield Step(
        f"The model was fitted to the profiles of {profiles} by {LEAST_SQUARES} from several "
        f"starting points, adjusting the {free}"
    )
    if any(zoned.tracer == "oxygen" for zoned in fitted.zoned):
        yield Step(
            "Where zones of constant rate fitted the oxygen profile better than this model did "
            "(F test, p < 0.01), the oxygen uptake was taken from them"
        )
    if any(isfinite(row.high) for row in fitted.fitted_inputs):
        yield Step(
            "The 95 % confidence intervals of these parameters were found by linearisation, and "
            "widened for any autocorrelation of the residuals"
        )
