"""One mechanism weighs every suspicion, and carries every error."""

from math import exp, hypot, nan

import pytest

from wetfate.core.doubts import marked, one_for_each_cause, spanning
from wetfate.core.estimates import values_of
from wetfate.core.flags import Flag
from wetfate.core.propagation import propagate, widened
from wetfate.core.records import Estimate, Note
from wetfate.core.suspicions import Suspicion, weigh


def rows_of(inputs, margin=0.01):
    """A discharge that rests on the mass, and a time and a spread that do not."""
    mass, time = inputs
    values = {"discharge": mass / 20, "mean_time": time, "variance": time**2, "readings": mass}
    return [
        Estimate("salt", "", "moments", name, x, nan, x * (1 - margin), x * (1 + margin))
        for name, x in values.items()
    ]


def evaluate(inputs):
    return values_of(rows_of(inputs))


def doubtful(suspicion, margin=0.01):
    rows = rows_of((1, 100), margin)
    doubt = weigh(suspicion, rows, evaluate)
    return {x.quantity: x for x in marked(rows, [doubt]) if Flag.DOUBTFUL in x.flags}, doubt.note


@pytest.mark.parametrize(("mass", "expected"), [(1.04, set()), (1.06, {"discharge"})])
def test_a_move_of_over_five_percent_is_a_doubt_on_just_the_rows_that_move(mass, expected):
    rows, note = doubtful(Suspicion(Flag.SPIKE, "A spike.", {"Without it": (mass, 100)}))
    assert set(rows) == expected
    assert note.warning == bool(expected)


def test_the_warning_gives_the_effect_and_the_interval_spans_the_alternative():
    rows, note = doubtful(Suspicion(Flag.SPIKE, "A spike.", {"Without it": (1.1, 100)}))
    assert note.text == "A spike. Without it, the discharge by dilution gauging is 10 % higher."
    assert note.effect == pytest.approx(0.1)
    assert (rows["discharge"].low, rows["discharge"].high) == pytest.approx((0.0495, 0.05555))


def test_once_raised_a_doubt_takes_in_rows_that_move_nearly_as_far():
    rows, _ = doubtful(Suspicion(Flag.SPIKE, "", {"Without it": (1.1, 104)}))
    assert set(rows) == {"discharge", "mean_time", "variance"}


@pytest.mark.parametrize(("is_assumption", "expected"), [(False, {"mean_time"}), (True, set())])
def test_a_wide_interval_excuses_an_assumption_but_no_fault_in_a_key_number(
    is_assumption, expected
):
    suspicion = Suspicion(Flag.GAP, "", {"Else": (1, 110)}, is_assumption=is_assumption)
    assert set(doubtful(suspicion, margin=0.3)[0]) == expected


def test_without_an_alternative_nothing_that_rests_on_the_data_stands():
    everything = {"discharge", "mean_time", "variance"}
    assert set(doubtful(Suspicion(Flag.NO_PULSE, ""))[0]) == everything
    assert set(doubtful(Suspicion(Flag.NO_PULSE, "", disturbed=(2, 100)))[0]) == {"discharge"}


@pytest.mark.parametrize(("mass", "count"), [(1.1, 1), (1.2, 3)])
def test_a_gross_move_reaches_all_that_rests_on_the_data(mass, count):
    suspicion = Suspicion(Flag.DRIFT, "", {"Else": (mass, 100)}, disturbed=(2, 200))
    assert len(doubtful(suspicion)[0]) == count


def test_one_warning_for_each_cause_loses_no_doubt():
    notes = [
        Note("a small gap.", "S1", warning=True, cause="gap", effect=0.1),
        Note("a spike.", "S1", warning=True, cause="spike", effect=0.2),
        Note("a wide gap.", "S2", warning=True, cause="gap", effect=0.3),
    ]
    assert [(str(x), x.warning) for x in one_for_each_cause(notes + notes)] == [
        ("S2: a wide gap. The same warning applies to S1.", True),
        ("S1: a spike.", True),
        ("S1: a small gap.", False),
    ]


def test_a_warning_of_many_subjects_names_a_few_and_keeps_a_remark_for_each():
    notes = [Note("a gap.", f"S{number}", warning=True, cause="gap") for number in range(9)]
    warning, *remarks = one_for_each_cause(notes)
    assert warning.text.endswith("applies to S1, S2, S3, S4 and 4 more.")
    assert [remark.subject for remark in remarks] == [note.subject for note in notes[1:]]


def test_independent_errors_add_in_quadrature_on_each_side():
    def load(inputs):
        return {"load": inputs[0] * inputs[1], "flow": inputs[1]}

    ends = [((exp(-0.1), 1), (exp(0.1), 1)), ((1, 0.8), (1, 1.2))]
    margins = propagate(load, (1, 1), ends)
    assert margins["flow"] == pytest.approx((0.2, 0.2))
    row = widened(Estimate("", "", "", "load", 1.0, 0.05, 0.9, 1.1), margins["load"])
    assert row.high == pytest.approx(1 + hypot(exp(0.1) - 1, 0.2, 0.1))
    assert row.low == pytest.approx(1 - hypot(1 - exp(-0.1), 0.2, 0.1))


def test_an_alternative_gives_no_interval_to_what_the_data_do_not_determine():
    row = Estimate("salt", "", "fit", "storage_area", 1.0, flags=(Flag.NOT_IDENTIFIABLE,))
    assert spanning(row, [1.2]) is row


def test_subjects_that_hold_commas_are_parted_by_semicolons():
    notes = [Note("a gap.", f"day.xlsx, sheet {x}", warning=True, cause="gap") for x in "ABC"]
    text = one_for_each_cause(notes)[0].text
    assert text.endswith("applies to day.xlsx, sheet B; day.xlsx, sheet C.")
