"""The zip of XML parts that xlsx and ods files are, read as a stream."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from lxml import etree

from jrp_excel.hosts.readers.limits import MAX_UNPACKED_BYTES, DamagedError, RefusedError

_CHUNK, _BLOCK = 1 << 15, 1 << 20
_MAX_ELEMENT_BYTES = 32 * 10**6  # an element is held whole, so this bounds the memory


class Package:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        parts = self._zip.infolist()
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in parts}
        # zipfile never gives more of a part than its declared size.
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise RefusedError(
                f"The workbook unpacks to over the limit of {MAX_UNPACKED_BYTES // 10**6} MB. "
                "Save the product table alone in a new one."
            )

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def size(self, part: str) -> int:
        return self._parts[part.lower()].file_size

    def blocks(self, part: str) -> Iterator[bytes]:
        """A part's bytes, each block ending with a tag."""
        rest = b""
        with self._zip.open(self._parts[part.lower()]) as stream:
            while block := stream.read(_BLOCK):
                whole, end, rest = (rest[-_BLOCK:] + block).rpartition(b">")
                yield whole + end

    def elements(self, part: str, *names: str) -> Iterator[Any]:
        """Yield each element with one of these local names, and then forget it."""
        parser = etree.XMLPullParser(
            tag=[f"{{*}}{name}" for name in names], resolve_entities=False, remove_comments=True
        )
        held = 0
        with self._zip.open(self._parts[part.lower()]) as stream:
            while chunk := stream.read(_CHUNK):
                held += len(chunk)
                if held > _MAX_ELEMENT_BYTES or b"<!ENTITY" in chunk:
                    raise DamagedError
                parser.feed(chunk)
                for _, element in parser.read_events():
                    held = 0
                    yield element
                    element.clear()
                    while element.getprevious() is not None:
                        del element.getparent()[0]
        parser.close()


def local_name(name: str) -> str:
    return name.rpartition("}")[2]


def attributes(element: Any) -> dict[str, str]:
    """An element's attributes by local name, since the namespaces differ between versions."""
    return {local_name(name): value for name, value in element.items()}
