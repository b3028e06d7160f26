"""Opens a file for the readers: unpacks gzip, enforces the size limits, and reads in chunks."""

import codecs
import gzip
import io
import os
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import IO, NamedTuple, cast

from records.files.reading import FILE_LIMIT, MEGABYTE, UnreadableFile
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

CHUNK = 1 << 18
# Records pack to a tenth or a hundredth. Only one character, endlessly repeated, comes near 1000.
RATIO_LIMIT = 400
ANY_RATIO_UP_TO = 100 * MEGABYTE
BLANK_LIMIT = 16 * MEGABYTE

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
_PACKED_TOO_TIGHTLY = gettext_noop(
    "The file unpacks to more than %(ratio)s times its size, which no file of records does."
)
_BLANK = gettext_noop("The file holds more than %(limit)s MB of nothing but blanks or empty lines.")


class Member(NamedTuple):
    """An open file within a ZIP archive, and its name there."""

    archive: "Source"
    name: str
    file: IO[bytes]


class Source:
    """An open file's bytes, with the `encoding` and `options` that the user asked for.

    `head` is the first chunk, by which the format is recognised; `chunks()` gives the whole
    content, once. `size` and `done` count bytes on disk. `name` is what a report calls the file.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        encoding: str | None = None,
        options: Mapping[str, str] | None = None,
        member: Member | None = None,
    ) -> None:
        self.options = options or {}
        self.path = Path(path)
        self.name: str = f"{member.archive.name}/{member.name}" if member else self.path.name
        self.encoding = encoding
        self.size = self.done = self._unpacked = 0
        # The members of an archive share the limits of the file on disk.
        self._outermost: Source = member.archive._outermost if member else self
        self._on_disk = False
        with ExitStack() as opened:
            file = opened.enter_context(member.file if member else self._open())
            self._file = cast(io.BufferedReader, file)  # a member can `peek` as well
            if not member:
                status = os.fstat(self._file.fileno())
                self._on_disk, self.size = stat.S_ISREG(status.st_mode), status.st_size
                check_unpacked_size(self.size, self.size)
            with _damage_reported():
                is_packed = self._file.peek(2).startswith(b"\x1f\x8b")
            self._stream = gzip.GzipFile(fileobj=self._file, mode="rb") if is_packed else self._file
            self.head = self._read()
            self._opened = opened.pop_all()

    def _open(self) -> IO[bytes]:
        if self.path.is_dir():
            raise UnreadableFile(Message(_FOLDER))
        try:
            return self.path.open("rb")
        except OSError as error:
            raise UnreadableFile(Message(_CANNOT_OPEN, {"cause": error.strerror})) from error

    def close(self) -> None:
        self._opened.close()

    def chunks(self) -> Iterator[bytes]:
        chunk, blank = self.head, 0
        while chunk:
            self._outermost._count(len(chunk), of_member=self._outermost is not self)
            if 100 * len(chunk.translate(None, b" \t\r\n\0")) < len(chunk):
                blank += len(chunk)
            if blank > BLANK_LIMIT:
                raise UnreadableFile(Message(_BLANK, {"limit": BLANK_LIMIT // MEGABYTE}))
            yield chunk
            chunk = self._read()

    def _count(self, size: int, of_member: bool) -> None:
        self._unpacked += size
        self.done = self._file.tell() if self._on_disk else self._unpacked
        # The members of an archive need not lie in the order in which they are read.
        packed = max(self.size, self.done) if of_member else self.done
        check_unpacked_size(self._unpacked, packed)

    @cached_property
    def whole(self) -> IO[bytes]:
        """The content as a file in which one can seek. Use either this or `chunks()`."""
        if self._on_disk and self._stream is self._file:
            return self._file
        copy = self._opened.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        copy.writelines(self.chunks())
        return copy

    def _read(self) -> bytes:
        with _damage_reported():
            return self._stream.read(CHUNK)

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


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile) as error:
        raise damaged(error) from error


def damaged(error: Exception) -> UnreadableFile:
    """Return the refusal of a file that could not be unpacked or read."""
    return UnreadableFile(Message(_BROKEN, {"cause": excerpt(str(error))}))


def check_unpacked_size(size: int, packed: int) -> None:
    """Raise UnreadableFile if this is too much for a file, or for so few `packed` bytes."""
    if size > FILE_LIMIT:
        raise UnreadableFile(Message(_TOO_LARGE, {"limit": FILE_LIMIT // MEGABYTE}))
    if size > max(ANY_RATIO_UP_TO, RATIO_LIMIT * packed):
        raise UnreadableFile(Message(_PACKED_TOO_TIGHTLY, {"ratio": RATIO_LIMIT}))
