"""The working state of one conversion: what is left of the source, and the fields made so far."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from records.crosswalks.aseq.source import SourceField, SourceRecord
from records.format.description import Field, Subfield

_NONFILING = re.compile("[\x88\x98]([^\x88\x89\x98\x9c]*)[\x89\x9c]|¬([^¬]*)¬")
_LINK_NUMBER = re.compile(r"[0-9]{1,6}")
_POSITIONAL = frozenset({"030", "050", "051", "052", "057", "058"})


def code_map(codes: str, renamed: str = "") -> dict[str, str]:
    """Return a map of subfield codes: `code_map("ab", "9>0")` keeps $a and $b, and makes $9 $0."""
    return {code: code for code in codes} | {pair[0]: pair[2] for pair in renamed.split()}


def _clean(tag: str, text: str) -> str:
    text = text.rstrip() if tag in _POSITIONAL else text.strip()
    if text.isascii():
        return text
    text = _NONFILING.sub(lambda found: f"<<{found[1] or found[2] or ''}>>", text)
    return unicodedata.normalize("NFC", text)


class PendingField:
    """A source field with those of its subfields that no step has taken yet."""

    __slots__ = ("indicator", "inherited", "subfields", "tag")

    def __init__(self, field: SourceField) -> None:
        self.tag, self.indicator, self.inherited = field.tag, field.indicator, field.inherited
        cleaned = ((code, _clean(field.tag, text)) for code, text in field.subfields)
        self.subfields = [(code, text) for code, text in cleaned if text]

    @property
    def first_code(self) -> str:
        return self.subfields[0][0] if self.subfields else ""

    def peek(self, code: str = "a") -> str:
        """Return the text of the first subfield with this code, and leave it in place."""
        return next((text for own, text in self.subfields if own == code), "")

    def take(self, code: str = "a") -> str:
        """Remove the first subfield with this code, and return its text or an empty string."""
        for at, (own, _) in enumerate(self.subfields):
            if own == code:
                return self.subfields.pop(at)[1]
        return ""

    def take_all(self, code: str = "a") -> list[str]:
        return [text for _, text in self.move({code: code})]

    def move(self, codes: Mapping[str, str]) -> list[Subfield]:
        """Remove the subfields with these codes, and return them in order with their new codes."""
        moved = [(codes[code], text) for code, text in self.subfields if code in codes]
        self.subfields = [pair for pair in self.subfields if pair[0] not in codes]
        return moved


class AseqDraft:
    """An ASEQ record while it is being converted.

    Steps take text out of the source fields in `pending`, and add MARC 21 fields to `fields`. Text
    that no step takes becomes an internal note, so nothing is lost:

        draft.add("250", [("a", draft.take("403"))])
    """

    def __init__(self, record: SourceRecord, wholes: Mapping[str, SourceRecord]) -> None:
        self.record = record
        self.wholes = wholes
        self.pending = [PendingField(field) for field in record.fields]
        self.fields: list[Field] = []
        self._own: dict[str, list[PendingField]] = {}
        self._inherited: dict[str, list[PendingField]] = {}
        for field in self.pending:
            (self._inherited if field.inherited else self._own).setdefault(field.tag, []).append(
                field
            )
        links = (
            _LINK_NUMBER.match(text)
            for field in self.pending
            for code, text in field.subfields
            if code == "8"
        )
        self._last_link = max((int(link[0]) for link in links if link), default=0)
        self.is_rda = self.coded("030")[4:5] == "r"

    def own(self, tag: str, indicators: str = "") -> list[PendingField]:
        """Return the record's own fields with this tag, and with one of any given indicators."""
        found = self._own.get(tag, [])
        return [field for field in found if field.indicator in indicators] if indicators else found

    def inherited(self, tag: str) -> list[PendingField]:
        """Return the fields with this tag that a volume has from its head record."""
        return self._inherited.get(tag, [])

    def own_or_inherited(self, tag: str) -> list[PendingField]:
        return self.own(tag) or self.inherited(tag)

    def take(self, tag: str, indicators: str = "") -> str:
        """Remove and return the next $a of the record's own fields with this tag."""
        return next((text for field in self.own(tag, indicators) if (text := field.take())), "")

    def coded(self, tag: str) -> str:
        """Return a field of codes without taking it, since only some positions are mapped."""
        return next((field.peek() for field in self.own_or_inherited(tag)), "")

    def first(self, *tags: str) -> Field | None:
        """Return the first MARC 21 field made so far that has one of these tags."""
        return next((field for field in self.fields if field.tag in tags), None)

    def add(
        self, target: str, subfields: Iterable[Subfield], source: PendingField | None = None
    ) -> None:
        """Add a field such as `264 _1`, unless it is empty. `source` gives it $8 and an 883."""
        filled = [(code, text) for code, text in subfields if text]
        if not filled:
            return
        if source is not None:
            links = [("8", n if "\\" in n else n + "\\x") for n in source.take_all("8")]
            filled = [*self.provenance(source.take_all("P")), *filled, *links]
        indicators = target[4:].replace("_", " ").ljust(2)
        self.fields.append(Field(target[:3], indicators, tuple(filled)))

    def provenance(self, statements: Iterable[str]) -> list[Subfield]:
        """Add an 883 for each statement such as `1@@avlb@@d20200626`, and return the $8 links."""
        links = []
        for statement in statements:
            self._last_link += 1
            link = ("8", f"{self._last_link}\\p")
            head, *parts = statement.split("@@")
            subfields = [
                (part[0], part[1:].strip()) if re.match("[a-z0-9]", part) else ("a", part)
                for part in parts
            ]
            if head not in ("", "_", "0", "1", "2"):
                head, subfields = "", [("a", head), *subfields]
            self.add(f"883 {head}", [link, *subfields])
            links.append(link)
        return links
