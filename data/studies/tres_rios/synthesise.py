"""Write the synthetic bromide curves from the printed parameters: python synthesise.py

The measured curves of Keefe et al. (2004) were never printed.
"""

import csv
from pathlib import Path

import numpy as np

from wetfate.inputs.tracer_schema import TracerDescription
from wetfate.inputs.validation import validate
from wetfate.inputs.yaml_file import read_yaml
from wetfate.transport.inlet import Inlet
from wetfate.transport.laplace import simulate
from wetfate.transport.reach import Channel, Reach

STUDY = Path(__file__).parent
HOURS = np.arange(301.0)
NOISE = 0.01  # of the peak


def synthetic_curves() -> dict[Path, str]:
    """The text of each curve's file."""
    with (STUDY / "transport.csv").open() as table:
        rows = list(csv.DictReader(table))
    return {
        STUDY / row["dataset"] / "bromide.csv": curve(row, seed) for seed, row in enumerate(rows)
    }


def curve(printed: dict[str, str], seed: int) -> str:
    path = STUDY / printed["dataset"] / "dataset.yaml"
    site = validate(TracerDescription, read_yaml(path)[0], path)
    length, flow = site.site.length, site.flow
    reach = Reach(
        length=length,
        area=float(printed["area_m2"]),
        dispersion=float(printed["dispersion_m2_s"]),
        storage_area=float(printed["storage_area_m2"]),
        exchange_rate=float(printed["exchange_rate_1_s"]),
        seepage=(flow.inflow - flow.outflow - flow.evaporation) / length,
        evaporation=flow.evaporation / length,
    )
    inlet = Inlet.step(site.injection.concentration["bromide"], site.injection.duration)
    channel = Channel((reach,), flow.inflow, "concentration")
    clean = 1000 * simulate(channel, inlet, [length], 3600 * HOURS)[0]
    noisy = clean + np.random.default_rng(seed).normal(0, NOISE * clean.max(), len(clean))
    return (
        "# SYNTHETIC: computed from printed parameters with 1 % noise. Not a measurement.\n"
        "time_h,bromide_mg_L\n"
    ) + "".join(f"{hour:.0f},{value:.3f}\n" for hour, value in zip(HOURS, noisy, strict=True))


if __name__ == "__main__":
    for file, text in synthetic_curves().items():
        file.write_text(text, newline="")
