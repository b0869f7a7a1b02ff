"""The application, and serving it on this computer alone."""

import logging
import secrets
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Flask, render_template, request
from flask.typing import ResponseReturnValue
from jinja2 import ChoiceLoader, PackageLoader
from werkzeug.exceptions import Forbidden, HTTPException, RequestEntityTooLarge
from werkzeug.serving import make_server

from wetfate.core.errors import InputError
from wetfate.core.version import VERSION
from wetfate.local_page import runs
from wetfate.local_page.fields import FROM_COLUMN
from wetfate.local_page.guards import HOST, guard
from wetfate.local_page.project import Project
from wetfate.local_page.uploads import MOST_BYTES
from wetfate.local_page.views import PageState, forms, report, start, state
from wetfate.local_page.worker import Worker, failure_in_words

_UPLOAD_LIMIT = f"{MOST_BYTES / 1e6:g} MB"


def serve(folder: Path, port: int, on_ready: Callable[[str], None]) -> None:
    """Serve the page of a project until Ctrl-C. `on_ready` gets its address. Port 0 is any."""
    token = secrets.token_urlsafe(24)
    logging.getLogger("werkzeug").setLevel(logging.WARNING)  # it would print every request
    with TemporaryDirectory(prefix="wetfate-", ignore_cleanup_errors=True) as uploads:
        worker = Worker(runs.warm_up)
        try:
            app = create_app(PageState(Project(folder.resolve()), worker, Path(uploads)), token)
            server = make_server(HOST, port, app, threaded=True)
            on_ready(f"http://{HOST}:{server.port}/?token={token}")
            server.serve_forever()
        finally:
            worker.close()


def create_app(page_state: PageState, token: str) -> Flask:
    """The application for one project, which answers only those who have the token."""
    app = Flask(__name__)
    app.extensions["wetfate"] = page_state
    app.config["MAX_CONTENT_LENGTH"] = MOST_BYTES
    app.jinja_options = {
        # The second has the reports' style sheet.
        "loader": ChoiceLoader([PackageLoader(f"wetfate.{x}") for x in ("local_page", "report")]),
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    app.jinja_env.globals.update(
        state=state,
        release=VERSION,
        most_bytes=MOST_BYTES,
        upload_limit=_UPLOAD_LIMIT,
        from_column=FROM_COLUMN,
    )
    guard(app, token)
    for screens in (start, forms, report):
        app.register_blueprint(screens.blueprint)
    app.register_error_handler(Exception, _error_page)
    return app


def _error_page(error: Exception) -> ResponseReturnValue:
    if isinstance(error, Forbidden):  # a stranger learns nothing of the project
        return error.description, 403, {"Content-Type": "text/plain; charset=utf-8"}
    if isinstance(error, RequestEntityTooLarge):
        message, status = f"That is too much at once. The limit is {_UPLOAD_LIMIT}.", 413
    elif isinstance(error, HTTPException):
        message, status = error.description or error.name, error.code or 400
    else:
        message, status = failure_in_words(error), 400 if isinstance(error, InputError) else 500
    # With the dataset, the steps at the top lead back to it.
    name = (request.view_args or {}).get("name", "")
    dataset = state().project.datasets().get(name)
    return render_template("error.html", error=message, dataset=dataset), status
