"""One gross instance of each fault, in each kind that can have it, is right or says that it is not.

tests/benchmarks/faults.py runs many more, of every size.
"""

from functools import cache

import numpy as np
import pytest

from support.fault_trials.catalogue import FAULTS, KINDS
from support.fault_trials.judge import Outcome, Result, Trials
from support.fault_trials.trial import KeyNumber

# A fit of these takes seconds, so their faults are left to the benchmark.
SLOW = ("rates", "sediment")

trials_of = cache(Trials)


def case(kind, record):
    return pytest.param(kind, record, marks=pytest.mark.xdist_group(f"faults-{kind}"))


@pytest.mark.parametrize(
    ("kind", "fault"),
    [case(kind, name) for name in FAULTS for kind in FAULTS[name].kinds if kind not in SLOW],
)
def test_a_gross_fault_is_never_silently_wrong(kind, fault):
    record = trials_of(kind).faulty(fault, 0, size=1, worlds=1)
    assert record.outcome is not Outcome.WRONG, str(record)


@pytest.mark.parametrize(
    ("kind", "number"),
    [case(kind, number) for kind in KINDS for number in range(1 if kind in SLOW else 4)],
)
def test_a_sound_record_is_quiet_where_it_is_right(kind, number):
    """Sound samples can still miss a storm. A load that is then far off should be in doubt."""
    record = trials_of(kind).sound(number)
    assert all(np.isfinite(result.value) for result in record.results), str(record)
    doubted = [result for result in record.results if result.is_doubtful]
    assert all(kind == "loads" and x.outcome is Outcome.DOUBTFUL for x in doubted), str(record)


@pytest.mark.parametrize(
    ("found", "outcome"),
    [
        ({"value": 104}, Outcome.RIGHT),
        ({"value": 106}, Outcome.WRONG),
        ({"value": 112, "without_fault": 110}, Outcome.RIGHT),
        ({"value": 112, "low": 99, "high": 125}, Outcome.COVERED),
        ({"value": 104, "remark": "gap;doubtful"}, Outcome.RIGHT_BUT_DOUBTFUL),
        ({"value": 150, "remark": "gap;doubtful"}, Outcome.DOUBTFUL),
        ({"value": 150, "remark": "gap"}, Outcome.WRONG),
        ({"remark": "refused"}, Outcome.DOUBTFUL),
        ({"crashed": True}, Outcome.WRONG),
    ],
)
def test_the_verdict_on_a_key_number(found, outcome):
    assert Result(KeyNumber("discharge", 100), **found).outcome is outcome
