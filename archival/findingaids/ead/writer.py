"""Streams a finding aid as EAD."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from archival.findingaids import standards, wording
from archival.findingaids.aid import (
    FindingAid,
    FindingAidUnit,
    MissingRequirements,
    public_units,
    report_replaced,
)
from archival.findingaids.ead.dialects import APE, EAD, EAD3, EadDialect
from archival.findingaids.ead.fields import NOTES, field_writer
from archival.findingaids.ead.header import country_of, header
from archival.findingaids.ead.identity import IdentityWriter
from archival.findingaids.ead.rules import NAMED_LEVELS
from records.files.ead.embargoes import HIDDEN_FROM_ABOVE
from records.files.writing import Report
from records.format import facts, levels
from records.format.conditions import condition_fields, source_name
from records.format.description import Description, format_number
from records.format.public import public_view
from records.format.wording import Message, gettext_noop

_UNITS_PER_CHUNK = 50

_NO_ISIL = gettext_noop(
    "Archives Portal Europe needs the institution’s ISIL, such as CH-000001-5. "
    "An administrator enters it under Administration, Institutions."
)
_BAD_ISIL = gettext_noop(
    "“%(isil)s” is not an ISIL, which has the form CH-000001-5. "
    "An administrator corrects it under Administration, Institutions."
)
_NO_COUNTRY = gettext_noop(
    "Archives Portal Europe needs the institution’s country code, such as CH. "
    "An administrator enters it under Administration, Institutions."
)
_NOT_PUBLIC = gettext_noop("This unit is hidden, and apeEAD carries public units only.")
_NO_FONDS = gettext_noop(
    "apeEAD needs a fonds at its top. This unit is in none, so it is declared as one."
)


def write_ead(aid: FindingAid, report: Report) -> Iterator[bytes]:
    return _document(aid, EAD, report)


def write_ead3(aid: FindingAid, report: Report) -> Iterator[bytes]:
    return _document(aid, EAD3, report)


def apeead_requirements(aid: FindingAid, top: FindingAidUnit) -> list[Message]:
    """Return a message for each thing to be entered before apeEAD can be written."""
    needs = [Message(_NOT_PUBLIC)] if top.hidden else []
    isil = aid.repository.isil.strip()
    if not standards.isil(isil):
        needs.append(Message(_BAD_ISIL, {"isil": isil}) if isil else Message(_NO_ISIL))
    if not country_of(aid, top.description):
        needs.append(Message(_NO_COUNTRY))
    return needs


def write_apeead(aid: FindingAid, report: Report) -> Iterator[bytes]:
    """Stream apeEAD. A unit within a fonds comes with the path down to it.

    `MissingRequirements` is raised by the call itself, before anything is streamed.
    """
    units = iter(aid.units)
    top = next(units)
    if needs := apeead_requirements(aid, top):
        raise MissingRequirements(needs)
    path = [*aid.context, top.description]
    ranks = [level.rank if (level := facts.level(each)) else None for each in path]
    fonds = [at for at, rank in enumerate(ranks) if rank is not None and rank <= levels.FONDS.rank]
    start = fonds[-1] if fonds else 0
    if ranks[start] != levels.FONDS.rank:
        report(path[start].number, Message(_NO_FONDS))
    above = [FindingAidUnit(depth, each) for depth, each in enumerate(aid.context[start:])]
    below = (unit._replace(depth=unit.depth + len(above)) for unit in chain([top], units))
    whole: Iterable[FindingAidUnit] = chain(above, below)
    context = aid.context[:start]
    if aid.staff:
        whole, context = (
            public_units(whole, aid.hidden),
            [public_view(each, aid.hidden) for each in context],
        )
    return _document(replace(aid, units=whole, context=context, staff=False), APE, report)


def _document(aid: FindingAid, dialect: EadDialect, report: Report) -> Iterator[bytes]:
    units = iter(aid.units)
    top = next(units)
    components = _ComponentWriter(aid, dialect, top.description, report)
    audience = ' audience="internal"' if top.hidden else ""
    pieces = [
        f'<?xml version="1.0" encoding="UTF-8"?>\n<ead {dialect.namespaces}{audience}>\n',
        header(aid, dialect, top.description, components.identity.archive),
        components.archdesc(top),
    ]
    depth = 0
    for unit in units:
        pieces.append("</c>\n" * (depth - unit.depth + 1) if depth else "<dsc>\n")
        pieces.append(components.component(unit))
        depth = unit.depth
        if len(pieces) > 2 * _UNITS_PER_CHUNK:
            yield "".join(pieces).encode()
            pieces.clear()
    pieces.append("</c>\n" * depth + "</dsc>\n" * bool(depth) + "</archdesc>\n</ead>\n")
    yield "".join(pieces).encode()


class _ComponentWriter:
    """Writes the start tag and description of each unit; `_document` closes them."""

    def __init__(
        self, aid: FindingAid, dialect: EadDialect, top: Description, report: Report
    ) -> None:
        self.aid, self.dialect, self.report = aid, dialect, report
        self.identity = IdentityWriter(aid, dialect, top)

    def archdesc(self, unit: FindingAidUnit) -> str:
        attributes = _attributes(unit)
        attributes.setdefault("level", "otherlevel")
        attributes |= {"type": "inventory", "relatedencoding": "HAN"}
        if self.dialect.is_apeead:
            if attributes["level"] in NAMED_LEVELS - {"fonds"}:
                attributes["otherlevel"] = attributes["level"]
            attributes |= {"level": "fonds", "relatedencoding": "ISAD(G)v2"}
        name = self.identity.archive or self.aid.repository.name
        content = self._content(
            unit, bool(self.aid.context), name and self.identity.repository(name)
        )
        return f"{self.dialect.start('archdesc', attributes)}\n{content}{self._context()}"

    def component(self, unit: FindingAidUnit) -> str:
        attributes = _attributes(unit)
        if unit.hidden and not facts.hides_itself(unit.description):
            attributes["altrender"] = HIDDEN_FROM_ABOVE
        return f"{self.dialect.start('c', attributes)}\n{self._content(unit, True)}"

    def _content(self, unit: FindingAidUnit, nested: bool, repository: str = "") -> str:
        aid, identity, description = self.aid, self.identity, unit.description
        fields = field_writer(self.dialect, description.edition, aid.language, aid.staff, aid.roles)
        write, skipped = fields.write, fields.skipped
        did, notes, headings = places = list[str](), list[str](), list[str]()
        for field in description.fields:
            if field.tag not in skipped:
                for place, xml in write(field):
                    places[place].append(xml)
        public = public_view(description) if aid.staff else description
        numbering, wholes = identity.links(public, nested)
        did += identity.dates(public), identity.languages(public), numbering, repository
        identification = identity.shelfmarks(public) + "".join(did) or "<unittitle/>"
        if headings:
            notes += "<controlaccess>", *headings, "</controlaccess>\n"
        xml = f"<did>{identification}</did>\n{wholes}{''.join(notes)}"
        report_replaced(xml, description, self.report)
        return xml

    def _context(self) -> str:
        """Return notes on the units above the top, and on the conditions they lay on it."""
        aid = self.aid
        if not aid.context:
            return ""
        lines, conditions = [], []
        for ancestor in aid.context:
            name = source_name(ancestor, wording.UNTITLED.text(aid.language))
            lines.append(name)
            fields = field_writer(
                self.dialect, ancestor.edition, aid.language, aid.staff, aid.roles
            )
            conditions += [
                xml
                for field in condition_fields(ancestor)
                for place, xml in fields.write(field, name)
                if place == NOTES
            ]
        label = wording.PART_OF.text(aid.language)
        return self.identity.related(label, "490", "\n".join(lines)) + "".join(conditions)


def _attributes(unit: FindingAidUnit) -> dict[str, str]:
    description = unit.description
    attributes = {}
    if description.number is not None:
        attributes["id"] = f"han-{format_number(description.number)}"
    level = facts.level(description)
    if level and level.name in NAMED_LEVELS:
        attributes["level"] = level.name
    elif name := level.name if level else standards.token(description.get("351", "c")):
        attributes |= {"level": "otherlevel", "otherlevel": name}
    if unit.hidden:
        attributes["audience"] = "internal"
    return attributes
