"""Turning a file's bytes into text, whichever program saved it."""

import codecs
import re
from pathlib import Path

from wetfate.errors import InputError

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None


def decode(raw: bytes, name: str, encoding: str | None = None) -> str:
    """Text with Unix line ends. In unmarked text, a byte that is not UTF-8 is Windows Western.

    Digits are the same in every code page, so a wrong guess can only garble a column's name, and
    a name that is not found is an error.
    """
    codec = encoding or _marked_encoding(raw)
    try:
        text = raw.decode(codec) if codec else raw.decode("utf-8", "wetfate.western")
    except LookupError:
        raise InputError(f"{name}: there is no encoding '{codec}'. Try 'cp1250'.") from None
    except UnicodeError:
        raise InputError(f"{name}: is not valid {codec}. Save it as UTF-8.") from None
    # Loggers pad a file with zeros, and old editors end it with Ctrl-Z.
    text = re.sub(r"\r*\n|\r", "\n", text.lstrip("\ufeff").rstrip("\0\x1a"))
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}, row {row}: holds a zero byte. The file is damaged, or not text.")
    return text


def _marked_encoding(raw: bytes) -> str | None:
    """From a byte-order mark, or from the zeros that fill half of Western text in UTF-16."""
    for mark, codec in _MARKS:
        if raw.startswith(mark):
            return codec
    even, odd = raw[:400:2].count(0), raw[1:400:2].count(0)
    if even + odd > len(raw[:400]) / 3:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("wetfate.western", _as_western)
