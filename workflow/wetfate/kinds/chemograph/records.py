"""A chemograph as ingested, and what its stages find. SI units; times count from its start.

These records are stored field by field in NetCDF files. A new field needs a default.
"""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from wetfate.core.censoring import bounds_of, censored_residuals
from wetfate.core.flags import Flag
from wetfate.core.records import (
    Array,
    Constraint,
    Described,
    Estimate,
    Line,
    Note,
    Series,
    Uncertain,
    WaterTerm,
)
from wetfate.science.fitting.prediction import SampleScatter
from wetfate.science.reactors.network import Network
from wetfate.science.reactors.residence_times import BinAge

Mixing = Literal["plug_flow", "tanks_in_series", "network", "tracer"]
Remainder = Literal["storage", "weather", "seepage"]
Between = Literal["auto", "linear", "regression"]
# What stands for the sum of several compounds, in targets and in results.
TOTAL = "total"
# The station under which the scores of a validation are listed.
VALIDATION = "validation"
MOST_FITTED_TANKS = 10
# The customary number for a treatment wetland, which stands unless the data speak against it.
USUAL_TANKS = 3
THETA_RANGE = (0.8, 1.3)
# The terms of the water budget.
TERMS = ("inflow", "outflow", "rain", "evaporation", "seepage")


@dataclass(frozen=True)
class Samples:
    """Concentrations at the inlet or the outlet, kg/m3.

    A censored reading holds its limit, and has -1 (below it) or 1 (above) in `censoring`.
    """

    readings: Series
    censoring: Series
    synthetic: bool = False
    stated: bool = False  # given in the description, and so free of sampling error
    file_rows: Series | None = None  # the number of each sample's row in its file

    def substituted(self, share: float) -> Series:
        """The readings with each non-detect at this share of its limit.

        Samples at one time are averaged.
        """
        value = np.where(self.censoring.value < 0, share, 1.0) * self.readings.value
        time, group = np.unique(self.readings.time, return_inverse=True)
        return Series(time, np.bincount(group, value) / np.bincount(group), self.readings.unit)

    def residuals(self, modelled: Array) -> Array:
        """Model less reading. A model anywhere beyond a censored reading's limit agrees with it."""
        return censored_residuals(modelled, bounds_of(self.readings.value, self.censoring.value))


@dataclass(frozen=True)
class WeirRating:
    """A weir's rating Q = `coefficient` × head^`exponent`, in m3/s for a head in m."""

    coefficient: float
    exponent: float
    initial_head: float | None = None


@dataclass(frozen=True)
class BedSorbent:
    """Sediment or litter, with its Kd at the concentration `reference`.

    `density` is the sediment's bulk density, kg/m3, or the litter's inventory, kg/m2.
    """

    distribution_coefficient: float
    reference: float
    exponent: float
    decay_rate: float
    density: float

    @property
    def freundlich_coefficient(self) -> float:
        """The K of C_s = K C^n, for C in kg/m3 and C_s in kg/kg."""
        return float(self.distribution_coefficient * self.reference ** (1 - self.exponent))


@dataclass(frozen=True)
class Bins:
    """The impulses into which a convolution cuts its residence-time distribution."""

    count: int
    width: float
    ages: BinAge


@dataclass(frozen=True)
class SharedParameter:
    """One value of a quantity, shared by some reactors."""

    quantity: str
    label: str
    reactors: tuple[str, ...]
    constraint: Constraint
    compound: str = ""  # empty for the dataset's first

    @property
    def name(self) -> str:
        """The name of its parameter in a fit, such as `areal_rate:all`."""
        name = f"{self.quantity}:{self.label}"
        return f"{name}:{self.compound}" if self.compound else name


@dataclass(frozen=True)
class Model:
    """A convolution if it has a `mixing`, and otherwise the network under the water budget."""

    name: str
    ties: tuple[SharedParameter, ...]
    mixing: Mixing | None = None
    tanks: float = 1.0
    mean_time: float | None = None
    bins: Bins | None = None
    earlier_inflow: float | None = None  # a concentration that had come in for ever before
    initial_concentration: float | None = None
    until: float | None = None  # its end, if that is before the end of the period
    fits_tanks: bool = False  # its network is the row of tanks that suits the samples
    leads: bool = False  # whatever the fit of the others


@dataclass(frozen=True)
class MonitoredSolute:
    """One compound of a chemograph, with its samples."""

    name: str
    inflow: Samples
    outflow: Samples | None = None
    initial_concentration: float | None = None
    threshold: float | None = None

    @property
    def stations(self) -> dict[str, Samples]:
        """The samples of the `inflow`, and of the `outflow` if it has any."""
        if self.outflow:
            return {"inflow": self.inflow, "outflow": self.outflow}
        return {"inflow": self.inflow}


@dataclass(frozen=True)
class Target:
    """The concentrations that the outflow may have, kg/m3."""

    average: float | None = None
    worst_month: float | None = None
    limit: float | None = None  # to be met for `share_of_time`
    share_of_time: float = 1.0


@dataclass(frozen=True)
class Variant:
    """Some of a model's values moved, and perhaps its mixing with them."""

    values: dict[str, float]
    network: Network | None = None
    # Of the change that it makes to a result, which reaches mixings between whole numbers of tanks.
    fraction: float = 1.0


@dataclass(frozen=True)
class RateError:
    """One independent error of a model's rates, by the two ends of its 95 % interval."""

    below: Variant
    above: Variant


@dataclass(frozen=True)
class RivalLaw:
    """Another law of one compound's loss, which fits its samples at least as well as the model."""

    compound: str
    law: str  # background, saturating or second_order; or first_rate or last_rate of a drift
    variant: Variant
    errors: tuple[RateError, ...] = ()
    is_clear: bool = False  # the samples rule the model's own law out
    is_sound: bool = False  # its own fit passes the verdict


@dataclass(frozen=True)
class TracerCurve:
    """The response to a slug, and the flow that it was measured at if that is known."""

    excess: Series
    inflow: float | None
    title: str
    synthetic: bool
    doubts: tuple[Note, ...] = ()  # of the tracer test, which reach only the models that use it
    indices: dict[str, Uncertain] = field(default_factory=dict)  # its main results, by quantity


@dataclass(frozen=True)
class ChemographData(Described):
    """What ingest.nc holds: the flows, the samples, the site and the models to fit.

    The first compound has fields of its own here. `solutes` gives every compound alike.
    """

    compound: str
    duration: float
    step: float
    water: dict[str, float | WaterTerm]
    inflow: Samples
    outflow: Samples | None = None
    area: float | None = None
    volume: float | None = None
    weir: WeirRating | None = None
    remainder: Remainder = "storage"
    non_detect_share: float = 0.5
    initial_concentration: float | None = None
    threshold: float | None = None
    segments: tuple[float, ...] = ()  # the ends of the spans that weigh equally in a fit
    sorbents: dict[str, BedSorbent] = field(default_factory=dict)
    network: Network | None = None
    tanks: int = 3
    tracer: TracerCurve | None = None
    models: tuple[Model, ...] = ()
    start: str = ""  # as the user gave it
    synthetic_flows: bool = False
    others: tuple[MonitoredSolute, ...] = ()  # the compounds after the first
    products: dict[str, str] = field(default_factory=dict)  # what each compound's loss becomes
    targets: dict[str, Target] = field(default_factory=dict)  # by compound, or for the TOTAL
    temperature: Series | None = None  # K
    between: Between = "auto"
    start_date: str = ""  # the local clock time of the start in ISO form, if it has one
    first_month: int = 1  # of the years that loads are summed over
    typical_year: bool = False  # the period is one year that repeats, and has no number
    # The standard error of the logarithm of each compound's given rates.
    given_rate_errors: dict[str, float] = field(default_factory=dict)
    carried_rate_errors: tuple[RateError, ...] = ()  # of rates that another dataset fitted
    synthetic_rates: bool = False
    carried_rivals: tuple[RivalLaw, ...] = ()  # that fit the other dataset's samples too
    carried_scatter: dict[str, SampleScatter] = field(default_factory=dict)  # by compound
    tanks_are_assumed: bool = False  # so a tracer test may show another number
    depth_spread: float | None = None  # the standard deviation of the depth, over its mean
    # What ran backwards at a two-way inlet or outlet. `water` has only what ran forwards.
    reverse_flows: dict[str, float | WaterTerm] = field(default_factory=dict)

    @property
    def solutes(self) -> tuple[MonitoredSolute, ...]:
        """Every compound, each before any that it forms."""
        first = MonitoredSolute(
            name=self.compound,
            inflow=self.inflow,
            outflow=self.outflow,
            initial_concentration=self.initial_concentration,
            threshold=self.threshold,
        )
        return (first, *self.others)

    @property
    def is_design(self) -> bool:
        """Whether models are run without any outflow samples to fit them to."""
        return bool(self.models) and not any(solute.outflow for solute in self.solutes)

    def questions(self, model: Model) -> bool:
        """Whether a model's rate law and inflow are put to the test.

        One that the user listed is taken at their word, unless a size will rest on it.
        """
        return model.leads or bool(self.targets)

    def parameter_name(self, quantity: str, compound: str) -> str:
        """The name of a compound's parameter that has one value for the whole wetland."""
        suffix = "" if compound == self.compound else compound
        return SharedParameter(quantity, "all", (), Constraint(), suffix).name

    def ties_of(self, model: Model, compound: str) -> list[SharedParameter]:
        """The ties of a model that belong to one compound."""
        return [tie for tie in model.ties if (tie.compound or self.compound) == compound]

    @property
    def synthetic(self) -> bool:
        """Whether any flow, sample, tracer curve or carried rate is synthetic."""
        samples = [samples for solute in self.solutes for samples in solute.stations.values()]
        any_curve = any(curve.synthetic for curve in (*samples, self.tracer) if curve)
        return self.synthetic_flows or self.synthetic_rates or any_curve

    @property
    def flags(self) -> tuple[str, ...]:
        """The flags that go on every result."""
        return (Flag.SYNTHETIC,) if self.synthetic else ()


@dataclass(frozen=True)
class ChemographMoments:
    """What moments.nc holds. A flow's value is its mean over the step that starts at its time."""

    flows: dict[str, Series]
    volume: Series
    estimates: tuple[Estimate, ...] = ()
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True)
class Validation:
    """Outflow samples that a fit had not seen, with the model and its 95 % prediction interval."""

    compound: str
    samples: Series
    censoring: Series
    modelled: Series
    low: Series
    high: Series
    # The time up to which the model was fitted, and the values then. None for another's rates.
    split: float | None = None
    values: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class ChemographFit:
    """What fit.nc holds: the value of each model's ties, by the model's name."""

    values: dict[str, dict[str, float]] = field(default_factory=dict)
    network: Network | None = None
    fitted: Series | None = None  # the network's response to the tracer
    leading: str = ""
    flags: dict[str, tuple[str, ...]] = field(default_factory=dict)  # on all of a model's results
    estimates: tuple[Estimate, ...] = ()
    notes: tuple[Note, ...] = ()
    networks: dict[str, Network] = field(default_factory=dict)  # of models that fit their tanks
    # Why a model's results were doubtful, by model and compound. Only earlier releases fill it.
    causes: dict[str, dict[str, tuple[str, ...]]] = field(default_factory=dict)
    rate_errors: tuple[RateError, ...] = ()  # of the leading model
    # The relative noise of each compound's outflow samples, by the models that were weighted by it.
    sigmas: dict[str, dict[str, Series]] = field(default_factory=dict)
    network_doubts: tuple[Note, ...] = ()  # of the network's fit to the tracer
    rivals: tuple[RivalLaw, ...] = ()  # of the leading model
    # Of each compound's outflow samples about the leading model, here or in a pilot.
    scatter: dict[str, SampleScatter] = field(default_factory=dict)
    # By model, as `smoothing_correction` takes it.
    inflow_smoothing: dict[str, float] = field(default_factory=dict)
    validations: tuple[Validation, ...] = ()  # of the leading model

    def network_of(self, model: str) -> Network | None:
        """The network that a model runs on, if there is any."""
        return self.networks.get(model, self.network)


@dataclass(frozen=True)
class ModelledOutflow:
    """A model's outflow: its concentration, and its mass flow in the step from each time."""

    model: str
    modelled: Series
    load: Series
    compound: str = ""  # empty for the dataset's first


@dataclass(frozen=True)
class SizingCurve:
    """The statistic of the outflow that one target limits, against the area, with its 95 % band."""

    compound: str
    statistic: str  # average, worst_month or share_of_time
    limit: float
    outflow: Line
    low: Line
    high: Line


@dataclass(frozen=True)
class ChemographSimulation:
    """What simulate.nc holds."""

    outlets: tuple[ModelledOutflow, ...] = ()
    estimates: tuple[Estimate, ...] = ()
    notes: tuple[Note, ...] = ()
    sizing_curves: tuple[SizingCurve, ...] = ()
