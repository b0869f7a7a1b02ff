"""What Word and Excel files share: text that XML can hold, and the same bytes on every run."""

import io
import re
from collections.abc import Mapping
from datetime import datetime
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

# In place of the clock's time. It is the earliest that a zip archive can hold.
NO_DATE = datetime(1980, 1, 1)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    """The text, with a replacement mark for each character that an Office file cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


def zipped(files: Mapping[str, bytes]) -> bytes:
    """A zip archive of some files by name, without the times at which they were written."""
    result = io.BytesIO()
    with ZipFile(result, "w") as archive:
        for name, content in files.items():
            member = ZipInfo(name)
            member.create_system = 0  # the same on every system
            archive.writestr(member, content, ZIP_DEFLATED)
    return result.getvalue()


def undated(archive: bytes) -> bytes:
    """A zip archive without the times at which its members were written."""
    with ZipFile(io.BytesIO(archive)) as source:
        return zipped({name: source.read(name) for name in source.namelist()})
