"""A page as a Word document, with real headings, tables and captions that can be edited."""

import io
from collections import Counter
from collections.abc import Iterable, Sequence

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Mm, Pt, RGBColor
from docx.table import _Cell
from docx.text.paragraph import Paragraph

from wetfate.core.records import Note
from wetfate.core.version import VERSION
from wetfate.report.display import capitalized
from wetfate.report.handover.office import NO_DATE, undated, xml_text
from wetfate.report.headline import doubt_title
from wetfate.report.plotting import saved
from wetfate.report.render import SYNTHETIC_NOTICE, Cell, Page, Picture, Section, Table

# The width and height of the paper, by the system of units: Letter and A4.
_PAPER = {"US": (Inches(8.5), Inches(11)), "SI": (Mm(210), Mm(297))}
_MARGIN = Inches(1)
_WIDE_FIGURE = 6.25  # inches, the width of the text on A4
_FIGURE = 4.2
_BLUE = RGBColor(0x00, 0x5A, 0x8E)
_GREY = RGBColor(0x55, 0x62, 0x6E)
_AMBER = RGBColor(0x7A, 0x49, 0x00)
_TABLE_TEXT = "Table Text"
_DOUBT = "Doubt"
# A longer table may run over the end of a page.
_MOST_ROWS_KEPT_TOGETHER = 16
_DOUBT_MARK = "(doubtful)"
_CHARACTERS_ACROSS = 90  # a table
_SHORTEST_LINE, _LONGEST_LINE = 10, 50  # characters, in a cell
_CELL_PADDING = 3


def word_report(page: Page) -> bytes:
    """The answer first, then the methods, and all that the page folds away as an appendix."""
    document = _blank_document(page)
    writer = _Writer(document)
    headline = page.headline
    writer.paragraph(page.kind, "Subtitle")
    writer.paragraph(page.about.title, "Title")
    for label, text in page.cover.items():
        writer.labelled(label, text)
    if page.synthetic:
        writer.labelled("Synthetic data", SYNTHETIC_NOTICE)
    for doubt in headline.doubts:
        writer.labelled(doubt_title(doubt), str(doubt), _DOUBT)

    writer.heading("Results", level=1)
    if page.key_numbers.numbers:
        writer.table(page.key_number_table)
    for paragraph in page.answer:
        writer.paragraph(paragraph)
    writer.content(page.opening)
    writer.notes(headline.warnings)
    if page.inputs:
        writer.heading("Inputs", level=1)
        rows = [[Cell(label), Cell(text)] for label, text in page.inputs.items()]
        writer.table(Table("Inputs, as they were given.", ["Input", "Value"], rows, prose=True))
    if page.methods.text:
        writer.heading("Methods", level=1)
        writer.paragraph(page.methods_paragraph)
        writer.heading("References", level=2)
        for reference in page.methods.references:
            writer.paragraph(reference)

    writer.heading("Appendix", level=1).paragraph_format.page_break_before = True
    for section in page.details:
        writer.heading(capitalized(section.title), level=2)
        writer.content(section)
    if page.choices:
        writer.heading("Choices and assumptions", level=2)
        writer.notes(page.choices)
    if page.glossary:
        writer.heading("Terms", level=2)
    for term, meaning in page.glossary.items():
        writer.labelled(term, meaning)
    if page.about.credit or page.about.origins or page.about.sources:
        writer.heading("Data files", level=2)
    if page.about.credit:
        writer.paragraph(page.about.credit)
    for origin, lines in page.about.origins.items():
        for line in lines:
            writer.labelled(origin.capitalize(), line)
    for source in page.about.sources:
        writer.labelled(source.file, f"SHA-256 {source.sha256}", _TABLE_TEXT)

    stream = io.BytesIO()
    document.save(stream)
    return undated(stream.getvalue())


def _blank_document(page: Page) -> Document:
    """A document with the report's styles, paper, page numbers and properties."""
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = _PAPER[page.about.report.system]
    section.left_margin = section.right_margin = _MARGIN
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    _add_field(footer, "PAGE", "1")

    styles = document.styles
    styles["Normal"].font.name = "Calibri"
    styles["Normal"].font.size = Pt(10.5)
    styles["Normal"].paragraph_format.space_after = Pt(6)
    for name in ("Title", "Heading 1", "Heading 2", "Caption"):
        styles[name].font.color.rgb = _BLUE
    styles["Subtitle"].font.color.rgb = styles["Caption"].font.color.rgb = _GREY
    styles["Caption"].font.bold = False
    styles["Caption"].paragraph_format.space_before = Pt(6)
    styles["Caption"].paragraph_format.space_after = Pt(6)
    for name in (_TABLE_TEXT, _DOUBT):
        styles.add_style(name, styles["Normal"].type).base_style = styles["Normal"]
    styles[_TABLE_TEXT].font.size = Pt(9)
    styles[_TABLE_TEXT].paragraph_format.space_after = Pt(1)
    styles[_DOUBT].font.color.rgb = _AMBER

    properties = document.core_properties
    # Word refuses a longer property.
    properties.title = xml_text(page.about.title)[:255]
    properties.author = properties.last_modified_by = xml_text(page.about.report.author)[:255]
    properties.comments = f"Made with wetfate {VERSION}."
    properties.created = properties.modified = NO_DATE
    return document


def _add_field(paragraph: Paragraph, code: str, shown: str) -> None:
    """Add a number that Word keeps up to date, such as that of a page or a table."""
    field = OxmlElement("w:fldSimple", {qn("w:instr"): code})
    field.append(paragraph.add_run(shown).element)
    paragraph._p.append(field)


class _Writer:
    """Adds the parts of a page to a document, and numbers its figures and tables."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._counts: Counter[str] = Counter()

    def heading(self, text: str, level: int) -> Paragraph:
        return self.paragraph(text, f"Heading {level}")

    def paragraph(self, text: str, style: str | None = None) -> Paragraph:
        return self._document.add_paragraph(xml_text(text), style)

    def labelled(self, label: str, text: str, style: str | None = None) -> None:
        paragraph = self.paragraph("", style)
        paragraph.add_run(xml_text(f"{label}. " if style == _DOUBT else f"{label}: ")).bold = True
        paragraph.add_run(xml_text(text))

    def notes(self, notes: Iterable[Note]) -> None:
        for note in notes:
            self.paragraph(str(note), "List Bullet")

    def content(self, section: Section) -> None:
        for paragraph in section.text:
            self.paragraph(paragraph)
        for picture in section.pictures:
            self.picture(picture)
        for table in section.tables:
            self.table(table)

    def picture(self, picture: Picture) -> None:
        width = _WIDE_FIGURE if picture.wide else _FIGURE
        image = io.BytesIO(saved(picture.drawing, "png", width))
        paragraph = self.paragraph("")
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
        paragraph.paragraph_format.keep_with_next = True
        shape = paragraph.add_run().add_picture(image, width=Inches(width))
        shape._inline.docPr.set("descr", xml_text(picture.alt))
        self._caption("Figure", picture.caption)

    def table(self, table: Table) -> None:
        self._caption("Table", table.caption).paragraph_format.keep_with_next = True
        grid = self._document.add_table(0, len(table.header), style="Light List Accent 1")
        rows: Sequence[Sequence[Cell]] = [list(map(Cell, table.header)), *table.rows]
        # The style would make the first column bold.
        grid._tbl.tblPr.find(qn("w:tblLook")).set(qn("w:firstColumn"), "0")
        grid.autofit = False
        for grid_column, width in zip(grid.columns, _column_widths(table), strict=True):
            grid_column.width = Inches(width)
        for position, cells in enumerate(rows):
            row = grid.add_row()
            row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
            if not position:
                row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
            keeps = position < min(len(rows) - 1, _MOST_ROWS_KEPT_TOGETHER)
            for column, (target, cell) in enumerate(zip(row.cells, cells, strict=False)):
                paragraph = _fill(target, cell, is_heading=not position)
                paragraph.paragraph_format.keep_with_next = keeps
                if column and not table.prose:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        self.paragraph("", _TABLE_TEXT)

    def _caption(self, kind: str, text: str) -> Paragraph:
        self._counts[kind] += 1
        paragraph = self.paragraph(f"{kind} ", "Caption")
        _add_field(paragraph, f"SEQ {kind} \\* ARABIC", str(self._counts[kind]))
        paragraph.add_run(xml_text(f". {text}"))
        return paragraph


def _column_widths(table: Table) -> list[float]:
    """In inches. Each column holds its longest word, and the longest lines share what is left."""
    least = []
    wanted = []
    for column, heading in enumerate(table.header):
        cells = [row[column] for row in table.rows if column < len(row)]
        lines = [text for cell in cells for text in (cell.text, cell.remark)]
        words = " ".join([heading, *lines]).split()
        if any(cell.doubtful for cell in cells):
            words.append(_DOUBT_MARK)
        longest_word = min(max(map(len, words), default=0), _LONGEST_LINE)
        longest_line = min(max(map(len, lines), default=0), _LONGEST_LINE)
        least.append(longest_word + _CELL_PADDING)
        wanted.append(max(longest_word, longest_line, _SHORTEST_LINE) + _CELL_PADDING)
    spare = max(_CHARACTERS_ACROSS - sum(least), 0)
    fraction = min(spare / max(sum(wanted) - sum(least), 1), 1)
    lengths = [low + fraction * (high - low) for low, high in zip(least, wanted, strict=True)]
    return [_WIDE_FIGURE * length / sum(lengths) for length in lengths]


def _fill(target: _Cell, cell: Cell, *, is_heading: bool) -> Paragraph:
    paragraph: Paragraph = target.paragraphs[0]
    paragraph.style = _TABLE_TEXT
    paragraph.add_run(xml_text(cell.text)).bold = is_heading
    if cell.doubtful:
        paragraph.add_run(f" {_DOUBT_MARK}").font.color.rgb = _AMBER
    if cell.remark:
        remark = paragraph.add_run(xml_text(f"\n{cell.remark}"))
        remark.bold = False
        remark.font.size = Pt(8)
        remark.font.color.rgb = _GREY
    return paragraph
