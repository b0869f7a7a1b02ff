"""Suspicions about a fitted rate: the verdict on its fit, its sign, its error and its rival."""

from collections.abc import Iterator

import numpy as np
from scipy.special import stdtrit

from wetfate.core.flags import Flag
from wetfate.core.records import Constraint
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.lakes.checks.inputs import impossible_basin
from wetfate.kinds.lakes.checks.surveys import beside_model, subject_of
from wetfate.kinds.lakes.rates import GroupFit, survey_scale
from wetfate.kinds.lakes.records import LakeBasin, LakesData
from wetfate.kinds.lakes.surveys import modelled_surveys
from wetfate.science.checks.rival import rival
from wetfate.science.fitting.search import sum_of_squares
from wetfate.science.fitting.verdict import judge_fit
from wetfate.science.lakes.closure import closure_weights

# The mass balance is a rival only beyond this quantile of its own error, which is often the larger.
_BEYOND_NOISE = 0.995


def suspicions(group: GroupFit) -> Iterator[Suspicion[LakesData]]:
    """The suspicions about the rate of each basin of a group."""
    system = group.balance.system
    for place, basin in group.basins.items():
        subject = subject_of(group, basin)
        rate = group.rate(basin)
        disturbed = held_at(group, basin, rate.value + system.rate_scale(place))
        yield from impossible_basin(basin, system, place, disturbed)

        is_negative = rate.high < 0 or (rate.value < 0 and Flag.AT_BOUND in rate.flags)
        if is_negative:
            seen = "the rate is below zero, so a load is missing or too small."
            yield Suspicion(Flag.MISSING_LOAD, seen, subject=subject, disturbed=disturbed)
        verdict = judge_fit(
            beside_model(basin, group.balance, place),
            converged=group.solution.converged,
            estimates=None if is_negative else {"transformation rate": rate},
        )
        yield from verdict.suspicions(
            subject,
            "Check the loads and flows, or split a basin that is not well mixed.",
            disturbed=disturbed,
        )
        if not (is_negative or verdict.poor or verdict.undetermined):
            yield from _mass_balance(group, basin, place)


def held_at(group: GroupFit, basin: LakeBasin, rate: float) -> LakesData:
    """The lakes, with one basin's rate held in any fit."""
    return group.lakes.with_basin(basin.name, bounds=Constraint(fixed=rate))


def _mass_balance(group: GroupFit, basin: LakeBasin, place: int) -> Iterator[Suspicion[LakesData]]:
    """The rival: the rate that closes the basin's mass balance from its first survey to its last.

    It takes the change in storage from the surveys, and so owes nothing to the given start. They do
    not show the change in a sediment store, or what leaves from an epilimnion.
    """
    is_one_box = not (basin.release_rate or basin.is_stratified)
    if basin.samples is None or not is_one_box or len(np.unique(basin.samples.x)) < 3:
        return
    residuals = basin.samples.residuals(modelled_surveys(basin, group.balance, place))
    weights = closure_weights(group.balance, place, basin.samples.x)
    change = float(weights @ residuals)

    # Successive differences give the scatter, as a drift from the model hardly changes them.
    scale = survey_scale(basin)
    steps = np.diff(residuals / scale)
    scatter = np.sqrt(sum_of_squares(steps) / (2 * len(steps)))
    if basin.errors:
        scatter = max(scatter, 1.0)
    stderr = scatter * np.linalg.norm(weights * scale)
    if abs(change) > stdtrit(len(steps), _BEYOND_NOISE) * stderr:
        yield rival(
            "the fit and a plain mass balance between the surveys give different rates. Check the "
            "initial concentration, or fit it with free_start.",
            {"By the mass balance": held_at(group, basin, group.rate(basin).value + change)},
            subject_of(group, basin),
        )
