"""Turns each field into statements for the record page: a label, a text and any links.

Labels and running text come from `format.labels` and `format.prose`, as those of finding aids do.
This module adds what only a web page has, and `display` arranges the result.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.utils.translation import get_language, gettext

from records.catalogue.dating import readable_date
from records.catalogue.links import heading_address
from records.format import facts, labels, prose
from records.format.addresses import gnd_address, web_address
from records.format.codes import country_name, language_name
from records.format.conventions import conventions
from records.format.definition import FieldDefinition
from records.format.description import Description, Field, parse_number
from records.format.editions import definition
from records.format.public import LINKING_TAGS, hidden_codes, is_hidden
from records.format.relators import role_term_code
from records.format.vocabulary import Vocabularies
from records.format.wording import LANGUAGES
from records.models import Record
from records.search.indexing import headings_of

# Identifiers, sort forms and the like, which only the tagged view shows.
_MACHINE_CODES = frozenset("012468")
_LINK_CODES = {"490": "iw", "773": "jqw"}
_RDA_TYPES = ("336", "337", "338")  # their $b is a code for machines
_CREATOR, _APPRAISAL, _ARRANGEMENT = "3.2.1", "3.3.2", "3.3.4"  # of ISAD(G)
_REQUIREMENTS = {"i"}  # of 340, whose other subfields describe the document itself
_ITEMISED_505_CODES = frozenset("ngtrisv")


class Hyperlink(NamedTuple):
    """A link on a page."""

    text: str
    url: str


@dataclass(frozen=True)
class DisplayStatement:
    """One labelled text on the record page. A field (`source`) may make several."""

    label: str
    area: str
    isad: str
    source: Field
    text: str = ""  # a newline separates paragraphs
    url: str = ""  # where the text leads
    anchors: list[Hyperlink] = field(default_factory=list)  # to other sites, after the text
    hidden: bool = False
    hidden_text: str = ""  # the hidden subfields of a field that is public
    inherited_from: Record | None = None  # the unit above that has the field

    @property
    def paragraphs(self) -> list[str]:
        return prose.paragraphs(self.text)


def external_url(text: str) -> str:
    """Return the address if a page may link to it, else an empty string."""
    address = web_address(text)
    return address if address.lower().startswith(("http://", "https://")) else ""


def is_itemised_contents(entered: Field) -> bool:
    """Return whether the field is a 505 with leaves, title and so on in subfields."""
    return entered.tag == "505" and any(
        code in _ITEMISED_505_CODES for code, _ in entered.subfields
    )


class FieldFormatter:
    """Makes the statements of one description, in the active language.

    It withholds nothing: hidden text that the description has is returned, and marked as hidden.
    `linked` has the records that links may lead to, by system number.
    """

    def __init__(
        self, description: Description, vocabularies: Vocabularies, linked: Mapping[int, Record]
    ) -> None:
        self._description = description
        self._edition = description.edition
        self._entries = definition(description.edition)
        self._vocabularies = vocabularies
        self._roles = labels.role_names(vocabularies)
        self._linked = linked
        self._language = get_language() or "en"
        self._agents = {agent.field: agent for agent in facts.agents(description)}

    def statements(self) -> Iterator[DisplayStatement]:
        """Yield the statements in field order, then 008's language if no field has one."""
        for entered in self._description:
            if entered.tag != "CAT" and prose.with_text(entered):
                yield from self._statements_of(entered)
        if not self._description.first("041") and not self._description.first("546"):
            codes = [code for code in facts.languages(self._description) if code != "und"]
            if codes:
                yield from self._statements_of(Field("041", "  ", (("a", codes[0]),)))

    def _statements_of(self, entered: Field) -> list[DisplayStatement]:
        entry = self._entries.of(entered)
        hidden = is_hidden(self._edition, entered)
        if entry is None:
            text = " ".join(f"${code} {text}" for code, text in entered.subfields)
            return [DisplayStatement(entered.tag, "control", "", entered, text, hidden=hidden)]
        hidden_subfields = frozenset() if hidden else hidden_codes(self._edition, entered)
        label = labels.field_label(entered, entry, self._roles, self._language)
        base = DisplayStatement(label, entry.area, entry.isad, entered, hidden=hidden)
        public_part = entered.with_subfields(
            s for s in entered.subfields if s[0] not in hidden_subfields
        )
        found = [s for s in self._worded(base, public_part, entry) if s.text.strip() or s.anchors]
        if hidden_subfields and (
            withheld := prose.read(entered, hidden_subfields, entry, self._language, itemised=True)
        ):
            found[-1:] = [replace(found[-1] if found else base, hidden_text=withheld)]
        return found

    def _worded(
        self, base: DisplayStatement, entered: Field, entry: FieldDefinition
    ) -> list[DisplayStatement]:
        """Word a field. `base` has the label and area that its statements start with."""
        codes = {code for code, _ in entered.subfields} - _MACHINE_CODES
        tag, language = entered.tag, self._language
        if tag in ("046", conventions(self._edition).sort_date_tag):
            dates = facts.sort_dates(self._description.with_fields([entered]))
            return [replace(base, text=readable_date(text)) for text in dates]
        if tag == "041":
            return self._languages(base, entered, entry)
        if tag == "546" and self._repeats_a_language(entered):
            return []
        if tag in _RDA_TYPES:
            return [replace(base, text=", ".join(entered.all("a")))]
        if tag == "044":
            return [replace(base, text=country_name(c, language)) for c in entered.all("a")]
        if tag == "340":
            physical = replace(base, area="codicology")
            needs = self._text(entered, codes, entry) if codes <= _REQUIREMENTS | {"3"} else ""
            return [
                *self._by_subfield(physical, entered, entry, codes - _REQUIREMENTS),
                replace(base, text=needs or self._text(entered, _REQUIREMENTS, entry)),
            ]
        if tag == "583" and facts.is_appraisal(entered):
            base = replace(base, isad=_APPRAISAL)
        if tag == "913" and entered.get("a") and codes > {"a"}:
            # The format gives it no public label, so the kind of event stands in that place.
            event = self._text(entered, {"a"}, entry)
            return [replace(base, label=event, text=self._text(entered, codes - {"a"}, entry))]
        if tag == "351":
            arrangement = self._text(entered, codes - {"c"}, entry)
            level = entry.subfields["c"].label.text(language)
            return [
                replace(base, area="content", isad=_ARRANGEMENT, text=arrangement),
                replace(base, label=level, text=self._text(entered, {"c"}, entry)),
            ]
        if tag == "355" and entered.get("h") and codes <= {"a", "h"}:
            values = {
                "kind": self._text(entered, {"a"}, entry) or gettext("Embargo"),
                "date": readable_date(entered.get("h")),
            }
            return [replace(base, text=gettext("%(kind)s until %(date)s") % values)]
        if tag == "852":
            return self._shelfmark(base, entered, entry, codes)
        if tag in LINKING_TAGS and "w" in codes:
            return [self._link(base, entered, entry, codes)]
        if entry.area == "codicology" and len(entry.subfields.keys() - {"3", "6", "8", "u"}) > 1:
            return self._by_subfield(base, entered, entry, codes)
        if entry.heading or entry.area == "headings" or tag == "830":
            return [self._heading(base, entered, entry, codes)]
        return [self._note(base, entered, entry, codes)]

    def _text(self, entered: Field, codes: set[str], entry: FieldDefinition) -> str:
        """Return these subfields as running text, with terms in the reader's language."""
        return prose.read(self._with_term_labels(entered, entry), codes, entry, self._language)

    def _with_term_labels(self, entered: Field, entry: FieldDefinition) -> Field:
        return labels.with_term_labels(entered, entry, self._vocabularies, self._language)

    def _languages(
        self, base: DisplayStatement, entered: Field, entry: FieldDefinition
    ) -> list[DisplayStatement]:
        def names(code: str) -> str:
            return ", ".join(language_name(text, self._language) for text in entered.all(code))

        note = self._entries.fields["546"]
        label = note.public_label.text(self._language)
        original = prose.subfield_label(entry, "h", self._language)
        return [
            replace(base, label=label, isad=note.isad, text=names("a")),
            replace(base, label=original, text=names("h")),
        ]

    def _repeats_a_language(self, note: Field) -> bool:
        """Return whether a 546 only names languages that 041 already gives."""
        codes = [code for each in self._description.all("041") for code in each.all("a")]
        names = {language_name(code, each).casefold() for code in codes for each in LANGUAGES}
        return all(text.casefold() in names for _, text in note.subfields)

    def _shelfmark(
        self, base: DisplayStatement, entered: Field, entry: FieldDefinition, codes: set[str]
    ) -> list[DisplayStatement]:
        country, *_place, access = conventions(self._edition).shelfmark_codes
        remarks = {access, "z"}
        texts = (
            self._text(entered, codes - remarks - {country}, entry),
            self._text(entered, codes & remarks, entry),
        )
        return [replace(base, text="\n".join(filter(None, texts)))]

    def _link(
        self, base: DisplayStatement, entered: Field, entry: FieldDefinition, codes: set[str]
    ) -> DisplayStatement:
        numbers = filter(None, map(parse_number, entered.all("w")))
        target = next((self._linked[n] for n in numbers if n in self._linked), None)
        codes = codes - set(_LINK_CODES.get(entered.tag, "w"))
        if entered.tag == "773":  # the volume before the leaves
            entered = entered.with_subfields(sorted(entered.subfields, key=lambda s: s[0] == "g"))
        if target is None:
            return replace(base, text=self._text(entered, codes, entry))
        if entered.tag == "490" or not self._text(entered, codes, entry):
            # 490 $a spells out the whole path, which the page shows anyway.
            text = "; ".join([target.shown_title, *entered.all("v")])
        else:
            text = self._text(entered, codes, entry)
        hidden = base.hidden or not target.is_public
        return replace(base, text=text, url=target.get_absolute_url(), hidden=hidden)

    def _by_subfield(
        self, base: DisplayStatement, entered: Field, entry: FieldDefinition, codes: set[str]
    ) -> list[DisplayStatement]:
        """Label each subfield by itself, as for quires, script and initials in one field."""
        translated = self._with_term_labels(entered, entry)
        return [
            replace(base, label=label, text=text)
            for label, text in labels.labelled_subfields(translated, codes, entry, self._language)
        ]

    def _heading(
        self, base: DisplayStatement, entered: Field, entry: FieldDefinition, codes: set[str]
    ) -> DisplayStatement:
        headings = dict(headings_of(self._edition, base.source))
        # The last index is the narrowest: topics, where the first has all subjects.
        index = "PER" if "PER" in headings else next(reversed(headings), "")
        gnd = gnd_address(number) if (number := facts.gnd_number(entered)) else ""
        agent = self._agents.get(base.source)
        if agent and agent.use != "subject":
            codes = codes - {role_term_code(entered.tag)}  # the label gives the role
            if agent.use == "main" or agent.relators in ((), ("aut",), ("rcp",), ("cre",)):
                base = replace(base, area="identity")
            # The writer of a letter did not create the fonds in which it lies.
            names_fonds = agent.use == "main" and facts.is_fonds(self._description)
            if names_fonds or "cre" in agent.relators:
                base = replace(base, isad=_CREATOR)
        elif index == "ORT":
            base = replace(base, area="identity")
        return replace(
            base,
            text=self._text(entered, codes, entry),
            url=heading_address(index, headings[index]) if index else "",
            anchors=[Hyperlink("GND", gnd)] if gnd else [],
        )

    def _note(
        self, base: DisplayStatement, entered: Field, entry: FieldDefinition, codes: set[str]
    ) -> DisplayStatement:
        given = entered.all("u") if entered.tag[0] == "5" or entered.tag == "856" else []
        if entered.tag == "024" and entered.get("2").lower() == "doi":
            address = external_url(f"https://doi.org/{entered.get('a')}")
            return replace(base, text=self._text(entered, codes, entry), url=address)
        # An address that is unsafe to follow stays in the text.
        safe = {text: address for text in given if (address := external_url(text))}
        rest = entered.with_subfields(
            (code, text) for code, text in entered.subfields if code != "u" or text not in safe
        )
        text = self._text(rest, codes, entry)
        if entered.tag == "856" and len(given) == len(safe) == 1:
            return replace(base, text=text or given[0], url=safe[given[0]])
        return replace(base, text=text, anchors=[Hyperlink(*pair) for pair in safe.items()])
