"""Writing a page and its headline. It stands apart so that no other stage depends on a template."""

import json
from functools import cache
from pathlib import Path

from pydantic import TypeAdapter

from wetfate.kinds import load
from wetfate.pipeline.files import write_text
from wetfate.pipeline.outputs import OutputFolder
from wetfate.pipeline.runner import Runner
from wetfate.report.handover import handover_files
from wetfate.report.headline import Headline
from wetfate.report.render import Page, Picture, render_page


def write_page(runner: Runner, page_file: Path, headline_file: Path) -> Page:
    """The page of the runner's dataset, which is also stored."""
    make_page = load(runner.kind.page)
    page: Page = make_page(*runner.records_before("report"))
    store_page(page, page_file, headline_file)
    return page


def store_page(page: Page, page_file: Path, headline_file: Path) -> None:
    """Write a page as HTML, and what it says first as JSON."""
    write_text(page_file, render_page(page))
    write_text(headline_file, page.headline.to_json())


def files_to_hand_over(page: Page, folder: OutputFolder) -> dict[str, bytes]:
    """Any Word, Excel and figure files that a page's description asks for, claimed in a folder."""
    files = handover_files(page, page.about.report.formats)
    folder.claim_all(files)
    return files


def read_headline(file: Path) -> Headline:
    """What `store_page` wrote as JSON."""
    return _headline_reader().validate_json(file.read_bytes())


@cache
def _headline_reader() -> TypeAdapter[Headline]:
    return TypeAdapter(Headline)


def write_previews(page: Page, file: Path) -> None:
    """Store the figures that stand for a page among many: its previews, or else its first."""
    first = [picture for section in page.sections for picture in section.pictures][:1]
    pictures = [
        {"source": x.source, "caption": x.caption, "alt": x.alt} for x in page.previews or first
    ]
    write_text(file, json.dumps(pictures))


def read_previews(file: Path) -> list[Picture]:
    """What `write_previews` stored."""
    return [Picture(data="", **stored) for stored in json.loads(file.read_bytes())]
