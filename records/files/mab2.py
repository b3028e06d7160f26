"""Reads MAB2 as MARC 21, in its forms band (separators), diskette (a field a line) and MABxml."""

import codecs
import re
from collections.abc import Iterator

from records.crosswalks.aseq.source import SourceField, SourceRecord
from records.files import mab2_xml
from records.files.decoding import (
    MARK_ERRORS,
    bad_bytes,
    damaged_part,
    is_damaged,
    is_mostly_utf8,
    text_blocks,
)
from records.files.mab2_charsets import ISO_5426, NAMES, likeliest
from records.files.mab2_conversion import PositionedRecord, as_marc
from records.files.options import ENCODING_HINT
from records.files.positions import FilePosition
from records.files.reading import (
    FIELD_LIMIT,
    RECORD_LIMIT,
    Entry,
    Problem,
    UnreadableFile,
    too_large,
)
from records.files.source import Source
from records.files.xmlstream import has_element, is_xml
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_RECORD_END, _FIELD_END, _SUBFIELD = "\x1d", "\x1e", "\x1f"
_LEADER = re.compile(r"[ -~]{5}[a-z ]M2\.0[ -~]{14}")
_START = re.compile(rf"(?m)^[ \t]*(?:### )?{_LEADER.pattern}|^### .{{6}}M2\.0")
_FIELD = re.compile(r"[0-9A-Z]{3}[ -~]")
# A line of running text may start with three digits or capitals too.
_FIELD_LINE = re.compile(r"(?:[0-9A-Z][0-9]{2}|LOW|CAT|OWN)(?:[a-zA-Z #_]|$)")
# A tab or a no-break space, decoded or not, in the place of the blank indicator.
_TYPED_BLANK = re.compile("^([0-9]{3})(?:\t|\xc2?\xa0)")
# Aleph's exports write `$$a`; some diskette files write `$a` in fields that have subfields only.
_DELIMITER = re.compile(rf"(?:{_SUBFIELD}|\$\$(?=\w))([^{_SUBFIELD}]?)")
_PRINTED_DELIMITER = re.compile(r"\$([0-9A-Za-z])")
_FREE_TEXT = frozenset({"310", "331", "335", "370", "501", "540", "542", "750"})
# What may stand round a record: line ends, Ctrl-Z, and a byte-order mark, decoded or not.
_PADDING = re.compile("(?:[\r\n\x00\x1a\ufeff]|\xef\xbb\xbf)*")

_READ_AS = gettext_noop(
    "The text is not UTF-8, and was read as %(encoding)s. "
    "If accented letters look wrong, name the encoding with %(option)s."
)
_AMBIGUOUS = gettext_noop(
    "The character set cannot be told from “%(text)s”. "
    "Name it with %(option)s, for example iso5426, cp850, cp437 or windows-1252."
)
_BAD_LEADER = gettext_noop("The leader “%(text)s” is faulty. The fields were read nevertheless.")
_BAD_INDICATOR = gettext_noop(
    "Field %(tag)s has the indicator “%(indicator)s”, which is neither a letter nor a blank."
)
_UNFINISHED = gettext_noop("The record lacks its end mark, and may be cut short.")
_CONTINUED = gettext_noop("A line without a tag was read as the continuation of field %(tag)s.")


def recognise(source: Source) -> bool:
    if is_xml(source):
        return has_element(source, "datensatz")
    return bool(_START.search(source.head_text[:2000]))


def read(source: Source) -> Iterator[Entry | Problem]:
    return as_marc(mab2_xml.records(source) if is_xml(source) else _records(source))


class _Frame:
    """A record cut into fields. Unless the file's encoding is given, a character is a byte."""

    def __init__(self, position: str, leader: str = "") -> None:
        self.position = position
        self.leader = leader
        self.fields: list[list[str]] = []
        self.problems: list[Problem] = []
        self.size = 0

    def add(self, text: str, continues: bool = False) -> None:
        self.size += len(text) if len(self.fields) < FIELD_LIMIT else RECORD_LIMIT + 1
        if self.size > RECORD_LIMIT:
            return
        if continues:
            self.fields[-1].append(text)
        else:
            self.fields.append([text])


def _is_decoded(source: Source) -> bool:
    return bool(source.wide_encoding or source.encoding)


def _pieces(source: Source, end: str) -> Iterator[str]:
    """Yield the text between one end mark and the next, cut off at the record limit."""
    blocks = (
        (block for block in text_blocks(source) if isinstance(block, str))
        if _is_decoded(source)
        else (chunk.decode("latin-1") for chunk in source.chunks())
    )
    held = returns = ""
    for block in blocks:
        # A line feed in the next block may belong to the carriage returns that end this one.
        text = returns + block
        returns = text[-2:][len(text[-2:].rstrip("\r")) :]
        first, *others = re.split(end, text.removesuffix(returns))
        if len(held) <= RECORD_LIMIT:
            held += first
        if others:
            yield held
            yield from others[:-1]
            held = others[-1]
    yield held


def _unpadded(text: str) -> str:
    padding = _PADDING.match(text)
    return text[padding.end() :] if padding else text


def _band(source: Source) -> Iterator[_Frame]:
    frame, count = None, 0
    for piece in _pieces(source, f"{_FIELD_END}|(?<={_RECORD_END})"):
        text, ends = _unpadded(piece.removesuffix(_RECORD_END)), piece.endswith(_RECORD_END)
        has_leader = bool(_LEADER.match(text))
        if has_leader or (frame is None and text.strip()):
            if frame is not None:
                frame.problems.append(Problem(frame.position, Message(_UNFINISHED), lost=False))
                yield frame
            count += 1
            # Only its length shows a leader that is too damaged to match.
            has_leader = has_leader or text[24:28] == "001 "
            frame = _Frame(FilePosition.at(record=count), text[:24] if has_leader else "")
            text = text[24:] if has_leader else text
        if frame is not None:
            if text.strip():
                frame.add(text)
            if ends:
                yield frame
                frame = None
    if frame is not None:
        frame.problems.append(Problem(frame.position, Message(_UNFINISHED)))
        yield frame


def _diskette(source: Source) -> Iterator[_Frame]:
    frame, after_gap = None, False
    for number, piece in enumerate(_pieces(source, r"\n|\r(?:\r?\n)?"), 1):
        line = piece and _unpadded(piece).lstrip(" \t").rstrip("\x1a")
        if not line:
            after_gap = True
            continue
        position = FilePosition.at(line=number)
        is_leader = line.startswith("###")
        # Records without leaders are divided by empty lines.
        if is_leader or frame is None or (after_gap and not frame.leader):
            if frame is not None:
                yield frame
            frame = _Frame(position, line[3:].strip() if is_leader else "")
        after_gap = False
        if is_leader or frame.size > RECORD_LIMIT:
            continue
        line = _TYPED_BLANK.sub(r"\1 ", line)
        continues = bool(frame.fields) and not _FIELD_LINE.match(line)
        if continues and len(frame.fields[-1]) == 1:
            tag = excerpt(frame.fields[-1][0][:3])
            frame.problems.append(
                Problem(position, Message(_CONTINUED, {"tag": tag}), tag=tag, lost=False)
            )
        frame.add(line if continues else line.ljust(4), continues)
    if frame is not None:
        yield frame


def _records(source: Source) -> Iterator[PositionedRecord | Problem]:
    is_band = _FIELD_END in source.head_text
    candidates = (ISO_5426, "cp1252", "cp850") if is_band else ("cp850", "cp1252", ISO_5426)
    charset = None
    for frame in _band(source) if is_band else _diskette(source):
        if frame.size > RECORD_LIMIT:
            yield too_large(frame.position)
            continue
        texts = [" ".join(line.rstrip(" ") for line in lines).ljust(4) for lines in frame.fields]
        if not _is_decoded(source):
            raw = [text.encode("latin-1") for text in texts]
            whole = b"\n".join(raw)
            is_utf8 = source.head.startswith(codecs.BOM_UTF8) or is_mostly_utf8(whole)
            if not is_utf8 and charset is None:
                # Files that were joined together may hold UTF-8 too, which is no evidence.
                lines = re.split(b"[\n\x1e]", source.head + b"\n" + whole)
                evidence = b"\n".join(line for line in lines if not is_mostly_utf8(line))
                charset = likeliest(evidence, candidates)
                if charset is None:
                    text = damaged_part(whole.decode("utf-8", MARK_ERRORS))
                    raise UnreadableFile(
                        Message(_AMBIGUOUS, {"text": text, "option": ENCODING_HINT})
                    )
                yield Problem(
                    "",
                    Message(_READ_AS, {"encoding": NAMES[charset], "option": ENCODING_HINT}),
                    lost=False,
                )
            encoding = charset if charset and not is_utf8 else "utf-8"
            texts = [field.decode(encoding, MARK_ERRORS) for field in raw]
        yield from frame.problems
        yield from _record(frame, texts)


def _record(frame: _Frame, texts: list[str]) -> Iterator[PositionedRecord | Problem]:
    position, leader = frame.position, frame.leader
    if leader and not (_LEADER.fullmatch(leader) and leader[:5].isdigit()):
        yield Problem(position, Message(_BAD_LEADER, {"text": excerpt(leader)}), lost=False)
        leader = leader[:-1][:23].ljust(23) + (leader[-1] if leader[-1] in "uy" else "h")
    fields = []
    for text in texts:
        if is_damaged(text):
            message = bad_bytes(damaged_part(text))
            yield Problem(position, message, tag=excerpt(text[:3]))
        elif not _FIELD.match(text):
            yield mab2_xml.not_a_field(text, position)
        else:
            field = _field(text)
            if field.indicator != " " and not field.indicator.isalpha():
                message = Message(_BAD_INDICATOR, {"tag": field.tag, "indicator": field.indicator})
                yield Problem(position, message, tag=field.tag, lost=False)
            fields.append(field)
    yield PositionedRecord(SourceRecord(tuple(fields), leader), position)


def _field(text: str) -> SourceField:
    tag, indicator, content = text[:3], text[3].replace("_", " "), text[4:]
    is_printed = tag not in _FREE_TEXT and _PRINTED_DELIMITER.match(content)
    flat, *parts = (_PRINTED_DELIMITER if is_printed else _DELIMITER).split(content)
    coded = tuple(zip(parts[::2], parts[1::2], strict=True))
    return SourceField(tag, indicator, (("a", flat), *coded) if flat.strip() else coded)
