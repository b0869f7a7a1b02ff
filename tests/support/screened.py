"""Seeded synthetic records of every sort that the screening meets, and how well each comes out."""

from tempfile import TemporaryDirectory

import numpy as np

from support import drips, faults, field_days
from support.verdicts import Finding, Reference, Verdict, worst
from wetfate.core.errors import InputError
from wetfate.kinds.tracer.moments.stage import analyse_residence
from wetfate.kinds.tracer.read.dataset import read_tracer_test


def slug(fault, number):
    made = faults.record(fault, number)
    with TemporaryDirectory() as name:
        folder = made.write(name)
        return read_tracer_test(folder / "dataset.yaml", folder), made.truth


def drip(fault, number):
    made = drips.drip_with(getattr(drips, fault), number)
    truth = {"discharge": made.flow, "mean_time": made.mean_time}
    return drips.as_test(made), dict.fromkeys(truth, np.nan) if fault == "no_tracer" else truth


def day(place, number):
    """One slug of a whole day's record."""
    made = field_days.field_day(number)
    noted = made.slugs[place]
    test = field_days.salt_test(made.time - noted.time, made.readings, noted.mass)
    return test, {"discharge": noted.discharge}


def outcome(test, truth):
    """The rank of a record's verdict, from 0 for right, and its largest relative error."""
    try:
        rows = analyse_residence(test, intervals=False).estimates
    except InputError:
        rows = ()
    # A row with the tail extended comes later, and is the one that a report leads with.
    given = {row.quantity: row for row in rows if not np.isnan(row.value)}
    findings = [
        Finding(Reference(name, x, x), given[name].value, given[name].flags)
        if name in given
        else Finding(Reference(name, x, x), np.nan, refusal="no value")
        for name, x in truth.items()
    ]
    errors = [abs(found.value / found.reference.low - 1) for found in findings]
    return list(Verdict).index(worst(findings)), float(np.max(errors))


def is_better(this, other):
    """Whether one outcome has the better verdict, or the same and 1 % of the truth less error."""
    return this[0] < other[0] or (this[0] == other[0] and this[1] + 0.01 < other[1])
