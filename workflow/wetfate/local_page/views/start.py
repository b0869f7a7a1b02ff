"""The first screen: files and a task, the examples, and the project's datasets."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from wetfate.core.errors import InputError
from wetfate.local_page.project import DatasetFolder
from wetfate.local_page.starting import (
    EXAMPLES,
    TASKS,
    copy_example,
    copy_files,
    sheets_in,
    start_dataset,
)
from wetfate.local_page.uploads import store_uploads
from wetfate.local_page.views import state
from wetfate.local_page.views.datasets import dataset_named
from wetfate.local_page.worker import failure_in_words
from wetfate.pipeline.add.options import Options

blueprint = Blueprint("start", __name__)

_KINDS = {"tracer": "Tracer test", "chemograph": "Monitoring or sizing"}
# The options of `wetfate add` that the page offers when a file cannot be drafted.
_TEXT_OPTIONS = ("sheet", "unit", "time_format", "time_unit", "interval", "delimiter", "encoding")


class _Listed(NamedTuple):
    dataset: DatasetFolder
    title: str
    kind: str


@blueprint.get("/")
def home() -> str:
    """The first screen."""
    return _home()


def _home(error: str = "") -> str:
    listed = [_listed(dataset) for dataset in state().project.datasets().values()]
    return render_template("start.html", tasks=TASKS, examples=EXAMPLES, listed=listed, error=error)


def _listed(dataset: DatasetFolder) -> _Listed:
    described = dataset.describe()
    kind = _KINDS.get(described.kind, described.kind.capitalize())
    title = ""
    with suppress(InputError):
        title = str(dataset.content().get("title") or "")
    return _Listed(dataset, title, "Field sheet" if described.has_tests else kind)


@blueprint.post("/new")
def upload() -> ResponseReturnValue:
    """Take some files, and draft their dataset if nothing more must be asked."""
    folder = Path(mkdtemp(dir=state().uploads))
    try:
        store_uploads(request.files.getlist("files"), folder)
    except InputError as error:
        return _home(str(error)), 400
    return _draft(folder)


@blueprint.post("/datasets/<name>/again")
def again(name: str) -> str:
    """Start another task from the files of a dataset."""
    folder = Path(mkdtemp(dir=state().uploads))
    copy_files(dataset_named(name), folder)
    return _questions(folder)


@blueprint.post("/new/<waiting>")
def answer(waiting: str) -> ResponseReturnValue:
    """Draft files that were uploaded before, now that more is known of them."""
    folders = {folder.name: folder for folder in state().uploads.iterdir()}
    if waiting not in folders:
        abort(404, "These files have been used already. Start from the first page.")
    return _draft(folders[waiting])


def _draft(folder: Path) -> ResponseReturnValue:
    task = request.form.get("task", "")
    name = request.form.get("name", "").strip()
    try:
        if task not in TASKS:
            raise InputError("Choose what you want to do.")
        if not request.form.get("sheet") and sheets_in(folder):
            return _questions(folder)
        dataset, remarks = start_dataset(state().project, folder, task, name, _options())
    except Exception as error:  # whatever a file brings about, the answers so far are kept
        message = failure_in_words(error).replace(f"{folder}: ", "The upload ")
        message = message.replace(f"{folder}{os.sep}", "")
        return _questions(folder, message) if any(folder.iterdir()) else _home(message), 400
    shutil.rmtree(folder, ignore_errors=True)
    state().remarks[dataset.name] = remarks
    screen = "forms.readings" if dataset.files() else "forms.notes"
    return redirect(url_for(screen, name=dataset.name), 303)


def _questions(folder: Path, error: str = "") -> str:
    sheets = []
    with suppress(InputError):
        sheets = sheets_in(folder)
    files = sorted(file.name for file in folder.iterdir())
    return render_template(
        "questions.html", tasks=TASKS, waiting=folder.name, files=files, sheets=sheets, error=error
    )


def _options() -> Options:
    def column(key: str) -> int | str | None:
        text = request.form.get(key, "").strip()
        return int(text) if text.isdecimal() else text or None

    rows = request.form.get("rows", "").replace("-", " ").split()
    if rows and not (len(rows) == 2 and all(map(str.isdecimal, rows))):
        raise InputError("Give the rows as two numbers, the first and the last, as in 5 240.")
    texts = {key: request.form[key] for key in _TEXT_OPTIONS if request.form.get(key)}
    return Options(
        column=column("column"),
        time=column("time"),
        rows=(int(rows[0]), int(rows[1])) if rows else None,
        **texts,  # type: ignore[arg-type]
    )


@blueprint.post("/examples/<name>")
def example(name: str) -> ResponseReturnValue:
    """Copy an example into the project, and show its readings."""
    if name not in EXAMPLES:
        abort(404)
    return redirect(url_for("forms.readings", name=copy_example(state().project, name).name), 303)
