"""Reading a curve through the calibration that its standards or its bucket series give."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import isinf, log1p

import numpy as np
from numpy.polynomial import Polynomial

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import number
from wetfate.core.quantities import MASS_CONCENTRATION
from wetfate.core.records import Array
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.records.data import CalibrationSeries, Curve
from wetfate.kinds.tracer.schema.calibration import Bucket, Calibration, Standards
from wetfate.kinds.tracer.schema.curve import CurveKeys
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.tables.columns import KEY, VALUE
from wetfate.readers.units.conversion import converts, size_of, split_quantity
from wetfate.readers.units.spellings import split_basis
from wetfate.science.kinetics.water_properties import compensated
from wetfate.science.rtd import calibration


def read_calibrated(
    given: CurveKeys, files: DatasetFiles, key: str, read: Callable[[CurveKeys], Curve]
) -> Curve:
    """The curve that `read` gives with the slope of its calibration, and that slope's error."""
    keys = given.calibration or Calibration()
    if not keys.series:
        return replace(read(given), calibration_error=log1p(keys.error))
    unit, _ = split_basis(given.concentration.unit)
    try:
        concentration, reading = _solutions(keys, given.tracer, unit, files)
        line = calibration.calibration_line(concentration, reading)
        if isinf(line.error):
            raise InputError(
                "its readings do not clearly rise with the concentration. Check their order, and "
                "look for a slip among them."
            )
    except InputError as error:
        name = "bucket" if keys.bucket else "standards"
        raise InputError(f"{key}.calibration.{name}: {error}") from None

    # Water of the site has a conductivity without any tracer, by which screening tells it from
    # air. Only the rise above it counts, so that level is kept.
    intercept = 0.0 if keys.bucket or converts(unit, "S/m") else line.intercept
    slope = f"{line.slope!r} (kg/m^3)/({unit})"
    with_line = keys.model_copy(update={"slope": slope, "intercept": intercept})
    series = CalibrationSeries(
        concentrations=tuple(concentration.tolist()),
        signals=tuple(reading.tolist()),
        signal_unit=unit,
        slope=line.slope,
        intercept=line.intercept,
        curve_intercept=intercept,
        is_bucket=bool(keys.bucket),
    )
    curve = read(given.model_copy(update={"calibration": with_line}))
    curve = replace(curve, calibration_error=line.error, calibration=series)
    for suspicion in _suspicions(curve, series):
        curve = files.interpretation.choose(curve, suspicion)
    return curve


def _solutions(
    keys: Calibration, tracer: str, unit: str, files: DatasetFiles
) -> tuple[Array, Array]:
    """The concentration of each solution, kg/m3, and its reading in the curve's `unit`."""
    series = keys.series
    assert series is not None
    known, reading = _numbers(series, files)
    if not converts(series.readings.unit, unit):
        raise InputError(f"its readings are in {series.readings.unit}, and the curve's in {unit}.")
    reading = reading * size_of(series.readings.unit, unit)
    if keys.temperature and series.temperature:
        law = keys.temperature
        temperature = np.array(series.temperature)
        reading = compensated(reading, temperature, law.coefficient, law.reference)

    substance = files.substances[tracer]
    if isinstance(series, Standards):
        concentration = known * substance.to_mass(series.concentration.unit, MASS_CONCENTRATION)
    else:
        concentration = _in_the_bucket(series, known, lambda unit: substance.to_mass(unit, "kg"))
    if len(np.unique(concentration)) < 2 or concentration.min() < 0:
        raise InputError("a line takes two or more different concentrations, none below zero.")
    return concentration, reading


def _numbers(series: Standards | Bucket, files: DatasetFiles) -> tuple[Array, Array]:
    """The concentrations, the totals added or the count of additions; and the readings."""
    known = series.concentration if isinstance(series, Standards) else series.added
    readings = series.readings
    if readings.column:
        known_column = known.column if known and known.column else readings.column
        columns = files.columns(series, known_column, readings.column)
        reading = columns.measured(VALUE, readings.unit)
        amounts = columns.measured(KEY, known.unit) if known else None
        files.notes += columns.notes
    else:
        reading = np.array(readings.values)
        amounts = np.array(known.values) if known else None
    return np.arange(len(reading), dtype=float) if amounts is None else amounts, reading


def _in_the_bucket(bucket: Bucket, amounts: Array, kilograms_in: Callable[[str], float]) -> Array:
    """The concentration that has been added at each reading, kg/m3."""
    size, unit = (1.0, bucket.added.unit) if bucket.added else split_quantity(bucket.each, "1 mL")
    total = size * amounts
    if (np.diff(total) <= 0).any():
        raise InputError(
            "'added' is the total so far, so it must rise from each reading to the next. For "
            "equal additions, give 'each' in its place."
        )
    if converts(unit, "m^3") != bool(bucket.stock):
        raise InputError("give the mass that was added, or else a volume and the 'stock'.")
    if bucket.stock:
        stock_volume = total * size_of(unit, "m^3")
        mass = stock_volume * bucket.stock.concentration
    else:
        stock_volume = np.zeros(len(total))
        mass = total * kilograms_in(unit)
    return calibration.bucket_concentration(mass, stock_volume, bucket.volume)


def _suspicions(curve: Curve, series: CalibrationSeries) -> Iterator[Suspicion[Curve]]:
    """That one solution is off the line, or else that the sensor's response is not straight."""
    concentration, reading = np.array([series.concentrations, series.signals])
    outlier = calibration.outlying_solution(concentration, reading)
    if outlier is not None:
        rest = calibration.calibration_line(*np.delete([concentration, reading], outlier, axis=1))
        other = _recalibrated(curve, series, Polynomial([rest.intercept, rest.slope]))
        yield Suspicion(
            Flag.OUTLIER,
            f"the calibration's reading of {number(reading[outlier], 4)} {series.signal_unit} is "
            "off the line of the others. Check it against the notebook.",
            {} if isinf(rest.error) else {"Without it": other},
            subject=curve.name,
        )
    elif (parabola := calibration.calibration_curve(concentration, reading)) is not None:
        yield Suspicion(
            Flag.CURVED_CALIBRATION,
            "the calibration is not straight. Keep to the solutions within the range of the "
            "curve's own readings.",
            {"By a parabola": _recalibrated(curve, series, parabola)},
            subject=curve.name,
        )


def _recalibrated(curve: Curve, series: CalibrationSeries, law: Polynomial) -> Curve:
    """The curve and any given background, by another law from reading to concentration."""

    def converted(value: Array) -> Array:
        return np.asarray(law(series.signal_of(value)) + series.curve_intercept - series.intercept)

    anchors = tuple((time, float(converted(np.array(x)))) for time, x in curve.background.anchors)
    return replace(
        curve,
        readings=replace(curve.readings, value=converted(curve.readings.value)),
        background=replace(curve.background, anchors=anchors),
    )
