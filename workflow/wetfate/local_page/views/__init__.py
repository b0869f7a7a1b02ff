"""The screens of the page, and the state that they share."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from flask import current_app

from wetfate.local_page.project import Project
from wetfate.local_page.worker import Worker


class AppliedEdit(NamedTuple):
    """The text of a description before and after lines of its report were put in place."""

    before: str
    after: str


@dataclass
class PageState:
    """What lasts while the page is served. All that the user typed is in the project's files."""

    project: Project
    worker: Worker
    uploads: Path  # where files wait until they have a draft
    # By the name of a dataset: what its draft remarked, and its texts around a one-click change.
    remarks: dict[str, list[str]] = field(default_factory=dict)
    last_change: dict[str, AppliedEdit] = field(default_factory=dict)


def state() -> PageState:
    """That of the application which is answering."""
    page_state: PageState = current_app.extensions["wetfate"]
    return page_state
