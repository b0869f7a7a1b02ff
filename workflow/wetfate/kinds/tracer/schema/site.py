"""The size of the site of a tracer test."""

from math import pi
from typing import Annotated, Self

from pydantic import model_validator

from wetfate.core.errors import InputError
from wetfate.readers.description.fields import in_si
from wetfate.readers.description.site_schema import (
    WetlandSite,
)


class TracerSite(WetlandSite):
    """A basin, a reach, or a round column, whose volume follows from its diameter."""

    diameter: Annotated[float, in_si("m", "cm")] | None = None
    """The diameter of a laboratory column, in place of `width`, `depth` and `area`. It needs the
    `length`."""

    @model_validator(mode="after")
    def _column_has_one_size(self) -> Self:
        if self.diameter and (self.width or self.depth or self.area):
            raise InputError("a column with a 'diameter' takes no 'width', 'depth' or 'area'.")
        if self.diameter and not self.length:
            raise InputError("add the 'length' of the column.")
        return self

    @property
    def bulk_volume(self) -> float | None:
        """The volume of a column's solids and pores together, m3."""
        return pi * self.diameter**2 / 4 * self.length if self.diameter and self.length else None

    @property
    def water_volume(self) -> float | None:
        """The volume of water, m3. In a column it is the pore volume, if that is known."""
        if self.bulk_volume and "porosity" in self.model_fields_set and not self.volume:
            return self.bulk_volume * self.porosity
        return super().water_volume
