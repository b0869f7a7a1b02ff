"""The last screen: a run's progress, the report, the changes that it offers, and its files."""

import re
import time

from flask import (
    Blueprint,
    abort,
    redirect,
    render_template,
    request,
    send_from_directory,
    url_for,
)
from flask.typing import ResponseReturnValue

from wetfate.core.errors import InputError
from wetfate.core.records import Note
from wetfate.local_page import runs
from wetfate.local_page.editing import edited
from wetfate.local_page.fields import FormField
from wetfate.local_page.notes import target_fields, units_field
from wetfate.local_page.project import DatasetFolder
from wetfate.local_page.remedies import changes_for
from wetfate.local_page.views import AppliedEdit, state
from wetfate.local_page.views.datasets import (
    dataset_named,
    last_failure,
    last_job,
    save_fields,
    start_run,
    version_of,
)
from wetfate.local_page.views.forms import screen_for
from wetfate.local_page.worker import Job
from wetfate.pipeline.add.draft import Keys
from wetfate.pipeline.pages import read_headline
from wetfate.pipeline.paths import HEADLINE

blueprint = Blueprint("report", __name__)

_FORMATS = {"docx": "Word", "xlsx": "Excel", "figures": "Figures"}
_LONGEST_WAIT = 0.5  # s, before an answer on progress; a job that ends sooner is told at once
_BAR = re.compile(r"(?P<words>.*?): +\d+%\|.*\| (?P<done>\d+)/(?P<total>\d+)")


@blueprint.get("/datasets/<name>/report")
def show(name: str) -> ResponseReturnValue:
    """The report if it is up to date; or the progress of its run, or where that failed."""
    dataset = dataset_named(name)
    job = last_job(dataset)
    if job and job.state == "running":
        return render_template("progress.html", dataset=dataset, job=job)
    failure = last_failure(dataset)
    if not dataset.is_fresh():
        if failure:
            return redirect(url_for(screen_for(dataset, failure), name=name), 303)
        return render_template("no_report.html", dataset=dataset, job=job)
    content = dataset.content()
    wanted = request.args.get("download")
    is_ready = wanted in _FORMATS and job is not None and job.state == "done"
    return render_template(
        "report.html",
        dataset=dataset,
        content=content,
        version=version_of(dataset),
        fields=_settings(content),
        formats=_FORMATS,
        table=runs.table_name(dataset),
        ready=runs.download_name(wanted) if wanted and is_ready else "",
        remedies=_remedies(dataset, content),
        can_undo=_can_undo(dataset),
        error=failure,
    )


def _settings(content: Keys) -> list[FormField]:
    return [*target_fields(content), units_field(content)]


def _can_undo(dataset: DatasetFolder) -> bool:
    """Whether the last one-click change is the last of any kind, so that no other would be lost."""
    change = state().last_change.get(dataset.name)
    return change is not None and change.after == dataset.text()


def _remedies(dataset: DatasetFolder, content: Keys) -> list[Note]:
    """The notes with lines whose place is certain. A field sheet's tests share theirs, so none."""
    if content.get("tests"):
        return []
    headline = read_headline(dataset.results / HEADLINE)
    notes = (*headline.doubts, *headline.warnings)
    return [note for note in notes if note.remedy and changes_for(note, content)]


@blueprint.post("/datasets/<name>/run")
def run(name: str) -> ResponseReturnValue:
    """Save any target and units, and analyse the dataset."""
    dataset = dataset_named(name)
    save_fields(dataset, _settings(dataset.content()))
    return start_run(dataset)


@blueprint.post("/datasets/<name>/apply")
def apply(name: str) -> ResponseReturnValue:
    """Put lines of the report in place, from a remedy or the handles of a curve, and run again."""
    dataset = dataset_named(name)
    form = request.form
    note = Note(
        "", form.get("subject", ""), remedy=form.get("lines", ""), column=form.get("column", "")
    )
    changes = changes_for(note, dataset.content())
    if not changes or form.get("version") != version_of(dataset):
        raise InputError("These lines do not fit dataset.yaml as it now is. Run it again first.")
    before = dataset.text()
    dataset.save(edited(before, changes))
    state().last_change[name] = AppliedEdit(before, dataset.text())
    return start_run(dataset)


@blueprint.post("/datasets/<name>/undo")
def undo(name: str) -> ResponseReturnValue:
    """Take back the lines that were last put in place, and run again."""
    dataset = dataset_named(name)
    if not _can_undo(dataset):
        raise InputError("dataset.yaml has been changed since, so nothing was undone.")
    dataset.save(state().last_change.pop(name).before)
    return start_run(dataset)


@blueprint.post("/datasets/<name>/download/<file_format>")
def download(name: str, file_format: str) -> ResponseReturnValue:
    """Have a file written to hand over. The report then offers it."""
    dataset = dataset_named(name)
    if file_format not in _FORMATS:
        abort(404)
    job = Job(name, f"Writing {runs.download_name(file_format)}")
    state().worker.submit(job, runs.hand_over, dataset, file_format)
    return redirect(url_for("report.show", name=name, download=file_format), 303)


@blueprint.get("/datasets/<name>/results/<path:file>")
def result_file(name: str, file: str) -> ResponseReturnValue:
    """A report as it was written, or another of the results to save."""
    results = dataset_named(name).results
    if file.endswith(".html"):
        return send_from_directory(results, file)
    saved_as = f"{name}-{file.replace('/', '-')}"
    return send_from_directory(results, file, as_attachment=True, download_name=saved_as)


@blueprint.get("/job")
def progress() -> dict[str, object]:
    """How far the latest job has come."""
    job = state().worker.job
    if not job or job.ended.wait(_LONGEST_WAIT):
        return {"running": False}
    bar = _BAR.match(job.message)
    return {
        "running": job.state == "running",
        "seconds": round(time.monotonic() - job.started),
        "words": f"{bar['words']}: {bar['done']} of {bar['total']}" if bar else job.message,
        "share": int(bar["done"]) / int(bar["total"]) if bar else None,
    }


@blueprint.post("/job/cancel")
def cancel() -> ResponseReturnValue:
    """Stop the running job."""
    worker = state().worker
    worker.cancel()
    if not worker.job:
        return redirect(url_for("start.home"), 303)
    return redirect(url_for("report.show", name=worker.job.dataset), 303)
