"""Reads and writes ISO 2709, the exchange format of MARC 21.

The reader is our own, because it has to report damage and read on. It takes UTF-8, MARC-8 and
Windows-1252. pymarc does the writing, in UTF-8, after the lengths have been checked here.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import accumulate
from unicodedata import normalize

import pymarc

from records.files import decoding, marc8
from records.files.fields import control_field, oddities, uncoded
from records.files.markup import replace_forbidden
from records.files.options import ENCODING_HINT
from records.files.positions import FilePosition
from records.files.pymarc_fields import pymarc_control_field, pymarc_data_field
from records.files.reading import FIELD_LIMIT, RECORD_LIMIT, Entry, Problem, too_large
from records.files.source import Source
from records.files.writing import CHARACTERS_REPLACED, DEFAULT_LEADER, NO_FIELDS, Report
from records.format.description import CONTROL_TAGS, Description, Field, Subfield
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

END_OF_RECORD, END_OF_FIELD, SUBFIELD = b"\x1d", b"\x1e", b"\x1f"
LONGEST_FIELD, LONGEST_RECORD = 9_999, 99_999

_PADDING = b"\r\n\t \x00\x1a\xef\xbb\xbf"
_DIRECTORY = re.compile(rb"(?:[0-9A-Za-z]{3}[0-9]{9})+")
_ENTRY = re.compile("(...)(....)(.....)")
_START = re.compile(rb"[0-9]{5}[a-z ][ -~]{4}22[0-9]{5}[ -~]{3}45[ -~]{2}[0-9]{12}")

_BAD_DIRECTORY = gettext_noop("The record was left out, because its directory is broken.")
_MISMATCH = gettext_noop(
    "The record was left out, because it is cut short or its directory does not match its fields."
)
_MISCOUNTED = gettext_noop(
    "The lengths in the record's leader or directory are wrong. It was read by its field ends."
)
_UNKNOWN_ENCODING = gettext_noop(
    "The record was left out, because its text is not UTF-8, MARC-8 or Windows-1252. "
    "Name the encoding with %(option)s, for example windows-1251 or cp866."
)
_OTHER_ENCODING = gettext_noop(
    "The leader does not name the true encoding. The record was read as %(encoding)s."
)
_SPLIT = gettext_noop(
    "Field %(tag)s is longer than the 9,999 bytes that ISO 2709 allows, "
    "and was written as %(count)s fields."
)
RECORD_TOO_LONG = gettext_noop(
    "The record was left out, because it is too long for ISO 2709 (%(size)s bytes). "
    "MARCXML can hold it."
)
_UNWRITABLE = gettext_noop(
    "Field %(tag)s was left out, because ISO 2709 cannot hold its tag, indicators or codes."
)

# Gives None for bytes that do not fit the encoding.
Decode = Callable[[bytes], str | None]


def recognise(source: Source) -> bool:
    head = source.head.lstrip(_PADDING)
    starts_well = re.match(rb"[0-9]{5}[ -~]{19}[0-9A-Z]{3}[0-9]{9}", head)
    return bool(starts_well or (_START.search(head) and END_OF_FIELD in head and b"\0" not in head))


def names_marc8(encoding: str) -> bool:
    """Return whether the name of an encoding means MARC-8, for which Python has no codec."""
    return re.sub("[-_ ]", "", encoding.lower()) == "marc8"


def raw_records(source: Source) -> Iterator[tuple[bytes, int]]:
    """Yield the bytes between record terminators, with their offset. Too long a run is cut off."""
    held, offset, length = b"", 0, 0
    for chunk in source.chunks():
        *ended, rest = chunk.split(END_OF_RECORD)
        for part in ended:
            yield from _unpadded(held + part, offset)
            held, offset, length = b"", offset + length + len(part) + 1, 0
        length += len(rest)
        if len(held) <= RECORD_LIMIT:
            held += rest
    yield from _unpadded(held, offset)


def _unpadded(raw: bytes, offset: int) -> Iterator[tuple[bytes, int]]:
    if record := raw.lstrip(_PADDING):
        yield record, offset + len(raw) - len(record)


def read(source: Source) -> Iterator[Entry | Problem]:
    count = 0
    for raw, offset in raw_records(source):
        if len(raw) > RECORD_LIMIT or (
            raw.count(END_OF_FIELD) > FIELD_LIMIT and not _START.search(raw, 1)
        ):
            count += 1
            yield too_large(FilePosition.at(record=count, byte=offset))
            continue
        for start, record, layout in _resynchronised(raw):
            count += 1
            position = FilePosition.at(record=count, byte=offset + start)
            if isinstance(layout, Message):
                yield Problem(position, layout)
            else:
                yield from _entry(record, *layout, position, source.encoding)


_Layout = tuple[list[tuple[str, bytes]], bool]


def _resynchronised(raw: bytes) -> Iterator[tuple[int, bytes, _Layout | Message]]:
    """Yield the offset, bytes and layout of each record in the bytes before one terminator.

    There may be several: a record that was cut short has no terminator, and runs into the next.
    """
    layout = _layout(raw)
    if not isinstance(layout, Message):
        yield 0, raw, layout
        return
    starts = sorted({0, *(found.start() for found in _START.finditer(raw, 1))})
    for start, end in zip(starts, [*starts[1:], len(raw)], strict=True):
        yield start, raw[start:end], _layout(raw[start:end])


def _layout(raw: bytes) -> _Layout | Message:
    """Return the tagged fields and whether the stated lengths are right, or else the fault."""
    end = raw.find(END_OF_FIELD)
    # Some systems leave out the leader's last position, and count accordingly.
    short = end % 12 == 11 and raw[12:17] == b"%05d" % (end + 1)
    directory, *contents = raw[23 if short else 24 :].split(END_OF_FIELD)
    if not _DIRECTORY.fullmatch(directory):
        return _overflowed(directory, contents) or Message(_BAD_DIRECTORY)
    entries = [(tag, int(n), int(at)) for tag, n, at in _ENTRY.findall(directory.decode())]
    # One byte after the last field is a record terminator that was replaced on the way.
    if len(contents) != len(entries) + 1 or len(contents.pop().strip(_PADDING)) > 1:
        return Message(_MISMATCH)
    lengths = [len(content) + 1 for content in contents]
    stored = dict(zip(accumulate(lengths, initial=0), contents, strict=False))
    fields = [
        (tag, stored.pop(at)) for tag, n, at in entries if at in stored and len(stored[at]) + 1 == n
    ]
    if not stored:
        base = b"%05d" % (len(directory) + 25)
        return fields, raw[:5] == b"%05d" % (len(raw) + 1) and raw[12:17] == base
    # Other programs let long numbers overflow, or count characters instead of bytes.
    characters = [len(content.decode(errors="replace")) + 1 for content in contents]
    for counted in (lengths, characters):
        places = zip(entries, counted, accumulate(counted, initial=0), strict=False)
        if all(_fits(n, size, 9_999) and _fits(at, to, 99_999) for (_, n, at), size, to in places):
            return [(e[0], content) for e, content in zip(entries, contents, strict=True)], False
    return Message(_MISMATCH)


def _fits(written: int, true: int, largest: int) -> bool:
    return written == true or true > largest


def _overflowed(directory: bytes, contents: list[bytes]) -> _Layout | None:
    """Return the fields if the directory's only fault is numbers with too many digits."""
    fields, at, offset = [], 0, 0
    for content in contents[:-1]:
        tag, numbers = directory[at : at + 3], b"%04d%05d" % (len(content) + 1, offset)
        if not (tag.isalnum() and directory.startswith(numbers, at + 3)):
            return None
        fields.append((tag.decode(), content))
        at, offset = at + 3 + len(numbers), offset + len(content) + 1
    return (fields, False) if fields and at == len(directory) and not contents[-1] else None


def _from_marc8(raw: bytes) -> str | None:
    parts = [marc8.decode(part) for part in raw.split(SUBFIELD)]
    return "\x1f".join(p.text for p in parts) if all(p.complete for p in parts) else None


def _from_codec(name: str) -> Decode:
    def decode(raw: bytes) -> str | None:
        text = raw.decode(name, decoding.MARK_ERRORS)
        return None if decoding.is_damaged(text) else text

    return decode


def _encoding(raw: bytes) -> tuple[Decode, Message | None] | None:
    """Return a decoder that suits the bytes, and a remark if the leader names another.

    Leaders are often wrong about it. The result is None if no known encoding fits.
    """
    says_utf8 = raw[9:10] == b"a"
    escaped = marc8.has_escapes(raw)
    if raw.isascii() and not escaped:
        return _from_codec("utf-8") if says_utf8 or b"&#x" not in raw else _from_marc8, None
    if not raw.isascii() and _from_codec("utf-8")(raw) is not None:
        return _from_codec("utf-8"), None if says_utf8 else _read_as("UTF-8")
    if says_utf8 and not escaped and decoding.is_mostly_utf8(raw):
        return _from_codec("utf-8"), None
    parts = [marc8.decode(part) for part in re.split(b"[\x1e\x1f]", raw)]
    likely, unlikely = sum(p.likely for p in parts), sum(p.unlikely for p in parts)
    western = None if escaped else decoding.as_western(raw)
    whole = all(part.complete for part in parts)
    if likely >= 2 * unlikely or escaped or (whole and likely and western is None):
        return _from_marc8, _read_as("MARC-8") if says_utf8 else None
    if western is not None:
        return _from_codec("cp1252"), decoding.read_as_western()
    return None


def _read_as(encoding: str) -> Message:
    return Message(_OTHER_ENCODING, {"encoding": encoding})


def _entry(
    raw: bytes, contents: list[tuple[str, bytes]], exact: bool, position: str, encoding: str | None
) -> Iterator[Entry | Problem]:
    if encoding:
        decode = _from_marc8 if names_marc8(encoding) else _from_codec(encoding)
    elif guess := _encoding(raw):
        decode, remark = guess
        if remark:
            yield Problem(position, remark, lost=False)
    else:
        yield Problem(position, Message(_UNKNOWN_ENCODING, {"option": ENCODING_HINT}))
        return
    if not exact:
        yield Problem(position, Message(_MISCOUNTED), lost=False)
    fields = [control_field("LDR", re.sub(b"[^ -~]", b" ", raw[:24]).decode())]
    for tag, content in contents:
        text = decode(content)
        if text is None:
            shown = excerpt(f"{tag} " + content.decode("ascii", "replace").replace("\x1f", "$"))
            message = decoding.bad_bytes(shown.replace("\ufffd", "?"))
            yield Problem(position, message, tag=tag, text=f"{tag} {shown}")
        elif tag in CONTROL_TAGS and text[2:3] != "\x1f":
            fields.append(control_field(tag, text))
        else:
            before, *parts = text.split("\x1f")
            subfields = [(part[0], normalize("NFC", part[1:])) for part in parts if part]
            if before[2:].strip():
                # Without any delimiter, nothing shows that the field has indicators.
                cut = 2 if parts or re.match("[0-9 ]{2}", before) else 0
                subfields.insert(0, ("a", normalize("NFC", before[cut:])))
                before = before[:cut]
                yield uncoded(tag, position)
            fields.append(Field(tag, before[:2].ljust(2), tuple(subfields)))
            yield from oddities(fields[-1], position)
    yield Entry(Description(fields), position)


_HEAD = re.compile("[0-9A-Za-z]{3}[ -~]{2}")
_CODES = frozenset(map(chr, range(0x21, 0x7F)))
# Sizes in bytes.
_RECORD_OVERHEAD = 26  # the leader, and the terminators of the directory and the record
_DIRECTORY_ENTRY_SIZE = 12
_FIELD_OVERHEAD = 3  # two indicators and the terminator
_SUBFIELD_OVERHEAD = 2  # the delimiter and the code


# Fields, their sizes in bytes, and what to report. A plain tuple, as one is made for each field.
_Writable = tuple[list[pymarc.Field], list[int], list[Message]]


@lru_cache(maxsize=1024)  # many fields repeat from record to record
def _writable(field: Field) -> _Writable:
    """Return the field as ISO 2709 can hold it: once, in several parts, or not at all."""
    tag, indicators, subfields = field.tag, field.indicators, field.subfields
    if (
        not _HEAD.fullmatch(tag + indicators)
        or not _CODES.issuperset([code for code, _ in subfields])
        or (field.value and (subfields or tag not in CONTROL_TAGS))
    ):
        return [], [], [Message(_UNWRITABLE, {"tag": tag})]
    messages = []
    text = field.value or "".join([text for _, text in subfields])
    if not text.isprintable() and (safe := replace_forbidden(text)) != text:
        messages.append(Message(CHARACTERS_REPLACED, {"tag": tag}))
        text = safe
        subfields = tuple((code, replace_forbidden(each)) for code, each in subfields)
    if tag in CONTROL_TAGS and not subfields:
        return [pymarc_control_field(tag, text)], [len(text.encode()) + 1], messages
    size = _FIELD_OVERHEAD + _SUBFIELD_OVERHEAD * len(subfields) + len(text.encode())
    if size <= LONGEST_FIELD:
        return [pymarc_data_field(tag, indicators, subfields)], [size], messages
    parts = [pymarc_data_field(tag, indicators, part) for part in _split(subfields)]
    messages.append(Message(_SPLIT, {"tag": tag, "count": len(parts)}))
    return parts, [len(part.as_marc("utf-8")) for part in parts], messages


def _split(subfields: Iterable[Subfield]) -> Iterator[list[Subfield]]:
    """Yield the subfields of a field that is too long in groups that each fit into a field.

    A subfield is cut only if it fits in no field, and then after a space.
    """
    group: list[Subfield] = []
    size = _FIELD_OVERHEAD
    for code, whole in subfields:
        text = whole.encode()
        needed = _SUBFIELD_OVERHEAD + len(text)
        fits_alone = _FIELD_OVERHEAD + needed <= LONGEST_FIELD
        is_half_full = size - 1 > LONGEST_FIELD // 2
        if size + needed > LONGEST_FIELD and (fits_alone or is_half_full):
            yield group
            group, size = [], _FIELD_OVERHEAD
        while len(text) > (room := LONGEST_FIELD - size - _SUBFIELD_OVERHEAD):
            cut = text.rfind(b" ", room // 2, room) + 1 or room
            while 0x80 <= text[cut] < 0xC0:  # within a character
                cut -= 1
            yield [*group, (code, text[:cut].decode())]
            group, size, text = [], _FIELD_OVERHEAD, text[cut:]
        group.append((code, text.decode()))
        size += _SUBFIELD_OVERHEAD + len(text)
    yield group


def record_bytes(description: Description, report: Report) -> bytes:
    """Return one record as pymarc writes it, or nothing if it is empty or too long.

    pymarc checks no length, and would let a number overflow its place in the directory.
    """
    given = description.first("LDR")
    fields: list[pymarc.Field] = []
    sizes: list[int] = []
    for field in description.fields:
        if field is not given:
            parts, part_sizes, messages = _writable(field)
            fields += parts
            sizes += part_sizes
            for message in messages:
                report(description.number, message)
    if not fields:
        report(description.number, Message(NO_FIELDS))
        return b""
    size = _RECORD_OVERHEAD + _DIRECTORY_ENTRY_SIZE * len(sizes) + sum(sizes)
    if size > LONGEST_RECORD or max(sizes) > LONGEST_FIELD:
        report(description.number, Message(RECORD_TOO_LONG, {"size": size}))
        return b""
    leader = re.sub("[^ -~]", " ", given.value if given else DEFAULT_LEADER).ljust(24)
    return pymarc.Record(fields=fields, leader=leader).as_marc()


def write(descriptions: Iterable[Description], report: Report) -> Iterator[bytes]:
    for description in descriptions:
        yield record_bytes(description, report)
