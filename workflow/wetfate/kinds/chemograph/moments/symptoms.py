"""Loads that are in doubt as they stand, with no alternative to weigh."""

from collections.abc import Iterator, Sequence
from math import log

from wetfate.core.doubts import TOLERANCE, Doubt, effect
from wetfate.core.flags import Flag
from wetfate.core.formatting import number, percent
from wetfate.core.records import Estimate, Note
from wetfate.kinds.chemograph.concentrations import at_samples
from wetfate.kinds.chemograph.flows import reverse_flows
from wetfate.kinds.chemograph.inputs import ChemographInputs, SampledStream
from wetfate.kinds.chemograph.screening import samples_name
from wetfate.science.loads.errors import storm_error, unsampled_fraction

# A load may well be off by half if 2.5 standard errors of its logarithm would double it. Two are
# too few, as the rare storms that samples miss give the error a long upper tail.
_LARGEST_ERROR = log(2) / 2.5


def imprecise_loads(
    inputs: ChemographInputs, rows: Sequence[Estimate], lesser_spans: set[str]
) -> Iterator[Doubt]:
    """A doubt on each stream whose load, in all or in a whole year, has too wide an interval."""
    for stream, filled in inputs.filled.items():
        loads = [row for row in rows if _is_load_of(stream, row)]
        wide = [x for x in loads if x.station not in lesser_spans and _is_imprecise(x)]
        if not (wide and filled.rating):
            continue
        factor = max(row.high / row.value for row in wide)
        text = (
            f"they are too few or too scattered for a load, which may be {number(factor, 2)} times "
            "as large."
        )
        if unsampled := unsampled_fraction(filled.rating, filled.flow):
            text += f" {percent(unsampled, 2)} of the water passed at flows above any sampled."
        of_storms = storm_error(filled.rating, filled.flow, inputs.masses(stream))
        cause = Flag.STORMS_MISSED if of_storms > _LARGEST_ERROR / 2 else Flag.WIDE_INTERVAL
        note = Note(
            text=f"{text} Sample more often, and in high flows.",
            subject=samples_name(inputs.record, stream),
            warning=True,
            cause=cause.value,
            effect=factor - 1,
        )
        if any(not row.station for row in wide):
            wide += [row for row in loads if row.station in lesser_spans]
            # Where nearly all is removed, even twice the outflow leaves the conversion as it is.
            conversion = (stream.compound, "", "measured", "conversion")
            wide += [x for x in rows if x.key == conversion and effect(x.value, x.low) > TOLERANCE]
        yield Doubt.on(wide, note)


def _is_imprecise(row: Estimate) -> bool:
    return row.stderr > _LARGEST_ERROR * row.value > 0


def _is_load_of(stream: SampledStream, row: Estimate) -> bool:
    """Whether a row is in proportion to the mass that a stream carries."""
    if row.tracer != stream.compound:
        return False
    is_mean = (row.station, row.quantity) == (stream.station, "mean_concentration")
    return is_mean or row.quantity in (f"{stream.station}_mass", f"{stream.station}_loading")


def unsampled_reverse_flows(inputs: ChemographInputs, rows: Sequence[Estimate]) -> Iterator[Doubt]:
    """A doubt on each mass that ran backwards, if none of that water was sampled."""
    time = inputs.water.time
    flows = reverse_flows(inputs.record, time)
    for stream in inputs.filled:
        samples = inputs.samples(stream)
        if samples.stated or stream.station not in flows:
            continue
        if not at_samples(flows[stream.station], time, samples.readings.time).any():
            note = Note(
                "none was taken during reverse flow, whose concentration may differ.",
                subject=samples_name(inputs.record, stream),
                cause=Flag.REVERSE_FLOW.value,
            )
            key = (stream.compound, f"{stream.station}_reverse_mass")
            yield Doubt.on([row for row in rows if (row.tracer, row.quantity) == key], note)
