"""What readers see a field, a role, a level or a term called, on the site and in finding aids.

Administrators edit the names of terms, and so those of levels and roles. The vocabularies
therefore come first. The format's own name serves where they have no such term.
"""

from collections.abc import Container, Iterator
from functools import lru_cache

from records.format import facts, prose
from records.format.definition import FieldDefinition
from records.format.description import Field
from records.format.editions import definition
from records.format.levels import Level
from records.format.relators import RELATOR_TERMS, ROLE_VOCABULARIES, role_term_code
from records.format.vocabulary import Vocabularies, VocabularyTerm
from records.format.wording import Label

LEVEL_VOCABULARY = "level"
_AUTHOR = "aut"


def is_contributor(entry: FieldDefinition) -> bool:
    """Return whether the field names someone who had a part in the unit, and not its subject."""
    return entry.heading in ("person", "body", "meeting") and entry.tag[0] in "179"


class RoleNames:
    """The names of the roles of persons and bodies. Get one from `role_names`.

    A role has the same name in every edition: `901 2_` and `700 $4 scr` are both "Scribe",
    and `902 2_` and `710 $4 scr` are both "Scriptorium".
    """

    def __init__(
        self, person_terms: tuple[VocabularyTerm, ...], body_terms: tuple[VocabularyTerm, ...]
    ) -> None:
        fields = definition("2012").fields
        self._by_indicator: dict[tuple[str, str], Label] = {}
        by_tag: dict[str, dict[str, Label]] = {}
        for tag, terms in (("901", person_terms), ("902", body_terms)):
            edited = {term.value: term.label for term in terms}
            by_tag[tag] = {}
            for indicator, relator in facts.ROLE_RELATORS[tag].items():
                label = edited.get(indicator, fields[tag].ind1[indicator].label)
                self._by_indicator[tag, indicator] = by_tag[tag][relator] = label
            by_tag[tag] |= {term.relator: term.label for term in terms if term.relator}
        author = {_AUTHOR: fields["100"].public_label}
        # A role that only the other kind has, such as a body as praeses, keeps that name.
        self._of_persons = author | by_tag["902"] | by_tag["901"]
        self._of_bodies = author | by_tag["901"] | by_tag["902"]

    def named(self, relator: str, is_person: bool = True) -> Label | None:
        """Return the name of the role with this relator code, if the format or a term has one."""
        return (self._of_persons if is_person else self._of_bodies).get(relator)

    def of(self, field: Field, entry: FieldDefinition, language: str) -> str:
        """Return the roles that a name field gives, or an empty string for none or a plain author.

        If one of them has no name here, the cataloguer's words are taken, else RDA's German term.
        """
        if field.tag in facts.ROLE_RELATORS:
            label = self._by_indicator.get((field.tag, field.ind1))
            return label.text(language) if label else ""
        relators = facts.relators(field)
        if relators == (_AUTHOR,):
            return ""
        known = self._of_persons if entry.heading == "person" else self._of_bodies
        named = ", ".join(
            known[code].text(language) if code in known else RELATOR_TERMS.get(code, code)
            for code in relators
        )
        if relators and all(code in known for code in relators):
            return named
        term_code = role_term_code(field.tag)
        words = field.all(term_code) if term_code in entry.subfields else []
        return ", ".join(filter(None, (word.strip(" .,") for word in words))) or named

    def of_indicator(self, tag: str, indicator: str) -> Label | None:
        """Return the role that a first indicator of 901 or 902 stands for."""
        return self._by_indicator.get((tag, indicator))

    def name_of(self, field: Field, entry: FieldDefinition) -> Label:
        """Return a field's label for cataloguers, which in 901 and 902 is that of its role."""
        return self.of_indicator(field.tag, field.ind1) or entry.name_of(field)


_cached_role_names = lru_cache(maxsize=8)(RoleNames)


def role_names(vocabularies: Vocabularies) -> RoleNames:
    """Return the names of roles. The same terms give the same object, so it can key a cache."""
    persons, bodies = (vocabularies.get(key) for key in ROLE_VOCABULARIES.values())
    return _cached_role_names(persons.terms if persons else (), bodies.terms if bodies else ())


def field_label(
    field: Field, entry: FieldDefinition | None, roles: RoleNames, language: str
) -> str:
    """Return a field's public label: for a name its role, and for an unknown field its tag."""
    if entry is None:
        return field.tag
    role = roles.of(field, entry, language) if is_contributor(entry) else ""
    return role or entry.name_of(field, public=True).text(language)


def level_label(level: Level | None, vocabularies: Vocabularies, language: str) -> str:
    """Return the name of a level, which is that of its German term, or "" for no level."""
    if level is None:
        return ""
    vocabulary = vocabularies.get(LEVEL_VOCABULARY)
    term = vocabulary.find(level.terms[0]) if vocabulary else None
    return (term or level).label.text(language)


def term_label(text: str, key: str, vocabularies: Vocabularies, language: str) -> str:
    """Return the name of a term of the vocabulary `key`. Other text is returned as it is."""
    vocabulary = vocabularies.get(key)
    term = vocabulary.find(text) if vocabulary and text else None
    return term.label.text(language) if term else text


def with_term_labels(
    field: Field, entry: FieldDefinition | None, vocabularies: Vocabularies, language: str
) -> Field:
    """Return the field with each term of a vocabulary replaced by its name in `language`."""
    defined = entry.subfields if entry else {}
    return field.with_subfields(
        (code, term_label(text, defined[code].vocabulary, vocabularies, language))
        if code in defined
        else (code, text)
        for code, text in field.subfields
    )


def labelled_subfields(
    field: Field, wanted: Container[str], entry: FieldDefinition | None, language: str
) -> Iterator[tuple[str, str]]:
    """Yield a label and a text for each wanted code, where subfields are separate statements.

    $3 is no statement of its own. It says which part of the unit each of the others is about.
    """
    for code in dict.fromkeys(code for code, _ in field.subfields):
        if code in wanted and code != prose.PART:
            label = prose.subfield_label(entry, code, language)
            yield label, prose.read(field, {code, prose.PART}, entry, language)
