"""Each figure of a page as SVG and PDF at a journal's size, with its data and its caption."""

from wetfate.core.csv_text import csv_text
from wetfate.report.plotting import saved
from wetfate.report.render import Page

# One column of a journal's page and both columns, in inches: 90 and 190 mm.
_ONE_COLUMN = 3.54
_TWO_COLUMNS = 7.48


def figure_files(page: Page) -> dict[str, bytes]:
    """The files of the folder of figures, by name."""
    files = {}
    captions = []
    for position, (name, picture) in enumerate(page.pictures.items(), 1):
        width = _TWO_COLUMNS if picture.wide else _ONE_COLUMN
        for file_type in ("svg", "pdf"):
            files[f"{name}.{file_type}"] = saved(picture.drawing, file_type, width)
        files[f"{name}.csv"] = picture.table.encode("utf-8-sig")
        captions.append([str(position), name, picture.caption])
    files["captions.csv"] = csv_text(["figure", "file", "caption"], captions).encode("utf-8-sig")
    return files
