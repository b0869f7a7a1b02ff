"""The keys of a basin's flows, loads and volumes, and of the files that give them."""

from types import GenericAlias
from typing import Annotated, Any, Self

from pydantic import (
    Field,
    model_validator,
)

from wetfate.core.errors import InputError
from wetfate.readers.description import fields
from wetfate.readers.description.fields import KeyBlock, LabelColumn, in_si
from wetfate.readers.description.type_hints import Names, WrittenAs, unit_like
from wetfate.readers.description.water_schema import WaterFile

# Each forcing's SI unit, and a usual one.
FORCINGS = {
    "outflow": ("m3 s-1", "km^3/yr"),
    "flushing_rate": ("s-1", "1/yr"),
    "use": ("kg s-1", "kg/yr"),
    "runoff_share": ("1", "%"),
    "tributary_load": ("kg s-1", "kg/yr"),
    "inflow": ("m3 s-1", "km^3/yr"),
    "inflow_concentration": ("kg m-3", "ug/L"),
    "wet_deposition": ("kg m-2 s-1", "ug/m^2/yr"),
    "air_concentration": ("kg m-3", "ng/m^3"),
}
Year = Annotated[int, Field(ge=1000, le=3000)]
YEARS = Names({}, others=r"\d{4}")


class _ForcingColumn(KeyBlock):
    """The values of a forcing. Without a `column`, they are in the one named for the basin."""

    column: fields.Column | None = None
    """The column of values. Default: the one named for the basin."""
    unit: str
    """The unit of the column's numbers."""


class ForcingFile(fields.TableFile):
    """A table of one forcing by year, by month, or by both."""

    year: LabelColumn | None = None
    """The column of years. Those between two that have a value are interpolated, and none is
    extrapolated."""
    month: LabelColumn | None = None
    """The column of months, by number or name. Every month needs a value."""
    value: _ForcingColumn
    """The column of values, which by default is the one named for the basin."""

    @model_validator(mode="after")
    def _has_a_time(self) -> Self:
        if not (self.year or self.month):
            raise InputError(
                "add a 'time' of dates, or else 'year', 'month' or both, each as {column: …}."
            )
        return self


class LoadSeries(WaterFile):
    """A file of dated loads: rates, totals of intervals, or a running total."""

    value: fields.Measured  # type: ignore[assignment]
    """The column of flows or loads: rates, totals of intervals or a running total. They must cover
    the `years`."""

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.gaps == "zero" and (self.cumulative or self.is_said_to_be("linear")):
            raise InputError("'gaps: zero' does not go with 'cumulative' or 'between: linear'.")
        return self


class SampledSeries(fields.SampledFile, fields.TimedFile):
    """A file of dated readings, which are joined by straight lines."""

    value: fields.Measured
    """The column of dated readings, which are joined by straight lines. Non-detects count as half
    their limit."""


class _VolumeColumn(fields.Measured):
    unit: Annotated[str, fields.unit_of_kind("m^3"), unit_like("m^3")]


class VolumeSeries(fields.TimedFile):
    """A file of a basin's volume against dates."""

    value: _VolumeColumn
    """The column of volumes. Outside the record, the volume stays level."""


def _forcing(name: str) -> WrittenAs:
    """The forms that `read_forcing` takes for this forcing."""
    si_unit, usual = FORCINGS[name]
    value: Any = Annotated[float, in_si(si_unit, usual, "not negative")]
    by_year: Any = Annotated[dict[Year, value], YEARS]
    dated: Any = SampledSeries
    if si_unit.endswith(" s-1"):
        dated = LoadSeries if si_unit.startswith("kg") else WaterFile
    return WrittenAs(value | by_year | GenericAlias(tuple, (value,) * 12) | ForcingFile | dated)


class ForcingKeys(KeyBlock):
    """The forcings of a basin. Each is a value, {year: value}, a list of 12 months, or a file."""

    outflow: Annotated[Any, _forcing("outflow")] = None
    """The flow that leaves the basin. Give this or `flushing_rate`."""
    flushing_rate: Annotated[Any, _forcing("flushing_rate")] = None
    """The outflow over the volume."""
    use: Annotated[Any, _forcing("use")] = None
    """The mass that is applied in the catchment, per time. It needs `runoff_share`."""
    runoff_share: Annotated[Any, _forcing("runoff_share")] = None
    """The fraction of the `use` that reaches the basin, and adds to the tributary load."""
    tributary_load: Annotated[Any, _forcing("tributary_load")] = None
    """The external load from the catchment."""
    inflow: Annotated[Any, _forcing("inflow")] = None
    """The flow of the tributaries. Its product with `inflow_concentration` adds to the tributary
    load."""
    inflow_concentration: Annotated[Any, _forcing("inflow_concentration")] = None
    """The concentration of that `inflow`. Dated samples are weighted by its flow."""
    wet_deposition: Annotated[Any, _forcing("wet_deposition")] = None
    """The mass that falls in rain and snow, per area and time."""
    air_concentration: Annotated[Any, _forcing("air_concentration")] = None
    """The total in the air, as gas and on particles. It needs `deposition_velocity` or
    `transfer_velocity`."""
