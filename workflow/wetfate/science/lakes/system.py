"""The mass balance of linked basins, integrated exactly month by month.

    dM/dt = A M + L

M holds the mass in each basin, L the loads, and A the first-order losses and transfers. This is
equation 2 of Schottler and Eisenreich (1997), whose channels (5), outflow (8) and transformation
(10) are in A. Within a month A and L are constant.

A sediment store S takes in what settles, at the rate s, and gives it back at the rate r or buries
it at the rate b: dS/dt = s M − (r + b) S, and M gains r S. The system stays linear.

Where a volume changes, the mass is still the state. Each loss that acts on the concentration then
takes the month's mean of 1/V.

In a stratified basin the loads, the outflow and the exchanges act on the epilimnion, a fraction f
of the volume. Its concentration is (M + E)/V, where the excess E is a further state. For the part
T of A that acts at the surface, settling s and transformation k,

    dE/dt = (1/f − 1) [L + (T − s) (M + E)] − (s + k + x/f) E − r S

and M gains T E. What settles leaves the epilimnion over its whole area. The fraction f of that area
is taken to be bed, so that the lake as a whole still loses s M. The rest is thermocline, across
which an exchange velocity gives the rate x. The overturn sets E to zero.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.linalg import expm
from scipy.special import exprel

from wetfate.core.quantities import YEAR
from wetfate.core.records import Array

MONTH = YEAR / 12
LOADS = ("tributary", "wet_deposition", "dry_deposition", "air_water")

_MONTH_DIGITS = 9  # a time this close to the start of a month is that start, but for rounding


class SedimentStores(NamedTuple):
    """The active sediment of each basin. One with no release and no burial keeps all it gets."""

    release: Array  # 1/s
    burial: Array  # 1/s
    initial_mass: Array  # kg, or NaN if it is in balance with the water at the start


@dataclass(frozen=True, eq=False)
class LakeSystem:
    """The coefficients of the mass balance. Arrays go by basin unless they say otherwise."""

    first_year: int
    volume: Array  # m3; the rates are for this one, which is the mean of any `volumes`
    initial_mass: Array  # kg
    loads: dict[str, Array]  # each of LOADS by month and basin, kg/s
    flushing: Array  # outflow over volume by month and basin, 1/s
    routes: Array  # the fraction of each column's outflow that enters each row
    exchange: Array  # the flow each way between two basins, m3/s
    volatilization: Array  # 1/s
    sedimentation: Array  # 1/s
    transformation: Array  # 1/s
    volumes: Array | None = None  # at each of the `years` and by basin, m3
    stores: SedimentStores | None = None
    epilimnion: Array | None = None  # its fraction of the volume by month and basin; 1 if mixed
    thermocline_exchange: Array | float = 0.0  # its velocity over the mean depth, 1/s
    loss_is_settling: bool = False  # whether `transformation` stands for a net settling

    @cached_property
    def monthly_volume(self) -> Array:
        """The harmonic mean of the volume by month and basin, m3, under a steady change."""
        if self.volumes is None:
            return np.broadcast_to(self.volume, self.flushing.shape)
        return np.asarray(self.volumes[:-1] * exprel(np.diff(np.log(self.volumes), axis=0)))

    def volume_at(self, years: Array) -> Array:
        """The volume, m3, at some decimal years and in each basin."""
        if self.volumes is None:
            return self.volume
        return np.transpose([np.interp(years, self.years, each) for each in self.volumes.T])

    @property
    def initial_volume(self) -> Array:
        """The volume at the start, m3."""
        return self.volume if self.volumes is None else np.asarray(self.volumes[0])

    @property
    def initial_store(self) -> Array:
        """The mass in any sediment stores at the start, kg."""
        if self.stores is None:
            return np.zeros(0)
        release, burial, given = self.stores
        settling = self.sedimentation * self.initial_mass * self.volume / self.initial_volume
        balanced = np.divide(settling, release + burial, out=0 * settling, where=release > 0)
        return np.where(np.isnan(given), balanced, given)

    def net_sedimentation(self, place: int) -> float:
        """The rate at which a basin loses mass to its sediment for good, 1/s: s b / (r + b)."""
        if self.stores is None or not self.stores.release[place]:
            return float(self.sedimentation[place])
        release, burial = self.stores.release[place], self.stores.burial[place]
        return float(self.sedimentation[place] * burial / (release + burial))

    @property
    def years(self) -> Array:
        """The start, and the end of each month, as decimal years."""
        return self.first_year + np.arange(len(self.flushing) + 1, dtype=np.float64) / 12

    @property
    def duration(self) -> float:
        """The length of the run, s."""
        return len(self.flushing) * MONTH

    def mean_flushing(self, place: int) -> float:
        """A basin's mean outflow over its volume, 1/s."""
        return float(self.flushing[:, place].mean())

    def rate_scale(self, place: int) -> float:
        """The size of a rate that shows plainly in a basin, beside flushing and the run, 1/s."""
        return 1 / self.duration + self.mean_flushing(place)

    def scaled(self, pathway: str, factor: Array | float) -> Self:
        """This system with one of LOADS, or `sedimentation`, times a factor for each basin."""
        if pathway == "sedimentation":
            return replace(self, sedimentation=self.sedimentation * factor)
        loads = self.loads | {pathway: self.loads[pathway] * factor}
        if pathway == "air_water":  # one transfer velocity serves both directions
            return replace(self, loads=loads, volatilization=self.volatilization * factor)
        return replace(self, loads=loads)

    def matrix(self, month: int) -> Array:
        """The matrix A of one month, 1/s, for the water, then any stores, then any excesses."""
        flushing = self.flushing[month]
        mixing = self.exchange / self.volume
        shrinkage = self.volume / self.monthly_volume[month]
        leaving = flushing + mixing.sum(axis=0) + self.volatilization
        at_surface = (self.routes * flushing + mixing - np.diag(leaving)) * shrinkage
        settling = np.diag(self.sedimentation * shrinkage)
        within = settling + np.diag(self.transformation)
        matrix = np.asarray(at_surface - within)
        if self.stores:
            release, burial, _ = self.stores
            matrix = np.block([[matrix, np.diag(release)], [settling, -np.diag(release + burial)]])
        if self.epilimnion is None:
            return matrix

        count, size = len(self.volume), len(matrix)
        fraction = self.epilimnion[month]
        sinking = within if self.loss_is_settling else settling
        gain = (1 / fraction - 1)[:, None] * (at_surface - sinking)
        leakage = self.thermocline_exchange * shrinkage / fraction
        layered = np.zeros((size + count, size + count))
        layered[:size, :size] = matrix
        layered[:count, size:] = at_surface
        layered[size:, :count] = gain
        layered[size:, size:] = gain - within - np.diag(leakage)
        if self.stores:  # what the sediment gives back stays beneath the epilimnion
            layered[size:, count:size] = -np.diag(self.stores.release * (fraction < 1))
        return layered


class _Propagator(NamedTuple):
    """exp(A t), and its first and second integrals over t in months."""

    exponential: Array
    integral: Array
    double_integral: Array


class MassBalance:
    """A solved system: the `mass`, kg, at each of its `years`, and each month's `mean_mass`.

    `store` and `mean_store` are the same for any sediment stores. Concentrations are means over the
    volume, unless those at the `surface` are asked for.
    """

    def __init__(self, system: LakeSystem) -> None:
        self.system = system
        self._propagators: dict[tuple[bytes, float], _Propagator] = {}
        self._basins = len(system.volume)
        start = np.append(system.initial_mass, system.initial_store)
        size = len(start)
        loads = MONTH * np.sum([*system.loads.values()], axis=0)
        self._monthly_input = np.pad(loads, ((0, 0), (0, size - self._basins)))
        self._conditions = np.hstack([system.flushing, system.monthly_volume])
        is_kept = np.ones(self._monthly_input.shape, bool)  # at the start of each month
        if (fraction := system.epilimnion) is not None:
            start = np.append(start, np.zeros(self._basins))
            self._monthly_input = np.hstack([self._monthly_input, (1 / fraction - 1) * loads])
            self._conditions = np.hstack([self._conditions, fraction])
            is_kept = np.hstack([is_kept, fraction < 1])

        self._state = np.vstack([start, np.empty_like(self._monthly_input)])
        self._means = np.empty_like(self._monthly_input)
        for month, entering in enumerate(self._monthly_input):
            step = self._propagator(month, 1.0)
            at_start = self._state[month]
            at_start *= is_kept[month]
            self._state[month + 1] = step.exponential @ at_start + step.integral @ entering
            self._means[month] = step.integral @ at_start + step.double_integral @ entering
        self.mass, self.store, _ = np.hsplit(self._state, [self._basins, size])
        self.mean_mass, self.mean_store, _ = np.hsplit(self._means, [self._basins, size])

    @property
    def concentration(self) -> Array:
        """The concentration, kg/m3, at each of the system's `years` and in each basin."""
        return np.asarray(self.mass / self.system.volume_at(self.system.years))

    @property
    def mean_concentration(self) -> Array:
        """The mean concentration, kg/m3, by month and basin."""
        return np.asarray(self.mean_mass / self.system.monthly_volume)

    def at(self, years: Array, *, surface: bool = False) -> Array:
        """The concentration, kg/m3, at any decimal years within the run, by year and basin."""
        distinct, rows = np.unique(years, return_inverse=True)
        states = np.reshape([self._state_at(x) for x in distinct], (-1, self._state.shape[1]))
        return np.asarray(self._in_water(states, surface) / self.system.volume_at(distinct))[rows]

    def mean_between(self, starts: Array, ends: Array, *, surface: bool = False) -> Array:
        """The mean concentration, kg/m3, over spans of decimal years, by span and basin."""
        integrals = [
            self._integral_to(end, surface) - self._integral_to(start, surface)
            for start, end in zip(starts, ends, strict=True)
        ]
        return np.asarray(np.array(integrals) / (12 * (ends - starts))[:, None])

    def surface_ratio(self, place: int) -> float:
        """A basin's mean concentration at the surface over that in its whole volume."""
        whole = self.mean_mass[:, place].sum()
        return float(self._in_water(self._means, True)[:, place].sum() / whole) if whole else 1.0

    @cached_property
    def budget(self) -> dict[str, Array]:
        """The mean mass flow in each pathway, kg/s, by year and basin. Air to water is net."""
        system = self.system
        # What the basin would hold at its mean volume, for which the rates are given.
        shrinkage = system.volume / system.monthly_volume
        mass = shrinkage * self._in_water(self._means, surface=True)
        outflow = system.flushing * mass
        mixing = system.exchange / system.volume
        monthly = system.loads | {
            "air_water": system.loads["air_water"] - system.volatilization * mass,
            "channel_inflow": outflow @ system.routes.T + mass @ mixing.T,
            "outflow": outflow + mixing.sum(axis=0) * mass,
            "transformation": system.transformation * self.mean_mass,
            "sedimentation": system.sedimentation * shrinkage * self.mean_mass,
        }
        if system.stores:
            monthly["internal"] = system.stores.release * self.mean_store
            monthly["burial"] = system.stores.burial * self.mean_store
        return {pathway: by_year(flow) for pathway, flow in monthly.items()}

    def _month_and_part(self, year: float) -> tuple[int, float]:
        months = float(12 * (year - self.system.first_year))
        month = min(int(months + 10**-_MONTH_DIGITS), len(self._monthly_input) - 1)
        return month, round(months - month, _MONTH_DIGITS)

    def _in_water(self, states: Array, surface: bool) -> Array:
        """The volume times the concentration in each basin, kg, from states on the last axis."""
        mass = states[..., : self._basins]
        if surface and self.system.epilimnion is not None:
            return np.asarray(mass + states[..., -self._basins :])
        return mass

    def _state_at(self, year: float) -> Array:
        month, part = self._month_and_part(year)
        state = self._state[month]
        if part:
            step = self._propagator(month, part)
            state = step.exponential @ state + step.integral @ self._monthly_input[month]
        return np.asarray(state)

    def _integral_to(self, year: float, surface: bool) -> Array:
        """The integral of the concentration from the start, over time in months."""
        month, part = self._month_and_part(year)
        step = self._propagator(month, part)
        last = (
            step.integral @ self._state[month] + step.double_integral @ self._monthly_input[month]
        )
        masses = self._in_water(np.vstack([self._means[:month], last]), surface)
        return np.asarray((masses / self.system.monthly_volume[: month + 1]).sum(axis=0))

    def _propagator(self, month: int, part: float) -> _Propagator:
        """The propagator over the first `part` of a month.

        Its three matrices are the top row of exp([[A, I, 0], [0, 0, I], [0, 0, 0]] t), after Van
        Loan (1978). Months with the same flushing, volume and layers have one A, and share them.
        """
        key = (self._conditions[month].tobytes(), part)
        if key not in self._propagators:
            size = self._state.shape[1]
            blocks = np.eye(3 * size, k=size)
            blocks[:size, :size] = MONTH * self.system.matrix(month)
            top_row = expm(part * blocks)[:size].copy()  # a view would keep all three rows
            exponential, integral, double_integral = np.hsplit(top_row, 3)
            self._propagators[key] = _Propagator(exponential, integral, double_integral)
        return self._propagators[key]


def by_year(monthly: Array) -> Array:
    """The yearly means of values by month and basin."""
    return np.asarray(monthly.reshape(-1, 12, monthly.shape[1]).mean(axis=1))
