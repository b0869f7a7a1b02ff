"""Filling the HTML templates. Everything is escaped unless a template says otherwise."""

from dataclasses import dataclass
from importlib.metadata import version
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

_ENVIRONMENT = Environment(
    loader=PackageLoader("wetfate.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


class Cell(NamedTuple):
    text: str = ""
    remark: str = ""  # a smaller line beneath


@dataclass(frozen=True)
class Table:
    """The first cell of each row is its heading."""

    caption: str
    header: list[str]
    rows: list[list[Cell]]


@dataclass(frozen=True)
class Picture:
    source: str  # a data URI, so that the page is one file
    caption: str
    alt: str


def render(template: str, **context: object) -> str:
    return _ENVIRONMENT.get_template(template).render(version=version("wetfate"), **context)
