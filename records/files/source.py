"""Opens a file for the readers: unpacks gzip, enforces the size limit, and reads in chunks."""

import codecs
import gzip
import os
import stat
import zlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path

from records.files.reading import FILE_LIMIT, MEGABYTE, UnreadableFile
from records.format.wording import Message, gettext_noop

CHUNK = 1 << 18

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_FOLDER = gettext_noop("This is a folder, not a file of records. Name the files in it.")
_CANNOT_OPEN = gettext_noop("The file cannot be opened: %(cause)s.")
_TOO_LARGE = gettext_noop("The file is larger than the limit of %(limit)s MB. Split it.")
_BROKEN = gettext_noop("The file is damaged or cut short, and cannot be read on: %(cause)s.")


class Source:
    """An open file's bytes, with the `encoding` and `options` that the user asked for.

    `head` is the first chunk, by which the format is recognised; `chunks()` gives the whole
    content, once. `size` and `done` count bytes on disk.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        encoding: str | None = None,
        options: Mapping[str, str] | None = None,
    ) -> None:
        self.options = options or {}
        self.path = Path(path)
        self.encoding = encoding
        self.done = 0
        if self.path.is_dir():
            raise UnreadableFile(Message(_FOLDER))
        try:
            self._file = self.path.open("rb")
        except OSError as error:
            raise UnreadableFile(Message(_CANNOT_OPEN, {"cause": error.strerror})) from error
        try:
            status = os.fstat(self._file.fileno())
            self._on_disk = stat.S_ISREG(status.st_mode)
            self.size = status.st_size
            _check_size(self.size)
            packed = self._file.peek(2).startswith(b"\x1f\x8b")
            self._stream = gzip.GzipFile(fileobj=self._file) if packed else self._file
            self.head = self._read()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._file.close()

    def chunks(self) -> Iterator[bytes]:
        chunk, unpacked = self.head, 0
        while chunk:
            unpacked += len(chunk)
            _check_size(unpacked)
            self.done = self._file.tell() if self._on_disk else unpacked
            yield chunk
            chunk = self._read()

    def _read(self) -> bytes:
        try:
            return self._stream.read(CHUNK)
        except (OSError, EOFError, zlib.error) as error:
            raise UnreadableFile(Message(_BROKEN, {"cause": str(error)})) from error

    @cached_property
    def wide_encoding(self) -> str | None:
        """UTF-16 or UTF-32, if a byte-order mark or the pattern of zero bytes shows it."""
        for mark, name in _MARKS:
            if self.head.startswith(mark):
                return name
        even, odd = self.head[0:200:2].count(0), self.head[1:200:2].count(0)
        if max(even, odd) > len(self.head[:200]) / 4 and min(even, odd) < max(even, odd) / 8:
            return "utf-16-be" if even > odd else "utf-16-le"
        return None

    @cached_property
    def head_text(self) -> str:
        """The beginning as text, good enough to recognise a format by its ASCII characters."""
        text = self.head.decode(self.wide_encoding or "utf-8", "replace")
        return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _check_size(size: int) -> None:
    if size > FILE_LIMIT:
        raise UnreadableFile(Message(_TOO_LARGE, {"limit": FILE_LIMIT // MEGABYTE}))
