"""Suggested corrections for validation findings, like the quick fixes of a code editor.

`mends` returns corrected copies of a record, and none is applied unless a user asks for it.
`_MENDS_BY_RULE`, at the end, says which function answers which rule.
"""

import difflib
from collections.abc import Callable, Iterator
from typing import NamedTuple

from records.format import date_mends, facts
from records.format.conventions import conventions
from records.format.date_mends import Offer
from records.format.description import Description, Field
from records.format.editions import definition
from records.format.excerpts import excerpt
from records.format.findings import Finding
from records.format.fixed import format_of_leader
from records.format.repertories import uncited_repertories
from records.format.rules import access, coded, dating, nonbook, notes, physical, table
from records.format.sort_dates import coded_date
from records.format.validation import validate
from records.format.vocabulary import Vocabularies, Vocabulary, VocabularyTerm, term_key
from records.format.worded_dates import read_dates, read_last_day
from records.format.wording import Message
from records.format.wording import gettext_noop as _


class Mend(NamedTuple):
    """One suggested correction: a message that offers it, and the record as it would become.

    `rule`, `position` and `subposition` are those of the finding that it answers. `rule` is empty
    for a suggestion that answers no finding, such as the years for an undated 008.
    """

    rule: str
    message: Message
    description: Description
    position: int | None = None
    subposition: int | None = None


class _MendContext(NamedTuple):
    """A finding in its record, with access to the field and subfield that it names."""

    description: Description
    vocabularies: Vocabularies
    finding: Finding

    @property
    def position(self) -> int:
        assert self.finding.position is not None
        return self.finding.position

    @property
    def subposition(self) -> int:
        assert self.finding.subposition is not None
        return self.finding.subposition

    @property
    def field(self) -> Field:
        return self.description.fields[self.position]

    @property
    def text(self) -> str:
        return self.field.subfields[self.subposition][1]

    def with_field(self, field: Field) -> Description:
        return _replaced(self.description, self.position, field)

    def with_subfields(self, *subfields: tuple[str, str]) -> Description:
        """Return the record with these subfields, or none, in the place of the faulty one."""
        at, old = self.subposition, self.field.subfields
        if new := (*old[:at], *subfields, *old[at + 1 :]):
            return self.with_field(self.field.with_subfields(new))
        return _replaced(self.description, self.position)

    def rewritten(self, text: str) -> Offer:
        """Offer to give the faulty subfield this text."""
        values = {"tag": self.finding.tag, "code": self.finding.subfield, "text": text}
        message = Message(_("Change %(tag)s $%(code)s to “%(text)s”"), values)
        return message, self.with_subfields((self.finding.subfield, text))


def mends(
    description: Description, vocabularies: Vocabularies, findings: list[Finding] | None = None
) -> list[Mend]:
    """Return the suggested corrections. Each is an alternative that starts from `description`.

    Pass the record's `findings` if they are at hand, to save validating it again.
    """
    if findings is None:
        findings = validate(description, vocabularies)
    found = [
        Mend(finding.rule, message, mended, finding.position, finding.subposition)
        for finding in findings
        if finding.rule in _MENDS_BY_RULE
        for message, mended in _MENDS_BY_RULE[finding.rule](
            _MendContext(description, vocabularies, finding)
        )
    ]
    found += _years_for_008(description, findings)
    offered = {mend.description for mend in found}
    notices = _notice_for_embargo(description, vocabularies)
    return found + [mend for mend in notices if mend.description not in offered]


def _replaced(description: Description, position: int, *fields: Field) -> Description:
    old = description.fields
    return description.with_fields((*old[:position], *fields, *old[position + 1 :]))


def _with_entry(description: Description, tag: str, code: str, text: str) -> Description:
    """Add a value: in a new field if the tag repeats, else merged into the existing field."""
    entry = definition(description.edition).fields[tag]
    old = description.first(tag)
    if any(text in field.all(code) for field in description.all(tag)):
        return description
    if old is None or entry.repeatable:
        return description.with_added(Field(tag, "  ", ((code, text),)))
    if old.get(code):
        new = old.with_subfield(code, f"{old.get(code)}, {text}")
    else:
        new = _with_ordered(description, old, code, text)
    return _replaced(description, description.fields.index(old), new)


def _with_ordered(description: Description, field: Field, code: str, text: str) -> Field:
    """Set a subfield, placing a new one before those that the definition lists after it."""
    entry = definition(description.edition).of(field)
    order = list(entry.subfields) if entry else []
    if field.all(code) or code not in order:
        return field.with_subfield(code, text)
    later = order[order.index(code) + 1 :]
    at = len(field.subfields)
    while at and field.subfields[at - 1][0] in later:
        at -= 1
    return field.with_subfields((*field.subfields[:at], (code, text), *field.subfields[at:]))


def _add(tag: str, code: str, text: str) -> Message:
    return Message(_("Add %(tag)s $%(code)s “%(text)s”"), {"tag": tag, "code": code, "text": text})


def _sort_date_from_wording(context: _MendContext) -> Iterator[Offer]:
    return date_mends.sort_dates_from_wording(context.description)


def _either_date(context: _MendContext) -> Iterator[Offer]:
    yield from date_mends.sort_dates_from_wording(context.description)
    yield context.rewritten("; ".join(facts.sort_dates(context.description)))


def _wording_resolved(context: _MendContext) -> Iterator[Offer]:
    """Offer to confirm the sort date in brackets after the wording, as the format does."""
    yield context.rewritten(f"{context.text} [{'; '.join(facts.sort_dates(context.description))}]")
    yield date_mends.without_sort_dates(context.description)


def _sort_date_rewritten(context: _MendContext) -> Iterator[Offer]:
    dates = read_dates(context.text).dates
    if not dates or dates[0].text == context.text:
        return
    date, tag, text = dates[0], context.field.tag, "; ".join(each.text for each in dates)
    message, mended = context.rewritten(date.text)
    if tag == "046" and (date.span.end or dates[1:]):
        if context.field.all("e"):
            return
        mended = context.with_subfields(*coded_date(date)[1:])
    if dates[1:] or (tag == "046" and date.span.end):
        message = Message(_("Enter %(text)s in %(tag)s"), {"tag": tag, "text": text})
    for each in dates[1:]:
        subfields = coded_date(each) if tag == "046" else (("a", each.text),)
        mended = mended.with_added(Field(tag, "  ", subfields))
    # Words such as "um" or "[Poststempel]" belong in 260 $c, and must not be lost.
    worded = context.field.tag == "593" and any(map(str.isalpha, context.text.replace("u", "")))
    if worded and not facts.date_wording(mended):
        template = _("Change 593 $a to “%(text)s”, and keep the wording in 260 $c")
        message = Message(template, {"text": text})
        mended = _with_entry(mended, "260", "c", context.text)
    yield message, mended


_YEAR_RULES = {
    rule.name
    for rule in (
        coded.START_YEAR, coded.SINGLE_YEAR, coded.END_YEAR, coded.YEARS_REVERSED,
        coded.UNKNOWN_YEARS,
    )
}  # fmt: skip


def _years_for_008(description: Description, findings: list[Finding]) -> Iterator[Mend]:
    if conventions(description.edition).is_han and (fixed := description.first("008")):
        rule = next((finding.rule for finding in findings if finding.rule in _YEAR_RULES), "")
        for message, mended in date_mends.years_for_008(description, is_faulty=bool(rule)):
            yield Mend(rule, message, mended, description.fields.index(fixed))


def _embargo_end(context: _MendContext) -> Iterator[Offer]:
    if end := read_last_day(context.text):
        yield context.rewritten(end)


def _access_notice(context: _MendContext) -> Iterator[Offer]:
    return _with_access_notice(context.description, context.vocabularies)


def _notice_for_embargo(description: Description, vocabularies: Vocabularies) -> Iterator[Mend]:
    """Offer the access notice in 852 for an embargo on the document.

    The format pairs the two but does not demand the notice, so there is no finding to answer.
    """
    if not conventions(description.edition).is_han:
        return
    for embargo in facts.embargoes(description):
        if embargo.covers == "document" and embargo.end_text:
            for message, mended in _with_access_notice(description, vocabularies):
                yield Mend("", message, mended, description.fields.index(embargo.field))
            return


def _with_access_notice(description: Description, vocabularies: Vocabularies) -> Iterator[Offer]:
    shelfmark = facts.active_shelfmark(description)
    terms = vocabularies["access"].offered if "access" in vocabularies else []
    if shelfmark and not shelfmark.access and terms:
        code, text = conventions(description.edition).shelfmark_codes.access, terms[0].value
        field = _with_ordered(description, shelfmark.field, code, text)
        position = description.fields.index(shelfmark.field)
        yield _add("852", code, text), _replaced(description, position, field)


def _repertory_entry(context: _MendContext) -> Iterator[Offer]:
    for at, citation in uncited_repertories(
        context.description, context.field, context.vocabularies
    ):
        if at == context.finding.subposition and citation.heading:
            field = Field("690", "A4", (("a", citation.heading),))
            yield _add("690 A4", "a", citation.heading), context.description.with_added(field)


def _format_from_leader(context: _MendContext) -> Iterator[Offer]:
    fmt = format_of_leader(context.description.control("LDR"))
    if context.finding.tag == "FMT" and fmt:
        field = Field.control("FMT", fmt)
        missing = context.finding.position is None
        mended = context.description.with_added(field) if missing else context.with_field(field)
        yield Message(_("Set FMT to %(text)s"), {"text": fmt}), mended


def _hiding_code(context: _MendContext) -> Iterator[Offer]:
    message = Message(_("Hide this record and everything below it from the public"))
    yield message, context.description.with_added(facts.HIDING_FIELD)


def _nearest_term(context: _MendContext) -> Iterator[Offer]:
    entry = definition(context.description.edition).of(context.field)
    if entry:
        vocabulary = context.vocabularies[entry.subfields[context.finding.subfield].vocabulary]
        for term in _near_misses(vocabulary, context.text):
            yield context.rewritten(term.value)


def _near_misses(vocabulary: Vocabulary, text: str) -> list[VocabularyTerm]:
    """Return the terms of which the text is one half, a translation or a misspelling."""
    named: dict[str, list[VocabularyTerm]] = {}
    for term in vocabulary.offered:
        label = term.label
        names = (term.value, *term.value.split("="), label.de, label.fr, label.it, label.en)
        for name in dict.fromkeys(map(term_key, names)):
            named.setdefault(name, []).append(term)
    close = difflib.get_close_matches(term_key(excerpt(text)), named, n=1, cutoff=0.8)
    return named[close[0]][:2] if close else []


def _moved(context: _MendContext, tag: str, code: str, text: str) -> Offer:
    template = _("Replace it with %(tag)s $%(code)s “%(text)s”")
    message = Message(template, {"tag": tag, "code": code, "text": text})
    return message, _with_entry(context.with_subfields(), tag, code, text)


def _secondary_aspect(context: _MendContext) -> Iterator[Offer]:
    yield _moved(context, "907", context.finding.subfield, context.text)


def _physical_form(context: _MendContext) -> Iterator[Offer]:
    if "300" in context.description.by_tag:
        yield _moved(context, "300", "b", context.text)


# Where the abolished codes of 909 go. The others have no certain successor.
_SUCCESSORS = {
    ("a", "b"): [("906", "a", "Briefe = Correspondance")],
    ("a", "c"): [("250", "a", "Konzept")],
    ("a", "i"): [("245", "h", "Druckschrift")],
    ("a", "p"): [("906", "i", "VM Foto = Photo")],
    ("a", "r"): [("655", "a", "Rede/Vortrag"), ("655", "a", "Predigt")],
    ("a", "t"): [("655", "a", "Selbstzeugnis")],
    ("a", "v"): [("655", "a", "Vorlesung")],
    ("b", "abschrift"): [("250", "a", "Abschrift")],
    ("b", "durchschlag/kopie"): [("300", "b", "Durchschlag- oder Durchschrift-Kopie")],
    ("b", "autograph"): [("655", "a", "Autograph")],
    ("b", "druck"): [("245", "h", "Druckschrift")],
    ("b", "reproduziertes dokument"): [("300", "b", "reproduziertes Dokument")],
    ("b", "typoskript"): [("300", "b", "Typoskript")],
}


def _successor(context: _MendContext) -> Iterator[Offer]:
    description = context.description
    for tag, code, text in _SUCCESSORS.get((context.finding.subfield, term_key(context.text)), ()):
        if tag == "245" and description.get(tag, code):
            continue
        fits = nonbook.FORMAT_OF_SUBFIELD.get(code) == description.control("FMT")
        taken = description.first("906") and description.get("906", code) != text
        yield _moved(context, "907" if tag == "906" and (taken or not fits) else tag, code, text)


def _renumbered(context: _MendContext) -> Iterator[Offer]:
    """Offer 596 for the former 595, and 711 $e for the former 711 $b."""
    field = context.field
    if field.tag == "595":
        message = Message(_("Change the tag to %(tag)s"), {"tag": "596"})
        yield message, context.with_field(Field("596", field.indicators, field.subfields))
    elif (field.tag, context.finding.subfield) == ("711", "b"):
        message = Message(_("Change the subfield to $%(code)s"), {"code": "e"})
        yield message, context.with_subfields(("e", context.text))


_MENDS_BY_RULE: dict[str, Callable[[_MendContext], Iterator[Offer]]] = {
    dating.NO_SORT_DATE.name: _sort_date_from_wording,
    dating.CONTRADICTION.name: _either_date,
    dating.UNREADABLE.name: _wording_resolved,
    dating.SORT_DATE.name: _sort_date_rewritten,
    access.EMBARGO_DATE.name: _embargo_end,
    access.RESTRICTION.name: _access_notice,
    access.CONDITIONS.name: _access_notice,
    access.NOT_HIDDEN.name: _hiding_code,
    notes.REPERTORY.name: _repertory_entry,
    coded.FMT_UNKNOWN.name: _format_from_leader,
    coded.FMT_LEADER.name: _format_from_leader,
    table.FIELD_MISSING.name: _format_from_leader,
    table.TERM_UNKNOWN.name: _nearest_term,
    table.FIELD_UNKNOWN.name: _renumbered,
    table.SUBFIELD_UNKNOWN.name: _renumbered,
    physical.STAGE_IS_FORM.name: _physical_form,
    nonbook.AGAINST_FMT.name: _secondary_aspect,
    nonbook.ONE_SUBFIELD.name: _secondary_aspect,
    nonbook.ABOLISHED.name: _successor,
}
