"""Writing a stage's record to a NetCDF file, and reading it back."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from wetfate.core.errors import InputError
from wetfate.pipeline.decoding import (
    Record,
    Stored,
    check_format,
    decode,
    lacking,
)
from wetfate.pipeline.encoding import About, encode
from wetfate.pipeline.files import replacing
from wetfate.pipeline.netcdf_layout import write_contents


def write_record(path: Path, record: object, about: About) -> None:
    """Store a record in a file that is named for its stage."""
    contents = encode(record, path.stem, about)
    # HDF5 cannot close a file cleanly on a full disk, so the file is built in memory.
    image = io.BytesIO()
    with h5py.File(image, "w", track_order=True) as file:
        write_contents(file, contents)
    with replacing(path) as partial:
        partial.write_bytes(image.getbuffer())


def read_record(path: Path, record_class: type[Record]) -> Record:
    """The record that a file holds."""
    with _opened(path) as stored:
        return decode(stored, record_class)


def read_title(path: Path) -> str:
    """The title of the dataset or study that a file belongs to."""
    with _opened(path) as stored:
        return str(stored.attribute("title"))


class _StoredFile:
    """A record in an open file."""

    def __init__(self, path: Path, file: h5py.File) -> None:
        self._path = path
        self._file = file
        self._variables: dict[str, h5py.Dataset] = {}  # each is slow to open

    def __str__(self) -> str:
        return str(self._path)

    def __contains__(self, variable: str) -> bool:
        return variable in self._file

    def values(self, variable: str) -> NDArray[Any]:
        dataset = self._variable(variable)
        if dataset.dtype == object:
            dataset = dataset.asstr()
        return np.asarray(dataset[()])

    def attribute(self, name: str, variable: str = "") -> Any:
        attributes = self._variable(variable).attrs if variable else self._file.attrs
        if name not in attributes:
            raise lacking(self, variable, name)
        value = attributes[name]
        return value.decode() if isinstance(value, bytes) else value

    def _variable(self, name: str) -> h5py.Dataset:
        if name not in self._variables:
            if name not in self._file:
                raise lacking(self, name)
            self._variables[name] = self._file[name]
        return self._variables[name]


@contextmanager
def _opened(path: Path) -> Iterator[Stored]:
    foreign = InputError(f"{path}: is not a wetfate result. Delete it and run again.")
    try:
        file = h5py.File(path)
    except OSError:
        raise foreign from None
    with file:
        if "wetfate_format" not in file.attrs:
            raise foreign
        stored = _StoredFile(path, file)
        check_format(stored)
        yield stored
