"""The keys of a dataset.yaml of kind `profile`. Values are in SI once validated."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Tag, model_validator

from wetfate.core.errors import InputError
from wetfate.core.quantities import MODELS
from wetfate.readers.description import compound_schema, fields
from wetfate.readers.description.constraints import FreeOrBounded
from wetfate.readers.description.fields import KeyBlock, Name, in_si, scalar_or_keys
from wetfate.readers.description.site_schema import OVER_THE_SITE, Boundaries, Site, SurveyFlows
from wetfate.readers.description.type_hints import Takes, WrittenAs
from wetfate.readers.description.water_schema import WaterFile
from wetfate.readers.sources import limits
from wetfate.readers.units.conversion import is_concentration

# No survey that takes rates of the user's own has these models, so their names stay free there.
_PLATEAU_MODELS = ("uptake", "uptake_extended", "gas_exchange")
# The keys, by block, that only a plateau takes, and those that only a model of transport takes.
_PLATEAU_KEYS = {
    "": {"conservative_tracer", "background_samples", "exclude"},
    "samples": {"background"},
    "compounds": {"gas", "schmidt_number"},
}
_TRANSPORT_KEYS = {
    "": {"model"},
    "flow": {"evaporation", "lateral_inflow"},
    "hydraulics": {"dispersion", "storage_area", "exchange_rate"},
    "samples": {"removal"},
    "compounds": {
        *("inlet_concentration", "lateral_concentration", "rates"),
        *("volatilization", "photolysis", "sorbents"),
    },
}

_NameOrColumn = Annotated[
    Annotated[Name, Tag("<value>")] | Annotated[fields.LabelColumn, Tag("<keys>")],
    Discriminator(scalar_or_keys),
]


class Hydraulics(KeyBlock):
    """A link to a tracer test, the parameters of transport, or for a plateau its velocity."""

    dataset: Name | None = None
    """The folder of a tracer test of the site. It supplies the hydraulics with their errors, and
    any sizes, flows and boundary conditions that are left out."""
    tracer: Name | None = None
    """Which of that test's tracers to use, if it has several."""
    area: Annotated[fields.Area, Takes("an area", "14.5 m^2")] | None = None
    """The cross-sectional area of the main channel. Default: from the site's volume."""
    dispersion: Annotated[float, in_si("m^2/s", "m^2/s")] | None = None
    """The longitudinal dispersion coefficient, in place of a linked test."""
    storage_area: Annotated[
        float, in_si("m^2", "m^2", "not negative"), Takes("an area", "3 m^2")
    ] = 0.0
    """The cross-sectional area of the storage zone. It goes with `exchange_rate`."""
    exchange_rate: fields.Rate = 0.0
    """The exchange coefficient α of the storage zone."""
    velocity: Annotated[float, in_si("m/s", "m/s")] | None = None
    """For a plateau, the mean velocity. Default: the flow over the width and the depth."""
    travel_time: Annotated[float, in_si("s", "min")] | None = None
    """For a plateau, the travel time over `site.length`, in place of `velocity`."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if len(self.model_fields_set & {"dataset", "dispersion", "velocity", "travel_time"}) > 1:
            self.require_one_of("dataset", "dispersion", "velocity", "travel_time")
        if self.tracer and not self.dataset:
            raise InputError(
                "'tracer' picks a tracer of the test in 'dataset'. For one among the samples, "
                "write 'conservative_tracer', outside 'hydraulics'."
            )
        link_keys = self.model_fields_set & {"dataset", "tracer"}
        parameter_keys = self.model_fields_set - link_keys
        if link_keys and parameter_keys:
            raise InputError("give either 'dataset' or the parameters, not some of each.")
        if bool(self.storage_area) != bool(self.exchange_rate):
            raise InputError("give 'storage_area' and 'exchange_rate' together.")
        return self


class _Columns(KeyBlock):
    """One column, or in a wide table a column for each compound."""

    column: fields.Column | None = None
    """The one column of values. Give this or `columns`."""
    columns: tuple[Name, ...] = ()
    """For a wide table, a column for each compound."""

    @model_validator(mode="after")
    def _one_layout(self) -> Self:
        self.require_one_of("column", "columns")
        return self


class _Concentrations(_Columns):
    unit: fields.SignalUnit
    """The unit of the values. For a plateau it may be that of a signal, such as `uS/cm` or
    `ppmv`."""


class SampleTable(fields.SampledFile):
    """One of `samples`: a file, and its columns that say what was found and where."""

    compound: _NameOrColumn | None = None
    """With one column of values: the compound's name, or the column of names."""
    station: fields.LabelColumn | None = None
    """The column of the names under `stations`. Give this or `distance`."""
    distance: fields.LengthColumn | None = None
    """The column of distances from the inlet. A sample at 0 m is of the inflow."""
    concentration: _Concentrations | None = None
    """The concentrations. Give these or `removal`."""
    removal: fields.ShareColumn | None = None
    """The column of the fall in concentration since the inlet. It needs the compound's
    `inlet_concentration`."""
    background: _Columns | None = None
    """For a plateau, the ambient concentrations beside the samples, in the same unit and order."""
    synthetic: bool = False
    """Marks the samples as simulated, in every figure and table."""

    @model_validator(mode="after")
    def _says_what_and_where(self) -> Self:
        self.require_one_of("station", "distance")
        self.require_one_of("concentration", "removal")
        is_wide = bool(self.concentration and self.concentration.columns)
        if bool(self.compound) == is_wide:
            raise InputError(
                "name the compounds in one way: 'compound' as a name or {column}, or else "
                "concentration.columns."
            )
        compound_count = len(self.concentration.columns) if self.concentration else 0
        if self.background and len(self.background.columns) != compound_count:
            raise InputError("give 'background' one column for each column of concentrations.")
        return self


class ProfileCompoundKeys(compound_schema.CompoundPropertyKeys):
    """One of `compounds`: its properties, its sources, and rates of the user's own to compare."""

    inlet_concentration: fields.Concentration | None = None
    """The concentration of the inflow. Default: fitted with the rate."""
    lateral_concentration: Annotated[float, in_si("kg/m^3", "mg/L", "not negative")] = 0.0
    """The concentration of the lateral inflow."""
    rates: dict[Name, fields.Rate] = {}
    """First-order rates of your own, by label, to simulate beside the others."""
    background: Annotated[
        Name | dict[str, Any] | None,
        WrittenAs(Annotated[str, Takes("a concentration", "0.2 mg/L")] | FreeOrBounded),
    ] = None
    """C*, for a loss of k (C − C*), which is zero by default. For a plateau, the ambient
    concentration of the whole reach. With a linked tracer test and no other key of transport, a
    value marks a plateau: add `model: {}` to make it C*."""
    gas: Name | None = None
    """Which gas this is, if its name does not say: SF6, He, Ar, O2, CO2, CH4 or N2O."""
    schmidt_number: Annotated[float, in_si("1", "1")] | None = None
    """The gas's Schmidt number at the stream's temperature. Propane and other gases need it, and so
    does water above 30 °C."""

    @property
    def fits_background(self) -> bool:
        """Whether its background is to be fitted, as only a model of transport can."""
        return self.background == "free" or isinstance(self.background, dict)

    @model_validator(mode="after")
    def _labels_are_free(self) -> Self:
        for label in self.rates:
            if label in MODELS and label not in _PLATEAU_MODELS:
                raise InputError(f"rates: wetfate uses the name '{label}' itself. Choose another.")
        return self


class ProfileModelKeys(Boundaries):
    """`model`: the boundaries, and whether a loss acts in the storage zone too."""

    loss_in_storage: bool = False
    """Has the rate act in the storage zone as well as in the main channel."""


class ProfileDescription(fields.Description):
    """The whole dataset.yaml."""

    kind: Literal["profile"]
    site: Site = Site()
    """The size of the wetland or reach."""
    flow: Annotated[SurveyFlows, OVER_THE_SITE] = SurveyFlows()
    """The water budget, with each flow steady or a dated series."""
    survey_time: fields.Time | None = None
    """When the samples were taken, for a series under `flow`. A date alone stands for noon."""
    hydraulics: Hydraulics = Hydraulics()
    """A linked tracer test, or the parameters of transport. With neither `dataset` nor
    `dispersion`, the samples are read as the plateau of a constant-rate injection."""
    stations: Annotated[dict[Name, fields.Distance], fields.at_most(limits.PROFILE_STATIONS)] = {}
    """The distance of each station from the inlet, by name: at most 1,000."""
    samples: tuple[SampleTable, ...] = ()
    """Tables of concentrations along the flow path, long or wide."""
    environment: compound_schema.EnvironmentKeys = compound_schema.EnvironmentKeys()
    """The conditions that set the rates of loss of `compounds`."""
    compounds: dict[Name, ProfileCompoundKeys] = {}
    """The properties, sources and given rates of the compounds, by name."""
    model: ProfileModelKeys = ProfileModelKeys()
    """The boundary conditions of the transport model, and where its loss acts."""
    conservative_tracer: Name | None = None
    """For a plateau, the compound that corrects for dilution. Without it, give `flow.inflow` and
    `flow.outflow`."""
    background_samples: tuple[SampleTable, ...] = ()
    """For a plateau, tables of the ambient concentrations. Stations between them are
    interpolated."""
    exclude: tuple[Name, ...] = ()
    """For a plateau, the stations to exclude, by name or distance, as in `[30 m]`."""

    @property
    def is_plateau(self) -> bool:
        """Whether the samples are of an addition at its plateau, and need no model of transport."""
        hydraulics = self.hydraulics
        if self._given(_PLATEAU_KEYS) or not (hydraulics.dataset or hydraulics.dispersion):
            return True
        # Both methods take a linked test and a background. Those alone describe a plateau.
        has_background = any(keys.background for keys in self.compounds.values())
        return has_background and not self._for_transport

    @property
    def flow_series(self) -> dict[str, WaterFile]:
        """The flows that are given as series, by their keys."""
        return {name: given for name, given in self.flow if isinstance(given, WaterFile)}

    @property
    def _for_transport(self) -> list[str]:
        """The given keys that only a model of transport takes."""
        fitted = [name for name, keys in self.compounds.items() if keys.fits_background]
        return [*self._given(_TRANSPORT_KEYS), *(f"compounds.{x}.background: free" for x in fitted)]

    def unused_inputs(self) -> Iterator[tuple[str, str]]:
        """A time that no series needs, and conditions that only a compound's properties take."""
        if self.survey_time and not self.flow_series:
            yield "survey_time", "It is for a series under 'flow'."
        if not self.compounds:
            for key in sorted(self.environment.model_fields_set - {"temperature"}):
                yield f"environment.{key}", "It is for the losses of 'compounds'."

    def _given(self, keys: Mapping[str, set[str]]) -> list[str]:
        """Those of some keys, which are listed by block, that the description has."""
        blocks: dict[str, Iterable[KeyBlock]] = {
            "": [self],
            "flow": [self.flow],
            "hydraulics": [self.hydraulics],
            "samples": [*self.samples, *self.background_samples],
            "compounds": self.compounds.values(),
        }
        return [
            f"{name}.{key}".lstrip(".")
            for name, wanted in keys.items()
            for block in blocks[name]
            for key in sorted(wanted & block.model_fields_set)
        ]

    @model_validator(mode="after")
    def _keys_suit_the_method(self) -> Self:
        for_transport = self._for_transport
        for_plateau = self._given(_PLATEAU_KEYS)
        if for_transport and for_plateau:
            raise InputError(
                f"'{for_plateau[0]}' is for the plateau of an addition, and '{for_transport[0]}' "
                "for a model of transport. Remove one of them."
            )
        if for_transport and self.is_plateau:
            raise InputError(
                f"hydraulics: '{for_transport[0]}' needs a model of transport. Give 'dataset' or "
                "'dispersion'."
            )
        for index, table in enumerate(self.samples, 1):
            unit = table.concentration.unit if table.concentration else None
            if unit and not (self.is_plateau or is_concentration(unit)):
                raise InputError(
                    f"samples[{index}].concentration.unit: '{unit}' is the wrong kind of unit: it "
                    "must convert to kg/m^3."
                )
        return self

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not self.samples and not self.compounds:
            raise InputError("add 'samples', or 'compounds' with properties or rates.")
        tables = (*self.samples, *self.background_samples)
        if any(table.station for table in tables) and not self.stations:
            raise InputError("stations is missing. Give each its distance, as in {outlet: 190 m}.")
        if self.is_plateau and not self.samples:
            raise InputError("add 'samples', or 'hydraulics' for a model of transport.")
        if self.flow_series and not self.survey_time:
            raise InputError(
                "survey_time is missing. A series of flow needs it, as in 2024-06-03 10:00."
            )
        if self.hydraulics.travel_time and not self.site.length:
            raise InputError("site.length is missing. Give the length that travel_time is over.")
        if not (self.is_plateau or self.hydraulics.dataset):
            for key, given in (
                ("site.length", self.site.length),
                ("flow", self.flow.model_fields_set),
                ("hydraulics.area", self.hydraulics.area or self.site.water_volume),
            ):
                if not given:
                    raise InputError(f"{key} is missing. Add it, or hydraulics.dataset.")
        return self
