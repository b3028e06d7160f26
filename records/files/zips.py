"""Opens ZIP archives, be they workbooks or bundles of files, within limits."""

import os
import re
import struct
import zipfile
from pathlib import PurePosixPath
from typing import IO

from records.files.reading import MEGABYTE, UnreadableFile
from records.files.source import Member, Source, check_unpacked_size, damaged
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")  # the second is that of an empty archive
MEMBER_LIMIT = 10_000
NESTING_LIMIT = 2  # an archive may hold archives, but these no further ones

_DIRECTORY_LIMIT = 10 * MEGABYTE
# Where the records at an archive's end give the size of its directory, without and with ZIP64.
_DIRECTORY_SIZES = ((rb"PK\x05\x06.{8}(.{4})", "<I"), (rb"PK\x06\x06.{36}(.{8})", "<Q"))
_OFFICE_PARTS = frozenset({"[Content_Types].xml", "mimetype"})
# What operating systems leave in a folder.
_LITTER = re.compile(
    r"(?:^|/)(?:__MACOSX/|\._|~\$|\.~lock\.|(?:\.DS_Store|Thumbs\.db|desktop\.ini)$)"
)

_TOO_MANY = gettext_noop("The ZIP archive holds more than the limit of %(limit)s files. Split it.")
_TOO_DEEP = gettext_noop(
    "ZIP archives lie within each other beyond the limit of %(limit)s levels. Unpack them first."
)
_LOCKED = gettext_noop("“%(name)s” in the ZIP archive has a password. Unpack it first.")
_UNUSUAL = gettext_noop(
    "“%(name)s” in the ZIP archive is packed in an unusual way. Unpack it first."
)


def open_zip(source: Source) -> zipfile.ZipFile:
    """Open an archive. Raises UnreadableFile beyond the limits, and BadZipFile for damage."""
    content = source.whole
    size = content.seek(0, os.SEEK_END)
    too_many = UnreadableFile(Message(_TOO_MANY, {"limit": MEMBER_LIMIT}))
    if _directory_size(content, size) > _DIRECTORY_LIMIT:  # zipfile would load all of it
        raise too_many
    try:
        archive = zipfile.ZipFile(content)
    except (OSError, ValueError, NotImplementedError, struct.error) as error:
        raise zipfile.BadZipFile(error) from error
    if len(archive.infolist()) > MEMBER_LIMIT:
        raise too_many
    for info in archive.infolist():
        if info.flag_bits & 1:
            raise UnreadableFile(Message(_LOCKED, {"name": excerpt(info.filename)}))
        # zipfile unpacks bzip2 and LZMA in one piece, however large that is.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableFile(Message(_UNUSUAL, {"name": excerpt(info.filename)}))
    check_unpacked_size(sum(info.file_size for info in archive.infolist()), size)
    return archive


def _directory_size(content: IO[bytes], size: int) -> int:
    content.seek(max(size - 66_000, 0))  # a comment of up to 64 kB may follow
    end = content.read()
    sizes = (
        struct.unpack(layout, found)[0]
        for pattern, layout in _DIRECTORY_SIZES
        for found in re.findall(pattern, end, re.S)[-1:]
    )
    return max((each for each in sizes if each < size), default=0)


def is_office_document(archive: zipfile.ZipFile) -> bool:
    return not _OFFICE_PARTS.isdisjoint(archive.namelist())


def members(archive: zipfile.ZipFile, depth: int) -> list[zipfile.ZipInfo]:
    """Return the files of an archive. `depth` is 1 for one that lies in no other."""
    if depth > NESTING_LIMIT:
        raise UnreadableFile(Message(_TOO_DEEP, {"limit": NESTING_LIMIT}))
    files = (info for info in archive.infolist() if not info.filename.endswith("/"))
    return [info for info in files if not _LITTER.search(info.filename)]


def open_member(source: Source, archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> Source:
    """Open a file of the archive. Nothing is written to disk under its name."""
    name = excerpt(info.filename)
    try:
        file = archive.open(info)
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        raise damaged(error) from error
    # Two members may have one name, and are two files all the same.
    path = source.path / str(info.header_offset) / (PurePosixPath(info.filename).name or "_")
    return Source(path, source.encoding, source.options, Member(source, name, file))
