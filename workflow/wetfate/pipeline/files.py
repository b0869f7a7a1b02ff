"""Writing results whole or not at all."""

import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from tempfile import mkdtemp

from wetfate.core.errors import InputError


class WriteError(InputError):
    """A file could not be written."""

    def __init__(self, path: Path, reason: object) -> None:
        super().__init__(f"{path}: cannot be written ({reason}). Choose another folder.")
        self.reason = reason


@contextmanager
def _unless_in_use(path: Path) -> Iterator[None]:
    """Name a file that cannot be moved or deleted, as on Windows while a program has it open."""
    try:
        yield
    except PermissionError as error:
        raise InputError(
            f"{path}: cannot be replaced ({error.strerror}). "
            "If it is open in Excel or another program, close it and run again."
        ) from None


def try_each(actions: Iterable[Callable[[], object]]) -> None:
    """Do all that can be done, and then raise one InputError with the messages of the rest."""
    failures = []
    for action in actions:
        try:
            action()
        except InputError as error:
            failures.append(str(error))
    if failures:
        raise InputError("\n".join(failures))


def remove_files(paths: Iterable[Path]) -> None:
    """Delete those of some results that exist. One that cannot go does not save the others."""
    try_each(partial(_remove, path) for path in paths)


def _remove(path: Path) -> None:
    try:
        with _unless_in_use(path):
            path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be replaced ({error.strerror}).") from None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which becomes `path` only if the writing succeeds."""
    draft = path.with_name(f".{path.name}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # Whatever has this name may be a link, which writing would follow.
        draft.unlink(missing_ok=True)
        try:
            yield draft
            with _unless_in_use(path):
                draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise WriteError(path, error.strerror or error) from None


def write_text(path: Path, text: str) -> None:
    """Write a file of UTF-8 text, whole or not at all."""
    _write_bytes(path, text.encode())


def write_files(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write some files by their paths within a folder, each whole or not at all."""
    try_each(partial(_write_bytes, folder / name, content) for name, content in contents.items())


def _write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content)


@contextmanager
def replacing_together(folder: Path) -> Iterator[Path]:
    """A hidden folder to write to, whose files then move into `folder`: all of them, or none.

    So a full disk, or a file that another program holds open, leaves the old results whole.
    """
    try:
        with _created(folder), _scratch_in(folder) as new:
            yield new
            _move_files(new, folder)
    except WriteError as error:
        raise WriteError(folder, error.reason) from None
    except OSError as error:
        raise WriteError(folder, error.strerror or error) from None


@contextmanager
def _created(folder: Path) -> Iterator[None]:
    """A folder that exists. If it had to be made, it goes again after a failure."""
    missing = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    except BaseException:
        for path in missing:
            with suppress(OSError):
                path.rmdir()
        raise


@contextmanager
def _scratch_in(folder: Path) -> Iterator[Path]:
    scratch = Path(mkdtemp(prefix=".new-", dir=folder))
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _move_files(new: Path, folder: Path) -> None:
    """Move every file of `new` into `folder`. A failure puts back what was there."""
    names = sorted(path.relative_to(new) for path in new.rglob("*") if path.is_file())
    old = Path(mkdtemp(prefix=".old-", dir=folder))
    moves: list[tuple[Path, Path]] = []
    try:
        for name in names:
            target = folder / name
            if target.is_file() or target.is_symlink():
                with _unless_in_use(target):
                    moves.append(_move(target, old / name))
            moves.append(_move(new / name, target))
    except BaseException:
        # If even this fails, the old files are left in `old` rather than deleted.
        for source, target in reversed(moves):
            target.replace(source)
        shutil.rmtree(old, ignore_errors=True)
        raise
    shutil.rmtree(old, ignore_errors=True)


def _move(source: Path, target: Path) -> tuple[Path, Path]:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)
    return source, target
