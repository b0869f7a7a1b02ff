"""Every key is described, its examples are accepted, and an editor's schema follows it."""

import json
from copy import deepcopy

import pytest
from click.testing import CliRunner
from jsonschema import Draft7Validator
from pydantic import ValidationError

from support.project import ROOT
from wetfate.cli import main
from wetfate.kinds import KINDS, load
from wetfate.kinds.lakes.schema.forcing import FORCINGS, ForcingKeys
from wetfate.kinds.tracer.schema.injection import Stock
from wetfate.pipeline.editor_schema import FILE_NAME, editor_schema
from wetfate.readers.description.constraints import read_constraint
from wetfate.readers.description.key_reference import (
    FixedWords,
    ListOf,
    MappingOf,
    SingleValue,
    description_at,
    keys_of,
)
from wetfate.readers.description.yaml_file import read_yaml
from wetfate.readers.field_sheet.schema import CellKeys, SheetKeys
from wetfate.readers.units.conversion import to_si

SCHEMAS = {name: load(kind.schema) for name, kind in KINDS.items()}
DATASETS = sorted(
    path
    for folder in ("data/studies", "data/examples", "tests/data", "docs", "workflow")
    for path in (ROOT / folder).rglob("dataset.yaml")
)
SLUG = {
    "version": 1,
    "kind": "tracer",
    "injection": {"time": "0 s", "mass": {"salt": "2 kg"}},
    "curves": [
        {
            "tracer": "salt",
            "file": "a.csv",
            "time": {"column": 1, "unit": "s"},
            "concentration": {"column": 2, "unit": "mg/L"},
        }
    ],
}


def blocks_in(forms):
    for form in forms:
        if isinstance(form, ListOf | MappingOf):
            yield from blocks_in(form.items if isinstance(form, ListOf) else form.values)
        elif isinstance(form, type):
            yield form
            for key in keys_of(form).values():
                yield from blocks_in(key.forms)


BLOCKS = list(dict.fromkeys(blocks_in([*SCHEMAS.values(), SheetKeys, CellKeys])))


def examples_of(forms):
    """A value in each form that has an example or a choice."""
    for form in forms:
        if isinstance(form, SingleValue) and form.example:
            yield form.example
        elif isinstance(form, FixedWords):
            yield from form.options
        elif isinstance(form, ListOf):
            yield from ([item] * (form.length or 1) for item in examples_of(form.items))
        elif isinstance(form, MappingOf):
            name = next(iter(form.names.meanings), "2024") if form.names else "area"
            yield from ({name: value} for value in examples_of(form.values))


def example(block, name):
    return next(examples_of(keys_of(block)[name].forms))


@pytest.fixture(scope="module")
def editor():
    schema = json.loads(json.dumps(editor_schema()))
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema)


def as_json(path):
    return json.loads(json.dumps(read_yaml(path)[0]))


def test_every_key_has_a_description_and_a_type():
    keys = {f"{x.__name__}.{key.name}": key for x in BLOCKS for key in keys_of(x).values()}
    assert [name for name, key in keys.items() if not key.description.endswith(".")] == []
    assert [name for name, key in keys.items() if not key.forms] == []


def test_no_two_blocks_share_the_name_under_which_the_editor_knows_them():
    assert len({block.__name__ for block in BLOCKS}) == len(BLOCKS)


@pytest.mark.parametrize("block", BLOCKS, ids=lambda block: block.__name__)
def test_each_example_is_accepted_by_its_key(block):
    for key in keys_of(block).values():
        for value in examples_of(key.forms):
            try:
                block.model_validate({key.name: value})
            except ValidationError as error:
                # The rest of the block is missing, and a span repeats one example.
                refusals = [
                    problem
                    for problem in error.errors()
                    if problem["loc"][:1] == (key.name,)
                    and problem["type"] != "missing"
                    and "must be less than the second" not in problem["msg"]
                ]
                assert not refusals, (key.name, value)


def test_examples_that_a_reader_converts_are_in_the_right_kind_of_unit():
    for name, (si_unit, _) in FORCINGS.items():
        assert to_si(example(ForcingKeys, name), si_unit) > 0
    chemograph = SCHEMAS["chemograph"]
    assert read_constraint("areal_rate", example(chemograph, "areal_rate")).fixed > 0
    assert read_constraint("background_concentration", example(chemograph, "background")).fixed > 0
    assert Stock(strength=example(Stock, "strength")).concentration == pytest.approx(145)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (("curves", 0, "distance"), "From the injection to the station."),
        (("curves", 1, "file"), "The path of a text table"),
        (("injection", "mass", "salt"), "The whole mass of each tracer"),
        (("flow", "inflow", "between"), "Default: `linear`."),
        (("environment", "wind_height"), "Default: `10 m`."),
        (("model", "parameters", "dispersion"), "Dispersion"),
    ],
)
def test_a_description_is_found_by_its_path(path, words):
    assert words in description_at(SCHEMAS["tracer"], path)


def test_an_unknown_path_has_no_description():
    assert description_at(SCHEMAS["tracer"], ("site", "lenght")) == ""


@pytest.mark.parametrize("path", DATASETS, ids=lambda path: str(path.parent.relative_to(ROOT)))
def test_an_editor_accepts_every_dataset(editor, path):
    editor.validate(as_json(path))


def test_an_editor_accepts_a_cell_for_any_value(editor):
    content = deepcopy(SLUG) | {"tests": {"file": "sheet.csv", "name": "Test"}}
    content["injection"] = {"time": {"cell": ["Date", "Start"]}, "mass": {"salt": {"cell": 3}}}
    content["curves"][0] |= {"file": {"cell": "Logger"}, "window": ["0 s", {"cell": "End"}]}
    editor.validate(content)


@pytest.mark.parametrize(
    "change",
    [
        {"titel": "A slug"},
        {"kind": "tracers"},
        {"site": {"lenght": "190 m"}},
        {"site": {"length": 190}},
        {"site": {"length": {"cel": "Length"}}},
        {"tests": {"file": "sheet.csv", "nmae": "Test"}},
        {"report": {"formats": ["pdf"]}},
        {"model": {"parameters": {"dispresion": "free"}}},
        {"model": {"parameters": {"dispersion": {"mn": "1 m^2/s"}}}},
        {"curves": [SLUG["curves"][0] | {"windw": ["0 s", "9 s"]}]},
        {"compound": "nitrate"},
    ],
    ids=str,
)
def test_an_editor_marks_a_slip(editor, change):
    assert editor.is_valid(SLUG)
    assert not editor.is_valid(SLUG | change)


def test_the_command_writes_the_schema_and_says_how_to_use_it(tmp_path):
    result = CliRunner().invoke(main, ["schema", str(tmp_path)])
    assert f"# yaml-language-server: $schema={FILE_NAME}" in result.output
    assert json.loads((tmp_path / FILE_NAME).read_text(encoding="utf-8")) == editor_schema()
