"""Turns the tree of a finding aid's components into linked records."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from records.files.ead import losses
from records.files.ead.header import Header
from records.files.ead.levels import fitting_level
from records.files.ead.losses import Loss, LossReport
from records.files.ead.unit import Component
from records.files.fields import composed
from records.files.positions import FilePosition
from records.files.reading import Entry
from records.files.units import (
    NO_SHELFMARK,
    NO_TITLE,
    Holding,
    control_fields,
    digest,
    filled,
    path_of,
    word_key,
)
from records.format import levels
from records.format.description import Description, Field, tag_order
from records.format.facts import HIDING_FIELD
from records.format.levels import Level

_OUR_ID = re.compile(r"han-\d{9}")
_ONCE = ("041", "100", "260", "300")  # fields that do not repeat
_FRENCH_ARCHIVE = re.compile(r"archives (départementales|municipales)", re.I)


class _Above(NamedTuple):
    """What a unit takes from those above it. `path` has their levels and titles."""

    holding: Holding = Holding()
    shelfmark: str = ""
    path: tuple[tuple[Level | None, str], ...] = ()
    hidden: bool = False


class RecordBuilder:
    """Makes the entries for one finding aid's components, each linked to its parent by 490."""

    def __init__(
        self, top: Component, header: Header, options: Mapping[str, str], report: LossReport
    ) -> None:
        top = self._top = _unwrapped(top)
        top.fields += header.fields
        top.holding = top.holding.within(header.holding)
        self._source = digest(header.name, top.holding.archive, top.shelfmark, top.title)
        top.title = top.title or header.title
        top.id = header.id and f"eadid {header.id}"
        if archive := options.get("archive", "").strip():
            top.holding = top.holding._replace(archive=archive)
        given = Holding(*(options.get(name, "").strip() for name in Holding._fields))
        top.holding = top.holding.within(given)
        is_french = _FRENCH_ARCHIVE.match(top.holding.archive)
        self._country = top.holding.country or header.holding.country or ("FR" if is_french else "")
        self._report = report
        self._seen: Counter[str] = Counter()
        self._count = 0

    def below(self, parent: str) -> Iterator[Entry]:
        """Yield the entries. `parent` is the number of the stored record above the top, if any."""
        top = self._top
        if top.numbering and not parent:
            top.spare_shelfmark = top.spare_shelfmark or top.numbering
            top.note(top.numbering if top.shelfmark else "")
        link = filled("490", "  ", ("v", parent and top.numbering), ("w", parent))
        return self._subtree(top, link, _Above())

    def _subtree(self, unit: Component, link: Field, above: _Above) -> Iterator[Entry]:
        name = self._name(unit, link.get("w"))
        level, title = self._level(unit, above), unit.title or _supplied_title(unit)
        holding = unit.holding.within(above.holding).within(Holding(self._country))
        inherited = above.shelfmark if holding.archive == above.holding.archive else ""
        fields = [
            *control_fields(level, unit.date, unit.language_code),
            filled("245", "  ", ("a", title), *unit.title_parts),
            *unit.fields,
            link,
            filled("351", "  ", ("a", unit.arrangement), ("c", level.terms[0])),
            *_shelfmarks(unit, holding, inherited),
            *[HIDING_FIELD] * (unit.hidden and not (above.hidden and unit.hidden_from_above)),
        ]
        fields = [composed(field) for field in fields if field.subfields or field.value]
        fields.sort(key=lambda field: tag_order(field.tag))
        self._count += 1
        position = FilePosition.at(record=self._count, line=unit.line)
        self._report.add(unit.losses, position, title)
        yield Entry(Description(fields), position, name, unit_id=unit.id)
        here = _Above(
            holding,
            unit.shelfmark or inherited or ("" if above.path else unit.spare_shelfmark),
            (*above.path, (level, title)),
            above.hidden or unit.hidden,
        )
        titles = path_of(here.path) if unit.children else ""
        for order, child in enumerate(unit.children, 1):
            subfields = ("a", titles), ("v", child.numbering), ("i", str(order)), ("w", name)
            yield from self._subtree(child, filled("490", "  ", *subfields), here)

    def _name(self, unit: Component, parent: str) -> str:
        """Return a name for the unit that a later import repeats, even if units were added."""
        key = digest(unit.id) if unit.id else digest(parent, unit.shelfmark, unit.title)
        self._seen[key] += 1
        return f"(ead:{self._source}){key}-{self._seen[key]}"

    def _level(self, unit: Component, above: _Above) -> Level:
        if unit.level and _OUR_ID.fullmatch(unit.id):  # such as an item that is bound into another
            return unit.level
        level = fitting_level(unit, above.path[-1][0] if above.path else None)
        if unit.level not in (None, level):
            unit.losses.append(Loss(losses.LEVEL, "c", unit.level_word, level.label))
        return level


def _supplied_title(unit: Component) -> str:
    title = NO_TITLE.text(unit.language)
    unit.lose(losses.SUPPLIED, "unittitle", title)
    return title


def _shelfmarks(unit: Component, holding: Holding, inherited: str) -> list[Field]:
    """Return the unit's 852s. The format wants a location and a shelfmark in each."""
    shelfmark = unit.shelfmark or inherited or unit.spare_shelfmark
    if not shelfmark:
        shelfmark = NO_SHELFMARK.text(unit.language)
        unit.lose(losses.SUPPLIED, "unitid", shelfmark)
    if holding.archive and not holding.location:
        holding = holding.located()
        unit.lose(losses.NO_LOCATION, "physloc")
    place = list(zip("abc", holding, strict=True))
    notes = [each for each in unit.holding_notes if each != ("z", shelfmark)]
    return [
        filled("852", "  ", *place, ("d", shelfmark), *notes),
        *(filled("852", f"{kind} ", *place, ("d", text)) for kind, text in unit.other_shelfmarks),
    ]


def _unwrapped(top: Component) -> Component:
    """Return the fonds. In EAD(DDB) that is the only component, and `archdesc` is its wrapper."""
    if len(top.children) != 1:
        return top
    (fonds,) = top.children
    is_same = word_key(top.title) in ("", word_key(fonds.title))
    if fonds.level is not levels.FONDS or not is_same or _OUR_ID.fullmatch(fonds.id):
        return top
    has_date = any(field.tag in ("260", "593") for field in fonds.fields)
    for field in top.fields:
        is_second = field.tag in _ONCE and any(each.tag == field.tag for each in fonds.fields)
        if field in fonds.fields or (has_date and field.tag == "593"):
            continue
        if is_second:
            fonds.note(" ".join(text for _, text in field.subfields))
        else:
            fonds.fields.append(field)
    if word_key(top.shelfmark) not in ("", word_key(fonds.shelfmark)) and fonds.shelfmark:
        fonds.other_shelfmarks += (("A", top.shelfmark),)
    fonds.shelfmark = fonds.shelfmark or top.shelfmark
    fonds.other_shelfmarks += top.other_shelfmarks
    fonds.holding = fonds.holding.within(top.holding)
    fonds.holding_notes = tuple(
        (code, "; ".join(dict.fromkeys(filter(None, (own, wrapped)))))
        for (code, own), (_, wrapped) in zip(fonds.holding_notes, top.holding_notes, strict=True)
    )
    fonds.arrangement = "\n".join(filter(None, (top.arrangement, fonds.arrangement)))
    fonds.date, fonds.language_code = (
        fonds.date or top.date,
        fonds.language_code or top.language_code,
    )
    fonds.hidden, fonds.hidden_from_above = top.hidden or fonds.hidden, False
    fonds.losses += top.losses
    return fonds
