"""The columns of a table that may label its rows, such as by station or by depth."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from wetfate.readers.tables.headers import column_key
from wetfate.readers.tables.table import NO_ROW, FileTable, Row

_MOST_LABELS = 200


def recurring_labels(
    table: FileTable, header: Row | None, row_numbers: Sequence[int], read: Collection[int]
) -> dict[int | str, NDArray[np.object_]]:
    """The cells in these rows of each column whose texts recur, by its name or else its position.

    The columns at the positions `read`, from 0, are left out.
    """
    most = min(len(row_numbers) // 2, _MOST_LABELS)
    width = max(len(row.cells) for row in table.top)
    positions = [position for position in range(width) if position not in read]
    texts: dict[int, dict[str, str]] = {position: {} for position in positions}
    cells: dict[int, list[str]] = {position: [] for position in positions}
    for block in table.columns(positions, row_numbers):
        for position, column in zip(positions, block, strict=True):
            if position in cells:
                cells[position] += map(texts[position].setdefault, column, column)
                if len(texts[position]) > most:
                    del cells[position]
        if not cells:
            break

    varied = [position for position in cells if len(texts[position]) > 1]
    return {column_key(header or NO_ROW, x): np.array(cells[x], object) for x in varied}
