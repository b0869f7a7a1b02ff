"""Results as people use them in Excel: with accents, and left open."""

import csv
from pathlib import Path

import pytest

from support.cases import G_DESCRIPTION, write_g
from support.field_sheets import write_field_days
from wetfate import InputError
from wetfate.pipeline.analyze import analyze
from wetfate.pipeline.catalogue import describe, inputs_of
from wetfate.pipeline.index import index
from wetfate.pipeline.paths import workflow_paths
from wetfate.pipeline.update import update_all


def describe_g(folder, tracer="dye"):
    text = G_DESCRIPTION.replace("dye", tracer).replace(f"column: {tracer}", "column: dye")
    text += "model: {fit: []}\n"
    (folder / "dataset.yaml").write_text(text, encoding="utf-8")
    return folder


def hold_open(monkeypatch, held):
    """As on Windows, where an open file can be neither deleted, moved nor replaced."""

    def refusing(method):
        def call(*paths, **options):
            if held.resolve() in [Path(path).resolve() for path in paths]:
                raise PermissionError(13, "Access is denied")
            return method(*paths, **options)

        return call

    for name in ("unlink", "replace"):
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))


def test_accents_get_a_copy_for_excel_and_the_summary_stays_plain(tmp_path):
    folder, out = write_g(tmp_path / "g"), tmp_path / "out"
    analyze(describe_g(folder, "fluorescéine"), out)
    with (out / "summary.csv").open(encoding="utf-8") as file:
        assert next(csv.DictReader(file))["tracer"] == "fluorescéine"
    plain = (out / "summary.csv").read_bytes()
    assert (out / "summary-excel.csv").read_bytes() == b"\xef\xbb\xbf" + plain

    analyze(describe_g(folder), out)
    assert not (out / "summary-excel.csv").exists()


def test_an_open_file_is_named_and_the_old_results_stay(tmp_path, monkeypatch):
    folder, out = write_g(tmp_path / "g"), tmp_path / "out"
    analyze(describe_g(folder), out)
    before = {path: path.read_bytes() for path in out.iterdir()}
    hold_open(monkeypatch, out / "summary.csv")
    with pytest.raises(InputError, match=r"summary\.csv: cannot be replaced.*open in Excel"):
        analyze(describe_g(folder, "salt"), out)
    assert {path: path.read_bytes() for path in out.iterdir()} == before


def test_an_open_file_costs_a_batch_one_result(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folders = [write_g(tmp_path / name) for name in ("first", "second")]

    def update(tracer):
        datasets = [describe(x.name, describe_g(x, tracer) / "dataset.yaml") for x in folders]
        return update_all(datasets, workflow_paths, lambda _: None, inputs_of(datasets))

    assert not update("dye")
    with monkeypatch.context() as patch:
        hold_open(patch, tmp_path / "results/datasets/first/summary.csv")
        failures = update("salt")
    assert list(failures) == ["first"]
    assert "open in Excel" in failures["first"]
    assert not workflow_paths("first").page.exists()
    assert "salt" in Path("results/datasets/second/summary.csv").read_text()
    assert not update("salt")


@pytest.mark.parametrize("held", ["results/datasets.csv", "results/datasets/a/tests.csv"])
def test_an_open_table_costs_the_index_only_that_file(tmp_path, monkeypatch, held):
    monkeypatch.chdir(tmp_path)
    for name in "ab":
        write_field_days(tmp_path / "data" / name)
    hold_open(monkeypatch, tmp_path / held)
    with pytest.raises(InputError, match=rf"{Path(held).name}: cannot be replaced.*open in Excel"):
        index(Path("data"), Path("none"), Path("none"))

    tables = ["results/datasets.csv", *(f"results/datasets/{x}/tests.csv" for x in "ab")]
    pages = [f"reports/{x}.html" for x in ("index", "comparison", "datasets/a", "datasets/b")]
    assert [name for name in tables + pages if not Path(name).is_file()] == [held]
