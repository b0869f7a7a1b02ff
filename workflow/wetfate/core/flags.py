"""The flags that a result may carry. Their values are public, and docs/flags.md explains each."""

from enum import StrEnum, auto


class Flag(StrEnum):
    """A word in the `flag` column. Stored records hold it as plain text."""

    # The row may be wrong. A flag that names the cause always stands beside this one.
    DOUBTFUL = auto()
    SYNTHETIC = auto()
    UNDEFINED = auto()

    # What reading the description and the files left in doubt.
    CURVED_CALIBRATION = auto()
    EXCLUDED_ROWS = auto()
    LIMITS_IGNORED = auto()
    QUALIFIED_SAMPLES = auto()
    SUSPECTED_CODE = auto()
    UNIT_CONFLICT = auto()
    # What a file leaves unsure of its times and its totals.
    CLOCK_CHANGE = auto()
    RUNNING_TOTAL = auto()
    UNSURE_TIME_ZONE = auto()

    # What the general checks find in any kind of dataset.
    IMPOSSIBLE_VALUE = auto()
    METHODS_DIFFER = auto()
    MIXED_SERIES = auto()
    OUTLIER = auto()
    STUCK_SENSOR = auto()
    WIDE_INTERVAL = auto()

    # What a record shows.
    BACKGROUND_ASSUMED = auto()
    CENSORED = auto()
    CLIPPED = auto()
    COARSE_READINGS = auto()
    DILUTION_UNKNOWN = auto()
    DRIFT = auto()
    EARLY_ARRIVAL = auto()
    FLOW_GAP = auto()
    GAP = auto()
    LATE_RECORD = auto()
    NO_PULSE = auto()
    NOISY_VARIANCE = auto()
    NOT_EXTENDED = auto()
    PLATEAU_NOT_REACHED = auto()
    SECOND_PULSE = auto()
    SPIKE = auto()
    TEMPERATURE_ASSUMED = auto()
    SUPERSATURATED = auto()
    TRUNCATED = auto()
    UNSTEADY_PLATEAU = auto()

    # What monitoring samples leave open.
    MIXING_ASSUMED = auto()
    SCATTER_UNKNOWN = auto()
    PARTIAL = auto()
    REGRESSION = auto()
    REVERSE_FLOW = auto()
    START_ASSUMED = auto()
    STEADY_FLOW_ASSUMED = auto()
    STORMS_MISSED = auto()

    # What the balance of water and mass shows.
    HIGH_RECOVERY = auto()
    IMPOSSIBLE_RECOVERY = auto()
    IMPOSSIBLE_SOLIDS = auto()
    COARSE_GRID = auto()
    IMPOSSIBLE_TIME = auto()
    INCOMPLETE_MIXING = auto()
    INFLOW_ASSUMED = auto()
    LOW_RECOVERY = auto()
    MISSING_LOAD = auto()
    RISES_DOWNSTREAM = auto()

    # Of one parameter.
    AT_BOUND = auto()
    AT_START = auto()
    ERROR_NOT_ESTIMABLE = auto()
    EQUIFINAL = auto()
    FIXED = auto()
    NOT_IDENTIFIABLE = auto()
    STRONGLY_CORRELATED = auto()

    # Of a whole fit.
    CORRELATED_RESIDUALS = auto()
    FAILED = auto()
    LEADING = auto()
    NOT_CONVERGED = auto()
    POOR_FIT = auto()
    RECOMMENDED = auto()
    SHORT_RECORD = auto()
    SYSTEMATIC_MISFIT = auto()
    UNDERDETERMINED = auto()

    # Of a forecast.
    FORECASTS_DIFFER = auto()
    MISSED_ARRIVAL = auto()
    UNRESOLVED_RATE = auto()

    # How a result was worked out.
    CONCENTRATION_INLET = auto()
    EXTRAPOLATED = auto()
    FLOW_WEIGHTED = auto()
    FLUX_INLET = auto()
    UNBOUNDED_OUTLET = auto()
    UNSTEADY_FLOW = auto()
    ZERO_GRADIENT_OUTLET = auto()
