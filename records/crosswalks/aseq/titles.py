"""Conversion steps for title, imprint, extent and contents."""

from collections.abc import Callable

from records.crosswalks.aseq.draft import AseqDraft, PendingField, code_map
from records.format.description import Subfield

# The parts of a title statement: MAB2 tag and the ISBD mark that comes before it.
_PROPER = (("331", " ; "), ("333", " / "))
_REMAINDER = (
    ("335", " : "),
    *(
        (str(parallel + offset), mark)
        for parallel in (341, 345, 349, 353)
        for offset, mark in enumerate((" = ", " / ", " : "))
    ),
)
_RESPONSIBILITY = (("359", " / "), ("369", " ; "))
TITLE_TAGS = frozenset(tag for tag, _ in (*_PROPER, *_REMAINDER, *_RESPONSIBILITY))

_FUNCTIONS_419 = {" ": "1", "a": "0", "b": "2", "c": "3", "d": "4"}
_FUNCTIONS_410 = {" u": "1", "a": "3", "bc": "2"}


def _joined(fields: Callable[[str], list[PendingField]], parts: tuple[tuple[str, str], ...]) -> str:
    """Join the parts, each after its ISBD mark. At the start, only the mark `=` is kept."""
    marked = [(mark, text) for tag, mark in parts for f in fields(tag) for text in f.take_all()]
    if not marked:
        return ""
    (mark, first), *rest = marked
    return ("= " if mark == " = " else "") + first + "".join(m + text for m, text in rest)


def title(draft: AseqDraft) -> None:
    """Add 245, 247 and 249. A volume's 245 starts with the title of its head."""
    has_head = bool(draft.inherited("331"))
    is_part = has_head or bool(draft.own("089"))
    whole = draft.inherited if is_part else draft.own
    subfields = [
        ("a", _joined(whole, _PROPER)),
        *(("n", text) for field in whole("360") for text in field.take_all()),
        ("h", draft.take("334")),
        ("b", _joined(whole, _REMAINDER)),
        *(_levels(draft) if is_part else ()),
        ("c", _joined(whole, _RESPONSIBILITY)),
    ]
    draft.add("245 10", subfields)
    further = [s for f in (*draft.own("361"), *draft.own("362")) for s in f.move(code_map("av"))]
    draft.add("249", [*further, ("b", draft.take("365"))])
    for field in draft.own("375"):
        if subfields := field.move(code_map("abfghnpx")):
            earliest = "earliest title" if field.indicator == " " else ""
            draft.add("247 10", [*subfields, ("g", earliest)], field)


def _levels(draft: AseqDraft) -> list[Subfield]:
    """Return a volume's $n and $p. The rest of its own title statement goes into the last."""
    levels = [s for field in draft.own("089") for s in field.move(code_map("np", "a>n"))]
    if name := _joined(draft.own, _PROPER):
        levels.append(("p", name))
    if not levels:
        return []
    code, text = levels.pop()
    for tag, mark in (*_REMAINDER, *_RESPONSIBILITY):
        text += "".join(mark + part for field in draft.own(tag) for part in field.take_all())
    levels.append((code, text))
    if all(code == "p" for code, _ in levels):
        return levels
    paired: list[Subfield] = []
    for code, text in levels:
        if code == "p" and (not paired or paired[-1][0] == "p"):
            paired.append(("n", "[...]"))
        paired.append((code, text))
    return paired


def imprint(draft: AseqDraft) -> None:
    """Add 264 from 410 to 419, with the year from 425 where they give none."""
    has_own = any(draft.own(tag) for tag in ("410", "412", "419"))
    fields = draft.own if has_own else draft.inherited
    statements: list[tuple[str, list[Subfield], PendingField | None]] = []
    for field in fields("419"):
        if field.indicator in _FUNCTIONS_419:
            sequence = field.take("A") if field.peek("A") in ("2", "3") else "_"
            # The years of the whole are not the volume's.
            subfields = field.move(code_map("ab" if field.inherited else "abc3"))
            statements.append((sequence + _FUNCTIONS_419[field.indicator], subfields, field))
    for indicators, function in _FUNCTIONS_410.items():
        subfields = [
            (code, text)
            for tag, code in (("410", "a"), ("412", "b"), ("415", "a"), ("417", "b"))
            for field in fields(tag)
            if field.indicator in indicators
            for text in field.take_all()
        ]
        if subfields:
            statements.append(("_" + function, subfields, None))
    if not any(code == "c" for _, subfields, _ in statements for code, _ in subfields):
        if not any(indicators[1] == "1" for indicators, _, _ in statements):
            statements.insert(0, ("_1", [], None))
        next(s for indicators, s, _ in statements if indicators[1] == "1").append(
            ("c", _year(draft))
        )
    for indicators, subfields, source in statements:
        draft.add(f"264 {indicators}", subfields, source)
    for field in draft.own("418", " u"):
        draft.add("264 21", field.move(code_map("a", "g>b h>3")))


def _year(draft: AseqDraft) -> str:
    def normalised(indicator: str) -> str:
        return next((field.peek() for field in draft.own("425", indicator)), "")

    first, last = normalised("b"), normalised("c")
    return draft.take("425", " ") or (f"{first}-{last}" if first or last else normalised("a"))


def extent(draft: AseqDraft) -> None:
    """Add 300 from 433 to 437."""
    parts = (("433", "a", " ; "), ("434", "b", ", "), ("435", "c", ", "), ("437", "e", " + "))
    draft.add("300", [(code, _joined(draft.own, ((tag, mark),))) for tag, code, mark in parts])


def contents(draft: AseqDraft) -> None:
    """Add 505 from 521."""
    codes = code_map("atr", "p>g")
    draft.add("505 80", [subfield for field in draft.own("521") for subfield in field.move(codes)])
