"""Builds the TEI `msDesc` of one manuscript with its parts, by the rules in `rules.py`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import pycountry
from lxml import etree

from archival.findingaids import standards
from archival.findingaids.aid import FindingAid, FindingAidUnit
from archival.findingaids.dating import iso_bounds, unit_dates
from archival.findingaids.exported_fields import ExportedField, exported_fields
from archival.findingaids.mapping import XmlRule, by_key
from archival.findingaids.tei.rules import ITEM, ORDER, REST, RULES
from records.files.markup import replace_forbidden
from records.format import codes, facts, prose
from records.format.addresses import gnd_address, web_address
from records.format.description import Description, Edition, format_number
from records.format.public import public_view
from records.format.readable_dates import readable_date
from records.format.sorting import without_marks

Element = etree._Element

INTERNAL = "internal"
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_NAMES = frozenset({"persName", "orgName", "placeName"})


@dataclass
class Manuscript:
    """A unit with the units below it, which TEI describes as its parts."""

    unit: FindingAidUnit
    parts: list["Manuscript"] = field(default_factory=list)


def describe(manuscript: Manuscript, aid: FindingAid, name: str = "msDesc") -> Element:
    """Return the `msDesc`. Each part is an item of its contents, and also has an `msPart`."""
    description = manuscript.unit.description
    root = etree.Element(name)
    if description.number is not None:
        root.set(_XML_ID, _id(description.number))
    if manuscript.unit.hidden:
        root.set("ana", f"#{INTERNAL}")
    public = public_view(description)
    _add_identifier(root, public, aid)
    _add_dates(root, public, aid)
    _add_languages(root, public, aid)
    items = []
    for exported in exported_fields(description, aid.staff, aid.hidden):
        if exported.key == "505" and not exported.internal:
            items.append(_item(exported))
        _add_field(root, exported, description.edition, aid)
    items += [_part_item(part.unit) for part in manuscript.parts]
    if items:
        _find_or_add(root, ["msContents"]).extend(items)
    _put_in_order(root, "")
    root.extend([describe(part, aid, "msPart") for part in manuscript.parts])
    return root


def _id(number: int) -> str:
    return f"han-{format_number(number)}"


def _add(parent: Element, name: str, text: str = "", **attributes: str) -> Element:
    given = {key: replace_forbidden(value) for key, value in attributes.items() if value}
    element = etree.SubElement(parent, name, given)
    element.text = replace_forbidden(text) or None
    return element


def _find_or_add(root: Element, steps: Sequence[str]) -> Element:
    """Return the element at this path, adding what is missing and each step marked `+`."""
    for step in steps:
        shared = None if step.startswith("+") else root.find(step)
        root = _add(root, step.lstrip("+")) if shared is None else shared
    return root


def _put_in_order(element: Element, name: str) -> None:
    if name in ORDER:
        order = ORDER[name].split()
        children = sorted(element, key=lambda child: order.index(child.tag))
        element.extend(children)
        for child in children:
            _put_in_order(child, child.tag)


def _add_identifier(root: Element, description: Description, aid: FindingAid) -> None:
    identifier = _add(root, "msIdentifier")
    active = facts.active_shelfmark(description)
    marks = [active] if active else []
    marks += [mark for mark in facts.shelfmarks(description) if mark != active]
    if active is None:
        _add(identifier, "repository", aid.repository.name)
    for mark in marks:
        holder = identifier if mark is active else _add(identifier, "altIdentifier", type=mark.kind)
        for name, text in (("country", mark.country), ("repository", mark.archive)):
            if text:
                _add(holder, name, text)
        if mark.location and mark.kind == "active":
            _add(holder, "collection", mark.location)
        _add(holder, "idno", mark.text)


def _add_dates(root: Element, description: Description, aid: FindingAid) -> None:
    for worded, sort_form, span in unit_dates(description):
        first, last = map(_schema_date, iso_bounds(span))
        when = {"when": first} if first == last else {"notBefore": first, "notAfter": last}
        shown = "" if worded and (first or last) else readable_date(sort_form, aid.language)
        text = "; ".join(filter(None, (worded, shown)))
        _add(_find_or_add(root, ["history", "origin", "+p"]), "origDate", text, **when)


def _schema_date(iso: str) -> str:
    """Return an ISO 8601 date for XML Schema, which has no year 0 and so shifts years BC."""
    if iso.startswith("-"):
        return f"-{1 - int(iso):04}"
    return "" if iso.startswith("0000") else iso


@cache
def _language_tag(code: str) -> str:
    """Return the BCP 47 tag, which is the two-letter code where there is one."""
    language = pycountry.languages.get(bibliographic=code) or pycountry.languages.get(alpha_3=code)
    return str(getattr(language, "alpha_2", code))


def _add_languages(root: Element, description: Description, aid: FindingAid) -> None:
    given = [code for each in description.all("041") for code in each.all("a")]
    coded = list(dict.fromkeys([*facts.languages(description), *given]))
    worded = [text for each in description.all("546") for text in each.all("a")]
    tags = [_language_tag(code) for code in coded if code in codes.LANGUAGES]
    named = [code for code in coded if code not in codes.LANGUAGES] if worded else coded
    if text := ", ".join([*worded, *(codes.language_name(code, aid.language) for code in named)]):
        main, others = "".join(tags[:1]), " ".join(tags[1:])
        _add(_find_or_add(root, ["msContents"]), "textLang", text, mainLang=main, otherLangs=others)


def _item(exported: ExportedField) -> Element:
    item = etree.Element("msItem")
    if numbers := exported.field.all("n"):
        item.set("n", replace_forbidden(", ".join(numbers)))
    for code, name in ITEM.items():
        subfield = exported.entry.subfields.get(code) if exported.entry else None
        for text in exported.field.all(code):
            _add(item, name, without_marks(text) if subfield and subfield.nonfiling else text)
    if all(child.tag == "locus" for child in item):
        _add(item, "title")
    return item


def _part_item(unit: FindingAidUnit) -> Element:
    description = public_view(unit.description)
    item = etree.Element("msItem")
    if description.number is not None:
        item.set("corresp", f"#{_id(description.number)}")
    if unit.hidden:
        item.set("ana", f"#{INTERNAL}")
    if leaves := description.get("773", "g"):
        _add(item, "locus", leaves)
    for agent in facts.agents(description):
        if agent.use == "main":
            _add(item, "author", without_marks(agent.name))
    _add(item, "title", without_marks(facts.title(description)))
    return item


@cache
def _rules(edition: Edition) -> dict[str, list[XmlRule]]:
    return by_key(RULES, edition)


def _add_field(root: Element, exported: ExportedField, edition: Edition, aid: FindingAid) -> None:
    """Apply the rules to a field. What they leave over becomes a labelled paragraph."""
    left = exported.codes
    part = left & {prose.PART}
    subject = ""
    for rule in () if exported.internal else _rules(edition).get(exported.key, ()):
        taken = (left - part) & set(rule.codes)
        if not taken or not rule.fits(exported.field):
            continue
        taken |= part & set(rule.codes)
        left -= taken
        if not rule.joint:
            text = exported.text(taken, aid.language)
            if _apply_rule(root, rule, exported, text, aid):
                subject = text
                left -= set("0124")
    if left:
        itemised = exported.codes != {"a"}
        lines = [subject, *prose.paragraphs(exported.text(left, aid.language, itemised))]
        *steps, name = REST.split("/")
        paragraph = _add(_find_or_add(root, steps), name, ana=f"#{INTERNAL}" * exported.internal)
        label = _add(paragraph, "label", exported.label(aid))
        label.tail = replace_forbidden(" " + "; ".join(filter(None, lines)))


def _apply_rule(
    root: Element, rule: XmlRule, exported: ExportedField, text: str, aid: FindingAid
) -> bool:
    """Add the rule's element. Return whether it is a heading, with its identifier and role."""
    *steps, name = rule.path.split("/")
    parent = _find_or_add(root, steps)
    entered = exported.field
    if name == "p":
        for line in prose.paragraphs(text):
            _add(parent, name, line)
        return False
    if len(parent):
        parent[-1].tail = " "
    if name == "ref":
        _add(parent, name, text, target=web_address(entered.get("u")))
        return False
    if parent.tag == "respStmt":
        _add(parent, "resp", exported.label(aid))
    gnd = facts.gnd_number(entered)
    attributes = {"type": rule.type}
    if name in _NAMES:
        roles = [
            standards.token(role) for role in entered.all("4") or facts.relators(exported.whole)
        ]
        attributes["role"] = " ".join(filter(None, roles)) or rule.role
    heading = name in _NAMES or (name in ("term", "origPlace", "title") and entered.tag != "245")
    if heading:
        attributes["ref"] = gnd and gnd_address(gnd)
        attributes["key"] = "" if gnd else entered.get("0") or entered.get("1")
    _add(parent, name, text, **attributes)
    return heading
