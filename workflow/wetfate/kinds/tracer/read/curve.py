"""One breakthrough curve from its file: calibrated, in SI, and with the rule for its background."""

import re
from dataclasses import dataclass, replace

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.quantities import MASS_CONCENTRATION
from wetfate.core.records import Array, Note, Series
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.schema.calibration import Calibration, Compensation
from wetfate.kinds.tracer.schema.curve import CurveKeys
from wetfate.kinds.tracer.schema.description import TracerDescription
from wetfate.kinds.tracer.schema.signal import BackgroundLine
from wetfate.readers.description.fields import Measured
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.time.time_column import Origin
from wetfate.readers.units.conversion import (
    in_kelvin,
    is_relative_unit,
    measure_of,
    signal_unit,
    split_quantity,
    to_si,
)
from wetfate.readers.units.spellings import REFERENCE_TEMPERATURE, split_basis
from wetfate.readers.units.substances import Substance
from wetfate.science.kinetics.water_properties import compensated
from wetfate.science.rtd.background import BackgroundRule

_MILLIGRAM_PER_LITRE = 1e-3  # kg/m3
# About −5 and 60 °C, in K. A logger's record may include time in frost or in the sun.
_COLDEST_LOGGER = 268
_WARMEST_LOGGER = 333
_SPECIFIC_CONDUCTANCE = re.compile(
    r"(?<![a-z])(?:sp(?:ec(?:ific)?)?[ ._]*cond|spc|nlf|(?:ec|sc|cond)_?25|(?<!un)compensated)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Conversion:
    """From a file's readings to a curve's values: slope × (file_size × reading) + intercept."""

    file_unit: str  # as the user wrote it
    file_si_unit: str
    file_size: float  # of one `file_unit`, in `file_si_unit`
    unit: str  # the SI unit of the curve
    display_unit: str
    display_size: float  # of one `display_unit`, in `unit`
    slope: float = 1.0
    intercept: float = 0.0

    def apply(self, readings: Array) -> Array:
        """The curve's values, from readings in the file's unit."""
        return self.slope * self.file_size * readings + self.intercept

    def level(self, text: str) -> float:
        """The curve's value for a background, given in the file's unit or the calibrated one."""
        _, typed_unit = split_quantity(text, f"0.2 {self.file_unit}")
        bases = {split_basis(unit)[1] for unit in (typed_unit, self.file_unit)} - {""}
        if len(bases) > 1:
            raise InputError(f"give it on the basis of the readings, in {self.file_unit}.")
        if typed_unit:
            typed_si_unit, _ = signal_unit(typed_unit)
            # Where both units are of one kind, the level is taken as a reading of the file.
            if typed_si_unit == self.unit and self.unit != self.file_si_unit:
                return to_si(text, self.unit)
        return self.slope * self._as_reading(text, typed_unit) + self.intercept

    def _as_reading(self, text: str, typed_unit: str) -> float:
        """A level in the SI unit of the file, which takes equivalents for moles of charge."""
        if measure_of(typed_unit) == measure_of(self.file_unit) == "eq":
            return to_si(text, "eq/m^3")
        return to_si(text, self.file_si_unit, self.file_unit)


def read_curve(
    description: TracerDescription,
    given: CurveKeys,
    files: DatasetFiles,
    origin: Origin,
    key: str,
) -> Curve:
    """A curve against seconds since `origin`. `key` names it in messages."""
    substance = files.substances[given.tracer]
    weighed = description.injection.masses | description.injection.rates
    washout = description.injection.washes_out(given.tracer)
    is_calibrated = bool(given.calibration and given.calibration.slope)
    try:
        conversion = _conversion(given.concentration.unit, given.calibration, substance)
    except InputError as error:
        faulty_key = "calibration.slope" if is_calibrated else "concentration.unit"
        raise InputError(f"{key}.{faulty_key}: {error}") from None
    if conversion.unit == "mol m-3" and given.tracer in weighed:
        text = "its curve is in moles. To compare it with the mass, add it to 'molar_masses'."
        files.notes.append(Note(text, given.tracer, warning=True))
    try:
        background = _background(given.background, conversion)
    except InputError as error:
        raise InputError(f"{key}.background: {error}") from None
    # Beside a mass, C0 is some other scale than the inlet's, such as mass over volume.
    is_relative = is_relative_unit(conversion.display_unit) and given.tracer not in weighed
    if is_relative and "background" not in given.model_fields_set:
        background = BackgroundRule("given", anchors=((0.0, 1.0 if washout else 0.0),))

    compensation = given.calibration.temperature if given.calibration else None
    if compensation and re.search(REFERENCE_TEMPERATURE, given.concentration.unit):
        raise InputError(
            f"{key}: readings in {given.concentration.unit} are compensated already. Remove "
            "calibration.temperature."
        )
    readings = files.readings(
        given,
        given.concentration,
        origin,
        beside=Measured(column=compensation.column, unit=compensation.unit)
        if compensation
        else None,
        substance=None if is_calibrated else substance,
    )
    signal = readings.value
    if compensation and readings.beside is not None and _is_raw(readings.heading, given, files):
        temperature = _logger_temperature(readings.beside, compensation, key)
        signal = compensated(signal, temperature, compensation.coefficient, compensation.reference)
    return Curve(
        tracer=given.tracer,
        station=given.station,
        readings=Series(readings.time, conversion.apply(signal), conversion.unit),
        censoring=None if readings.censoring is None else Series(readings.time, readings.censoring),
        distance=description.distance(given),
        background=background,
        window=given.window,
        exclude=given.exclude,
        screening=given.screening,
        is_conductivity=signal_unit(given.concentration.unit)[0] == "S m-1",
        parameters=description.parameters(given),
        synthetic=given.synthetic,
        display_unit=conversion.display_unit,
        display_size=conversion.display_size,
        plateau=given.plateau,
        washout=washout,
        is_relative=is_relative,
        sorbs=given.sorbs,
    )


def _is_raw(heading: str, given: CurveKeys, files: DatasetFiles) -> bool:
    """Whether to compensate readings for temperature, as the description asks, under a heading."""
    if given.ignore_stated_units:
        return True
    if re.search(REFERENCE_TEMPERATURE, heading):
        text = f"'{heading}' is compensated already, so calibration.temperature is not used."
        files.notes.append(Note(text, given.file))
        return False
    if not _SPECIFIC_CONDUCTANCE.search(heading):
        return True
    suspicion = Suspicion(
        Flag.UNIT_CONFLICT,
        f"'{heading}' names a specific conductance, which is at 25 °C already, but it is "
        "compensated again. Remove calibration.temperature, or if it is raw add "
        "ignore_stated_units: true.",
        {"Without that": False},
        subject=given.file,
    )
    return files.interpretation.choose(True, suspicion)


def _conversion(
    file_unit: str, calibration: Calibration | None, substance: Substance
) -> _Conversion:
    """The conversion to a concentration if there is a slope, and otherwise only to SI."""
    file_si_unit, file_size = signal_unit(file_unit)
    to_si_only = _Conversion(
        file_unit=file_unit,
        file_si_unit=file_si_unit,
        file_size=file_size,
        unit=file_si_unit,
        display_unit=file_unit,
        display_size=file_size,
    )
    if not calibration or not calibration.slope:
        return _by_mass(to_si_only, substance)

    typed_slope, slope_unit = split_quantity(calibration.slope, "0.47 (mg/L)/(uS/cm)")
    per_file_unit = f"({MASS_CONCENTRATION})/({split_basis(file_unit)[0]})"
    slope_per_file_unit = typed_slope * substance.to_mass(slope_unit, per_file_unit)
    if slope_per_file_unit <= 0:
        raise InputError("it must be positive.")
    return replace(
        to_si_only,
        unit=MASS_CONCENTRATION,
        display_unit="mg/L",
        display_size=_MILLIGRAM_PER_LITRE,
        slope=slope_per_file_unit / file_size,
        intercept=calibration.intercept,
    )


def _by_mass(conversion: _Conversion, substance: Substance) -> _Conversion:
    """The conversion of a concentration to a mass on the tracer's basis.

    A curve in plain moles stays so unless its molar mass is given, as its results are in moles.
    """
    unit = conversion.file_unit
    if conversion.unit != MASS_CONCENTRATION:
        says_of_what = bool(split_basis(unit)[1] or substance.given_molar_mass)
        is_of_a_known_ion = measure_of(unit) == "eq" and substance.has_charge
        if conversion.unit != "mol m-3" or not (says_of_what or is_of_a_known_ion):
            return conversion
    size = substance.to_mass(unit, MASS_CONCENTRATION)
    return replace(
        conversion, unit=MASS_CONCENTRATION, display_size=size, slope=size / conversion.file_size
    )


def _logger_temperature(readings: Array, compensation: Compensation, key: str) -> Array:
    """The logger's temperatures, K, unless they are so far out that their unit must be wrong."""
    temperature = in_kelvin(readings, compensation.unit)
    if temperature.min() <= _COLDEST_LOGGER or temperature.max() >= _WARMEST_LOGGER:
        raise InputError(
            f"{key}.calibration.temperature: column {compensation.column!r} runs from "
            f"{readings.min():g} to {readings.max():g} {compensation.unit}, which is no stream "
            "or wetland. Check its unit."
        )
    return temperature


def _background(given: str | BackgroundLine, conversion: _Conversion) -> BackgroundRule:
    """The rule for a word, one level, a line through two levels, or spans to average."""
    if given == "estimated":
        return BackgroundRule("estimated")
    if given == "linear":
        return BackgroundRule("linear")
    if isinstance(given, str):
        if given.isalpha():
            raise InputError(f"found '{given}'. Give a value, or 'estimated' or 'linear'.")
        return BackgroundRule("given", anchors=((0.0, conversion.level(given)),))
    if given.times and given.values:
        levels = [conversion.level(text) for text in given.values]
        return BackgroundRule("given", anchors=tuple(zip(given.times, levels, strict=True)))
    spans = tuple(span for span in (given.before, given.after) if span)
    return BackgroundRule("averaged", spans=spans)
