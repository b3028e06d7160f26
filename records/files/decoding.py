"""Decodes a file into text, lines or paragraphs, guessing the encoding if none is named."""

import codecs
import re
from collections.abc import Iterator

from records.files.options import ENCODING_HINT
from records.files.positions import FilePosition
from records.files.reading import (
    MEGABYTE,
    RECORD_LIMIT,
    SUBFIELD_LIMIT,
    Problem,
    UnreadableFile,
    too_large,
)
from records.files.source import Source
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

# Bytes that the encoding does not explain become a lone surrogate, which no real text has.
_UNDECODED = "\udcff"
MARK_ERRORS = "han-mark"
codecs.register_error(MARK_ERRORS, lambda error: (_UNDECODED, getattr(error, "end", 0)))

_BEYOND_ASCII = re.compile("[^\x00-\x7f]")
_SEGMENT = re.compile(rb"[^\r\n<]+|[\r\n<]+")
# What other code pages look like through Windows-1252: unassigned bytes, whole words of accented
# letters (Cyrillic, Greek), or signs and capitals inside a word (DOS, Mac, Central European).
_NOT_WESTERN = re.compile(
    f"{_UNDECODED}|[À-ÖØ-öø-ÿ]{{4}}|[a-z][ÁÂÃÈ][a-z]|[ÂÃÈ][aeiou]"
    "|[a-z][‚ƒ„†‡ˆ‰ŠŽŸ˜¡-¬¯±³¸¹¼-¿][a-z]|[A-Z][‚ƒ„†‡ˆ‰Ÿ˜][a-z]"
)

_UNKNOWN_ENCODING = gettext_noop(
    "“%(encoding)s” is not a known encoding. Examples are utf-8, windows-1252 and mac-roman."
)
_AMBIGUOUS = gettext_noop(
    "The text is neither UTF-8 nor Windows-1252, as in “%(text)s”. "
    "Name its encoding with %(option)s, for example mac-roman, cp850 or windows-1250."
)
_READ_AS_WESTERN = gettext_noop(
    "The text is not UTF-8, and was read as Windows-1252. "
    "If accented letters look wrong, name the encoding with %(option)s."
)
_BAD_BYTES = gettext_noop(
    "“%(text)s” was left out, because some of its bytes do not fit the encoding. "
    "Mend the file, or name its encoding with %(option)s."
)
_LONG_LINE = gettext_noop(
    "The line “%(text)s” is longer than the limit of %(limit)s MB, and was left out."
)
# The tags with which a record of tagged text or mrk may open.
_OPENINGS = ("FMT ", "LDR ", "SYS ", "=LDR")


def bad_bytes(text: str) -> Message:
    """Return the message that `text` was left out because it could not be decoded."""
    return Message(_BAD_BYTES, {"text": text, "option": ENCODING_HINT})


def read_as_western() -> Message:
    """Return the message that text was taken for Windows-1252."""
    return Message(_READ_AS_WESTERN, {"option": ENCODING_HINT})


def codec_name(encoding: str) -> str:
    """Return Python's name for an encoding that a user or a file names. Raises UnreadableFile."""
    try:
        b"\xe4 ".decode(encoding, MARK_ERRORS)
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError) as error:
        raise UnreadableFile(Message(_UNKNOWN_ENCODING, {"encoding": encoding})) from error
    # Files that claim Latin-1 are written by Windows, with its quotation marks and dashes.
    return {"iso8859-1": "cp1252", "utf-8-sig": "utf-8"}.get(name, name)


def is_damaged(text: str) -> bool:
    """Return whether the text has bytes that could not be decoded."""
    return _UNDECODED in text


def sound_start(text: str) -> str:
    """Return the text up to the first byte that could not be decoded."""
    return text.partition(_UNDECODED)[0]


def damaged_part(text: str) -> str:
    """Return an excerpt round the first byte that could not be decoded."""
    return excerpt(text[max(text.find(_UNDECODED) - 40, 0) :])


def is_mostly_utf8(raw: bytes) -> bool:
    """Return whether the bytes are UTF-8 with some damage, and not in an 8-bit encoding."""
    text = raw.decode("utf-8", MARK_ERRORS)
    return len(_BEYOND_ASCII.findall(text)) >= 2 * text.count(_UNDECODED)


def as_western(raw: bytes) -> str | None:
    """Return the bytes read as Windows-1252, or None if that looks like no Western language."""
    text = raw.decode("cp1252", MARK_ERRORS)
    return None if _NOT_WESTERN.search(text) else text


def text_blocks(source: Source, declared: str | None = None) -> Iterator[str | Problem]:
    """Yield the text in pieces of any size, without byte-order mark, with `\\n` ending lines.

    `declared` is an encoding that the file names itself. Test the text with `is_damaged`.
    It is not yet NFC: composing before parsing would join an accent to a subfield code.
    """
    first, held = True, ""
    for block in _decoded(source, declared):
        if isinstance(block, Problem):
            yield block
        elif block:
            text = held + (block.lstrip("\ufeff") if first else block)
            first, held = False, ""
            if "\r" in text:
                if text.endswith("\r"):
                    text, held = text[:-1], "\r"
                text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
            yield text
    if held:
        yield "\n"


def _decoded(source: Source, declared: str | None) -> Iterator[str | Problem]:
    name = source.wide_encoding or (source.encoding and codec_name(source.encoding))
    if source.head.startswith(codecs.BOM_UTF8):
        name, declared = None, None
    declared = codec_name(declared) if declared and not name else None
    # Editors save in another Unicode or Western encoding and leave the declaration as it was.
    if declared and not declared.startswith(("utf", "ascii", "cp1252")):
        name = declared
    if not name:
        yield from _utf8_or_western(source, expected=declared == "cp1252")
        return
    decoder = codecs.getincrementaldecoder(name)(MARK_ERRORS)
    try:
        for chunk in source.chunks():
            yield decoder.decode(chunk)
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:  # UTF-16 was asked for, and the file has no sign of it
        raise _ambiguous(source.head_text) from error


def _utf8_or_western(source: Source, expected: bool) -> Iterator[str | Problem]:
    announced, is_decided = expected, expected
    for raw in _whole_characters(source):
        try:
            yield raw.decode()
            is_decided = is_decided or not raw.isascii()
            continue
        except UnicodeDecodeError:
            pass
        # Files that were joined together mix the two encodings, so each line is judged alone.
        parts, western, foreign = [], 0, []
        for segment in _SEGMENT.findall(raw):
            text = segment.decode("utf-8", MARK_ERRORS)
            if is_damaged(text) and not is_mostly_utf8(segment):
                guess = segment.decode("cp1252", MARK_ERRORS) if expected else as_western(segment)
                if guess is None:
                    foreign.append(text)
                else:
                    text, western = guess, western + 1
            parts.append(text)
        if not is_decided and len(foreign) * 20 > western and not is_mostly_utf8(raw):
            raise _ambiguous(foreign[0])
        is_decided = True
        if western and not announced:
            announced = True
            yield Problem("", read_as_western(), lost=False)
        yield "".join(parts)


def _ambiguous(text: str) -> UnreadableFile:
    return UnreadableFile(
        Message(_AMBIGUOUS, {"text": damaged_part(text), "option": ENCODING_HINT})
    )


def _whole_characters(source: Source) -> Iterator[bytes]:
    held = b""
    for chunk in source.chunks():
        raw = held + chunk
        cut = raw.rfind(b"\n") + 1
        if not cut:
            cut = len(raw) - 1
            while cut > max(len(raw) - 4, 0) and 0x80 <= raw[cut] < 0xC0:
                cut -= 1
        yield raw[:cut]
        held = raw[cut:]
    yield held


def line_runs(source: Source) -> Iterator[tuple[int, list[str]] | Problem]:
    """Yield runs of lines, each with the number of its first.

    A line that is damaged or too long becomes a Problem. One empty line may stand for many.
    """
    number, held, skipping = 1, "", False
    for block in text_blocks(source):
        if isinstance(block, Problem):
            yield block
            continue
        rest_of_line, line_end, others = block.partition("\n")
        if not skipping and len(held) + len(rest_of_line) > RECORD_LIMIT:
            values = {"text": excerpt(held), "limit": RECORD_LIMIT // MEGABYTE}
            yield Problem(
                FilePosition.at(line=number), Message(_LONG_LINE, values), text=held[:200]
            )
            held, skipping = "", True
        if skipping:
            number, skipping, block = number + len(line_end), not line_end, others
        text = held + block
        if text.isspace() and "\n" in text:
            yield number, [""]
            number, held = number + text.count("\n"), text.rpartition("\n")[2]
            continue
        *run, held = text.split("\n")
        if run:
            yield from _sound_lines(number, run) if is_damaged(text) else [(number, run)]
        number += len(run)
    # DOS programs end a file with Ctrl-Z.
    yield from _sound_lines(number, [held.rstrip("\x1a")])


def _sound_lines(first: int, run: list[str]) -> Iterator[tuple[int, list[str]] | Problem]:
    for number, line in enumerate(run, first):
        if is_damaged(line):
            yield Problem(FilePosition.at(line=number), bad_bytes(excerpt(line)), text=line)
        else:
            yield number, [line]


def paragraphs(source: Source) -> Iterator[list[tuple[int, str]] | Problem]:
    """Yield the groups of numbered lines that make one record each.

    An empty line ends a group. So does the tag that opened it, if the empty lines were forgotten.
    """
    lines: list[tuple[int, str]] = []
    size, opening = 0, None
    for run in line_runs(source):
        if isinstance(run, Problem):
            yield run
            continue
        for number, line in enumerate(run[1], run[0]):
            is_empty = not line.strip()
            if is_empty or line[:4] == opening:
                if lines:
                    yield lines
                lines, size, opening = [], 0, None
            if is_empty or size > RECORD_LIMIT:
                continue
            if not lines and line.startswith(_OPENINGS):
                opening = line[:4]
            lines.append((number, line.lstrip("\ufeff")))
            size += len(line)
            # A field may be folded, with a line for each subfield.
            if size > RECORD_LIMIT or len(lines) > SUBFIELD_LIMIT:
                yield too_large(FilePosition.at(line=lines[0][0]))
                lines, size = [], RECORD_LIMIT + 1
    if lines:
        yield lines
