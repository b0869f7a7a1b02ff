"""The screens that change a dataset: its readings, its field notes, its text and its files."""

from collections.abc import Iterable, Sequence

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from wetfate.core.errors import InputError
from wetfate.local_page.editing import hints
from wetfate.local_page.fields import Entry, FormField, Group, place_errors
from wetfate.local_page.notes import note_groups
from wetfate.local_page.project import DatasetFolder
from wetfate.local_page.readings import FileView, file_views, sheet_columns
from wetfate.local_page.uploads import store_uploads
from wetfate.local_page.views import state
from wetfate.local_page.views.datasets import (
    dataset_named,
    last_failure,
    save_fields,
    save_text,
    start_run,
    version_of,
)
from wetfate.local_page.worker import failure_in_words
from wetfate.pipeline.add.draft import Keys

blueprint = Blueprint("forms", __name__, url_prefix="/datasets/<name>")

_SCREENS = {
    "readings": "forms.readings",
    "notes": "forms.notes",
    "text": "forms.text",
    "report": "report.show",
    "home": "start.home",
}


def screen_for(dataset: DatasetFolder, failure: str) -> str:
    """The screen on which a failure can best be mended."""
    try:
        content = dataset.content()
        views = file_views(dataset, content)
    except InputError:
        return "forms.text"
    has_fault = any(series.fault for view in views for series in view.series)
    is_placed = place_errors(failure, _fields_in(views), content)[0]
    return "forms.readings" if has_fault or is_placed else "forms.notes"


def _onward(dataset: DatasetFolder) -> ResponseReturnValue:
    """Where the button that was pressed leads."""
    button = request.form.get("go", "")
    if button == "run":
        return start_run(dataset)
    screen = _SCREENS.get(button, request.endpoint or "")
    return redirect(url_for(screen, name=None if button == "home" else dataset.name), 303)


def _fields_in(views: Sequence[FileView]) -> list[FormField]:
    return [field for view in views for series in view.series for field in series.fields]


def _groups(dataset: DatasetFolder, content: Keys) -> list[Group]:
    groups = note_groups(state().project, content, hints(dataset.text()))
    return [group for group in groups if group.fields]


def _still_needed(fields: Iterable[FormField], content: Keys) -> str:
    empty = [x for x in fields if x.is_needed and x.entry(content) == Entry()]
    return "\n".join(f"{field.name} is missing." for field in empty)


def _screen(
    template: str,
    dataset: DatasetFolder,
    fields: Sequence[FormField],
    failure: str,
    **context: object,
) -> ResponseReturnValue:
    content = dataset.content()
    errors, others = place_errors(dataset.shortened(failure), fields, content)
    page = render_template(
        template,
        dataset=dataset,
        content=content,
        version=version_of(dataset),
        errors=errors,
        error="\n".join(others),
        **context,
    )
    return page, 400 if request.method == "POST" else 200


def _is_readable(dataset: DatasetFolder) -> bool:
    try:
        dataset.content()
        hints(dataset.text())
    except InputError:
        return False
    return True


@blueprint.route("/readings", methods=["GET", "POST"])
def readings(name: str) -> ResponseReturnValue:
    """The table and the plots, with lists of the columns and units."""
    dataset = dataset_named(name)
    if not _is_readable(dataset):
        return redirect(url_for("forms.text", name=name), 303)
    views = file_views(dataset, dataset.content())
    failure = last_failure(dataset)
    if request.method == "POST":
        try:
            save_fields(dataset, _fields_in(views))
            store_uploads(
                request.files.getlist("files"), dataset.folder, replace="replace" in request.form
            )
            return _onward(dataset)
        except Exception as error:  # the form comes back with all that was typed
            failure = failure_in_words(error)
    remarks = state().remarks.get(name, [])
    return _screen(
        "readings.html", dataset, _fields_in(views), failure, views=views, remarks=remarks
    )


@blueprint.route("/notes", methods=["GET", "POST"])
def notes(name: str) -> ResponseReturnValue:
    """The field notes."""
    dataset = dataset_named(name)
    if not _is_readable(dataset):
        return redirect(url_for("forms.text", name=name), 303)
    groups = _groups(dataset, dataset.content())
    fields = [field for group in groups for field in group.fields]
    failure = last_failure(dataset)
    if request.method == "POST":
        try:
            save_fields(dataset, fields)
            content = dataset.content()
            now = [field for group in _groups(dataset, content) for field in group.fields]
            failure = _still_needed(now, content) if request.form.get("go") == "run" else ""
            if not failure:
                return _onward(dataset)
        except Exception as error:  # the form comes back with all that was typed
            failure = failure_in_words(error)
    columns = sheet_columns(dataset, dataset.content())
    return _screen("notes.html", dataset, fields, failure, groups=groups, columns=columns)


@blueprint.route("/text", methods=["GET", "POST"])
def text(name: str) -> ResponseReturnValue:
    """The description as text, which is saved even if it cannot be read."""
    dataset = dataset_named(name)
    typed = request.form.get("text", dataset.text()).replace("\r\n", "\n")
    failure = last_failure(dataset)
    try:
        if request.method == "POST" and typed != dataset.text():
            save_text(dataset, typed)
        dataset.content()
        hints(typed)
        if request.method == "POST":
            return _onward(dataset)
    except InputError as error:
        failure = dataset.shortened(str(error))
    page = render_template(
        "text.html", dataset=dataset, text=typed, version=version_of(dataset), error=failure
    )
    return page, 400 if request.method == "POST" else 200


@blueprint.get("/files/<path:file>")
def own_file(name: str, file: str) -> ResponseReturnValue:
    """One of the dataset's files, to save. It is never shown as a page."""
    dataset = dataset_named(name)
    if file not in dataset.files():
        abort(404)
    return send_file(dataset.folder / file, "application/octet-stream", as_attachment=True)
