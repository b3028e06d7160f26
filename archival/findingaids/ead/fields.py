"""Writes one field as EAD, by the rules in `rules.py`."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from archival.findingaids.ead.dialects import EadDialect
from archival.findingaids.ead.rules import ATTRIBUTE_CODES, RULES
from archival.findingaids.mapping import XmlRule, XmlRuleCondition, by_key
from archival.findingaids.omissions import omitted_codes, omitted_fields
from archival.findingaids.standards import token
from records.files.ead.embargoes import embargo_heading
from records.files.markup import escape_text
from records.format import facts, prose
from records.format.addresses import gnd_address, web_address
from records.format.definition import FieldDefinition
from records.format.description import Edition, Field, Subfield
from records.format.editions import definition
from records.format.labels import RoleNames, field_label
from records.format.public import hidden_codes, is_hidden
from records.format.relators import role_term_code

# Where in a component a piece of XML belongs.
DID, NOTES, HEADINGS = range(3)
PlacedXml = tuple[int, str]

_ELEMENTS_WITH_ROLE = frozenset({"persname", "famname", "corpname", "name", "geogname"})
_ROLE_CODES = frozenset("4ej")


class _Step(NamedTuple):
    """How one rule writes all fields of one shape.

    The XML is `start`, `head`, `inner_start`, the field's text, `inner_end` and `end`.
    """

    place: int
    pattern: prose.Pattern
    start: str = ""
    head: str = ""  # the escaped text of `<head>`, if the element has one
    inner_start: str = ""
    inner_end: str = ""
    end: str = ""
    in_paragraphs: bool = False
    in_physdesc: bool = False  # may share its `physdesc` with the step before it
    links: tuple[int, ...] = ()  # the positions of web addresses
    # An element whose attributes depend on the text, with those that do not.
    leaf: str = ""
    attributes: tuple[tuple[str, str], ...] = ()
    hidden_subfields: frozenset[str] = frozenset()  # subfields that must not reach these attributes


def as_paragraphs(text: str) -> str:
    if "\n" in text or "\r" in text:
        return "".join([f"<p>{escape_text(line)}</p>" for line in prose.paragraphs(text)])
    return f"<p>{escape_text(text)}</p>"


class FieldWriter:
    """Writes the fields of one edition in one dialect and language. See `field_writer`.

    `write(field)` returns pieces of XML, each with its place in the component. Fields with the same
    tag, indicators and subfield codes have one shape. For speed, the rules are matched once for
    each shape, which gives a plan: steps that only need the field's text filled in.
    """

    def __init__(
        self, dialect: EadDialect, edition: Edition, language: str, staff: bool, roles: RoleNames
    ) -> None:
        self._roles = roles
        self.dialect, self.edition, self.language, self.staff = dialect, edition, language, staff
        self.definition = definition(edition)
        self._rules = by_key(RULES, edition)
        self.skipped = omitted_fields(edition)
        self._conditions: dict[str, set[XmlRuleCondition]] = {}
        for key, rules in self._rules.items():
            for rule in rules:
                if rule.when:
                    self._conditions.setdefault(key[:3], set()).update(rule.when)
        self._plans: dict[tuple[object, ...], tuple[_Step, ...]] = {}
        # Standard phrases, languages, genres and names recur all through a catalogue.
        self.write = lru_cache(maxsize=2048)(self._write)

    def label(self, field: Field, code: str = "") -> str:
        """Return the label of a field, or of its subfield `code`."""
        entry = self.definition.of(field)
        if code:
            return prose.subfield_label(entry, code, self.language)
        return field_label(field, entry, self._roles, self.language)

    def analogue(self, field: Field, codes: str = "") -> str:
        """Return the `encodinganalog`: the field, or in apeEAD its ISAD(G) element."""
        entry = self.definition.of(field)
        if self.dialect.is_apeead:
            return entry.isad if entry else ""
        return (entry.key if entry else field.tag) + "".join(f"${code}" for code in codes)

    def _write(self, field: Field, stated_by: str = "") -> Sequence[PlacedXml]:
        """Return the field's XML. `stated_by` names a higher unit, and is added to each head."""
        is_one_end = field.tag == "355" and len(field.all("h")) == 1
        if is_one_end and (end := facts.embargo_end(field, self.edition)):
            field = field.with_subfield("h", end)
        subfields = prose.with_text(field) or ((("a", field.value),) if field.value.strip() else ())
        codes = tuple([code for code, _ in subfields])
        shape: tuple[object, ...] = (field.tag, field.indicators, codes)
        if "6" in codes:  # a field in another script is hidden with the one that $6 names
            shape += (field.get("6")[:3],)
        if field.tag[0] in "17" and not _ROLE_CODES.isdisjoint(codes):  # the role gives the label
            shape += tuple(field.all("4ej"))
        if field.tag in self._conditions:
            shape += tuple([condition.holds(field) for condition in self._conditions[field.tag]])
        steps = self._plans.get(shape)
        if steps is None:
            if len(self._plans) > 10_000:
                self._plans.clear()
            steps = self._plans[shape] = self._plan(field, codes)
        suffix = stated_by and f": {escape_text(stated_by)}"
        return [(step.place, self._apply(step, field, subfields, suffix)) for step in steps]

    def _apply(
        self, step: _Step, field: Field, subfields: Sequence[Subfield], head_suffix: str
    ) -> str:
        text = prose.fill(step.pattern, subfields)
        if step.in_paragraphs:
            content = as_paragraphs(text) if text.strip() or not step.links else ""
            for position in step.links:
                content += f"<p>{self._link(subfields[position][1])}</p>"
        elif not step.leaf:
            content = escape_text(text)
        elif step.leaf == "dao":
            link = {"xlink:href": web_address(field.get("u")), "xlink:title": text}
            content = self.dialect.element("dao", "", **dict(step.attributes), **link)
        else:
            content = self._access_point(step, field, text)
        head = step.head and f"<head>{step.head}{head_suffix}</head>"
        return f"{step.start}{head}{step.inner_start}{content}{step.inner_end}{step.end}"

    def _link(self, text: str) -> str:
        address = web_address(text)
        return self.dialect.link(address, escape_text(text)) if address else escape_text(text)

    def _access_point(self, step: _Step, field: Field, text: str) -> str:
        attributes = dict(step.attributes)
        if step.hidden_subfields:
            field = field.with_subfields(
                s for s in field.subfields if s[0] not in step.hidden_subfields
            )
        gnd = facts.gnd_number(field)
        if self.dialect.is_apeead:
            attributes["authfilenumber"] = gnd and gnd_address(gnd)
        else:
            attributes["authfilenumber"] = gnd or field.get("0") or field.get("1")
            attributes["source"] = "gnd" if gnd else token(field.get("2"))
        if step.leaf in _ELEMENTS_WITH_ROLE:
            roles = field.all("4") or facts.relators(field) or field.all(role_term_code(field.tag))
            attributes["role"] = " ".join(roles) or attributes.get("role", "")
        return self.dialect.element(step.leaf, escape_text(text), **attributes)

    def _plan(self, field: Field, codes: Sequence[str]) -> tuple[_Step, ...]:
        """Return a step for each rule that takes subfields, and one for those left over."""
        entry = self.definition.of(field)
        key = entry.key if entry else field.tag
        hidden = is_hidden(self.edition, field)
        if hidden and not self.staff:
            return ()
        left = set(codes) - omitted_codes(self.edition, key)
        hidden_subfields = set() if hidden else left & hidden_codes(self.edition, field)
        left -= hidden_subfields
        part = left & {prose.PART}
        steps: list[_Step] = []
        subject: prose.Pattern = ()
        leftover_element = "odd"
        for rule in self._rules.get(key, ()):
            taken = (left - part) & set(rule.codes)
            if not taken or not rule.fits(field):
                continue
            if rule.joint:
                # The joint elements are public, and read only what the public may see.
                left -= set() if hidden else taken
                continue
            taken |= part & set(rule.codes)
            step = self._step(rule, field, entry, codes, taken, hidden)
            if step.leaf == "dao" and codes.count("u") > 1:
                taken -= {"u"}
            left -= taken
            if step.leaf not in ("", "dao"):
                subject = subject or step.pattern
                left -= set(ATTRIBUTE_CODES + "4" * (step.leaf in _ELEMENTS_WITH_ROLE))
                step = step._replace(hidden_subfields=frozenset(hidden_subfields))
                if set(codes).isdisjoint(ATTRIBUTE_CODES + "4" + role_term_code(field.tag)):
                    step = self._with_fixed_attributes(step, field)
            if "/" not in rule.path:
                leftover_element = rule.path
            steps.append(step)
        steps = _sharing_physdesc(steps)
        if left:
            steps.append(self._leftover_step(leftover_element, field, codes, left, subject, hidden))
        if hidden_subfields and self.staff:
            steps.append(
                self._leftover_step(leftover_element, field, codes, hidden_subfields, subject, True)
            )
        return tuple(steps)

    def _step(
        self,
        rule: XmlRule,
        field: Field,
        entry: FieldDefinition | None,
        codes: Sequence[str],
        taken: set[str],
        hidden: bool,
    ) -> _Step:
        dialect = self.dialect
        first, *inner = dialect.path(rule.path).split("/")
        own = [code for code in rule.codes if code in taken and code != prose.PART]
        label = self.label(field, own[0] if rule.part else "")
        if field.tag == "355":
            label = embargo_heading(field, self.language)
        kind = rule.type or (rule.path.split("/")[2] if inner == ["physdesc"] else "")
        audience = {"audience": "internal" if hidden else ""}
        analogue = {"encodinganalog": self.analogue(field, own[0] if rule.part else "")}

        def pattern(without: str = "") -> prose.Pattern:
            return prose.pattern(field.tag, codes, taken - {without}, entry, self.language)

        if first == "controlaccess":
            attributes = {**analogue, **audience, "role": rule.role, "type": rule.type}
            step = _Step(HEADINGS, pattern(), leaf=inner[0], attributes=(*attributes.items(),))
            if dialect.is_apeead and inner[0] in _ELEMENTS_WITH_ROLE:
                # apeEAD has no `role`, so a heading of its own has to say it.
                return step._replace(
                    place=NOTES,
                    start="<controlaccess>",
                    head=escape_text(label),
                    end="</controlaccess>\n",
                )
            return step
        if first != "did":
            return _Step(
                NOTES,
                pattern("u"),
                start=dialect.start(first, {"type": kind, **analogue, **audience}),
                head=escape_text(label),
                inner_start="".join(f"<{name}>" for name in inner),
                inner_end="".join(f"</{name}>" for name in reversed(inner)),
                end=f"</{first}>\n",
                in_paragraphs=not inner,
                links=tuple(at for at, code in enumerate(codes) if code == "u" and code in taken),
            )
        outer, *leaves = inner
        attributes = {"label": label, **analogue, **audience}
        if outer == "dao":
            return _Step(DID, pattern("u"), leaf="dao", attributes=(*attributes.items(),))
        if not leaves:
            attributes = {"type": kind, **attributes}
        step = _Step(DID, pattern(), dialect.start(outer, attributes), end=dialect.end(outer))
        if not leaves:
            return step._replace(in_paragraphs=outer == "note")
        if outer == "origination":
            return step._replace(leaf=leaves[0])
        return step._replace(
            inner_start=dialect.start(leaves[0], {"type": kind}),
            inner_end=dialect.end(leaves[0]),
            in_physdesc=outer == "physdesc",
        )

    def _with_fixed_attributes(self, step: _Step, field: Field) -> _Step:
        """Write an access point's tags in advance, as no subfield gives it attributes."""
        attributes = dict(step.attributes)
        if step.leaf in _ELEMENTS_WITH_ROLE and field.tag in facts.ROLE_RELATORS:
            attributes["role"] = " ".join(facts.relators(field))
        return step._replace(
            inner_start=self.dialect.start(step.leaf, attributes),
            inner_end=self.dialect.end(step.leaf),
            leaf="",
        )

    def _leftover_step(
        self,
        element: str,
        field: Field,
        codes: Sequence[str],
        wanted: set[str],
        subject: prose.Pattern,
        hidden: bool,
    ) -> _Step:
        """Return a note with a labelled paragraph for each subfield that no rule took.

        `subject` is the pattern of the name that they are about, which comes first.
        """
        entry = self.definition.of(field)
        plain = len(codes) == 1 and entry is not None and codes[0] == "a"
        pattern = prose.pattern(field.tag, codes, wanted, entry, self.language, not plain)
        attributes = {"encodinganalog": self.analogue(field), "audience": "internal" * hidden}
        return _Step(
            NOTES,
            subject + pattern,
            start=self.dialect.start(element, attributes),
            head=escape_text(self.label(field)),
            end=f"</{element}>\n",
            in_paragraphs=True,
        )


def _sharing_physdesc(steps: list[_Step]) -> list[_Step]:
    """Let the extent, features and dimensions of one field share one `physdesc`."""
    for at in range(1, len(steps)):
        before, step = steps[at - 1], steps[at]
        if step.in_physdesc and before.in_physdesc and step.start == steps[0].start:
            steps[at - 1] = before._replace(end=" ; ")
            steps[at] = step._replace(start="")
    return steps


@lru_cache(maxsize=128)
def field_writer(
    dialect: EadDialect, edition: Edition, language: str, staff: bool, roles: RoleNames
) -> FieldWriter:
    """Return a writer that is shared between exports, so that its plans are made only once."""
    return FieldWriter(dialect, edition, language, staff, roles)
