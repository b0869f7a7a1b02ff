"""The kinds of dataset, and the stages that each goes through before its report."""

from typing import Any

KINDS = {
    "tracer": ("ingest", "moments", "fit", "simulate"),
    "profile": ("ingest", "fit", "simulate"),
    "chemograph": ("ingest", "moments", "fit", "simulate"),
    "lakes": ("ingest", "fit", "simulate"),
    "sediment": ("ingest", "fit", "simulate"),
}


def kind_of(content: dict[str, Any]) -> str:
    """A description of no known kind goes to the tracer's ingest, which says what is wrong."""
    kind = str(content.get("kind"))
    return kind if kind in KINDS else "tracer"
