"""The glossary: one name, one SI unit and one label for each quantity that wetfate writes."""

from typing import NamedTuple


class Quantity(NamedTuple):
    unit: str  # as in summary.csv and NetCDF; "{c}" stands for the unit of the curve
    label: str
    percent: bool = False  # shown in reports as a percentage


QUANTITIES = {
    "background": Quantity("{c}", "Background at injection"),
    "window_start": Quantity("s", "Start of the window"),
    "window_end": Quantity("s", "End of the window"),
    "readings": Quantity("1", "Readings in the window"),
    "negative_readings": Quantity("1", "Readings below the background"),
    "curve_area": Quantity("{c} s", "Area under the curve"),
    "recovery": Quantity("1", "Recovery", percent=True),
    "expected_recovery": Quantity("1", "Recovery that seepage allows", percent=True),
    "recovered_mass": Quantity("kg", "Mass recovered"),
    "discharge": Quantity("m3 s-1", "Discharge by dilution"),
    "centroid_time": Quantity("s", "Centroid of the curve"),
    "mean_time": Quantity("s", "Mean residence time"),
    "variance": Quantity("s2", "Variance of residence time"),
    "skewness": Quantity("1", "Skewness"),
    "peclet": Quantity("1", "Péclet number"),
    "tanks": Quantity("1", "Tanks in series"),
    "peak_time": Quantity("s", "Peak time"),
    "peak_concentration": Quantity("{c}", "Peak above background"),
    "t10": Quantity("s", "10 % passed, t10"),
    "t50": Quantity("s", "50 % passed, t50"),
    "t90": Quantity("s", "90 % passed, t90"),
    "nominal_hrt": Quantity("s", "Nominal residence time"),
    "volumetric_efficiency": Quantity("1", "Volumetric efficiency", percent=True),
    "short_circuiting_index": Quantity("1", "Short-circuiting index"),
    "morrill_index": Quantity("1", "Morrill index"),
    "travel_time": Quantity("s", "Travel time in the reach"),
    "tank_time": Quantity("s", "Mean time in the tanks"),
    "delay": Quantity("s", "Delay"),
    "area": Quantity("m2", "Channel area, A"),
    "dispersion": Quantity("m2 s-1", "Dispersion, D"),
    "storage_area": Quantity("m2", "Storage area, As"),
    "exchange_rate": Quantity("s-1", "Exchange rate, α"),
    "decay_rate": Quantity("s-1", "Loss rate in the channel"),
    "storage_decay_rate": Quantity("s-1", "Loss rate in storage"),
    "velocity": Quantity("m s-1", "Velocity"),
    "storage_ratio": Quantity("1", "Storage ratio, As/A"),
    "mass_factor": Quantity("1", "Mass factor"),
    "rss": Quantity("{c2}", "Sum of squared residuals"),
    "rmse": Quantity("{c}", "Root-mean-square residual"),
}

SERIES = {
    "readings": "Readings, calibrated but with their background",
    "excess": "Readings above background, within the window",
    "fitted": "Fitted rise above background",
    "channel": "Simulated rise above background in the channel",
    "storage": "Simulated rise above background in the storage zone",
    "series": "Inlet concentration of a scenario",
    "inflow": "Inflow",
    "outflow": "Outflow",
    "evaporation": "Evaporation",
    "lateral_inflow": "Lateral inflow",
}

MODELS = {
    "moments": "As observed",
    "moments_extended": "With the tail extended",
    "tanks_in_series": "Tanks in series",
    "advection_dispersion": "Advection-dispersion",
    "transient_storage": "Transient storage",
}

MASS_CONCENTRATION = "kg m-3"

# What a curve may be measured in, and the square of each.
SIGNAL_UNITS = {
    MASS_CONCENTRATION: "kg2 m-6",
    "mol m-3": "mol2 m-6",
    "S m-1": "S2 m-2",
    "V": "V2",
    "1": "1",
}


def unit_of(quantity: str, curve_unit: str) -> str:
    """The SI unit of a quantity that belongs to a curve measured in `curve_unit`."""
    unit = QUANTITIES[quantity].unit.format(c=curve_unit, c2=SIGNAL_UNITS[curve_unit])
    return unit.removeprefix("1 ")
