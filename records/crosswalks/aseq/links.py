"""Conversion steps for links: to the head record, series, host, related titles and URLs."""

import re

from records.crosswalks.aseq.draft import AseqDraft, PendingField, code_map
from records.crosswalks.aseq.names import ConvertedHeading, heading
from records.crosswalks.aseq.source import PART_SEPARATOR, SourceRecord, qualified
from records.format.description import Subfield

_LINK_CODES = code_map("iatcbdghkmnorsuxyz4")
_RELATED = ("770", "772", "775", "776", "777", "780", "785", "787")
_SECOND_INDICATORS = {
    "780": {
        "teilweise fortsetzung von": "1", "ersatz von": "2", "teilweise ersatz von": "3",
        "vereinigung von": "4", "darin aufgegangen": "5", "teilweise darin aufgegangen": "6",
        "abgespalten von": "7",
    },
    "785": {
        "teilweise fortgesetzt von": "1", "ersetzt durch": "2", "teilweise ersetzt durch": "3",
        "aufgegangen in": "4", "teilweise aufgegangen in": "5", "gesplittet in": "6",
        "vereinigt, um ... zu bilden": "7",
    },
}  # fmt: skip
_MAB_RELATED = {
    "526": "787 08", "527": "775 08", "528": "787 08", "529": "770 08", "530": "772 08",
    "531": "780 00", "532": "787 08", "533": "785 00", "534": "787 08",
}  # fmt: skip
# The other record's number fills the first twenty places.
_NUMBERED = re.compile(r"([A-Z]{0,3}[0-9][0-9Xx-]*) {2,}(.*)", re.DOTALL)
_POSITION_PREFIXES = {
    "b": "volume:", "e": "part:", "f": "partend:", "h": "number:", "i": "elocationid:",
    "j": "year:", "m": "month:", "p": "position:", "q": "positionend:", "t": "day:", "r": "",
    "s": "pages:", "z": "extent:",
}  # fmt: skip
_ACCESS_METHODS = {"a": "0", "b": "1", "c": "2", "d": "3", "e": "4", "h": "7"}


def head(draft: AseqDraft) -> None:
    """Add the 773 that links a volume to the head record of its multipart work."""
    if number := qualified(draft.take("010")):
        draft.add("773 08", [("q", draft.take("090")), ("w", number)])


def series(draft: AseqDraft) -> None:
    """Add 490 and 8XX from 451 to 496. A multipart work comes before a series in both."""
    for group in sorted(("45", "46", "47", "48", "49"), key=lambda g: not draft.own(g + "3", "m")):
        statements = [_statement(field) for field in draft.own(group + "1")]
        identifier, uniform = draft.take(group + "3"), draft.take(group + "4")
        traced = bool(identifier or uniform)
        volume = draft.take(group + "5") if traced else ""
        if uniform and not statements:
            statements = [[("a", uniform), ("v", volume)]]
        for subfields in filter(None, statements):
            issn = draft.take(group + "2", "a").removeprefix("ISSN ")
            draft.add("490 1_" if traced else "490 0_", [*subfields, ("x", issn)])
        if not traced:
            continue
        stated = statements[0] if statements else []
        name, whole_title = _main_entry(draft.wholes.get(identifier))
        title = whole_title or uniform or next((t for code, t in stated if code == "a"), "")
        link = [
            ("v", volume or " : ".join(text for code, text in stated if code == "v")),
            ("9", draft.take(group + "6")),
            ("w", qualified(identifier)),
        ]
        if name:
            draft.add(f"8{name.kind} {name.ind1}_", [*name.subfields, ("t", title), *link])
        else:
            draft.add("830 _0", [("a", title), *link])


def _statement(field: PendingField) -> list[Subfield]:
    subfields = field.move(code_map("av"))
    if [code for code, _ in subfields] != ["a"] or " ; " not in subfields[0][1]:
        return subfields
    title, _, volume = subfields[0][1].partition(" ; ")
    return [("a", title), ("v", volume)]


def _main_entry(whole: SourceRecord | None) -> tuple[ConvertedHeading | None, str]:
    if whole is None:
        return None, ""
    draft = AseqDraft(whole, {})
    creators = [(f, k) for tag, k in (("100", "p"), ("200", "k")) for f in draft.own(tag, " ")]
    return heading(*creators[0]) if creators else None, draft.take("331")


def host(draft: AseqDraft) -> None:
    """Add the 773 of an article from 590 to 599."""

    def text(*parts: tuple[str, str]) -> str:
        found = [(mark, text) for tag, mark in parts if (text := draft.take(tag))]
        return "".join(mark + text if at else text for at, (mark, text) in enumerate(found))

    stated = [s for field in draft.own("597") for s in field.move(code_map("av"))]
    flat = "".join((" ; " if code == "v" else " : ") + part for code, part in stated)[3:]
    periodical = draft.take("599", "s")
    draft.add(
        "773 0_",
        [
            ("t", text(("590", ""), ("591", " / "), ("592", ". "))),
            ("b", draft.take("593")),
            ("d", text(("594", ""), ("595", ", "))),
            ("g", draft.take("596", " ")),
            ("k", flat),
            ("n", draft.take("598")),
            ("x", draft.take("599", "a")),
            ("z", draft.take("599", "c")),
            ("o", periodical and f"(DE-600){periodical}"),
            ("w", qualified(draft.take("599", " "))),
        ],
    )
    for field in draft.own("596", "abc"):
        prefixes = {"a": "", **_POSITION_PREFIXES}
        parts = field.move(code_map("".join(prefixes)))
        draft.add("773 18", [("g", prefixes[code] + part) for code, part in parts])


def related(draft: AseqDraft) -> None:
    """Add 770 to 787 from the fields of the same tags, 649, and MAB2's 526 to 534."""
    for field in draft.pending:
        if field.inherited:
            continue
        if field.tag in _RELATED and field.indicator in " a":
            shown = "1" if field.indicator == "a" else "0"
            _link(draft, f"{field.tag} {shown}{_second_indicator(field)}", field)
        elif field.tag == "649" and field.indicator in "abcd":
            _join_imprint(field)
            _link(draft, "775 08" if field.indicator in "ab" else "776 08", field)
        elif field.tag in _MAB_RELATED:
            _mab_link(draft, field)


def _second_indicator(field: PendingField) -> str:
    if field.tag not in _SECOND_INDICATORS:
        return "8"
    if re.fullmatch("[0-8]", field.peek("A")):
        return field.take("A")
    return _SECOND_INDICATORS[field.tag].get(field.peek("i").rstrip(":").lower(), "0")


def _link(draft: AseqDraft, target: str, field: PendingField) -> None:
    draft.add(target, [*field.move(_LINK_CODES), ("w", qualified(field.take("9")))], field)


def _join_imprint(field: PendingField) -> None:
    at = next((i for i, (code, _) in enumerate(field.subfields) if code in "def"), None)
    if at is not None:
        issued = " : ".join(filter(None, (field.take("d"), field.take("e"))))
        field.subfields.insert(at, ("d", ", ".join(filter(None, (issued, field.take("f"))))))


def _mab_link(draft: AseqDraft, field: PendingField) -> None:
    text = PART_SEPARATOR.join(field.take_all())
    if field.indicator == " ":
        draft.add("500", [("a", " ".join(filter(None, (field.take("p"), text))))])
        return
    number = field.take("9")
    if not number and (match := _NUMBERED.fullmatch(text)):
        number, text = match.groups()
    phrase, divided, title = text.replace(":#", ":" + PART_SEPARATOR).partition(PART_SEPARATOR)
    if not divided:
        phrase, title = field.take("p"), text
    phrase = phrase.removesuffix("--->").strip()
    draft.add(_MAB_RELATED[field.tag], [("i", phrase), ("t", title), ("w", qualified(number))])


def addresses(draft: AseqDraft) -> None:
    """Add 856 from 655."""
    for field in draft.own("655"):
        relation = field.take("A") if re.fullmatch("[0-48]", field.peek("A")) else "_"
        subfields = field.move(code_map("acdefghlmnopqrstuvwxyz237"))
        draft.add(f"856 {_ACCESS_METHODS.get(field.indicator, '_')}{relation}", subfields, field)
