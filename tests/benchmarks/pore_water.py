"""The flux by Berg's zones, on synthetic profiles with closed forms: pore_water.py [SEED]"""

import sys

import numpy as np

from wetfate.core.records import Line
from wetfate.science.sediment.production_zones import choose_zones

COUNT = 100
# Each profile against depth, and its flux under a conductivity of one.
SHAPES = {
    "uniform uptake": (lambda z: (1 - z).clip(0) ** 2, 2),
    "half of it at a front": (lambda z: ((1 - z).clip(0) + (1 - z).clip(0) ** 2) / 2, 1.5),
    "uptake that falls linearly": (lambda z: (1 - z).clip(0) ** 3, 3),
    "exponential uptake": (lambda z: np.exp(-5 * z), 5),
    "exponential release": (lambda z: 1 - np.exp(-2.5 * z), -2.5),
}


def flux_of_noisy(profile, rng):
    """From 15 to 39 depths, with errors of 1.5 % of each value and 0.2 % of the highest."""
    depth = np.linspace(0, rng.uniform(1.2, 2), rng.integers(15, 40))
    values = profile(depth) * rng.lognormal(0, 0.015, len(depth)) + rng.normal(0, 2e-3, len(depth))
    return choose_zones(Line("depth", depth, values.clip(0)), np.ones_like).influx


def main():
    rng = np.random.default_rng(int(sys.argv[1]) if sys.argv[1:] else 0)
    print(f"{'':28}median error  interval holds  median half-width")
    for name, (profile, truth) in SHAPES.items():
        fluxes = [flux_of_noisy(profile, rng) for _ in range(COUNT)]
        error = np.median([flux.value / truth - 1 for flux in fluxes])
        held = np.mean([flux.low < truth < flux.high for flux in fluxes])
        width = np.median([(flux.high - flux.low) / 2 / abs(truth) for flux in fluxes])
        print(f"{name:28}{error:12.1%}{held:16.0%}{width:19.0%}")


if __name__ == "__main__":
    main()
