"""Stratified basins, against a closed form and the conservation of mass."""

from dataclasses import replace

import numpy as np
import pytest

from support.lakes import random_system
from wetfate.core.quantities import YEAR
from wetfate.science.lakes.system import LOADS, MassBalance, SedimentStores

SUMMER = np.isin(np.arange(48) % 12, range(4, 9))


@pytest.mark.parametrize("settling", [0.0, 1 / YEAR])
def test_an_epilimnion_is_a_small_mixed_basin_until_the_overturn(settling):
    """It relaxes to W / (Q + v A + k f V). Without settling, the water beneath only decays."""
    system = random_system(0, 1)
    load, flushing, fraction = 1e-4, 0.8 / YEAR, 0.3
    system = replace(
        system,
        loads=dict.fromkeys(LOADS, np.full((48, 1), load / len(LOADS))),
        flushing=np.full((48, 1), flushing),
        sedimentation=np.array([settling]),
        epilimnion=np.where(SUMMER, fraction, 1.0)[:, None],
    )
    balance = MassBalance(system)
    onset, later, october = 2001 + np.array([[4], [8.5], [9]]) / 12
    start, time = balance.at(onset)[0, 0], YEAR * (later - onset)[0]
    in_both = system.transformation[0]
    loss = in_both + (flushing + settling + system.volatilization[0]) / fraction
    steady = load / (fraction * system.volume[0] * loss)
    upper = steady + (start - steady) * np.exp(-loss * time)
    mean = fraction * upper + (1 - fraction) * start * np.exp(-in_both * time)
    assert balance.at(later, surface=True)[0, 0] == pytest.approx(upper, rel=1e-8, abs=0)
    if not settling:
        assert balance.at(later)[0, 0] == pytest.approx(mean, rel=1e-8, abs=0)
    assert balance.at(october, surface=True) == balance.at(october)


def test_exchange_across_the_thermocline_matches_two_boxes_stepped_by_the_hour():
    fraction, exchange, flushing = 0.3, 2 / YEAR, 1 / YEAR
    still = dict.fromkeys(("volatilization", "sedimentation", "transformation"), np.zeros(1))
    system = replace(
        random_system(0, 1),
        loads=dict.fromkeys(LOADS, np.zeros((48, 1))),
        flushing=np.full((48, 1), flushing),
        epilimnion=np.full((48, 1), fraction),
        thermocline_exchange=exchange,
        **still,
    )
    upper = lower = 1.0
    for _ in range(4383):
        across = 3600 * exchange * (1 - fraction) * (lower - upper)
        upper += (across - 3600 * flushing * upper) / fraction
        lower -= across / (1 - fraction)
    start, later = MassBalance(system).at(np.array([2000, 2000.5]), surface=True)[:, 0]
    assert later / start == pytest.approx(upper, rel=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_the_budget_of_stratified_basins_with_stores_closes(seed):
    stores = SedimentStores(*np.full((2, 3), 0.2 / YEAR), np.full(3, np.nan))
    epilimnion = np.where(SUMMER[:, None], [0.2, 1.0, 0.5], 1.0)
    balance = MassBalance(replace(random_system(seed, 3), stores=stores, epilimnion=epilimnion))
    budget = {name: YEAR * flow.sum(axis=0) for name, flow in balance.budget.items()}
    gains = sum(budget[name] for name in (*LOADS, "channel_inflow", "internal"))
    losses = sum(budget[name] for name in ("outflow", "transformation", "sedimentation"))
    assert balance.mass[0] + gains - losses == pytest.approx(balance.mass[-1], rel=1e-8)
