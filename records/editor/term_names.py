"""Terms as the form shows them: `Pièce` in French, where the record has `Dokument=Item=Pièce`."""

from records.format.definition import FieldDefinition
from records.format.description import Edition, Field
from records.format.editions import definition
from records.format.vocabulary import Vocabularies, Vocabulary, term_key

# Lists of codes, whose labels explain a term and do not name it.
_CODE_LISTS = ("local-code", "old-type", "repertory", "repository-country", "subject-source")


def names_in(vocabulary: Vocabulary, language: str) -> dict[str, str]:
    """Return each term's name by its stored value. A name that would fit two terms is not used."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for term in (*vocabulary.offered, *vocabulary.terms):
        name = term.label.text(language)
        is_free = term_key(name) not in taken and vocabulary.find(name) in (None, term)
        if is_free and vocabulary.key not in _CODE_LISTS:
            names.setdefault(term.value, name)
            taken.add(term_key(name))
    return names


class TermNames:
    """Translates between the text of a subfield and the text in its box, in both directions."""

    def __init__(self, edition: Edition, vocabularies: Vocabularies, language: str) -> None:
        self._definition, self._vocabularies = definition(edition), vocabularies
        self._language = language
        self._names: dict[str, dict[str, str]] = {}

    def shown(self, field: Field, code: str, text: str) -> str:
        vocabulary = self._vocabulary(self._definition.of(field), code)
        term = vocabulary.find(text) if vocabulary and text else None
        return self._names_in(vocabulary).get(term.value, text) if vocabulary and term else text

    def stored(self, field: Field, code: str, typed: str) -> str:
        vocabulary = self._vocabulary(self._definition.of(field), code)
        names = self._names_in(vocabulary) if vocabulary and typed else {}
        named = (value for value, name in names.items() if term_key(name) == term_key(typed))
        return next(named, typed)

    def _vocabulary(self, entry: FieldDefinition | None, code: str) -> Vocabulary | None:
        subfield = entry.subfields.get(code) if entry else None
        return self._vocabularies.get(subfield.vocabulary) if subfield else None

    def _names_in(self, vocabulary: Vocabulary) -> dict[str, str]:
        if vocabulary.key not in self._names:
            self._names[vocabulary.key] = names_in(vocabulary, self._language)
        return self._names[vocabulary.key]


# For a form that shows every text as it is stored.
AS_STORED = TermNames("2012", {}, "en")
