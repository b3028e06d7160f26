"""Conversion steps for class numbers, subject chains and single subject headings."""

import re

from records.crosswalks.aseq.draft import AseqDraft, PendingField, code_map
from records.crosswalks.aseq.names import WORK, authority, heading, with_qualifier
from records.crosswalks.aseq.source import PART_SEPARATOR
from records.format.description import Subfield

_SCHEMES = {
    "d": "sdnb", "e": "methepp", "f": "bkl", "g": "rvk", "h": "ghbs", "i": "rvk", "j": "njb",
    "k": "kktb", "l": "rpb", "m": "msc", "n": "nwbib", "o": "asb", "p": "ssd", "q": "sfb",
    "r": "kab", "s": "ekz", "t": "stub", "u": "dopaed", "v": "ifzs", "w": "sbb", "z": "zdbs",
}  # fmt: skip
_NAMED_SCHEMES = {"dnb": "sdnb", "zdb": "zdbs"} | {
    code: code for code in (*_SCHEMES.values(), "ssgn", "fid", "bisacsh", "bicssc", "thema")
}
_OWN_FIELDS = {"a": "080", "b": "082 04", "c": "050 _0"}

# By the kind of heading: target, and the letter of 689 $D or $A.
_TERMS = {"s": "650 _7", "g": "651 _7", "z": "648 _7", "f": "655 _7"}
_ENTITIES = {"00": "p", "10": "b", "11": "f", "30": "u"}
_FLAT_LINK = re.compile(
    r"(?:((?:\(DE-588\))?[0-9]{6,}-?[0-9Xx]) +|[0-9 ]{0,2}\|)?(.*)", flags=re.DOTALL
)
_OTHER_VOCABULARY = {
    "p": "600 1", "k": "610 2", "m": "611 2", "t": "630 0", "e": "647 _", "z": "648 _",
    "s": "650 _", "g": "651 _", "f": "655 _", " ": "653 _",
}  # fmt: skip


def class_numbers(draft: AseqDraft) -> None:
    """Add 050 and 080 to 084 from 700, 701 and 705."""
    linked = {field.peek() for field in draft.own("701", "g")}
    local = []
    for field in (*draft.own("701"), *draft.own("700")):
        if not field.peek() or field.indicator not in {" ", *_SCHEMES, *_OWN_FIELDS}:
            continue
        notation, _, named = field.take().removeprefix("|").partition(PART_SEPARATOR)
        if named:
            field.subfields.append(("2", named))
        if field.tag == "700" and field.indicator == "g" and notation in linked:
            continue  # MAB2 repeats 701g here
        target = _OWN_FIELDS.get(field.indicator, "084")
        if target[:3] == "082" and draft.first("082"):
            target = "083 0_"
        if field.indicator in _OWN_FIELDS:
            scheme = field.take("2")
        elif scheme := _NAMED_SCHEMES.get(field.peek("2").lower(), ""):
            field.take("2")
        scheme = _SCHEMES.get(field.indicator, scheme)
        if field.tag == "700" and field.indicator == " " and not (scheme or field.subfields):
            local.append(("a", notation))
        else:
            rest = field.move(code_map("q0", "9>0"))
            draft.add(target, [("a", notation), *rest, ("2", scheme)], field)
    draft.add("084", local)
    for field in draft.own("705"):
        if field.peek():
            target = "083 0_" if draft.first("082") else "082 04"
            draft.add(target, field.move(code_map("a", "e>2")))


def chains(draft: AseqDraft) -> None:
    """Add a 6XX and a 689 for each heading in 902 to 949.

    The indicators of 689 number the chain and the place in it.
    """
    for chain in range(10):
        fields, notes = draft.own(str(902 + 5 * chain)), str(904 + 5 * chain)
        if not fields:
            continue
        links = draft.provenance(text for f in draft.own(notes, "b") for text in f.take_all())
        for place, field in enumerate(fields):
            target, entity, subfields, number = _subject(field)
            if not subfields:
                continue
            draft.add(target, [*links, *subfields, ("0", number), ("2", _source(target))])
            kind = ("A" if entity in "fz" and target[:3] in ("648", "655") else "D", entity)
            # The examples in the ASEQ documentation put the kind after a work's heading, and
            # before any other.
            body = [*subfields, kind] if entity == "u" else [kind, *subfields]
            draft.add(f"689 {chain}{min(place, 9)}", [*links, ("0", number), *body])
        agencies = draft.take(notes, "a").split(PART_SEPARATOR)
        draft.add(f"689 {chain}_", [("5", agency) for agency in agencies])


def _source(target: str) -> str:
    return "gnd" if target.endswith("7") else ""


def _subject(field: PendingField) -> tuple[str, str, list[Subfield], str]:
    """Return target, kind of entity, heading and authority number of a subject field."""
    kind, number = field.first_code, ""
    if kind == "a" and (match := _FLAT_LINK.fullmatch(field.peek())) and match[2]:
        field.subfields[0] = ("a", match[2])
        kind, number = {"c": "k", " ": "s"}.get(field.indicator, field.indicator), match[1] or ""
    is_body = kind == "g" and (field.peek("b") or field.peek("t"))
    if kind in _TERMS and not is_body:
        target, entity, opening = _TERMS[kind], kind, field.first_code
        term = field.take(opening)
        subfields = with_qualifier("a", term) if opening == "a" else [("a", term)]
        if opening == "a" and field.indicator == " " and not (number or field.peek("9")):
            target = "650 _4"
    elif name := heading(field, kind):
        target, subfields = f"6{name.kind} {name.ind1}7", name.subfields
        entity = _ENTITIES[WORK if "t" in dict(subfields) else name.kind]
    else:
        return "", "", [], ""
    subfields += field.move(code_map("xz", "h>g G>z"))
    return target, entity, subfields, authority(number or field.take("9"))


def single_headings(draft: AseqDraft) -> None:
    """Add 6XX from 950 and 951, the headings that stand in no chain."""
    for field in draft.own("950"):
        target, _, subfields, number = _subject(field)
        if subfields:
            draft.add(target, [*subfields, ("0", number), ("2", _source(target))], field)
    for field in draft.own("951", "".join(_OTHER_VOCABULARY)):
        tag, ind1 = _OTHER_VOCABULARY[field.indicator].split()
        ind2 = "_" if tag == "653" else "7" if field.peek("2") else "4"
        if tag == "653" and (field.peek("0") or field.peek("9")):
            tag = "688"
        ind1, ind2 = _indicator(field, "A", ind1), _indicator(field, "B", ind2)
        subfields = field.move(code_map("abcdefghjklmnopqrstuvxyz012345", "9>0"))
        draft.add(f"{tag} {ind1}{ind2}", subfields, field)


def _indicator(field: PendingField, code: str, default: str) -> str:
    return field.take(code) if re.fullmatch("[0-9_]", field.peek(code)) else default
