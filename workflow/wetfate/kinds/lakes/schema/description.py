"""The keys of the whole description: its surveys, fits and scenarios."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    model_validator,
)

from wetfate.core.errors import InputError, did_you_mean
from wetfate.kinds.lakes.records import GIVEN
from wetfate.kinds.lakes.schema.basin import BasinKeys, Fraction
from wetfate.kinds.lakes.schema.forcing import YEARS, ForcingKeys, Year
from wetfate.readers.description import fields
from wetfate.readers.description.fields import KeyBlock, LabelColumn, Name, in_si
from wetfate.readers.description.type_hints import Names, Takes, WrittenAs
from wetfate.readers.sources import limits

# A key that only scales another.
_SERVES = {
    "runoff_share": "use",
    "distribution_coefficient": "sediment_accumulation",
    "air_water_ratio": "transfer_velocity",
    "deposition_velocity": "air_concentration",
}
Pathway = Literal["tributary", "wet_deposition", "dry_deposition", "air_water", "sedimentation"]


def _as_group(given: Any) -> Any:
    """A lone name is a group of one."""
    return given if isinstance(given, list) else [given]


BasinGroup = Annotated[
    tuple[Name, ...], BeforeValidator(_as_group), WrittenAs(Name | tuple[Name, ...])
]


class SurveyFile(fields.SampledFile):
    """A table of measured concentrations, with the basin and the time of each."""

    basin: LabelColumn | None = None
    """The column that names each survey's basin, if there are several."""
    time: fields.TimeColumn | None = None
    """The column of dates. Give this or `year`."""
    year: LabelColumn | None = None
    """The column of decimal years, or of whole years with `sampled_on` or `mean_over: year`."""
    sampled_on: (
        Annotated[str, Field(pattern=r"^\d\d-\d\d$"), Takes("a month and day", "09-01")] | None
    ) = None
    """The month and day of the surveys, where `year` has whole years."""
    mean_over: Annotated[
        Annotated[Literal["year", "month"], Tag("<calendar>")]
        | Annotated[float, in_si("s", "month"), Tag("<value>")],
        Discriminator(lambda given: "<calendar>" if given in ("year", "month") else "<value>"),
    ] = 0.0
    """Says that each survey is a mean: over the calendar year or month that holds its time, or over
    a duration from that time."""
    layer: Literal["whole", "surface"] | None = None
    """Whether the surveys are means over the `whole` volume, or of the `surface` layer. Default:
    `whole`, but the other is tried in a basin that may stratify."""
    concentration: fields.ConcentrationColumn
    """The column of concentrations."""
    error: LabelColumn | None = None
    """The column of standard errors, by which the surveys are weighted. Without it, the confidence
    intervals use their scatter."""
    synthetic: bool = False
    """Marks the surveys as simulated, in every figure and table."""

    @model_validator(mode="after")
    def _has_a_time(self) -> Self:
        self.require_one_of("time", "year")
        if self.time and (self.time.unit or self.time.clock or self.sampled_on):
            raise InputError("'time' must be one column of dates, without 'sampled_on'.")
        return self


class FitKeys(KeyBlock):
    """One fit. Each item of `basins` is a basin, or a list that is fitted together."""

    name: Name
    """The fit's name in the report."""
    basins: tuple[BasinGroup, ...] = Field(min_length=1)
    """The basins to fit in turn, while the others keep their given rates. Those in an inner list
    are fitted together."""
    scale: Annotated[dict[Pathway, Fraction], Names(dict.fromkeys(get_args(Pathway), ""))] = {}
    """Factors on the pathways of the basins being fitted, as in `{tributary: 1.5}`."""
    free_start: bool = False
    """Fits the initial concentrations too."""


class LakeScenarioKeys(KeyBlock):
    """A run beyond the years of the record."""

    name: Name
    """The scenario's name in the report."""
    years: tuple[Year, Year]
    """The first and the last year. The first is that of the record, or earlier for a hindcast from
    clean water."""
    rates: Name | None = None
    """The name of the fit whose rates are used, or `given`. Default: the first fit."""
    loads: Annotated[dict[Year, Fraction], YEARS] = {}
    """Factors on every load outside the record, by year, as in `{2023: 0.5}`. They are linear
    between the years listed, and level beyond them."""
    yearly_change: Annotated[float, in_si("1", "%", "any"), Field(ge=-1, le=1)] = 0.0
    """The change in the loads each year, compounded from the end of the record."""
    basins: dict[Name, ForcingKeys] = {}
    """The flows and loads of each basin, by name, for the years outside the record. Default: those
    of its nearest year."""


class LakesDescription(fields.Description):
    """A whole dataset.yaml of kind `lakes`."""

    kind: Literal["lakes"]
    compound: Name
    """The name of the compound."""
    years: tuple[Year, Year]
    """The first and the last year of the record, which starts on 1 January."""
    defaults: Annotated[dict[str, Any], WrittenAs(BasinKeys)] = {}
    """Keys for every basin that does not give its own."""
    basins: Annotated[dict[Name, BasinKeys], Field(min_length=1), fields.at_most(limits.BASINS)]
    """The basins, by name: at most 100."""
    surveys: SurveyFile | None = None
    """The measured concentrations, to which the rates are fitted."""
    fits: tuple[FitKeys, ...] | None = None
    """The fits to make, of which the report shows the first. Default: one named `fitted`, of all
    the basins that have no rate."""
    scenarios: tuple[LakeScenarioKeys, ...] = ()
    """Forecasts and hindcasts beyond the years of the record."""

    def unused_inputs(self) -> Iterator[tuple[str, str]]:
        """The coefficients of a pathway that no basin has, in the record or in a scenario."""
        in_scenarios = [keys for scenario in self.scenarios for keys in scenario.basins.values()]
        given = {key for x in (*self.basins.values(), *in_scenarios) for key in x.model_fields_set}
        for key, served in _SERVES.items():
            if key in given and served not in given:
                yield key, f"Add the basin's '{served}'."

    @model_validator(mode="before")
    @classmethod
    def _defaults_fill_the_basins(cls, content: Any) -> Any:
        defaults = content.get("defaults")
        basins = content.get("basins")
        if not (isinstance(defaults, dict) and isinstance(basins, dict)):
            return content
        for key in defaults:
            if key not in BasinKeys.model_fields:
                hint = did_you_mean(str(key), BasinKeys.model_fields)
                raise InputError(f"defaults: unknown key '{key}'. {hint}")
        filled = {
            name: defaults | keys if isinstance(keys, dict) else keys
            for name, keys in basins.items()
        }
        return content | {"basins": filled}

    @model_validator(mode="after")
    def _named_basins_exist(self) -> Self:
        if self.surveys and not self.surveys.basin and len(self.basins) > 1:
            raise InputError("surveys.basin is missing. Give the {column} that names the basins.")
        for name, basin in self.basins.items():
            self._require_basins(f"basins.{name}", [*basin.drains_to, *basin.exchange], but=name)
        for fit in self.fits or ():
            for group in fit.basins:
                self._require_basins(f"fit '{fit.name}'", group)
        for scenario in self.scenarios:
            self._require_basins(f"scenario '{scenario.name}'", scenario.basins)
        return self

    def _require_basins(self, key: str, names: Iterable[str], but: str = "") -> None:
        allowed = self.basins.keys() - {but}
        for name in names:
            if name not in allowed:
                hint = did_you_mean(name, allowed)
                raise InputError(f"{key}: there is no other basin '{name}'. {hint}")

    @model_validator(mode="after")
    def _exchanges_agree(self) -> Self:
        for name, basin in self.basins.items():
            for other, flow in basin.exchange.items():
                if self.basins[other].exchange.get(name, flow) != flow:
                    raise InputError(
                        f"basins: {name} and {other} give their exchange two values. Give it once."
                    )
        return self

    @model_validator(mode="after")
    def _models_have_distinct_names(self) -> Self:
        names = [GIVEN]
        names += [fit.name for fit in self.fits or ()]
        names += [scenario.name for scenario in self.scenarios]
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"the name '{name}' is taken. Give each fit and scenario its own.")
        return self

    @model_validator(mode="after")
    def _years_ascend(self) -> Self:
        start_of_record = self.years[0]
        spans = {"years": self.years}
        spans |= {f"scenario '{scenario.name}'": scenario.years for scenario in self.scenarios}
        for key, (first, last) in spans.items():
            if first > last or first > start_of_record:
                raise InputError(
                    f"{key}: give the first year and then the last. A scenario starts in "
                    f"{start_of_record}, or earlier for a hindcast."
                )
        return self
