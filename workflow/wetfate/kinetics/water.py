"""Properties of fresh water between 0 and 40 °C."""

DENSITY = 998.0  # kg/m3, within 0.6 % over that range


def viscosity(temperature: float) -> float:
    """Dynamic viscosity, Pa s, at a temperature in K, by Vogel's equation. Within 2.5 %."""
    return float(2.414e-5 * 10 ** (247.8 / (temperature - 140)))
