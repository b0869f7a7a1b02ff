"""What a page is made of, and filling the templates. Everything is escaped."""

import base64
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from wetfate.core.doubts import one_for_each_cause
from wetfate.core.records import Described, Note
from wetfate.core.version import VERSION
from wetfate.report.drawing import Drawing
from wetfate.report.flag_words import flag_in_words
from wetfate.report.headline import ComparedRow, Headline, KeyNumbers, effect_in_words
from wetfate.report.note_units import in_report_units
from wetfate.report.template_cache import TemplateCache
from wetfate.report.unit_systems import Unit

SYNTHETIC_NOTICE = (
    "Whatever is marked synthetic was computed, not measured. A fit to it tests the fitter and "
    "says nothing new about the site."
)
_WORDS_IN_A_NAME = 6
_ENVIRONMENT = Environment(
    loader=PackageLoader("wetfate.report"),
    bytecode_cache=TemplateCache(),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_ENVIRONMENT.filters.update(effect_in_words=effect_in_words, flag_in_words=flag_in_words)
_ENVIRONMENT.globals.update(synthetic_notice=SYNTHETIC_NOTICE)


class Cell(NamedTuple):
    """One cell of a table."""

    text: str = ""
    remark: str = ""  # a smaller line beneath
    tone: str = ""  # a verdict, which colours the remark
    link: str = ""
    doubtful: bool = False
    amounts: tuple[float, ...] = ()  # of an estimate: its value and limits, unrounded


@dataclass(frozen=True)
class Table:
    """A table whose rows each begin with a heading. Only a study's has its own `number`."""

    caption: str
    header: list[str]
    rows: list[list[Cell]]
    number: str = ""
    prose: bool = False  # its cells are words, and so are set to the left
    leads: bool = False  # it stands in the opening of the page, and not in its section

    @property
    def doubtful(self) -> bool:
        """Whether any of its values is doubtful."""
        return any(cell.doubtful for row in self.rows for cell in row)


@dataclass(frozen=True)
class Picture:
    """A figure and its CSV. Both are data URIs, so that the page is one file."""

    source: str
    data: str
    caption: str
    alt: str
    number: str = ""
    wide: bool = False  # it takes the full width of the page
    editor: str = ""  # JSON from which templates/editor.js makes the figure adjustable
    name: str = ""  # of its files; by default the first words of its caption
    leads: bool = False  # it stands in the opening of the page, and not in its section
    drawing: Drawing = field(default=Drawing(), compare=False)

    @property
    def table(self) -> str:
        """The text of its CSV."""
        return base64.b64decode(self.data.partition(",")[2]).decode("utf-8-sig")

    @property
    def file_name(self) -> str:
        """A name for its files that is safe on every system."""
        words = re.findall(r"[a-z0-9]+", (self.name or self.caption.partition(". ")[0]).lower())
        return "-".join(words[:_WORDS_IN_A_NAME]) or "figure"

    @classmethod
    def of(cls, svg: bytes, table: str, caption: str, alt: str, drawing: Drawing) -> "Picture":
        """The picture of a drawing and of the CSV of what it shows."""
        # The byte-order mark tells a spreadsheet that the text is UTF-8.
        data = _data_uri("text/csv", table.encode("utf-8-sig"))
        return cls(_data_uri("image/svg+xml", svg), data, caption, alt, drawing=drawing)


@dataclass(frozen=True)
class Section:
    """A part of a page under one heading: its words, then its figures, then its tables."""

    title: str
    pictures: Sequence[Picture] = ()
    tables: Sequence[Table] = ()
    text: Sequence[str] = ()
    synthetic: bool = False


@dataclass(frozen=True)
class Methods:
    """What this run did, in sentences for a paper, and the works that those cite."""

    text: Sequence[str] = ()
    references: Sequence[str] = ()
    steps: Sequence[str] = ()  # the sentences without this run's own numbers


@dataclass(frozen=True)
class Page:
    """The report of a dataset or a study. Its `answer` is two or three sentences."""

    kind: str
    about: Described
    synthetic: bool
    answer: Sequence[str]
    notes: Sequence[Note]
    sections: Sequence[Section]
    glossary: Mapping[str, str]
    key_numbers: KeyNumbers = field(default_factory=KeyNumbers)
    compared: Sequence[ComparedRow] = ()
    date: str = ""  # of the test, with the year first
    previews: Sequence[Picture] = ()  # small figures that stand for it among many
    failures: Sequence[str] = ()  # each test of a field sheet that has no result, and why
    methods: Methods = Methods()
    flow_unit: Unit | None = None  # of its tables, which its notes then share

    @property
    def cover(self) -> dict[str, str]:
        """The lines under the title, by their labels."""
        report = self.about.report
        lines = {"Prepared for": report.client, "Prepared by": report.author, "Date": report.date}
        return {label: text for label, text in (lines | report.labels).items() if text}

    @property
    def inputs(self) -> Mapping[str, str]:
        """The field notes, as the user gave them."""
        return self.about.report.inputs

    @property
    def opening(self) -> Section:
        """The figures and tables that lead. If no figure does, the first one leads."""
        pictures = [picture for section in self.sections for picture in section.pictures]
        tables = [table for section in self.sections for table in section.tables if table.leads]
        return Section("Results", [x for x in pictures if x.leads] or pictures[:1], tables)

    @property
    def details(self) -> list[Section]:
        """The sections, less what the opening shows."""
        opening = self.opening
        sections = [
            replace(
                section,
                pictures=[x for x in section.pictures if x not in opening.pictures],
                tables=[x for x in section.tables if not x.leads],
            )
            for section in self.sections
        ]
        return [x for x in sections if x.pictures or x.tables or x.text]

    @property
    def all_sections(self) -> list[Section]:
        """The opening and the details, in the order of the page."""
        return [self.opening, *self.details]

    @property
    def pictures(self) -> dict[str, Picture]:
        """Every figure in the order of the page, by a name of its own."""
        named: dict[str, Picture] = {}
        for picture in (picture for section in self.all_sections for picture in section.pictures):
            name = picture.file_name
            repeat = 1
            while name in named:
                repeat += 1
                name = f"{picture.file_name}-{repeat}"
            named[name] = picture
        return named

    @property
    def key_number_table(self) -> Table:
        """The key numbers, for a format that has no tiles."""
        rows = [
            [
                Cell(number.label, number.basis),
                Cell(f"{number.text} {number.unit}".strip(), doubtful=number.doubtful),
                Cell(number.interval),
            ]
            for number in self.key_numbers.numbers
        ]
        return Table(
            f"{self.key_numbers.subject}.", ["Result", "Value", "Confidence interval (CI)"], rows
        )

    @property
    def methods_paragraph(self) -> str:
        """The methods as one paragraph, which names the version that ran."""
        software = f"The calculations were made with wetfate {VERSION}."
        return " ".join([*self.methods.text, software])

    @property
    def headline(self) -> Headline:
        """What the page says first, with one warning for each cause of doubt, gravest first."""
        notes = self._shown_notes
        return Headline(
            title=self.about.title,
            kind=self.kind,
            synthetic=self.synthetic,
            doubts=[note for note in notes if note.cause],
            key_numbers=self.key_numbers,
            answer=self.answer,
            warnings=[note for note in notes if note.warning and not note.cause],
            compared=self.compared,
            date=self.date,
            steps=self.methods.steps,
        )

    @property
    def adjustable(self) -> bool:
        """Whether any figure needs the script that lets a reader adjust it."""
        return any(picture.editor for section in self.sections for picture in section.pictures)

    @property
    def choices(self) -> list[Note]:
        """The notes that say how a choice was made, and the lesser doubts of each cause."""
        return [note for note in self._shown_notes if not (note.warning or note.cause)]

    @property
    def _shown_notes(self) -> list[Note]:
        notes = one_for_each_cause(self.notes)
        return [in_report_units(note, self.about.report, self.flow_unit) for note in notes]


def _data_uri(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def render_page(page: Page) -> str:
    """The HTML of a page."""
    return render("page.html", page=page, headline=page.headline)


def render(template: str, **context: object) -> str:
    """The HTML of a template, filled in."""
    return _ENVIRONMENT.get_template(template).render(version=VERSION, **context)
