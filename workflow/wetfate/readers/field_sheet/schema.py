"""The keys that name a field sheet, and those that stand for one of its cells."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from wetfate.readers.description.fields import Column, KeyBlock, Name, TableFile
from wetfate.readers.description.key_block import as_list
from wetfate.readers.description.type_hints import WrittenAs, unit_like

SheetColumns = Annotated[
    tuple[Column, ...], BeforeValidator(as_list), WrittenAs(Column | tuple[Column, ...])
]


class SheetKeys(TableFile):
    """A field sheet: a table with a row for each test, from which `{cell: …}` takes values."""

    name: SheetColumns = ()
    """The column that names each test, or several, which are joined by `_`. Default: `row-2`,
    `row-3` and so on."""
    site: SheetColumns | None = None
    """The columns that are the same for repeats at one place. Default: any headed Site, Station,
    Stream, River, Creek, Reach or Location."""


class CellKeys(KeyBlock):
    """A value that each test takes from its own row."""

    cell: SheetColumns = Field(min_length=1, max_length=2)
    """The field sheet's column, or those of a date and a time of day. An empty cell leaves its key
    out, and an empty `file` its whole block."""
    unit: Annotated[Name, unit_like("g")] | None = None
    """The unit of the column's numbers, where neither the cell nor the heading states one."""
    format: str | None = None
    """The form of the column's dates and times in `strptime` codes, where the order of day and
    month is unclear."""
