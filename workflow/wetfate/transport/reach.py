"""The description of a channel, shared by every solver. SI units throughout."""

from dataclasses import dataclass, fields
from itertools import accumulate
from math import isfinite
from typing import Literal

InletCondition = Literal["concentration", "flux"]


@dataclass(frozen=True)
class Reach:
    """A stretch with uniform properties (Runkel 1998, with the evaporation of Keefe et al. 2004).

        dC/dt  = -(Q/A) C' + D C'' + (q_evap - q_lat)/A C + alpha (Cs - C) - k C
        dCs/dt = alpha (A/As) (C - Cs) - k_s Cs
        dQ/dx  = q_lat - q_evap - q_seep

    C is the rise above the steady background. The equations are linear, so whatever solute the
    lateral inflow carries steadily is part of that background and drops out. Seepage leaves at
    the channel's concentration and so has no term of its own.
    """

    length: float  # m
    area: float  # A, m2
    dispersion: float  # D, m2/s
    storage_area: float = 0.0  # As, m2
    exchange_rate: float = 0.0  # alpha, 1/s
    decay_rate: float = 0.0  # k, 1/s
    storage_decay_rate: float = 0.0  # k_s, 1/s
    lateral_inflow: float = 0.0  # q_lat, m3/s per m
    seepage: float = 0.0  # q_seep, m3/s per m
    evaporation: float = 0.0  # q_evap, m3/s per m

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if not isfinite(value) or value < 0:
                raise ValueError(f"{field.name} must be finite and not negative, found {value}")
        if 0 in (self.length, self.area, self.dispersion):
            raise ValueError("length, area and dispersion must be above zero")

    @property
    def flow_gain(self) -> float:
        """Flow at the downstream end less flow at the upstream end, m3/s."""
        return (self.lateral_inflow - self.seepage - self.evaporation) * self.length


@dataclass(frozen=True)
class Channel:
    """Reaches in series under a steady inflow (m3/s).

    The `concentration` inlet prescribes C(0); the `flux` inlet prescribes Q C - A D C' there
    (Danckwerts 1953). The last reach ends with a zero gradient or, if `unbounded`, runs on for
    ever with neither gain nor loss of water.
    """

    reaches: tuple[Reach, ...]
    inflow: float
    inlet_condition: InletCondition = "flux"
    unbounded: bool = False

    def __post_init__(self) -> None:
        if not self.reaches or min(self.flows) <= 0:
            raise ValueError("a channel needs a reach, and a flow above zero all along it")

    @property
    def edges(self) -> tuple[float, ...]:
        """Distance from the inlet to each end of each reach, m."""
        return tuple(accumulate((reach.length for reach in self.reaches), initial=0.0))

    @property
    def flows(self) -> tuple[float, ...]:
        """Flow at each of the edges, m3/s."""
        return tuple(accumulate((reach.flow_gain for reach in self.reaches), initial=self.inflow))
