"""The table of readable formats, and `read_file`, which opens a file in any of them."""

import os
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Literal, NamedTuple, Self

from records.files import (
    aleph,
    aseq,
    ead,
    iso2709,
    mab2,
    marcxml,
    mrk,
    sheets,
    tagged,
    xserver,
    zips,
)
from records.files.decoding import codec_name
from records.files.positions import FilePosition
from records.files.reading import (
    FIELD_LIMIT,
    SUBFIELD_LIMIT,
    Entry,
    Problem,
    UnreadableFile,
    too_large,
)
from records.files.source import Source, damaged
from records.format.description import Description
from records.format.excerpts import excerpt
from records.format.wording import LANGUAGES, Label, Message, gettext_noop


class Format(NamedTuple):
    """A readable file format: its name for `--from`, and the functions that know and read it."""

    name: str
    label: Label
    recognise: Callable[[Source], bool]
    read: Callable[[Source], Iterator[Entry | Problem]]
    # What tells a record's edition: its fields, its fields given that it is HAN, or the reader.
    editions: Literal["any", "han", "reader"] = "any"


def _named(name: str) -> Label:
    return Label(name, name, name, name)


_SHEET = Label(
    *(f"{name} (xlsx, xls, ods, CSV)" for name in ("Tabelle", "tableau", "tabella", "table"))
)
_TAGGED = Label("Text mit Feldnummern", "texte étiqueté", "testo con etichette", "tagged text")

# The first format that recognises a file reads it, so a dialect stands before what it resembles.
FORMATS = (
    Format("mab2", _named("MAB2"), mab2.recognise, mab2.read, "reader"),
    Format("aseq", _named("ASEQ"), aseq.recognise, aseq.read, "reader"),
    Format("ead", _named("EAD"), ead.recognise, ead.read, "reader"),
    Format("xserver", _named("Aleph X-Server XML"), xserver.recognise, xserver.read),
    Format("marcxml", _named("MARCXML"), marcxml.recognise, marcxml.read),
    Format("aleph", _named("Aleph sequential"), aleph.recognise, aleph.read),
    Format("marc", _named("ISO 2709"), iso2709.recognise, iso2709.read),
    Format("mrk", _named("MARCMaker (mrk)"), mrk.recognise, mrk.read),
    Format("sheet", _SHEET, sheets.recognise, sheets.read, "reader"),
    Format("tagged", _TAGGED, tagged.recognise, tagged.read, "han"),
    Format("sheet", _SHEET, sheets.resembles, sheets.read, "reader"),
)

_EMPTY = gettext_noop("The file is empty, and not in a format that can be read: %(formats)s.")
_UNKNOWN = gettext_noop("The file is not in a format that can be read: %(formats)s.")
_PDF = gettext_noop("This is a PDF, not a file of records in one of these formats: %(formats)s.")
_PICTURE = gettext_noop(
    "This is a picture, not a file of records in one of these formats: %(formats)s."
)
_PACKAGE = gettext_noop(
    "This is an office document, not a file of records in one of these formats: %(formats)s."
)
_NO_SUCH_FORMAT = gettext_noop("“%(name)s” is not one of the formats that can be read: %(names)s.")
_NO_RECORDS = gettext_noop("The file was read as %(format)s, and holds no records.")
_TOO_MANY_FAULTS = gettext_noop(
    "%(count)s lines or records in a row could not be read, so the rest of the file was left out."
)
_NO_MEMBER = gettext_noop(
    "The ZIP archive holds no file in a format that can be read: %(formats)s."
)
_PASSED_OVER = gettext_noop("This file holds no records, and was passed over.")

FAULT_LIMIT = 10_000  # lines or records in a row that cannot be read

# Files that often lie beside the records in an archive.
_ENCLOSURE = re.compile(r"read.?me|lies.?mich|lisez.?moi|leggimi|licen[cs]e|.*\.md$", re.IGNORECASE)
_NEVER_RECORDS = (
    (re.compile(rb"%PDF-"), _PDF),
    (re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP", re.S), _PICTURE),
)
_PACKAGES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Reading:
    """An open file of records, which yields an `Entry` for each and a `Problem` for each fault.

        with read_file("export.seq") as reading:
            entries = [item for item in reading if isinstance(item, Entry)]

    It can be iterated once. `done` of `size` bytes have been read. Iterating raises UnreadableFile
    only if nothing has been read yet. Later, a fault that ends the reading is the last Problem.
    """

    def __init__(self, source: Source, format: Format) -> None:
        self._source = source
        self._format = format
        self.format = format.name
        self.label = format.label
        self.editions = format.editions
        self.path = source.path
        self.name = source.name
        self.size = source.size

    @property
    def done(self) -> int:
        return self._source.done

    def files(self) -> Iterator["Reading"]:
        """Yield this file, or each file of a ZIP archive. Use it in place of iterating."""
        yield self

    def check(self) -> None:
        """Raise UnreadableFile if a file cannot be read at all. Use it in place of iterating."""
        for file in self.files():
            next(iter(file), None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._source.close()

    def __iter__(self) -> Iterator[Entry | Problem]:
        started, faults = False, 0
        try:
            for item in self._format.read(self._source):
                started = True
                if isinstance(item, Problem):
                    faults += item.lost
                    yield item
                elif _is_too_large(item.description):
                    yield too_large(item.position, item.description.number)
                else:
                    faults = 0
                    yield item
                if faults >= FAULT_LIMIT:
                    raise UnreadableFile(Message(_TOO_MANY_FAULTS, {"count": FAULT_LIMIT}))
        except UnreadableFile as error:
            if not started:
                error.member = self.name if self.name != self.path.name else ""
                raise
            yield Problem(FilePosition.at(byte=self.done) if self.done else "", error.message)
        if not started:
            yield Problem("", Message(_NO_RECORDS, {"format": self._format.label}), lost=False)


def _is_too_large(description: Description) -> bool:
    fields = description.fields
    return len(fields) > FIELD_LIMIT or sum([len(f.subfields) for f in fields]) > SUBFIELD_LIMIT


class _ZipReading(Reading):
    """A ZIP archive, whose members are read as if each had been named by itself."""

    def __init__(
        self, source: Source, archive: zipfile.ZipFile, format: str | None, depth: int
    ) -> None:
        super().__init__(source, _without_records("zip", []))
        self._archive, self._member_format, self._depth = archive, format, depth
        self._members = zips.members(archive, depth)

    def files(self) -> Iterator[Reading]:
        any_read = False
        for info in self._members:
            with _named_in_errors(f"{self.name}/{excerpt(info.filename)}"):
                reading = self._open(zips.open_member(self._source, self._archive, info))
            with reading:
                for file in reading.files():
                    any_read = any_read or bool(file.format)
                    yield file
        if not any_read and self._depth == 1:
            raise _refusal(_NO_MEMBER)

    def _open(self, member: Source) -> Reading:
        try:
            return _reading(member, self._member_format, self._depth + 1)
        except _NoRecordsError as refusal:
            # What is in no known format may be a damaged file of records.
            lost = refusal.message.template == _UNKNOWN and not _ENCLOSURE.match(member.path.name)
            problem = Problem("", refusal.message if lost else Message(_PASSED_OVER), lost=lost)
            return Reading(member, _without_records("", [problem]))

    def __iter__(self) -> Iterator[Entry | Problem]:
        for file in self.files():
            for item in file:
                yield item._replace(position=", ".join(filter(None, (file.name, item.position))))


def _without_records(name: str, problems: list[Problem]) -> Format:
    return Format(name, _named(name.upper()), lambda source: False, lambda source: iter(problems))


@contextmanager
def _named_in_errors(member: str) -> Iterator[None]:
    try:
        yield
    except UnreadableFile as error:
        error.member = error.member or member
        raise


class _NoRecordsError(UnreadableFile):
    """Raised for a file that is in none of the formats."""


def read_file(
    path: str | os.PathLike[str],
    format: str | None = None,
    encoding: str | None = None,
    options: Mapping[str, str] | None = None,
) -> Reading:
    """Open a file, recognising by content whatever is not named. Raises UnreadableFile."""
    return _reading(Source(path, encoding, options), format, depth=1)


def _reading(source: Source, format: str | None, depth: int) -> Reading:
    """Return the reading of an open file, or close it and raise UnreadableFile."""
    try:
        if archive := _bundle(source):
            return _ZipReading(source, archive, format, depth)
        chosen, encoding = _choose(source, format), source.encoding
        if encoding and not (chosen.name == "marc" and iso2709.names_marc8(encoding)):
            source.encoding = codec_name(encoding)
    except BaseException:
        source.close()
        raise
    return Reading(source, chosen)


def _bundle(source: Source) -> zipfile.ZipFile | None:
    """Return the ZIP archive that the file is, unless it is an office document."""
    if not source.head.startswith(zips.SIGNATURES):
        return None
    try:
        archive = zips.open_zip(source)
    except zipfile.BadZipFile as error:
        if sheets.recognise(source):  # whose reader says what to do with a damaged workbook
            return None
        raise damaged(error) from error
    return None if zips.is_office_document(archive) else archive


def _choose(source: Source, name: str | None) -> Format:
    if not source.head_text.strip():
        raise _refusal(_EMPTY)
    for signature, template in _NEVER_RECORDS:
        if signature.match(source.head):
            raise _refusal(template)
    for format in FORMATS:
        if format.name == name if name else format.recognise(source):
            return format
    if name:
        names = ", ".join(sorted({format.name for format in FORMATS}))
        raise UnreadableFile(Message(_NO_SUCH_FORMAT, {"name": name, "names": names}))
    raise _refusal(_PACKAGE if source.head.startswith(_PACKAGES) else _UNKNOWN)


def _refusal(template: str) -> UnreadableFile:
    labels = dict.fromkeys(format.label for format in FORMATS)
    listed = Label(*(", ".join(label.text(code) for label in labels) for code in LANGUAGES))
    return _NoRecordsError(Message(template, {"formats": listed}))
