"""The keys of one breakthrough curve."""

from typing import Annotated, Literal

from pydantic import Discriminator, Tag

from wetfate.kinds.tracer.schema.calibration import Calibration
from wetfate.kinds.tracer.schema.models import Constraints
from wetfate.kinds.tracer.schema.signal import BackgroundLine, Baseline, Composite
from wetfate.readers.description import fields
from wetfate.readers.description.fields import Name, in_si, scalar_or_keys
from wetfate.readers.description.type_hints import WrittenAs
from wetfate.readers.units.conversion import is_concentration


class CurveKeys(fields.TimedFile, fields.SampledFile):
    """One tracer's readings at one station, and the file that holds them."""

    tracer: Name
    """The tracer's name, as under `injection`."""
    station: Name = "outlet"
    """The name of the place where the curve was measured."""
    distance: fields.Distance | None = None
    """From the injection to the station. Default: `site.length`."""
    concentration: fields.SignalColumn
    """The column of readings. A signal such as `uS/cm`, `V` or `RFU` needs a `calibration` to give
    a discharge or a recovery. Readings in `C/C0` need no dose."""
    calibration: Calibration | None = None
    """The straight line from a sensor's signal to concentration, and any temperature
    compensation."""
    background: Annotated[
        Annotated[Name, Tag("<value>")] | Annotated[BackgroundLine, Tag("<keys>")],
        Discriminator(scalar_or_keys),
        WrittenAs(Literal["estimated", "linear"] | Baseline | BackgroundLine),
    ] = "estimated"
    """The baseline to subtract: a value, `estimated` from the data, `linear` for one that drifts,
    or the keys of a line. Its times count from the injection, and may be negative."""
    window: fields.Span | None = None
    """The start and end of the part to analyse, from the injection. Default: chosen from the
    data."""
    plateau: fields.Span | None = None
    """The start and end of a constant-rate injection's plateau, from the injection. Default: chosen
    from the data."""
    exclude: tuple[fields.Span, ...] = ()
    """Spans of time whose readings are excluded, each as `[start, end]` from the injection."""
    screening: bool = True
    """`false` keeps the error codes, spikes and readings in air that would be removed."""
    parameters: Constraints = {}
    """For this tracer in the reach that ends here. They override those of `model` or of the
    compound, name by name."""
    sorbs: bool = False
    """Gives the tracer a retardation factor. Without it, a mean time of over one pore volume is
    taken for an error."""
    tubing_volume: Annotated[float, in_si("m^3", "mL", "not negative")] = 0.0
    """The dead volume of tubing and fittings, at both ends together. That volume over the steady
    flow is taken off every time."""
    composite: Composite | None = None
    """For samples that each span an interval, as from a fraction collector. They are moved to its
    middle, and corrected for the averaging."""
    synthetic: bool = False
    """Marks the curve as simulated, in every figure and table."""

    @property
    def gives_concentrations(self) -> bool:
        """Whether the readings are concentrations, as they stand or by a calibration."""
        has_line = self.calibration and (self.calibration.slope or self.calibration.series)
        return bool(has_line) or is_concentration(self.concentration.unit)
