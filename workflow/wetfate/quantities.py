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
    "sample_count": Quantity("1", "Samples fitted"),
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
    "f_mean": Quantity("1", "Mean time in storage, F_mean", percent=True),
    "f_med": Quantity("1", "Median time due to storage, F_med", percent=True),
    "damkohler": Quantity("1", "Damköhler number"),
    "reynolds": Quantity("1", "Reynolds number"),
    "froude": Quantity("1", "Froude number"),
    "sorption_capacity": Quantity("1", "Sorption capacity, ρKd"),
    "sorption_rate": Quantity("s-1", "Sorption rate in the channel"),
    "storage_sorption_rate": Quantity("s-1", "Sorption rate in storage"),
    "sorbent_concentration": Quantity("kg m-3", "Sorbent per volume of water, ρ"),
    "entered_share": Quantity("1", "Entered", percent=True),
    "outflow_share": Quantity("1", "Passed downstream", percent=True),
    "seepage_share": Quantity("1", "Left with seepage", percent=True),
    "channel_loss_share": Quantity("1", "Lost in the channel", percent=True),
    "photolysis_share": Quantity("1", "… by photolysis", percent=True),
    "volatilization_share": Quantity("1", "… by volatilization", percent=True),
    "storage_loss_share": Quantity("1", "Lost in storage", percent=True),
    "storage_sorption_share": Quantity("1", "Sorbed for good in storage", percent=True),
    "sorbed_share": Quantity("1", "Still sorbed in the channel", percent=True),
    "in_channel_share": Quantity("1", "Still in the channel", percent=True),
    "in_storage_share": Quantity("1", "Still in storage", percent=True),
    "half_life": Quantity("s", "Half-life"),
    "peak_decay_rate": Quantity("s-1", "Highest rate of the day"),
    "time_of_day": Quantity("s", "Time of day"),
    "transfer_velocity": Quantity("m s-1", "Transfer velocity"),
    "water_film_share": Quantity("1", "Resistance in the water film", percent=True),
    "distribution_coefficient": Quantity("m3 kg-1", "Kd"),
    "freundlich_coefficient": Quantity("m3 kg-1", "Freundlich Kd at 1 mg/L"),
    "freundlich_exponent": Quantity("1", "Freundlich exponent"),
    "inlet_concentration": Quantity("kg m-3", "Concentration of the inflow"),
    "elapsed": Quantity("s", "Time since the start"),
    "concentration": Quantity("kg m-3", "Concentration"),
    "removal": Quantity("1", "Removal", percent=True),
    "air_flux": Quantity("kg m-2 s-1", "Flux to the air"),
    "inlet_load": Quantity("kg s-1", "Load at the inlet"),
    "areal_loss": Quantity("kg m-2 s-1", "Loss per area"),
    "distance": Quantity("m", "Distance from the inlet"),
    "wavelength": Quantity("m", "Wavelength"),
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
    "photon_flux": "Spectral photon flux",
    "absorptivity": "Decadic molar absorptivity",
    "attenuation": "Decadic attenuation of the water",
    "absorption": "Spectral rate of light absorption at the surface",
    "isotherm": "Sorbed mass per mass of solid",
    "in_sun": "Rate of photolysis in the sun",
    "in_shade": "Rate of photolysis in the shade",
    "samples": "Measured concentration",
    "curves": "Computed curve",
    "modelled": "Modelled concentration",
}

MODELS = {
    "moments": "As observed",
    "moments_extended": "With the tail extended",
    "tanks_in_series": "Tanks in series",
    "advection_dispersion": "Advection-dispersion",
    "transient_storage": "Transient storage",
    "first_order_loss": "First-order loss",
    "kinetic_sorption": "Loss and sorption",
    "inverse": "Inverse",
    "two_film": "Two-film",
    "graphical": "Graphical",
    "predicted": "From properties",
    "measured": "Measured",
    "mass_budget": "Mass budget",
    "volatilization": "Volatilization",
    "photolysis": "Photolysis",
    "linear_isotherm": "Linear isotherm",
    "freundlich_isotherm": "Freundlich isotherm",
    "given_sorbent": "As given",
    "composite_sorbent": "Composite",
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
