"""Turns units of description into the entries of a printed finding aid."""

from collections.abc import Iterator, Sequence

import msgspec

from archival.findingaids import wording
from archival.findingaids.aid import FindingAid, FindingAidUnit
from archival.findingaids.dating import unit_dates
from archival.findingaids.exported_fields import ExportedField, exported_fields
from archival.findingaids.mapping import CREATOR
from records.format import codes, facts, labels, levels, prose
from records.format.addresses import web_address
from records.format.areas import AREAS
from records.format.authorship import author_line
from records.format.conditions import condition_fields, source_name
from records.format.conventions import conventions
from records.format.description import Description, Edition, Field
from records.format.public import public_view
from records.format.readable_dates import readable_date
from records.format.wording import COLON

# Fields that the head of an entry shows, or that mean nothing to a reader.
_NOT_IN_ROWS = frozenset({"041", "044", "046", "090", "490", "040"})
# Fields whose subfields are separate statements, each under its own label.
_SEPARATE = frozenset({"245", "260", "264", "351", "500 L_", "592", "593", "773", "852"})
# Fields that a unit need not repeat from its parent (ISAD(G) 2.4).
_INHERITED = frozenset({"506", "540", "541", "546", "583", "830", "852", "542", "906", "907"})
# Where the order of a description differs from the definition's.
_ISAD = {"351": "3.3.4", "505": "3.3.1", "500 O_": "3.2.3", "500 B_": "3.2.3"}
# Identifiers and codes, which mean nothing to a reader.
_TECHNICAL = set("012469")


class InventoryRow(msgspec.Struct):
    """A labelled text, below an entry or in the description of the top unit."""

    label: str
    paragraphs: list[str]
    internal: bool = False
    link: str = ""


class InventoryEntry(msgspec.Struct):
    """One unit as it is printed. A heading is a unit above the files that has children."""

    place: int  # its position in the finding aid, which links and indexes refer to
    depth: int
    is_heading: bool
    indent: int  # steps below the nearest heading
    internal: bool
    shelfmark: str
    title: str
    dates: str
    extent: str
    location: str
    restriction: str
    rows: list[InventoryRow]


class EntryBuilder:
    """Words the units of one finding aid, in its language."""

    def __init__(self, aid: FindingAid) -> None:
        self.aid, self.language = aid, aid.language

    def entries(self, units: Sequence[FindingAidUnit], with_rows: bool) -> Iterator[InventoryEntry]:
        """Yield an entry for each unit. Box lists and labels need them without rows."""
        path: list[tuple[InventoryEntry, set[Field]]] = []
        # A restriction on a whole holds for every folder in it.
        restrictions = [[text for each in self.aid.context for text in self._restrictions(each)]]
        for place, unit in enumerate(units):
            del path[unit.depth :], restrictions[unit.depth + 1 :]
            parent, stated_above = path[-1] if path else (None, set())
            description = unit.description
            public = public_view(description) if self.aid.staff else description
            level = facts.level(public)
            has_children = place + 1 < len(units) and units[place + 1].depth > unit.depth
            is_heading = (
                has_children
                and (parent is None or parent.is_heading)
                and (level is None or level.rank < levels.FILE.rank)
            )
            shelfmark = facts.active_shelfmark(public)
            own = self._restrictions(public)
            restrictions.append(own + restrictions[-1])
            entry = InventoryEntry(
                place,
                unit.depth,
                is_heading,
                0 if parent is None or parent.is_heading else parent.indent + 1,
                unit.hidden,
                shelfmark.text if shelfmark else "",
                # Without rows, only the title can say who wrote a "Brief an X".
                self._title(public, with_author=not with_rows),
                self._dates(public),
                "; ".join(self._extent(public, "3abcef" if with_rows else "af")),
                (shelfmark.location if shelfmark else "") or (parent.location if parent else ""),
                "; ".join(dict.fromkeys(own if with_rows and parent else restrictions[-1])),
                [],
            )
            if with_rows and parent:
                repeated = {field for field in stated_above if field.tag in _INHERITED}
                rows = [row for _, row in self._rows(description, repeated)]
                if entry.location != parent.location:
                    rows.append(
                        InventoryRow(wording.LOCATION.text(self.language), [entry.location])
                    )
                entry.rows = _merged(rows)
            path.append((entry, stated_above | set(description.fields)))
            yield entry

    def areas(self, unit: FindingAidUnit) -> dict[str, list[InventoryRow]]:
        """Return the whole description of the top unit, by ISAD(G) area."""
        public = public_view(unit.description)
        shelfmark, level = facts.active_shelfmark(public), facts.level(public)
        languages = (codes.language_name(code, self.language) for code in facts.languages(public))
        stated = (
            ("identity", wording.SHELFMARK, shelfmark.text if shelfmark else ""),
            ("identity", wording.TITLE, wording.title_of(public, self.language)),
            ("identity", wording.DATES, self._dates(public, explained=True)),
            (
                "identity",
                wording.LEVEL,
                labels.level_label(level, self.aid.vocabularies, self.language),
            ),
            ("identity", wording.EXTENT, "; ".join(self._extent(public))),
            ("identity", wording.LOCATION, shelfmark.location if shelfmark else ""),
            ("access", wording.RESTRICTION, "; ".join(self._restrictions(public))),
            ("access", wording.LANGUAGE, "" if public.all("546") else ", ".join(languages)),
        )
        areas: dict[str, list[InventoryRow]] = {area: [] for area in AREAS}
        for area, label, text in stated:
            if text:
                areas[area].append(InventoryRow(label.text(self.language), [text]))
        for area, row in self._rows(unit.description, set()):
            areas[area].append(row)
        for above in reversed(self.aid.context):
            areas["access"] += self._inherited_rows(above)
        return {area: _merged(rows) for area, rows in areas.items() if rows}

    def _inherited_rows(self, above: Description) -> Iterator[InventoryRow]:
        """Yield the conditions that a unit above the top lays on it, each with that unit's name."""
        name = source_name(above, wording.UNTITLED.text(self.language))
        source = f"{wording.APPLIES_TO.text(self.language)}{COLON.text(self.language)}{name}"
        rows = [row for _, row in self._rows(above.with_fields(condition_fields(above)), set())]
        if restriction := "; ".join(self._restrictions(above)):
            rows.insert(0, InventoryRow(wording.RESTRICTION.text(self.language), [restriction]))
        for row in rows:
            row.paragraphs.append(source)
            yield row

    def _title(self, description: Description, with_author: bool) -> str:
        author = author_line(description, with_years=False) if with_author else ""
        parts = author, wording.title_of(description, self.language)
        return COLON.text(self.language).join(filter(None, parts))

    def _dates(self, description: Description, explained: bool = False) -> str:
        if below := self.aid.derived_dates(description):
            years = f"[{readable_date(below.text, self.language)}]"
            return f"{years} {wording.FROM_BELOW.text(self.language)}" if explained else years
        return "; ".join(
            worded or readable_date(sort_form, self.language)
            for worded, sort_form, _ in unit_dates(description)
        )

    def _extent(self, description: Description, wanted: str = "3abcef") -> Iterator[str]:
        for field in description.all("300"):
            yield prose.read(field, wanted, None, self.language)

    def _restrictions(self, description: Description) -> list[str]:
        texts = [self._term("access", mark.access) for mark in facts.shelfmarks(description)]
        for embargo in facts.embargoes(description):
            if embargo.covers == "document":
                end = readable_date(embargo.end_text, self.language)
                word = wording.UNTIL_DAY if embargo.end_text.count(".") == 2 else wording.UNTIL
                until = end and f"{word.text(self.language)} {end}"
                texts.append(f"{self._term('embargo', embargo.kind)} {until}")
        return list(dict.fromkeys(text.strip() for text in texts if text.strip()))

    def _term(self, vocabulary: str, text: str) -> str:
        return labels.term_label(text, vocabulary, self.aid.vocabularies, self.language)

    def _rows(
        self, description: Description, repeated: set[Field]
    ) -> Iterator[tuple[str, InventoryRow]]:
        """Yield area and row for what the entry's head does not show and is not `repeated`."""
        own = description.with_fields(field for field in description if field not in repeated)
        for exported in sorted(
            exported_fields(own, self.aid.staff, self.aid.hidden), key=_in_isad_order
        ):
            field, entry = exported.field, exported.entry
            area = entry.area if entry else "notes"
            wanted = exported.codes
            if exported.internal:
                text = exported.text(wanted, self.language, itemised=wanted != {"a"})
                yield area, InventoryRow(exported.label(self.aid), prose.paragraphs(text), True)
                continue
            wanted -= _TECHNICAL | _in_head(field, description.edition)
            if not wanted or field.tag in _NOT_IN_ROWS:
                continue
            translated = labels.with_term_labels(field, entry, self.aid.vocabularies, self.language)
            exported = exported._replace(field=translated)
            area = "context" if CREATOR[0].holds(exported.whole) else area
            if field.tag == "852" and field.ind1 in "AE":
                text = exported.text(wanted, self.language)
                yield area, InventoryRow(exported.label(self.aid), [text])
            elif field.tag == "852" and (noted := _noted_shelfmark(description, field)):
                label = wording.SHELFMARK_KINDS[noted.kind].text(self.language)
                yield area, InventoryRow(label, [noted.text])
            elif exported.key in _SEPARATE:
                area = "content" if field.tag == "351" else area
                for label, text in labels.labelled_subfields(
                    translated, wanted, entry, self.language
                ):
                    yield area, InventoryRow(label, prose.paragraphs(text))
            else:
                yield area, self._row(exported, wanted)

    def _row(self, exported: ExportedField, wanted: set[str]) -> InventoryRow:
        field = exported.field
        label = exported.label(self.aid)
        link = web_address(field.get("u"))
        text = exported.text(wanted - {"u"}, self.language)
        lines = [*prose.paragraphs(text), *field.all("u")]
        if exported.entry and exported.entry.area == "headings":
            lines = [" ".join(lines)]
        return InventoryRow(label, lines, link=link)


def _noted_shelfmark(description: Description, field: Field) -> facts.Shelfmark | None:
    """Return the former or alternative shelfmark in an 852 of MARC 21, which only $z marks."""
    others = (each for each in facts.shelfmarks(description) if each.kind != "active")
    return next((each for each in others if each.field == field), None)


def _in_isad_order(exported: ExportedField) -> tuple[int, str]:
    entry = exported.entry
    if entry is None:
        return len(AREAS), ""
    # The rest of the title leads, and then author, addressee and all others who had a part.
    if entry.tag == "245":
        return -2, ""
    if labels.is_contributor(entry):
        return -1, ""
    area = "content" if entry.tag == "351" else entry.area
    return list(AREAS).index(area), _ISAD.get(entry.key, entry.isad or "4")


def _in_head(field: Field, edition: Edition) -> set[str]:
    """Return the codes of the subfields that the head of an entry shows."""
    if field.tag == "852":
        every = conventions(edition).shelfmark_codes
        return set(every.country + every.access if field.ind1 in "AE" else every)
    if field.tag == "593":
        return {"a"} if conventions(edition).sort_date_tag == field.tag else set()
    if field.tag == "355":
        return {"a", "h"}
    return set(
        {"245": "anp", "260": "c", "264": "c", "300": "3abcef", "351": "c", "773": "t"}.get(
            field.tag, ""
        )
    )


def _merged(rows: list[InventoryRow]) -> list[InventoryRow]:
    """Merge neighbouring rows with one label, unless that would blur where one of them ends."""
    merged: list[InventoryRow] = []
    single = False
    for row in rows:
        last = merged[-1] if merged else None
        if (
            last
            and (last.label, last.internal) == (row.label, row.internal)
            and not (last.link or row.link)
            and len(row.paragraphs) == 1
            and single
        ):
            last.paragraphs += row.paragraphs
        else:
            merged.append(row)
            single = len(row.paragraphs) == 1
    return merged
