"""One manuscript with its parts, as an `msDesc`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import pycountry
from lxml import etree

from archival.findingaids import standards
from archival.findingaids.aid import FindingAid, Unit
from archival.findingaids.dating import datings, iso_bounds
from archival.findingaids.mapping import Rule, by_key
from archival.findingaids.statements import Statement, statements
from archival.findingaids.tei.rules import ITEM, ORDER, REST, RULES
from records.files.markup import replace_forbidden
from records.format import codes, facts, prose
from records.format.addresses import gnd_address, web_address
from records.format.description import Description, Edition, format_number
from records.format.public import public_view
from records.format.sorting import without_marks

Element = etree._Element

INTERNAL = "internal"
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_NAMES = frozenset({"persName", "orgName", "placeName"})


@dataclass
class Manuscript:
    unit: Unit
    parts: list["Manuscript"] = field(default_factory=list)


def describe(manuscript: Manuscript, aid: FindingAid, name: str = "msDesc") -> Element:
    """A part is an item of the contents, and its own description is an `msPart`."""
    description = manuscript.unit.description
    root = etree.Element(name)
    if description.number is not None:
        root.set(_XML_ID, _id(description.number))
    if manuscript.unit.hidden:
        root.set("ana", f"#{INTERNAL}")
    public = public_view(description)
    _identify(root, public, aid)
    _date(root, public, aid)
    _languages(root, public, aid)
    items = []
    for statement in statements(description, aid.staff, aid.hidden):
        if statement.key == "505" and not statement.internal:
            items.append(_item(statement))
        _place(root, statement, description.edition, aid)
    items += [_part_item(part.unit) for part in manuscript.parts]
    if items:
        _reach(root, ["msContents"]).extend(items)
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


def _reach(root: Element, steps: Sequence[str]) -> Element:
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


def _identify(root: Element, description: Description, aid: FindingAid) -> None:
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


def _date(root: Element, description: Description, aid: FindingAid) -> None:
    for worded, sort_form, span in datings(description):
        first, last = map(_schema_date, iso_bounds(span, aid.made.year))
        when = {"when": first} if first == last else {"notBefore": first, "notAfter": last}
        text = worded if worded and first and last else "; ".join(filter(None, (worded, sort_form)))
        _add(_reach(root, ["history", "origin", "+p"]), "origDate", text, **when)


def _schema_date(iso: str) -> str:
    """XML Schema has no year 0, so its years before Christ are one off those of ISO 8601."""
    if iso.startswith("-"):
        return f"-{1 - int(iso):04}"
    return "" if iso.startswith("0000") else iso


@cache
def _language_tag(code: str) -> str:
    """BCP 47 takes the two-letter code where there is one."""
    language = pycountry.languages.get(bibliographic=code) or pycountry.languages.get(alpha_3=code)
    return str(getattr(language, "alpha_2", code))


def _languages(root: Element, description: Description, aid: FindingAid) -> None:
    given = [code for each in description.all("041") for code in each.all("a")]
    coded = list(dict.fromkeys([*facts.languages(description), *given]))
    worded = [text for each in description.all("546") for text in each.all("a")]
    tags = [_language_tag(code) for code in coded if code in codes.LANGUAGES]
    named = [code for code in coded if code not in codes.LANGUAGES] if worded else coded
    if text := ", ".join([*worded, *(codes.language_name(code, aid.language) for code in named)]):
        main, others = "".join(tags[:1]), " ".join(tags[1:])
        _add(_reach(root, ["msContents"]), "textLang", text, mainLang=main, otherLangs=others)


def _item(statement: Statement) -> Element:
    item = etree.Element("msItem")
    if numbers := statement.field.all("n"):
        item.set("n", replace_forbidden(", ".join(numbers)))
    for code, name in ITEM.items():
        subfield = statement.entry.subfields.get(code) if statement.entry else None
        for text in statement.field.all(code):
            _add(item, name, without_marks(text) if subfield and subfield.nonfiling else text)
    if all(child.tag == "locus" for child in item):
        _add(item, "title")
    return item


def _part_item(unit: Unit) -> Element:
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
def _rules(edition: Edition) -> dict[str, list[Rule]]:
    return by_key(RULES, edition)


def _place(root: Element, statement: Statement, edition: Edition, aid: FindingAid) -> None:
    left = statement.codes
    part = left & {prose.PART}
    subject = ""
    for rule in () if statement.internal else _rules(edition).get(statement.key, ()):
        taken = (left - part) & set(rule.codes)
        if not taken or not rule.fits(statement.field):
            continue
        taken |= part & set(rule.codes)
        left -= taken
        if not rule.joint:
            text = statement.text(taken, aid.language)
            if _write(root, rule, statement, text, aid):
                subject = text
                left -= set("0124")
    if left:
        itemised = statement.codes != {"a"}
        lines = [subject, *prose.paragraphs(statement.text(left, aid.language, itemised))]
        *steps, name = REST.split("/")
        paragraph = _add(_reach(root, steps), name, ana=f"#{INTERNAL}" * statement.internal)
        label = _add(paragraph, "label", statement.label(aid))
        label.tail = replace_forbidden(" " + "; ".join(filter(None, lines)))


def _write(root: Element, rule: Rule, statement: Statement, text: str, aid: FindingAid) -> bool:
    """Whether the element stands for a name or a term, whose number and role it carries."""
    *steps, name = rule.path.split("/")
    parent = _reach(root, steps)
    entered = statement.field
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
        _add(parent, "resp", statement.label(aid))
    gnd = facts.gnd_number(entered)
    attributes = {"type": rule.type}
    if name in _NAMES:
        roles = [
            standards.token(role) for role in entered.all("4") or facts.relators(statement.whole)
        ]
        attributes["role"] = " ".join(filter(None, roles)) or rule.role
    heading = name in _NAMES or (name in ("term", "origPlace", "title") and entered.tag != "245")
    if heading:
        attributes["ref"] = gnd and gnd_address(gnd)
        attributes["key"] = "" if gnd else entered.get("0") or entered.get("1")
    _add(parent, name, text, **attributes)
    return heading
