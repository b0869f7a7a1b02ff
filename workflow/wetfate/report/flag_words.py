"""Flags as a hydrologist would say them. In files they keep their names."""

from wetfate.core.flags import Flag

# Any other reads well as it is named.
_WORDS: dict[str, str] = {
    Flag.CURVED_CALIBRATION: "nonlinear calibration",
    Flag.EXCLUDED_ROWS: "rows excluded by their label",
    Flag.LIMITS_IGNORED: "non-detects ignored",
    Flag.QUALIFIED_SAMPLES: "samples qualified by the laboratory",
    Flag.SUSPECTED_CODE: "possible missing-value code",
    Flag.UNIT_CONFLICT: "conflicting units",
    Flag.RUNNING_TOTAL: "possible totalizer readings",
    Flag.UNSURE_TIME_ZONE: "uncertain time zone",
    Flag.IMPOSSIBLE_VALUE: "physically impossible value",
    Flag.METHODS_DIFFER: "result depends on the method",
    Flag.MIXED_SERIES: "more than one series in the data",
    Flag.WIDE_INTERVAL: "very wide confidence interval",
    Flag.BACKGROUND_ASSUMED: "baseline assumed",
    Flag.CENSORED: "readings beyond a detection limit",
    Flag.CLIPPED: "sensor saturated",
    Flag.COARSE_READINGS: "low resolution of the readings",
    Flag.DILUTION_UNKNOWN: "no correction for dilution",
    Flag.EARLY_ARRIVAL: "implausibly early arrival",
    Flag.FLOW_GAP: "gap in the flow record",
    Flag.GAP: "gap in the record",
    Flag.LATE_RECORD: "record starts late",
    Flag.NO_PULSE: "no breakthrough detected",
    Flag.NOISY_VARIANCE: "variance dominated by noise",
    Flag.NOT_EXTENDED: "tail not extrapolated",
    Flag.SECOND_PULSE: "second pulse in the record",
    Flag.SUPERSATURATED: "methane above saturation",
    Flag.TRUNCATED: "truncated breakthrough curve",
    Flag.MIXING_ASSUMED: "hydraulics assumed",
    Flag.SCATTER_UNKNOWN: "scatter from day to day unknown",
    Flag.PARTIAL: "incomplete period",
    Flag.REGRESSION: "load from a regression",
    Flag.START_ASSUMED: "initial concentration assumed",
    Flag.STORMS_MISSED: "high flows not sampled",
    Flag.IMPOSSIBLE_RECOVERY: "impossible mass recovery",
    Flag.HIGH_RECOVERY: "high mass recovery",
    Flag.LOW_RECOVERY: "low mass recovery",
    Flag.IMPOSSIBLE_SOLIDS: "solids exceed the sediment's mass",
    Flag.COARSE_GRID: "grid too coarse",
    Flag.IMPOSSIBLE_TIME: "implausible residence time",
    Flag.MISSING_LOAD: "load missing from the budget",
    Flag.RISES_DOWNSTREAM: "concentration rises downstream",
    Flag.AT_BOUND: "parameter at a bound",
    Flag.AT_START: "parameter at its starting value",
    Flag.EQUIFINAL: "other models fit equally well",
    Flag.CORRELATED_RESIDUALS: "autocorrelated residuals",
    Flag.LEADING: "selected model",
    Flag.NOT_CONVERGED: "fit not converged",
    Flag.SHORT_RECORD: "record too short",
    Flag.UNDERDETERMINED: "parameters not determined by the data",
    Flag.FORECASTS_DIFFER: "forecast depends on the method",
    Flag.MISSED_ARRIVAL: "first arrival not sampled",
    Flag.UNRESOLVED_RATE: "sampling too sparse for this rate",
}


def flag_in_words(flag: str) -> str:
    """A flag as a phrase for a heading or a list."""
    return _WORDS.get(flag, flag.replace("_", " "))
