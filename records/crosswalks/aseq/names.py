"""Converts the names and work titles of ASEQ and MAB2 to headings of MARC 21."""

import re
from typing import NamedTuple

from records.crosswalks.aseq.draft import AseqDraft, PendingField, code_map
from records.crosswalks.aseq.source import qualified
from records.format.description import Subfield
from records.format.relators import RELATOR_TERMS, role_term_code

PERSON, BODY, MEETING, WORK = "00", "10", "11", "30"

# By the code that opens the heading: the tag's last digits, first indicator, further subfields.
_KINDS = {
    "p": (PERSON, "1", code_map("cd", "p>a n>b")),
    "k": (BODY, "2", code_map("bn", "k>a h>g")),
    "g": (BODY, "1", code_map("bn", "g>a h>g")),
    "e": (MEETING, "2", code_map("ndc", "e>a h>g b>e E>e")),
    "t": (WORK, "0", {}),
}
_WORK_CODES = code_map("tflmnors", "h>g u>p F>f H>h S>s")

_DEFAULT_RELATORS = {" ": "aut", "a": "aut", "e": "prf", "f": "hnr"}
# Conversions from ASEQ use the older word for a publisher.
_RELATOR_TERMS = RELATOR_TERMS | {"pbl": "Verleger"}
_RELATOR_OF_TERM = {term: code for code, term in _RELATOR_TERMS.items()} | {
    "Hrsg.": "edt", "Bearb.": "edt", "Ill.": "ill", "Übers.": "trl", "Mitarb.": "ctb",
}  # fmt: skip

_FUNCTION = re.compile(r"(?:<<)?\[([^\[\]]+)\](?:>>)?$")
_QUALIFIER = re.compile(r"(?<!<)<([^<>]+)>$")
_AUTHORITY_NUMBER = re.compile(r"[0-9]+-?[0-9Xx]")

PERSON_TAGS = tuple(str(tag) for tag in range(100, 200, 4))
BODY_TAGS = tuple(str(tag) for tag in range(200, 300, 4))
_OPENING_CODES = dict.fromkeys(PERSON_TAGS, "ap") | dict.fromkeys(BODY_TAGS, "akge")


class ConvertedHeading(NamedTuple):
    """A converted heading. `kind` is the last two digits of its MARC tag, such as `PERSON`."""

    kind: str
    ind1: str
    subfields: list[Subfield]


def authority(number: str, agency: str = "DE-588") -> str:
    """Return an authority number with its agency in front, as $0 has it."""
    return f"({agency}){number}" if _AUTHORITY_NUMBER.fullmatch(number) else qualified(number)


def with_qualifier(code: str, text: str, qualifier_code: str = "g") -> list[Subfield]:
    """Split RAK's `Nature <London>` into two subfields, without the angle brackets."""
    match = _QUALIFIER.search(text)
    if match is None or not match.start():
        return [(code, text)]
    return [(code, text[: match.start()].rstrip()), (qualifier_code, match[1])]


def heading(field: PendingField, unstructured: str = "p") -> ConvertedHeading | None:
    """Take the name and any title out of `field`, and return them as a heading.

    `unstructured` is the kind, by its opening code, that a name in $a is read as.
    """
    opening = field.first_code
    if (unstructured if opening == "a" else opening) not in _KINDS:
        return None
    kind, ind1, codes = _KINDS[unstructured if opening == "a" else opening]
    subfields = _split_name(field.take(), kind) if opening == "a" else []
    left = []
    for code, text in field.subfields:
        if code == "t":
            codes = _WORK_CODES
        if code in codes:
            subfields.append((codes[code] if subfields else "a", text))
        else:
            left.append((code, text))
    field.subfields = left
    if kind == PERSON and "," not in subfields[0][1]:  # a forename alone
        ind1 = "0"
    return ConvertedHeading(kind, ind1, subfields)


def _split_name(text: str, kind: str) -> list[Subfield]:
    if kind == BODY:
        first, *units = text.split(" / ")
        return with_qualifier("a", first) + [s for u in units for s in with_qualifier("b", u)]
    return with_qualifier("a", text, "c" if kind == PERSON else "g")


def agents(draft: AseqDraft) -> None:
    """Convert persons (1XX) and bodies (2XX). A volume's inherited names come first."""
    fields = [f for f in draft.pending if f.first_code and f.first_code in _opening_codes(f)]
    for field in sorted(fields, key=lambda field: (not field.inherited, field.tag)):
        is_main = field.tag in ("100", "200") and field.indicator == " "
        _agent(draft, field, "1" if is_main and not draft.first("100", "110", "111") else "7")


def _opening_codes(field: PendingField) -> str:
    if field.tag == "677":
        return "" if field.inherited else "pkg"
    return _OPENING_CODES.get(field.tag, "")


def _agent(draft: AseqDraft, field: PendingField, hundred: str) -> None:
    is_body = field.tag in BODY_TAGS
    terms = field.take_all("3")
    if not is_body:
        terms += field.take_all("e")
    if field.first_code == "a" and (match := _FUNCTION.search(field.peek())) and match.start():
        field.subfields[0] = ("a", field.peek()[: match.start()].rstrip())
        terms.append(match[1])
    name = heading(field, "k" if is_body else "p")
    if name is None:
        return
    if name.kind == PERSON:
        terms += [term.strip("[]") for term in field.take_all("b")]
    subdivisions = [("9", f"{code}:{text}") for code, text in field.move(code_map("xz"))]
    default = "oth" if field.tag == "677" else _DEFAULT_RELATORS.get(field.indicator, "oth")
    relators = (
        field.take_all("4")
        or [_RELATOR_OF_TERM[term] for term in terms if term in _RELATOR_OF_TERM]
        or [default]
    )
    terms = terms or [_RELATOR_TERMS[code] for code in relators if code in _RELATOR_TERMS]
    tag = hundred + name.kind
    subfields = [
        *name.subfields,
        *subdivisions,
        *((role_term_code(tag), term) for term in terms),
        ("0", authority(field.take("9")) or _number_beside(draft, field)),
        *(("4", code) for code in relators),
    ]
    draft.add(f"{tag} {name.ind1}_", subfields, field)


def _number_beside(draft: AseqDraft, field: PendingField) -> str:
    """Take the authority number that MAB2 has two tags after the name."""
    if field.tag not in _OPENING_CODES:
        return ""
    tag = str(int(field.tag) + 2)
    for beside in draft.inherited(tag) if field.inherited else draft.own(tag):
        if number := beside.take():
            if beside.indicator != "a":
                return qualified(number)
            # Bodies were renumbered in part when their file, the GKD, went into the GND.
            is_gkd = field.tag in BODY_TAGS and not draft.is_rda
            return authority(number, "DE-588b" if is_gkd else "DE-588")
    return ""


def works(draft: AseqDraft) -> None:
    """Convert 303 and 304: the record's own work goes to 130 or 240, any other to 7XX."""
    for field in (*draft.own("303"), *draft.own("304")):
        if field.tag == "303" and not field.peek("t"):
            continue
        work = heading(field, "p" if field.tag == "303" else "t")
        if work is None:
            continue
        subfields = [*work.subfields, ("0", authority(field.take("9")))]
        main = draft.first("100", "110", "111")
        is_own = field.indicator != "t" and not draft.first("130", "240")
        if is_own and work.kind == WORK:
            draft.add("240 10" if main else "130 0_", subfields, field)
        elif is_own and main and main.get("a") == subfields[0][1] and "t" in dict(subfields):
            at = [code for code, _ in subfields].index("t")
            draft.add("240 10", [("a", subfields[at][1]), *subfields[at + 1 :]], field)
        else:
            draft.add(f"7{work.kind} {work.ind1}_", subfields, field)


def added_entries(draft: AseqDraft) -> None:
    """Convert 800 to 829, which are five groups of person, body, uniform title and title."""
    for start in range(800, 830, 6):
        title = draft.take(str(start + 4)) or draft.take(str(start + 5))
        fields = [(f, k) for at, k in ((0, "p"), (2, "k")) for f in draft.own(str(start + at))]
        named = False
        for field, kind in fields:
            if name := heading(field, kind):
                named = True
                number = ("0", authority(field.take("9")))
                draft.add(f"7{name.kind} {name.ind1}_", [*name.subfields, ("t", title), number])
        if not named:
            draft.add("730 0_", [("a", title)])
