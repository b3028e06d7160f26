"""Lays out a description for the record page: for reading, by ISAD(G) element, or in its tags.

`display(description)` is what templates/catalogue/description.html shows. The description need not
be stored. Pass what the viewer may see: hidden text that is in it is shown, and marked.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.utils.translation import get_language, gettext

from records.access import PUBLIC, Viewer
from records.catalogue import isad
from records.catalogue.dating import readable_date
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
from records.format.description import POSITIONAL_TAGS, Description, Field, format_number
from records.format.editions import definition
from records.format.protection import Protection
from records.format.public import hidden_codes, is_hidden, linked_numbers
from records.format.sorting import without_marks
from records.format.vocabulary import Vocabularies

# What a unit is about comes before its history.
_READING_ORDER = (
    "identity", "content", "codicology", "context", "access", "headings", "allied", "notes",
    "control",
)  # fmt: skip
# Who, when and where; then the other fields by tag; then where it is kept.
_RANKS = {
    **dict.fromkeys(("100", "110", "111", "700", "710", "711", "901", "902"), 0),
    **dict.fromkeys(("046", "593"), 1),
    **dict.fromkeys(("751", "752"), 2),
    **dict.fromkeys(("490", "773", "852"), 4),
}
_OTHER_RANK = 3
_LEVEL = "3.1.4"  # of ISAD(G)
_CATALOGUING_LEVEL = 17  # of the leader; the format keeps it out of the public catalogue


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
) -> RecordDisplay:
    """Lay out a description. Only records that exist for `viewer` are linked to.

    The `inherited` conditions follow its own. `protection` is what the page states in its head,
    and what the description therefore neither repeats nor contradicts.
    """
    language, vocabularies = get_language() or "en", load_vocabularies()
    linked = viewer.records().in_bulk(linked_numbers(description))
    statements = list(FieldFormatter(description, vocabularies, linked).statements())
    statements += _from_above(inherited, vocabularies)
    if protection:
        statements = [each for each in statements if _stands_beside(each, protection, by_isad)]
    level, shelfmark = facts.level(description), facts.active_shelfmark(description)
    dates = ", ".join(map(readable_date, facts.sort_dates(description)))
    return RecordDisplay(
        without_marks(facts.title(description)) or gettext("[No title]"),
        _subtitle(description),
        labels.level_label(level, vocabularies, language),
        facts.date_wording(description) or dates,
        shelfmark.text if shelfmark else "",
        [
            Hyperlink(gettext("View online") if "://" in each.text else each.text, each.url)
            for each in statements
            if each.source.tag == "856" and each.source.ind2 != "2" and each.url and not each.hidden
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


def _subtitle(description: Description) -> str:
    title = description.first("245")
    if title is None:
        return ""
    codes = set("bcdij") - hidden_codes(description.edition, title)
    return prose.read(title, codes, definition(description.edition).of(title), get_language())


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


class TaggedLine(NamedTuple):
    """One field in the tagged view."""

    tag: str
    indicators: str
    label: str
    value: str
    subfields: list[tuple[str, str, bool]]  # code, text, and whether it alone is hidden
    hidden: bool


def tagged_lines(description: Description, staff: bool) -> list[TaggedLine]:
    """Return the lines of the tagged view, ending with SYS if the record has a number."""
    edition, lines = description.edition, []
    number = Field.control("SYS", format_number(description.number)) if description.number else None
    for entered in (*description, number) if number else description:
        entry, value = definition(edition).of(entered), entered.value
        if entered.tag == "LDR" and not staff and len(value) > _CATALOGUING_LEVEL:
            value = f"{value[:_CATALOGUING_LEVEL]} {value[_CATALOGUING_LEVEL + 1 :]}"
        hidden = entered is not number and is_hidden(edition, entered)
        secret = () if hidden else hidden_codes(edition, entered)
        lines.append(
            TaggedLine(
                entered.tag,
                entered.indicators.replace(" ", "_") if entered.subfields else "",
                entry.name_of(entered).text(get_language()) if entry else "",
                value.replace(" ", "_") if entered.tag in POSITIONAL_TAGS else value,
                [(code, text, code in secret) for code, text in entered.subfields],
                hidden,
            )
        )
    return lines
