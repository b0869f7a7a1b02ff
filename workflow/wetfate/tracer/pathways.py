"""Where a tracer has gone by the end of its record, according to a fitted model."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from wetfate.kinetics.compounds import Kinetics
from wetfate.tracer.route import Route
from wetfate.tracer.station_fit import StationFit
from wetfate.transport.laplace import Solver


def pathway_shares(
    route: Route, fits: Sequence[StationFit], kinetics: Kinetics | None
) -> dict[str, float]:
    """Shares of the mass fed, between the inlet and the last station, at its last reading."""
    station, inlet = fits[-1].station, route.inlet
    channel, end = route.with_values([fit.values for fit in fits]), float(station.excess.time[-1])
    budget = Solver(inlet, end).mass_budget(channel, station.distance or 0.0)

    time = np.append(inlet.time[inlet.time < end], min(end, inlet.time[-1]))
    fed = inlet.impulse + np.trapezoid(np.interp(time, inlet.time, inlet.concentration), time)
    shares = {}
    for name, mass in asdict(budget).items():
        # Rounding leaves a trace of either sign in a pathway that is empty.
        shares[f"{name}_share"] = share = round(mass / (fed * channel.inflow), 7) + 0.0
        predicted = kinetics and all(
            x.values.get("decay_rate") == kinetics.decay_rate for x in fits
        )
        if name == "channel_loss" and predicted and kinetics and kinetics.decay_rate:
            for pathway in ("photolysis", "volatilization"):
                if rate := getattr(kinetics, f"{pathway}_rate"):
                    shares[f"{pathway}_share"] = share * rate / kinetics.decay_rate
    return shares
