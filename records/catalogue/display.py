"""Lays out a description for the record page: for reading, or by ISAD(G) element.

`display(description)` is what templates/catalogue/description.html shows. The description need not
be stored. Pass what the viewer may see: hidden text that is in it is shown, and marked.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import dropwhile
from typing import NamedTuple

from django.utils.translation import get_language, gettext

from records.access import PUBLIC, Viewer
from records.catalogue import control, isad
from records.catalogue.dating import readable_date, readable_years
from records.catalogue.field_formatter import (
    DisplayStatement,
    FieldFormatter,
    Hyperlink,
    is_itemised_contents,
)
from records.cataloguing.vocabularies import load_vocabularies
from records.conditions import InheritedField
from records.format import facts, labels, prose
from records.format.areas import AREAS
from records.format.authorship import NAME_TAGS
from records.format.conventions import conventions
from records.format.copies import is_copy
from records.format.description import Description, Field
from records.format.editions import definition
from records.format.protection import Protection
from records.format.public import hidden_codes, is_hidden, linked_numbers
from records.format.sorting import without_marks
from records.format.vocabulary import Vocabularies
from records.format.worded_dates import read_worded_date

# What a unit is about comes before its history.
_READING_ORDER = (
    "identity", "content", "codicology", "context", "access", "headings", "allied", "notes",
    "control",
)  # fmt: skip
# Who; the origin as worded, with its date and place in standard form; the other fields by tag;
# then where it is kept.
_ORIGIN, _SORT_DATES = ("260", "264"), ("046", "593")
_RANKS = {
    **dict.fromkeys(NAME_TAGS, 0),
    **dict.fromkeys(_ORIGIN, 1),
    **dict.fromkeys(_SORT_DATES, 2),
    **dict.fromkeys(("751", "752"), 3),
    **dict.fromkeys(("490", "773", "852"), 5),
}
_OTHER_RANK = 4
_LEVEL = "3.1.4"  # of ISAD(G)
_TITLE_PROPER = "anp"
_WORD = re.compile(r"[^\W\d_]+")


@dataclass
class DisplayRow:
    """A label with all the statements that share it."""

    label: str
    element: str = ""  # its number in ISAD(G)
    statements: list[DisplayStatement] = field(default_factory=list)


class ContentsItem(NamedTuple):
    """One item of a 505: a text in a codex, or a piece in a file."""

    number: str
    leaves: str
    author: str
    title: str
    quotations: list[str]
    remarks: list[str]


class DisplaySection(NamedTuple):
    """One area of the description. `parts` is its table of contents, from 505."""

    area: str
    heading: str
    rows: list[DisplayRow]
    parts: list[ContentsItem]

    @property
    def numbers_parts(self) -> bool:
        return any(part.number for part in self.parts)

    @property
    def locates_parts(self) -> bool:
        return any(part.leaves for part in self.parts)


class RecordDisplay(NamedTuple):
    """A whole description as the record page shows it: the head, then the sections."""

    title: str
    subtitle: str
    level: str
    date: str
    shelfmark: str
    copies: list[Hyperlink]  # digitised
    sections: list[DisplaySection]


def display(
    description: Description,
    viewer: Viewer = PUBLIC,
    by_isad: bool = False,
    *,
    inherited: Iterable[InheritedField] = (),
    protection: Protection | None = None,
    vocabularies: Vocabularies | None = None,
) -> RecordDisplay:
    """Lay out a description. Only records that exist for `viewer` are linked to.

    The `inherited` conditions follow its own. `protection` is what the page states in its head,
    and what the description therefore neither repeats nor contradicts.
    """
    language, vocabularies = get_language() or "en", vocabularies or load_vocabularies()
    linked = viewer.records().in_bulk(linked_numbers(description))
    worded = description if by_isad else _without_date_of_head(description)
    statements = list(FieldFormatter(worded, vocabularies, linked).statements())
    statements += _from_above(inherited, vocabularies)
    statements += control.isad_statements(description) if by_isad else ()
    statements += control.number_statements(description)
    if protection:
        statements = [each for each in statements if _stands_beside(each, protection, by_isad)]
    level, shelfmark = facts.level(description), facts.active_shelfmark(description)
    title, subtitle = _titles(description)
    return RecordDisplay(
        title or gettext("[No title]"),
        subtitle,
        labels.level_label(level, vocabularies, language),
        _date_of_head(description),
        shelfmark.text if shelfmark else "",
        [
            Hyperlink(gettext("View online") if "://" in each.text else each.text, each.url)
            for each in statements
            if is_copy(each.source) and each.url and not each.hidden
        ],
        _by_element(statements) if by_isad else _for_reading(statements, description),
    )


def _from_above(
    inherited: Iterable[InheritedField], vocabularies: Vocabularies
) -> Iterator[DisplayStatement]:
    for each in inherited:
        alone = Description([each.field], None, each.edition)
        for statement in FieldFormatter(alone, vocabularies, {}).statements():
            yield replace(statement, inherited_from=each.source)


def _stands_beside(statement: DisplayStatement, protection: Protection, by_isad: bool) -> bool:
    """Return whether a statement is shown below a head that states `protection`.

    Of the embargoes, ISAD(G) has those in force, since it has an element for them.
    """
    source = statement.source
    if source.tag != "355" or any(code not in "ah" for code, _ in source.subfields):
        return True
    if source.ind1 == "5" and not protection.hidden:
        return True
    parts = (
        [protection.hidden] if source.ind1 == "5" else [protection.closed, protection.restricted]
    )
    in_force = {(part.kind, part.end_text) for part in parts if part}
    return by_isad and (source.get("a"), source.get("h")) in in_force


def _titles(description: Description) -> tuple[str, str]:
    """Return 245 in the order of entry: the title proper as far as it runs, and what follows."""
    entered = description.first("245")
    if entered is None:
        return "", ""
    codes = set("abcdijnp") - hidden_codes(description.edition, entered)
    subfields = [each for each in entered.subfields if each[0] in codes]
    if not subfields or subfields[0][0] != "a":
        subfields.sort(key=lambda each: each[0] not in _TITLE_PROPER)
    rest = list(dropwhile(lambda each: each[0] in _TITLE_PROPER, subfields))
    head = entered.with_subfields(subfields[: len(subfields) - len(rest)])
    entry = definition(description.edition).of(entered)
    return (
        without_marks(facts.title(description.with_fields([head]))),
        prose.read(entered.with_subfields(rest), codes, entry, get_language()),
    )


def _date_of_head(description: Description) -> str:
    wording = facts.date_wording(description)
    dates = [wording] if wording else facts.sort_dates(description)
    span = facts.date_span(description)
    years = readable_years(span.earliest, span.latest) if span else ""
    return ", ".join(map(readable_date, dates)) or years


def _without_date_of_head(description: Description) -> Description:
    """Take out the wording that the head shows, and the sort date unless it says more."""
    wording = facts.date_wording(description)
    fields = list(description)
    origin = next((f for f in fields if f.tag in _ORIGIN and wording in f.all("c")), None)
    if origin and wording:
        rest = [(code, text) for code, text in origin.subfields if (code, text) != ("c", wording)]
        # MARC 21 ends the place with the comma that led to the date.
        origin, at = (
            origin.with_subfields((c, t.rstrip(" ,")) for c, t in rest),
            fields.index(origin),
        )
        fields[at] = origin
    if not wording or not _sort_date_says_more(description, bool(origin and origin.subfields)):
        # In 2017, 593 is about script and decoration.
        tags = ("046", conventions(description.edition).sort_date_tag)
        fields = [f for f in fields if f.tag not in tags or is_hidden(description.edition, f)]
    return description.with_fields(fields)


def _sort_date_says_more(description: Description, has_origin: bool) -> bool:
    """It does if the wording reads otherwise. Below an origin, it also spells out a vague one."""
    wording, spans = facts.date_wording(description), facts.date_spans(description)
    read = read_worded_date(wording)
    if read is None or [(s.earliest, s.latest) for s in spans] != [read.span[2:4]]:
        return facts.sort_dates(description) != [wording]
    plain = readable_date(spans[0].text)
    return has_origin and len(_WORD.findall(wording)) > len(_WORD.findall(plain))


def _for_reading(
    statements: list[DisplayStatement], description: Description
) -> list[DisplaySection]:
    """Return the sections in reading order, without what the page's head shows."""

    def in_heading(statement: DisplayStatement) -> bool:
        source = statement.source
        if statement.hidden or statement.hidden_text:
            return False
        if source is description.first("245"):
            return all(code in "abcdijnp6" for code, _ in source.subfields)
        return statement.isad == _LEVEL and facts.level(description) is not None

    statements = [each for each in statements if not in_heading(each)]
    statements.sort(key=lambda s: _RANKS.get(s.source.tag, _OTHER_RANK) * (s.area == "identity"))
    placed = ((each.area, "", each.label, each) for each in statements)
    return _sections(placed, _READING_ORDER)


def _by_element(statements: list[DisplayStatement]) -> list[DisplaySection]:
    """Return the sections by ISAD(G) element. What has no element comes last in its area."""
    statements = sorted(statements, key=lambda each: each.isad or "~")
    placed = (
        (isad.area_of(each.isad), each.isad, str(isad.ELEMENTS[each.isad]), each)
        if each.isad in isad.ELEMENTS and not _is_former_shelfmark(each.source)
        else (each.area, "", each.label, each)
        for each in statements
    )
    return _sections(placed, AREAS)


def _is_former_shelfmark(source: Field) -> bool:
    return source.tag == "852" and source.ind1 in "AE"


def _sections(
    placed: Iterable[tuple[str, str, str, DisplayStatement]], areas: Iterable[str]
) -> list[DisplaySection]:
    """Group (area, element, label, statement) into sections, with a row for each label."""
    rows: dict[str, dict[tuple[str, str], DisplayRow]] = {area: {} for area in areas}
    parts: dict[str, list[ContentsItem]] = {area: [] for area in rows}
    for area, element, label, statement in placed:
        if is_itemised_contents(statement.source) and not (
            statement.hidden or statement.hidden_text
        ):
            parts[area] += _parts(statement.source)
        else:
            rows[area].setdefault((element, label), DisplayRow(label, element)).statements.append(
                statement
            )
    return [
        DisplaySection(
            area, AREAS[area].text(get_language()), list(rows[area].values()), parts[area]
        )
        for area in rows
        if rows[area] or parts[area]
    ]


def _parts(contents: Field) -> list[ContentsItem]:
    """Split a 505 into items. MARC 21 has many in one: a repeated $n, $g or $t starts the next."""
    groups: list[list[tuple[str, str]]] = [[]]
    for code, text in prose.with_text(contents):
        if code in "ngt" and any(own == code for own, _ in groups[-1]):
            groups.append([])
        groups[-1].append((code, without_marks(text) if code == "t" else text))
    return [
        ContentsItem(
            part.get("n"),
            part.get("g"),
            "; ".join(part.all("r")),
            part.get("t"),
            part.all("i"),
            part.all("asvu"),
        )
        for part in map(contents.with_subfields, groups)
    ]
