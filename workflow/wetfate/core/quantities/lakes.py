"""The quantities of lakes."""

from wetfate.core.quantities.quantity import POINTS, YEAR, Quantity, Role

_PER_YEAR = "1/yr", 1 / YEAR
_FASTEST = 1 / 600  # no basin stays mixed through a loss that takes under ten minutes

LAKES = {
    "year": Quantity("1", "Decimal year", Role.SETTING),
    "load_factor": Quantity("1", "Factor on the load", Role.SETTING),
    # A rate under the least scale has a half-life of over 35 years.
    "transformation_rate": Quantity(
        "s-1",
        "Transformation rate",
        Role.RATE,
        shown=_PER_YEAR,
        main=True,
        fitted=True,
        possible=(0, _FASTEST),
        least_scale=0.02 / YEAR,
    ),
    "flushing_rate": Quantity(
        "s-1", "Flushing rate", Role.CONDITION, shown=_PER_YEAR, possible=(0, _FASTEST)
    ),
    # From a sheet of water on a marsh to more than Baikal's 744 m.
    "mean_depth": Quantity("m", "Mean depth", Role.SIZE, possible=(0.02, 1000)),
    "settling_velocity": Quantity(
        "m s-1", "Settling velocity", Role.RATE, shown=("m/yr", 1 / YEAR), possible=(0, 1e-3)
    ),
    "net_settling_velocity": Quantity(
        "m s-1", "Net settling velocity", Role.RATE, shown=("m/yr", 1 / YEAR)
    ),
    "sediment_store": Quantity("kg", "In the active sediment", Role.AMOUNT),
    "residence_time": Quantity("s", "Residence time", Role.TIME),
    "inventory": Quantity("kg", "Inventory", Role.AMOUNT),
    "initial_concentration": Quantity(
        "kg m-3", "Concentration at the start", Role.AMOUNT, fitted=True
    ),
    "change": Quantity("1", "Change", Role.FRACTION, percent=True, least_scale=POINTS),
    "degrees_of_freedom": Quantity("1", "Degrees of freedom", Role.SETTING),
    "tributary_load": Quantity("kg s-1", "Tributaries", Role.AMOUNT),
    "wet_deposition_load": Quantity("kg s-1", "Wet deposition", Role.AMOUNT),
    "dry_deposition_load": Quantity("kg s-1", "Dry deposition", Role.AMOUNT),
    "air_water_load": Quantity("kg s-1", "Air-water exchange", Role.AMOUNT),
    "channel_inflow_load": Quantity("kg s-1", "From other basins", Role.AMOUNT),
    "internal_load": Quantity("kg s-1", "Internal load", Role.AMOUNT),
    "burial_load": Quantity("kg s-1", "Burial", Role.AMOUNT),
    "outflow_load": Quantity("kg s-1", "Outflow", Role.AMOUNT),
    "transformation_load": Quantity("kg s-1", "Transformation", Role.AMOUNT),
    "sedimentation_load": Quantity("kg s-1", "Sedimentation", Role.AMOUNT),
}
