"""What every screen does with a dataset: finding it, saving it and running it."""

from collections.abc import Iterable
from hashlib import sha256

from flask import abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from wetfate.core.errors import InputError
from wetfate.local_page import runs
from wetfate.local_page.editing import edited
from wetfate.local_page.fields import FormField, changes_in
from wetfate.local_page.project import DatasetFolder
from wetfate.local_page.views import state
from wetfate.local_page.worker import Job


def dataset_named(name: str) -> DatasetFolder:
    """One of the project's datasets. No other name leads anywhere."""
    return state().project.datasets().get(name) or abort(404, "The project has no such dataset.")


def version_of(dataset: DatasetFolder) -> str:
    """What a form carries, to tell whether the description has changed since it was shown."""
    return sha256(dataset.description.read_bytes()).hexdigest()


def start_run(dataset: DatasetFolder) -> ResponseReturnValue:
    """Analyse a dataset, and lead to its progress."""
    state().worker.submit(Job(dataset.name, "Analysing"), runs.run, dataset)
    return redirect(url_for("report.show", name=dataset.name), 303)


def save_fields(dataset: DatasetFolder, fields: Iterable[FormField]) -> None:
    """Write what the request changes in some fields."""
    changes = changes_in(request.form, fields, dataset.content())
    if changes:
        save_text(dataset, edited(dataset.text(), changes))


def save_text(dataset: DatasetFolder, text: str) -> None:
    """Replace a description, unless it has changed since the request's form was shown."""
    if request.form.get("version", version_of(dataset)) != version_of(dataset):
        raise InputError(
            "dataset.yaml has been changed elsewhere since this page was shown. Nothing was "
            "saved. To put what you see here in its place, press the button again."
        )
    dataset.save(text)
    if job := last_job(dataset):
        job.message = ""  # it was about the old text


def last_job(dataset: DatasetFolder) -> Job | None:
    """The latest job, if it was for this dataset."""
    job = state().worker.job
    return job if job and job.dataset == dataset.name else None


def last_failure(dataset: DatasetFolder) -> str:
    """Why the latest job failed, if it was for this dataset and it did."""
    job = last_job(dataset)
    return dataset.shortened(job.message) if job and job.state == "failed" else ""
