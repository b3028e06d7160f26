"""Maps the links to higher units (490 and 773), and sets leader/19 to match.

MARC 21 tells apart a part with a title of its own, a dependent volume, and a part of a bound
volume. See "Hierarchy and multipart works" in docs/marc21.md.
"""

import re
from collections.abc import Iterable

from records.crosswalks.marc21.context import MarcDraft, name_of, note
from records.crosswalks.marc21.headings import as_text
from records.crosswalks.marc21.punctuation import plain
from records.crosswalks.marc21.titles import NO_TITLE, numbered_parts
from records.format.description import Field, parse_number
from records.format.sorting import without_marks
from records.format.wording import gettext_noop

LINK_LEFT_OUT = gettext_noop(
    "%(field)s $w was left out, because the readers of this export cannot get that record."
)
WORK_TITLE_MOVED = gettext_noop(
    "A dependent volume carries no work title, so %(field)s became a note."
)

_VOLUME = re.compile(
    r"\[?(?:(?:Band|Bd|Teil|Heft|vol|volume|tome|tomo|t|partie|parte|part)\.? ?(?:\d+|[IVXLC]+)"
    r"|\d+\. ?(?:Band|Bd\.?|Teil|Heft))\]?",
    re.IGNORECASE,
)


def series(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 490. With a link it is traced in 830, or becomes 773 for a dependent volume."""
    if not entered.get("w"):
        return (mapped,)
    target = _target(entered, entered.get("w"), draft)
    if not target:
        return (mapped,)
    parts = dict(mapped.subfields)
    whole, numbering, order = parts.get("a", ""), parts.get("v", ""), entered.get("i")
    if _is_physical(entered, draft):
        if _depends_on(whole, draft):
            return (_volume_link(whole, numbering, order, target, draft),)
        draft.multipart = "b"
    whole = whole or NO_TITLE
    stated = (("a", whole), ("v", numbering)) if numbering else (("a", whole),)
    sorted_by = (("9", order),) if order else ()
    return (Field("490", "1 ", stated), Field("830", " 0", (*stated, *sorted_by, ("w", target))))


def host(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 773. An analytic link (A) leads to a bound volume; an up-link (U) may lead to a set."""
    if not entered.get("w"):
        return (mapped,)
    target = _target(entered, entered.get("w"), draft)
    if not target:
        return (mapped,)
    indicators = "08" if mapped.get("i") else "0 "
    if (
        entered.ind2 == "U"
        and draft.source.control("LDR")[7:8] not in ("a", "b")
        and _is_physical(entered, draft)
        and _depends_on(mapped.get("t"), draft)
    ):
        draft.multipart, indicators = "c", "08"
    return (Field("773", indicators, (*mapped.subfields, ("w", target))),)


def as_dependent_volume(draft: MarcDraft) -> None:
    """Put the title of the whole into 245 $a, and turn the volume's work titles into notes."""
    links = [field for field in draft.fields if field.tag == "773" and field.indicators == "08"]
    whole = links[0].get("t") if links else ""
    for at, field in enumerate(draft.fields):
        if field.tag == "245" and whole and _VOLUME.fullmatch(field.get("a")):
            subfields = list(field.subfields)
            own = subfields.index(("a", field.get("a")))
            subfields[own : own + 1] = [("a", whole), ("n", field.get("a"))]
            draft.fields[at] = field.with_subfields(numbered_parts(subfields))
        elif field.tag in ("130", "240", "730") or (
            field.tag in ("700", "710", "711") and field.get("t")
        ):
            draft.fields[at] = note(f"Werktitel: {plain(as_text(field))}")
            draft.report(WORK_TITLE_MOVED, field=field.tag)


def resolved_link(link: Field, draft: MarcDraft) -> Field:
    """Return a MARC 21 record's link with each $w prefixed by its agency, and placed last.

    A number that has a prefix already is another system's, and stays as it is.
    """
    numbers = []
    for text in link.all("w"):
        agency = draft.source.control("003").strip()
        known = parse_number(text) in (draft.context.linked or ())
        if text.startswith("("):
            numbers.append(text)
        elif agency and not known:
            numbers.append(f"({agency}){text}")
        elif target := _target(link, text, draft):
            numbers.append(target)
    others = [each for each in link.subfields if each[0] != "w"]
    return link.with_subfields((*others, *(("w", number) for number in numbers)))


def _target(link: Field, entered: str, draft: MarcDraft) -> str:
    number = parse_number(entered)
    linked = draft.context.linked
    if number is None or (linked is not None and number not in linked):
        draft.report(LINK_LEFT_OUT, field=name_of(link))
        return ""
    return draft.context.control_number(number)


def _is_physical(link: Field, draft: MarcDraft) -> bool:
    """Return whether this links to the physical parent, and leader/19 is not yet settled."""
    if draft.multipart in "bc":
        return False
    source = draft.source
    return link.get("w").strip() == (source.get("490", "w") or source.get("773", "w")).strip()


def _depends_on(whole: str, draft: MarcDraft) -> bool:
    """Return whether the record lacks a title of its own: 245 is the whole's, or only a number."""
    title = draft.source.first("245")
    if title is None:
        return False
    own = title.get("a")
    if _VOLUME.fullmatch(own):
        return True
    if len(title.subfields) == 1 or not title.all("np"):
        return False
    # 490 $a may name all the levels above, and ends with the nearest.
    return plain(whole).casefold().endswith(plain(without_marks(own)).strip().casefold())


def _volume_link(whole: str, numbering: str, order: str, target: str, draft: MarcDraft) -> Field:
    draft.multipart = "c"
    subfields = (("t", whole), ("g", numbering), ("q", order), ("w", target))
    return Field("773", "08", tuple(each for each in subfields if each[1]))
