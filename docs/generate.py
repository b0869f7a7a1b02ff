"""Writes keys.md from the schemas, and references.md: python docs/generate.py"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from wetfate.core.quantities import QUANTITIES
from wetfate.kinds import KINDS, load
from wetfate.kinds.lakes.schema.forcing import ForcingFile
from wetfate.kinds.tracer.models import TRACER_MODELS, parameters_of
from wetfate.kinds.tracer.schema.models import TracerModelKeys
from wetfate.pipeline.editor_schema import FILE_NAME
from wetfate.readers.description import fields
from wetfate.readers.description.constraints import BoundKeys
from wetfate.readers.description.key_reference import (
    FixedWords,
    Form,
    ListOf,
    MappingOf,
    SingleValue,
    keys_of,
)
from wetfate.readers.description.water_schema import WaterFile
from wetfate.readers.field_sheet.schema import CellKeys, SheetKeys
from wetfate.report.references import BY_TOPIC, Checked
from wetfate.science.sediment.inputs import INPUTS, SedimentInput

Block = type[fields.KeyBlock]

# Blocks whose keys have a section of their own, however many places take them. Bases come first.
SHARED: dict[Block, str] = {
    fields.TableFile: "a file",
    fields.SampledFile: "a file of concentrations",
    WaterFile: "a series of flow",
    ForcingFile: "a file by year or month",
    fields.Measured: "a column",
    fields.TimeColumn: "a time",
    BoundKeys: "bounds",
}
# Keys of a lake that take those of a basin, which are listed once.
SAME_KEYS = {"defaults": "basins.*", "scenarios[].basins": "basins.*"}
MOST_KEYS_IN_A_CELL = 3
HEADER = ["", "| Key | Takes | Meaning |", "|---|---|---|"]
INTRODUCTION = f"""\
# Every key of dataset.yaml

Required keys are in bold; those within a block are required only if the block is given. `[]` marks
an item of a list, and `*` a name. A key that is left empty counts as not given, and an unknown key
is an error. A unit is an example: any other of its kind will do. A fraction may be written as
`0.3` or `30 %`. `python docs/generate.py` writes this page from the schema.

## In an editor

An editor with the YAML language server, such as VS Code with its YAML extension, can complete the
keys, show their meanings and mark a misspelt one. It needs no network. `wetfate schema FOLDER`
writes `{FILE_NAME}` into the dataset's folder. Then start `dataset.yaml` with this line:

```yaml
# yaml-language-server: $schema={FILE_NAME}
```

Write the file again after an upgrade. Units, ranges and the rules between keys are checked only
when wetfate reads the dataset."""
SEDIMENT_NOTES = """\
An amount may be a mass in place of moles, as in `2 mg/L as N`, but rates of reaction take only
moles. `burial` may be an accumulation of dry mass, as in `300 g/m^2/yr`. The default
`bulk_density` is (1 − porosity) × 2.65 g/cm³, so give it for a peat. Any solute that has a profile
may have a `<solute>_diffusion`. One that you give is in free water at the sediment's own
temperature; only the defaults are scaled by `temperature`. `depth` and `temperature` cannot be
fitted."""


def link(heading: str) -> str:
    return f"[{heading}](#{heading.replace('`', '').replace(' ', '-').lower()})"


def is_column(block: Block) -> bool:
    return block.model_fields.keys() <= {"column", "unit"}


def in_words(forms: Sequence[Form]) -> str:
    return "; or ".join(form_in_words(form, forms[:index]) for index, form in enumerate(forms))


def form_in_words(form: Form, earlier: Sequence[Form]) -> str:
    """A form of a key. Items that are like its `earlier` forms are not spelt out again."""

    def each(items: Sequence[Form]) -> str:
        return "of those" if set(items) <= set(earlier) else f"(each {in_words(items)})"

    match form:
        case SingleValue():
            return f"{form.words}, such as `{form.example}`" if form.example else form.words
        case FixedWords():
            *others, last = (f"`{word}`" for word in dict.fromkeys(map(str, form.options)))
            return f"{', '.join(others)} or {last}" if others else last
        case ListOf():
            count = f" of {form.length}" if form.length else ""
            return f"a list{count} {each(form.items)}"
        case MappingOf():
            return f"`{{{name_in_words(form)}: …}}` {each(form.values)}"
    if is_column(form):
        unit = keys_of(form).get("unit")
        example = unit and unit.forms[0].example
        keys = f"[`{{{', '.join(form.model_fields)}}}`](#a-column)"
        return f"{keys}, in a unit such as `{example}`" if example else keys
    shared = [words for base, words in SHARED.items() if issubclass(form, base)]
    if shared:
        return link(shared[-1])
    is_short = len(form.model_fields) <= MOST_KEYS_IN_A_CELL
    return f"`{{{', '.join(form.model_fields)}}}`" if is_short else "a block of keys"


def name_in_words(form: MappingOf) -> str:
    """The names of a mapping if they are few, and otherwise what stands for one."""
    if form.names is None:
        return "name"
    if not form.names.meanings:
        return "year" if re.fullmatch(form.names.others, "2024") else "place"
    return "name" if any(form.names.meanings.values()) else " / ".join(form.names.meanings)


def blocks_in(forms: Iterable[Form], path: str) -> Iterator[tuple[Block, str]]:
    """Each block within some forms, with the path that leads to it."""
    for form in forms:
        if isinstance(form, ListOf):
            yield from blocks_in(form.items, f"{path}[]")
        elif isinstance(form, MappingOf):
            yield from blocks_in(form.values, f"{path}.*")
        elif isinstance(form, type) and not is_column(form) and form not in SHARED:
            yield form, path


class Sections:
    """The tables of keys. A block is listed where it first comes, and referred to after that."""

    def __init__(self) -> None:
        self._heading = ""
        self._listed: dict[Block, tuple[str, str]] = {}

    def section(self, heading: str, block: Block, prefix: str = "") -> list[str]:
        self._heading = heading
        return ["", f"## {heading}", *HEADER, *self.rows(block, prefix)]

    def rows(self, block: Block, prefix: str) -> Iterator[str]:
        for key in keys_of(block).values():
            if key.owner is not block and key.owner in (*SHARED, fields.Description):
                continue
            path = prefix + key.name
            see = [f"`{SAME_KEYS[path]}`"] if path in SAME_KEYS else []
            new = []
            for inner, place in blocks_in(() if see else key.forms, path):
                if inner in self._listed:
                    first_place, heading = self._listed[inner]
                    where = "" if heading == self._heading else f" under {link(heading)}"
                    see.append(f"`{first_place}`{where}")
                else:
                    self._listed[inner] = place, self._heading
                    new.append((inner, place))
            meaning = key.description + (f" For the keys within, see {see[0]}." if see else "")
            name = f"**`{path}`**" if key.is_required else f"`{path}`"
            yield f"| {name} | {in_words(key.forms)} | {meaning} |"
            for inner, place in new:
                yield from self.rows(inner, f"{place}.")


def parameter_rows() -> Iterator[str]:
    """The parameters of a tracer test, with the models that have each."""
    (mapping,) = keys_of(TracerModelKeys)["parameters"].forms
    for name, meaning in mapping.names.meanings.items():
        models = [f"`{model}`" for model in TRACER_MODELS if name in parameters_of((model,))]
        others = "all" if name == "mass_factor" else "`kinetic_sorption`"
        unit = QUANTITIES[name].unit
        yield f"| `{name}` | {meaning} | {unit} | {', '.join(models) or others} |"


def input_default(known: SedimentInput) -> str:
    if known.follows:
        return f"from `{known.follows}`, {known.origin}"
    return "required" if known.default is None else f"{known.default:g}, {known.origin}"


def reference() -> str:
    """The text of keys.md."""
    page = Sections()
    lines = [INTRODUCTION, *page.section("Every kind", fields.Description)]
    lines.append(f"| `tests` | {link('a field sheet')} | {SheetKeys.__doc__} |")
    for block, words in SHARED.items():
        lines += page.section(words.capitalize(), block)
        if block is not fields.TableFile and issubclass(block, fields.TableFile):
            lines += ["", f"It also has the keys of {link('a file')}."]
    lines += page.section("A field sheet", SheetKeys, "tests.")
    lines += [
        "",
        f"`tests` also has the keys of {link('a file')}. Any value but `version`, `kind` and "
        "`downloads` may then be `{cell: …}`, as in `mass: {salt: {cell: Salt (g)}}`:",
        *HEADER,
        *page.rows(CellKeys, ""),
    ]
    for kind in KINDS:
        lines += page.section(f"Kind `{kind}`", load(KINDS[kind].schema))
        if kind == "tracer":
            lines += ["", "### Its parameters", "", "| Name | Meaning | SI unit | Models |"]
            lines += ["|---|---|---|---|", *parameter_rows()]
    lines += ["", "### Its inputs", "", SEDIMENT_NOTES]
    lines += ["", "| Name | Meaning | Unit | Default |", "|---|---|---|---|"]
    lines += [
        f"| `{name}` | {x.label} | {x.unit} | {input_default(x)} |" for name, x in INPUTS.items()
    ]
    return "\n".join([*lines, ""])


def bibliography() -> str:
    """The text of references.md."""
    marks = {Checked.ORIGINAL: "", Checked.BIBLIOGRAPHY: " †", Checked.NOTHING: " **Not checked.**"}
    lines = [
        "# References",
        "",
        "The code and the [methods paragraph](outputs.md#the-methods-paragraph) of each report "
        "cite these by author and year. `docs/generate.py` writes this page from "
        "`report/references.py`. Each example dataset credits its own source.",
        "",
        "| Mark | Its authors, year, title and place of publication were checked against |",
        "|---|---|",
        "| none | The work itself, or its title page and a catalogue entry. |",
        "| † | Its entry in the bibliography of another public project, and not the work itself. |",
        "| **Not checked.** | Nothing. A report that cites it adds “Citation not verified”. |",
        "",
        "Only the five [published studies](studies.md) were read whole. The equations of the other "
        "works are held to closed forms, simulation or another program by the tests.",
    ]
    for topic, works in BY_TOPIC.items():
        lines += ["", f"## {topic}", ""]
        lines += [f"- {work.entry}{marks[work.checked]}" for work in works.values()]
    return "\n".join([*lines, ""])


if __name__ == "__main__":
    Path(__file__).with_name("references.md").write_text(bibliography(), encoding="utf-8")
    Path(__file__).with_name("keys.md").write_text(reference(), encoding="utf-8")
