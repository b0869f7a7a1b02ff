"""Spectra of light and of absorption, from a user's files."""

from dataclasses import replace

import numpy as np
from scipy.constants import day, hour, nano

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.records import Line, Note
from wetfate.core.suspicions import Suspicion
from wetfate.readers.description import compound_schema as schema
from wetfate.readers.description.fields import Measured
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.time.times import TIME_OF_DAY, time_of_day
from wetfate.readers.units.conversion import PHOTON_FLUX, light_unit
from wetfate.science.kinetics.compounds import Light
from wetfate.science.kinetics.photolysis import photon_flux

# Well beyond sunlight at either end, m. A spectrum outside has the wrong unit.
_SHORTEST_WAVELENGTH = 100 * nano
_LONGEST_WAVELENGTH = 10_000 * nano
# A spectrometer's noise may reach this share of the peak below zero, and is harmless.
_NOISE_SHARE = 0.05
# Under this share of the day's brightest, a spectrum is as good as dark.
_TWILIGHT_SHARE = 0.05


def read_spectrum(form: schema.Spectrum, value: Measured, unit: str, files: DatasetFiles) -> Line:
    """A column in the SI `unit`, against ascending wavelength in metres."""
    spectrum = files.line(form, form.wavelength, value, "wavelength", unit)
    wavelength = spectrum.x
    if wavelength[0] < _SHORTEST_WAVELENGTH or wavelength[-1] > _LONGEST_WAVELENGTH:
        raise InputError(
            f"{form.file}: its wavelengths run from {wavelength[0] / nano:g} to "
            f"{wavelength[-1] / nano:g} nm, which is not sunlight. Check wavelength.unit."
        )
    if len(wavelength) < 2 or (np.diff(wavelength) == 0).any():
        raise InputError(f"{form.file}: a spectrum needs two or more wavelengths, each given once.")
    if spectrum.value.min() < -_NOISE_SHARE * max(spectrum.value.max(), 0):
        raise InputError(
            f"{form.file}: column {value.column!r} is well below zero at "
            f"{wavelength[spectrum.value.argmin()] / nano:g} nm. Correct its baseline."
        )
    return spectrum


def read_light(form: schema.Spectrum, value: Measured, files: DatasetFiles) -> Line:
    """The spectral photon flux, mol/m3/s, from a column of that or of irradiance."""
    spectrum = read_spectrum(form, value, light_unit(value.unit), files)
    if spectrum.unit == PHOTON_FLUX:
        return spectrum
    return replace(spectrum, value=photon_flux(spectrum.value, spectrum.x), unit=PHOTON_FLUX)


def read_sunlight(form: schema.Sunlight, files: DatasetFiles) -> tuple[Light, ...]:
    """Spectra through a day, in order. A single named column is the mean over 24 h."""

    def read_column(column: int | str) -> Line:
        return read_light(form, Measured(column=column, unit=form.value.unit), files)

    if form.value.column:
        daily_mean = read_column(form.value.column)
        return Light(0.0, daily_mean), Light(day, daily_mean)

    headings = _times_in_header(form, files)
    lights: list[Light] = []
    for heading in headings:
        told = len(files.notes)
        spectrum = read_column(heading)
        # The notes on the first column's rows stand for each column that has the same.
        if lights and np.array_equal(spectrum.x, lights[0].photon_flux.x):
            files.notes[told:] = [note for note in files.notes[told:] if note.warning]
        lights.append(Light(time_of_day(heading), spectrum))
    lights.sort(key=lambda light: light.time_of_day)
    text = f"{len(lights)} spectra were read, from {headings[0]} to {headings[-1]}."
    files.notes.append(Note(text, form.file))
    return _from_dark_to_dark(lights, form, files)


def _times_in_header(form: schema.Sunlight, files: DatasetFiles) -> list[str]:
    """The cells that are times of day, in the first row that has any."""
    for row in files.table(form).top:
        headings = [cell for cell in row.cells if TIME_OF_DAY.fullmatch(cell)]
        if headings:
            return headings
    raise InputError(
        f"{form.file}: no column is headed by a time of day, such as 13:30. For one spectrum "
        "that is the mean over 24 h, name its column under 'value'."
    )


def _from_dark_to_dark(
    measured: list[Light], form: schema.Sunlight, files: DatasetFiles
) -> tuple[Light, ...]:
    """The measured spectra, with darkness at sunrise and at sunset where those are given."""
    first = measured[0]
    last = measured[-1]
    darkness = replace(first.photon_flux, value=np.zeros_like(first.photon_flux.value))
    twilight = _TWILIGHT_SHARE * max(light.photon_flux.value.max() for light in measured)

    def cut_short(light: Light, key: str, farther: float) -> Light:
        if light.photon_flux.value.max() <= twilight:
            return light
        suspicion = Suspicion(
            Flag.GAP,
            f"its spectra stop short of {key}, so the daily mean is too low. Add '{key}'.",
            {"With an hour more of that light": replace(light, time_of_day=farther)},
            subject=form.file,
        )
        return files.interpretation.choose(light, suspicion)

    def misplaced(key: str) -> InputError:
        return InputError(
            f"{files.path}: environment.sunlight.{key} must lie outside the times of the spectra."
        )

    lights = list(measured)
    if form.sunrise is None:
        lights[0] = cut_short(first, "sunrise", max(first.time_of_day - hour, 0))
    elif form.sunrise < first.time_of_day:
        lights.insert(0, Light(form.sunrise, darkness))
    else:
        raise misplaced("sunrise")
    if form.sunset is None:
        lights[-1] = cut_short(last, "sunset", min(last.time_of_day + hour, day))
    elif form.sunset > last.time_of_day:
        lights.append(Light(form.sunset, darkness))
    else:
        raise misplaced("sunset")
    if len(lights) < 2:
        raise InputError(f"{form.file}: has one spectrum. Add 'sunrise' and 'sunset'.")
    return tuple(lights)
