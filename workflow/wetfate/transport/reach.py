"""The description of a channel, shared by every solver. SI units throughout."""

from bisect import bisect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import accumulate
from math import isfinite
from typing import Literal, Self

import numpy as np

InletCondition = Literal["concentration", "flux"]
Zone = Literal["channel", "storage", "sorbed"]
HYDRAULICS = ("area", "dispersion", "storage_area", "exchange_rate")
SORPTION = ("sorption_capacity", "sorption_rate", "storage_sorption_rate")


@dataclass(frozen=True)
class Reach:
    """A stretch with uniform properties (Runkel 1998, with the evaporation of Keefe et al. 2004).

        dC/dt  = -(Q/A) C' + D C'' + (q_evap - q_lat)/A C + alpha (Cs - C) - k C
                 + k_sorp rho Kd (S - C)
        dCs/dt = alpha (A/As) (C - Cs) - (k_s + k_sorp_s) Cs
        dS/dt  = k_sorp (C - S)
        dQ/dx  = q_lat - q_evap - q_seep

    S is the sorbed concentration over Kd. Sorption in the channel is reversible, and in the
    storage zone it is not.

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
    sorption_capacity: float = 0.0  # rho Kd
    sorption_rate: float = 0.0  # k_sorp, 1/s
    storage_sorption_rate: float = 0.0  # k_sorp_s, 1/s

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if not isfinite(value) or value < 0:
                raise ValueError(f"{field.name} must be finite and not negative, found {value}")
        if 0 in (self.length, self.area, self.dispersion):
            raise ValueError("length, area and dispersion must be above zero")

    @property
    def entry_rate(self) -> float:
        """alpha, or zero where there is no storage zone to enter, 1/s."""
        return self.exchange_rate if self.storage_area else 0.0

    @property
    def release_rate(self) -> float:
        """alpha A/As, the rate at which the storage zone is flushed, 1/s."""
        return self.exchange_rate * self.area / self.storage_area if self.storage_area else 0.0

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

    @property
    def conditions(self) -> tuple[str, str]:
        """The boundary conditions, as the flags that every result carries."""
        return (
            f"{self.inlet_condition}_inlet",
            "unbounded_outlet" if self.unbounded else "zero_gradient_outlet",
        )

    def flow_at(self, distance: float) -> float:
        return float(np.interp(distance, self.edges, self.flows))

    def cut_at(self, distance: float) -> Self:
        """The same channel, with an edge at `distance`."""
        reaches: list[Reach] = []
        for reach, start in zip(self.reaches, self.edges, strict=False):
            above = distance - start
            inside = 1e-9 < above / reach.length < 1 - 1e-9
            lengths = (above, reach.length - above) if inside else (reach.length,)
            reaches += [replace(reach, length=length) for length in lengths]
        return replace(self, reaches=tuple(reaches))

    def with_properties(
        self, properties: Sequence[Mapping[str, float]], ends: Sequence[float]
    ) -> Self:
        """Give each set of properties to the reaches down to its end; the last set runs on."""
        inner = ends[: len(properties) - 1]
        reaches = tuple(
            replace(reach, **properties[bisect(inner, start + reach.length / 2)])
            for reach, start in zip(self.reaches, self.edges, strict=False)
        )
        return replace(self, reaches=reaches)

    def below(self, distance: float) -> Self:
        """The channel from the edge nearest `distance` on, fed there at a known concentration."""
        first = min(range(len(self.reaches)), key=lambda index: abs(self.edges[index] - distance))
        condition = "concentration" if first else self.inlet_condition
        return type(self)(self.reaches[first:], self.flows[first], condition, self.unbounded)
