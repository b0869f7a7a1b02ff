"""The rates that another chemograph fitted, carried into a design with their errors and doubts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from wetfate.core.doubts import causes_of
from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.records import Estimate, Note
from wetfate.kinds.chemograph.records import (
    ChemographData,
    ChemographFit,
    ChemographMoments,
    Model,
    RateError,
    RivalLaw,
    Variant,
)
from wetfate.kinds.chemograph.schema.description import ChemographDescription
from wetfate.science.fitting.prediction import SampleScatter
from wetfate.science.reactors.network import Network

# The key that overrides each quantity that can be carried.
_KEYS = {"areal_rate": "areal_rate", "background_concentration": "background", "theta": "theta"}


@dataclass(frozen=True)
class CarriedRates:
    """What a design takes from a fit. The `values` are by compound and quantity, in SI."""

    values: dict[str, dict[str, float]] = field(default_factory=dict)
    network: Network | None = None
    errors: tuple[RateError, ...] = ()
    rivals: tuple[RivalLaw, ...] = ()
    scatter: dict[str, SampleScatter] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    synthetic: bool = False


def carried_rates(
    design: ChemographDescription,
    pilot: ChemographData,
    balance: ChemographMoments,
    fit: ChemographFit,
) -> CarriedRates:
    """The leading model of the `pilot`, for those compounds that the design also has."""
    model = _leading_model(pilot, fit)
    fitted_compounds = [solute.name for solute in pilot.solutes]
    values: dict[str, dict[str, float]] = {}
    names = {}  # of the parameters in the design, by their names in the pilot
    rivals = []
    for position, (compound, keys) in enumerate(design.solutes.items()):
        if compound not in fitted_compounds and keys.areal_rate is None:
            raise InputError(
                f"rates.dataset has no '{compound}'. {did_you_mean(compound, fitted_compounds)}"
            )
        ties = pilot.ties_of(model, compound)
        is_at_20_degrees = any(tie.quantity == "theta" for tie in ties)
        if design.environment.temperature and not is_at_20_degrees and keys.areal_rate is None:
            raise InputError(
                "rates.dataset was fitted without a temperature, so its rate is not that at 20 °C. "
                "Add environment.temperature there, or remove it here."
            )
        taken = [tie for tie in ties if _KEYS[tie.quantity] not in keys.parameters]
        values[compound] = {tie.quantity: fit.values[model.name][tie.name] for tie in taken}
        for tie in taken:
            names[tie.name] = replace(tie, compound=compound if position else "").name
        # A rival law holds only with all of the values that were fitted under it.
        for rival in fit.rivals if not keys.parameters else ():
            if rival.compound == compound:
                rivals.append(rival)
                for quantity in {name.partition(":")[0] for name in rival.variant.values}:
                    own = f"{quantity}:all:{compound}" if position else f"{quantity}:all"
                    names[pilot.parameter_name(quantity, compound)] = own

    rows = [row for row in fit.estimates if row.model == model.name and row.tracer in values]
    source = Note(f"The rates and the mixing are those of “{model.name}” in “{pilot.title}”.")
    doubts = _linked_doubts(pilot.title, rows, [*pilot.notes, *balance.notes, *fit.notes])
    return CarriedRates(
        values=values,
        network=fit.network_of(model.name),
        errors=_renamed_errors(fit.rate_errors, names),
        rivals=tuple(
            replace(x, variant=_renamed(x.variant, names), errors=_renamed_errors(x.errors, names))
            for x in rivals
        ),
        scatter={name: scatter for name, scatter in fit.scatter.items() if name in values},
        notes=(source, *doubts),
        synthetic=pilot.synthetic,
    )


def _linked_doubts(title: str, rows: list[Estimate], notes: Iterable[Note]) -> list[Note]:
    """One doubt for each cause that reaches some rows of the linked dataset with this `title`."""
    by_cause = {note.cause: note for note in notes}
    return [
        # Its remedy would be for the other dataset's description.
        replace(by_cause[cause], subject=f"The linked dataset “{title}”", remedy="")
        for cause in causes_of(rows, by_cause.values())
    ]


def _leading_model(pilot: ChemographData, fit: ChemographFit) -> Model:
    model = next((model for model in pilot.models if model.name == fit.leading), None)
    if not model:
        raise InputError("rates.dataset has no model. Give it outflow samples and the site's size.")
    is_uniform = all(tie.label == "all" and tie.quantity in _KEYS for tie in model.ties)
    if model.mixing or not is_uniform:
        raise InputError(
            f"rates.dataset selects '{model.name}', but only a dynamic model with one rate "
            "throughout can be transferred. Remove its 'models'."
        )
    return model


def _renamed_errors(errors: Iterable[RateError], names: Mapping[str, str]) -> tuple[RateError, ...]:
    return tuple(RateError(_renamed(x.below, names), _renamed(x.above, names)) for x in errors)


def _renamed(variant: Variant, names: Mapping[str, str]) -> Variant:
    values = {names[name]: value for name, value in variant.values.items() if name in names}
    return replace(variant, values=values)
