"""Comparing results with the committed reference."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from wetfate.steps.summary import read_csv

Row = dict[str, str]

# The solvers' own promise. Other versions of numpy and scipy stay far inside it.
RELATIVE = 1e-3
# A fit stops anywhere on the flat floor of its minimum.
OF_STANDARD_ERROR = 0.05
# By unit, for a share, a flux or the misfit of an exact fit, which may be all but zero.
ABSOLUTE = {"1": 1e-5, "mol m-2 s-1": 1e-17, "kg m-3": 1e-14}
_KEYS = ("study", "tracer", "station", "model", "quantity", "case", "unit")
_UNDETERMINED = {"not_identifiable", "at_bound", "underdetermined"}


def differences(fresh: Sequence[Row], reference: Sequence[Row]) -> Iterator[str]:
    """Between two ledgers, or two summaries."""
    new, old = (
        {", ".join(x[key] for key in _KEYS if x.get(key)): x for x in rows}
        for rows in (fresh, reference)
    )
    for key in old | new:
        if key not in new or key not in old:
            yield f"{key}: {'is new' if key in new else 'is missing'}"
            continue
        for column in ("computed", "value"):
            if column in old[key] and not _agree(new[key], old[key], column):
                yield (
                    f"{key}: {column} is {new[key][column] or 'empty'}, and was "
                    f"{old[key][column] or 'empty'}"
                )
        for column, name in (("published", "published value"), ("verdict", "verdict")):
            if new[key].get(column) != old[key].get(column):
                yield f"{key}: the {name} is {new[key][column]}, and was {old[key][column]}"


def _agree(new: Row, old: Row, column: str) -> bool:
    """A value that the data determine in neither run is arbitrary in both."""
    if all(_UNDETERMINED & set(row.get("flag", "").split(";")) for row in (new, old)):
        return True
    values, expected = ([float(x) for x in row[column].split(" to ") if x] for row in (new, old))
    least = max(OF_STANDARD_ERROR * float(old.get("stderr") or 0), ABSOLUTE.get(old["unit"], 0))
    return len(values) == len(expected) and all(
        abs(x - y) <= max(RELATIVE * abs(y), least) for x, y in zip(values, expected, strict=True)
    )


def reference_names(tables: Sequence[Path]) -> dict[str, Path]:
    """The ledger keeps its name in the reference, and a summary takes its dataset's."""
    return {f"{x.parent.name}.csv" if x.name == "summary.csv" else x.name: x for x in tables}


def verify(reference: Path, *tables: Path) -> None:
    fresh = reference_names(tables)
    found = [
        f"{x.name}: has no result" for x in sorted(reference.glob("*.csv")) if x.name not in fresh
    ]
    count = 0
    for name, path in fresh.items():
        rows = read_csv(path)
        count += len(rows)
        if (reference / name).is_file():
            found += [f"{name}: {text}" for text in differences(rows, read_csv(reference / name))]
        else:
            found.append(f"{name}: has no reference")
    advice = (
        f"Differences from {reference}: {len(found)}. If they are intended, run: snakemake "
        "--cores 8 accept"
    )
    print(*found, advice if found else f"All {count} rows agree with {reference}.", sep="\n")
    if found:
        sys.exit(1)
