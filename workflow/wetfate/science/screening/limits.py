"""The few thresholds that all of screening shares. Each stands for one idea."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """Counts of readings, multiples of the noise, and fractions of a curve's height or area."""

    fewest_readings: int = 3  # for a line and its error
    readings_for_level: int = 5  # so that a median passes over two bad ones
    readings_for_noise: int = 10  # fewer cannot tell noise from the bends of a curve

    significant: float = 3.0  # standard errors, for one planned comparison
    clear: float = 5.0  # times the noise, which none of a million readings should reach
    faint: float = 8.0  # times the noise, which a wandering baseline can reach
    distinct: float = 25.0  # times the noise, which not even a slow or a hidden noise reaches

    negligible: float = 0.001  # moves no moment, even if it lasts
    trace: float = 0.01  # moves a moment only if it lasts
    wander: float = 0.02  # what a baseline does by itself
    minor: float = 0.05  # the usual error of a gauging or a calibration
    substantial: float = 0.1  # more than eddies or sampling explain
    gross: float = 0.2  # too much to pass for drift, or to guess at


LIMITS = Limits()
