"""A sediment column as ingested, and what its stages find. SI units, in moles.

These records are stored field by field in NetCDF files. A new field needs a default.
"""

from dataclasses import dataclass, field

from wetfate.core.records import Constraint, Described, Estimate, Line, Note
from wetfate.science.sediment.column import ColumnModel
from wetfate.science.sediment.inputs import REFERENCE_TEMPERATURE, dry_bulk_density
from wetfate.science.sediment.minerals import solutes_with
from wetfate.science.sediment.rate_laws import mass_action
from wetfate.science.sediment.reactions import EBULLITION, EBULLITION_RATE, Reaction, reactions_with
from wetfate.science.sediment.transport import RootFlow, Tortuosity, diffusion_factor

FITTED = "fitted"  # the model of the inputs that were fitted
ZONES = "production_zones"  # the model of what a profile gives by itself
FEWEST_DEPTHS = 5  # of a profile, for that


@dataclass(frozen=True)
class AddedReaction:
    """A reaction of the user's, at `rate` times the concentration of each of the `species`."""

    name: str
    equation: str
    rate: float
    species: tuple[str, ...]


@dataclass(frozen=True)
class Measurement:
    """A measured profile of one species, or of one of the sums that the model gives."""

    species: str
    samples: Line
    fitted: bool = True
    synthetic: bool = False

    @property
    def label(self) -> str:
        """The species in words."""
        return self.species.replace("_", " ")

    @property
    def at_surface(self) -> float | None:
        """The mean of any samples at depth zero that are not only limits."""
        samples = self.samples
        is_there = samples.x == 0
        if samples.censoring is not None:
            is_there &= samples.censoring == 0
        return max(float(samples.value[is_there].mean()), 0.0) if is_there.any() else None


@dataclass(frozen=True)
class SedimentData(Described):
    """What ingest.nc holds."""

    inputs: dict[str, float]
    # The inputs that each scenario changes. The first, the site itself, changes none.
    scenarios: dict[str, dict[str, float]]
    given: tuple[str, ...] = ()  # the inputs that were not left at their defaults
    free: dict[str, Constraint] = field(default_factory=dict)  # the inputs to be fitted
    added: tuple[AddedReaction, ...] = ()
    measurements: tuple[Measurement, ...] = ()
    root_flow: RootFlow = "printed"
    cells: int = 200
    sizes: dict[str, float] = field(default_factory=dict)  # of each input's usual unit
    tortuosity: Tortuosity = "boudreau"
    has_network: bool = True  # without one, there are only the zones of each profile
    minerals: tuple[str, ...] = ()

    @property
    def synthetic(self) -> bool:
        """Whether any profile was made up."""
        return any(x.synthetic for x in self.measurements)

    @property
    def site(self) -> str:
        """The name of the scenario that the measurements are of."""
        return next(iter(self.scenarios))

    @property
    def measured_at_surface(self) -> dict[str, float]:
        """The inputs `water_<solute>` whose place a sample at depth zero takes."""
        measured = {}
        solutes = solutes_with(self.minerals)
        for profile in self.measurements:
            name = f"water_{profile.species}"
            # Iron in oxic water is mostly bound. As Fe(II) it can leave no steady state.
            may_be_bound = name == "water_iron" and name not in self.given
            is_kept = name in self.free or may_be_bound or not profile.fitted
            if profile.species in solutes and profile.at_surface is not None and not is_kept:
                measured[name] = profile.at_surface
        return measured

    def model(self, scenario: str, fitted: dict[str, float] | None = None) -> ColumnModel:
        """The model of a scenario, whose own changes outrank any `fitted` values."""
        inputs = self.inputs | self.measured_at_surface
        reactions = list(reactions_with(self.minerals))
        for added in self.added:
            constant = f"added:{added.name}"
            inputs[constant] = added.rate
            law = mass_action(*added.species)
            reactions.append(Reaction(added.name, added.equation, constant, law))
        inputs |= fitted or {}
        inputs |= self.scenarios[scenario]
        if inputs.get("methane_saturation"):
            inputs[EBULLITION.constant] = EBULLITION_RATE
            reactions.append(EBULLITION)
        given = (*self.given, *self.scenarios[scenario])
        if "bulk_density" not in given:
            inputs["bulk_density"] = dry_bulk_density(inputs["porosity"])
        factor = diffusion_factor(inputs.get("temperature", REFERENCE_TEMPERATURE))
        for name in (f"{solute}_diffusion" for solute in solutes_with(self.minerals)):
            if name not in given:
                inputs[name] *= factor
        return ColumnModel(inputs, tuple(reactions), self.root_flow, self.tortuosity, self.minerals)


@dataclass(frozen=True)
class ZonedProfile:
    """The curve that the zones of production fit to a profile."""

    tracer: str
    modelled: Line


@dataclass(frozen=True)
class SedimentFit:
    """What fit.nc holds."""

    values: dict[str, float] = field(default_factory=dict)
    estimates: tuple[Estimate, ...] = ()
    notes: tuple[Note, ...] = ()
    rivals: tuple[dict[str, float], ...] = ()  # other values that match the profiles about as well
    # Independent moves of the values, each to a 95 % limit.
    shifts: tuple[dict[str, float], ...] = ()
    # The values under the alternative to each assumption, by the input that it changes.
    refitted: dict[str, dict[str, float]] = field(default_factory=dict)
    zoned: tuple[ZonedProfile, ...] = ()

    @property
    def fitted_inputs(self) -> list[Estimate]:
        """The rows of the `values`."""
        return [row for row in self.estimates if row.model == FITTED]


@dataclass(frozen=True)
class Solved:
    """One scenario's profiles by species, its rates by reaction, and its pE."""

    model: str
    profiles: dict[str, Line]
    rates: dict[str, Line]
    pe: Line


@dataclass(frozen=True)
class SedimentSimulation:
    """What simulate.nc holds."""

    columns: tuple[Solved, ...] = ()
    estimates: tuple[Estimate, ...] = ()
    notes: tuple[Note, ...] = ()

    def of(self, scenario: str) -> Solved:
        """The column of one scenario."""
        return next(x for x in self.columns if x.model == scenario)
