"""The table of readable formats, and `read_file`, which opens a file in any of them."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Literal, NamedTuple, Self

from records.files import aleph, aseq, ead, iso2709, mab2, marcxml, mrk, sheets, tagged, xserver
from records.files.decoding import codec_name
from records.files.positions import FilePosition
from records.files.reading import Entry, Problem, UnreadableFile
from records.files.source import Source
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


_SHEET = Label(*(f"{name} (xlsx, ods, CSV)" for name in ("Tabelle", "tableau", "tabella", "table")))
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
    "This is a ZIP archive or an office document, "
    "not a file of records in one of these formats: %(formats)s."
)
_NO_SUCH_FORMAT = gettext_noop("“%(name)s” is not one of the formats that can be read: %(names)s.")
_NO_RECORDS = gettext_noop("The file was read as %(format)s, and holds no records.")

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
        self.name = source.path.name
        self.size = source.size

    @property
    def done(self) -> int:
        return self._source.done

    def files(self) -> Iterator["Reading"]:
        yield self

    def check(self) -> None:
        next(iter(self), None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._source.close()

    def __iter__(self) -> Iterator[Entry | Problem]:
        started = False
        try:
            for item in self._format.read(self._source):
                started = True
                yield item
        except UnreadableFile as error:
            if not started:
                raise
            yield Problem(FilePosition.at(byte=self.done), error.message)
        if not started:
            yield Problem("", Message(_NO_RECORDS, {"format": self._format.label}), lost=False)


def read_file(
    path: str | os.PathLike[str],
    format: str | None = None,
    encoding: str | None = None,
    options: Mapping[str, str] | None = None,
) -> Reading:
    """Open a file, recognising by content whatever is not named. Raises UnreadableFile."""
    source = Source(path, encoding, options)
    try:
        chosen = _choose(source, format)
        if encoding and not (chosen.name == "marc" and iso2709.names_marc8(encoding)):
            source.encoding = codec_name(encoding)
    except BaseException:
        source.close()
        raise
    return Reading(source, chosen)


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
    return UnreadableFile(Message(template, {"formats": listed}))
