"""Lines that a report offers go where they belong, or are not offered."""

import pytest

from wetfate.core.records import Note
from wetfate.local_page.remedies import changes_for


def curve(station, **keys):
    return {
        "tracer": "dye",
        "station": station,
        "file": "day.csv",
        "time": {"column": "Time"},
        "concentration": {"column": station, "unit": "ppb"},
        **keys,
    }


TEST = {
    "version": 1,
    "kind": "tracer",
    "injection": {"time": "2024-06-03 09:00", "mass": {"dye": "1 kg"}},
    "curves": [
        curve("weir", missing=["NS"]),
        curve("outlet", background={"before": ["-2 h", "0 h"]}),
    ],
}
SLOPE = {"times": ["0 h", "9 h"], "values": ["1 ppb", "2 ppb"]}


@pytest.mark.parametrize(
    ("note", "changes"),
    [
        (
            Note("", "dye at weir", remedy="window: [0 h, 9 h]\ninjection:\n  duration: 5 min"),
            {("curves", 0, "window"): ["0 h", "9 h"], ("injection", "duration"): "5 min"},
        ),
        (
            Note("", "dye at outlet", remedy=f"    background: {SLOPE}"),
            {("curves", 1, "background"): SLOPE},
        ),
        (
            Note("", "day.csv", remedy="missing: ['-99']"),
            {("curves", 0, "missing"): ["NS", "-99"], ("curves", 1, "missing"): ["-99"]},
        ),
        (
            Note("", "day.csv", remedy="unit: ppm", column="outlet"),
            {("curves", 1, "concentration", "unit"): "ppm"},
        ),
        (Note("", "day.csv", remedy="timezone: UTC"), {("timezone",): "UTC"}),
        (
            Note("", "injection.time", remedy="time: 2024-06-03T09:00:00-06:00"),
            {("injection", "time"): "2024-06-03T09:00:00-06:00"},
        ),
        (Note("", "", remedy="window: [0 h, 9 h]"), {}),  # of either curve
        (Note("", "", remedy="site: {volume: …}"), {}),
        (Note("", "", remedy="not: [yaml"), {}),
    ],
)
def test_where_a_remedy_goes(note, changes):
    assert changes_for(note, TEST) == changes


def test_a_tried_remedy_is_accepted_with_one_click_and_can_be_undone(user):
    user.post("/examples/example-dye-test")
    dataset = user.dataset("example-dye-test")
    dataset.save(dataset.text().replace("2024-06-03", "2024-04-03"))  # a slip in the month
    before = dataset.text()
    user.post("/datasets/example-dye-test/run")
    (index,) = (
        i for i, (_, data) in enumerate(user.page.forms) if "injection" in data.get("lines", "")
    )

    user.submit(form=index)
    assert str(dataset.content()["injection"]["time"]).startswith("2024-06-0")
    assert dataset.is_fresh()
    assert not any("injection" in data.get("lines", "") for _, data in user.page.forms)
    user.post("/datasets/example-dye-test/undo")
    assert dataset.text() == before


def test_a_unit_goes_to_its_column_and_undo_loses_no_later_edit(user):
    user.post("/examples/example-dye-test")
    dataset = user.dataset("example-dye-test")
    dataset.save(dataset.text().replace("unit: ppb", "unit: ppm"))
    user.post("/datasets/example-dye-test/run")
    forms = [data for _, data in user.page.forms]
    (index,) = (i for i, data in enumerate(forms) if data.get("lines") == "unit: ppb")
    assert forms[index]["column"] == "Rhodamine (ppb)"

    user.submit(form=index)
    assert "unit: ppb" in dataset.text()
    dataset.save(dataset.text() + "# typed in an editor\n")
    user.post("/datasets/example-dye-test/undo")
    assert user.status == 400
    assert dataset.text().endswith("# typed in an editor\n")
