"""The columns that the grid offers, derived from the format's definition."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from django.utils.translation import get_language, gettext

from records.cataloguing.linking import ANY_LINK_CODES, LINK_CODES
from records.editor.field_synonyms import FIELD_WORDS, subfield_words
from records.editor.worksheet import SYSTEM_TAGS
from records.format.conventions import conventions
from records.format.definition import FieldDefinition, IndicatorValue
from records.format.description import Edition, Field
from records.format.editions import definition
from records.format.public import hidden_codes

USUAL_KEYS = ("numbering", "title", "date", "extent", "shelfmark", "level")


class GridColumn(NamedTuple):
    """A column of the grid, which fills one subfield."""

    label: str
    tag: str
    indicators: str
    code: str
    vocabulary: str = ""
    hidden: bool = False  # from the public

    @property
    def subfield(self) -> tuple[str, str, str]:
        return self.tag, self.indicators, self.code

    def search_words(self, edition: Edition) -> dict[str, str]:
        """Return the words by which the list of columns finds this one: the field picker's."""
        entry = definition(edition).of(Field(self.tag, self.indicators))
        if entry is None or self.code not in entry.subfields:
            return {}
        further = FIELD_WORDS.get(entry.key, "")
        return {"words": subfield_words(entry, self.code), "further": further}


def columns_of(edition: Edition, link_tag: str) -> dict[str, GridColumn]:
    """Return all columns by key, the usual ones first.

    A usual column's key is a word, such as `title`. Any other has a key like `520 __ $a`.
    """
    own = conventions(edition)
    _, numbering_code, _ = ANY_LINK_CODES[link_tag]
    usual = {
        "numbering": GridColumn(gettext("Numbering"), link_tag, "  ", numbering_code),
        "title": GridColumn(gettext("Title"), "245", own.title_indicators, "a"),
        "date": GridColumn(gettext("Dates"), own.date_tag, own.date_indicators, "c"),
        "extent": GridColumn(gettext("Extent"), "300", "  ", "a"),
        "shelfmark": GridColumn(gettext("Shelfmark"), "852", "  ", own.shelfmark_codes.text),
        "level": GridColumn(gettext("Level"), "351", "  ", "c", "level"),
    }
    taken = {column.subfield for column in usual.values()}
    further = {
        f"{column.tag} {column.indicators.replace(' ', '_')} ${column.code}": column
        for entry in definition(edition).fields.values()
        if entry.status == "defined" and entry.tag not in (*LINK_CODES, *SYSTEM_TAGS)
        for column in _columns(edition, entry)
        if column.subfield not in taken
    }
    return usual | dict(sorted(further.items(), key=lambda pair: pair[1].tag))


def _columns(edition: Edition, entry: FieldDefinition) -> Iterator[GridColumn]:
    language = get_language()
    for indicators, kinds in _variants(entry):
        for code, subfield in entry.subfields.items():
            labels = [entry.label, *(kind.label for kind in kinds)]
            labels += [subfield.label] if len(entry.subfields) > 1 else []
            name = ", ".join(dict.fromkeys(label.text(language) for label in labels))
            hidden = bool(hidden_codes(edition, Field(entry.tag, indicators, ((code, "x"),))))
            yield GridColumn(name, entry.tag, indicators, code, subfield.vocabulary, hidden)


def _variants(entry: FieldDefinition) -> Iterator[tuple[str, list[IndicatorValue]]]:
    """Yield the indicator pairs to offer, each with the values whose labels tell it apart."""
    if entry.key != entry.tag:
        yield entry.key[4:].replace("_", " "), []
        return
    plain = "10" if entry.tag == "245" and "1" in entry.ind1 else "  "
    for first, one in _values(entry.ind1, plain[0]):
        for second, other in _values(entry.ind2, plain[1]):
            yield first + second, [*one, *other]


def _values(
    values: Mapping[str, IndicatorValue], plain: str
) -> list[tuple[str, list[IndicatorValue]]]:
    telling = any(value.names_field or value.hides for value in values.values())
    if not values or (plain in values and not telling):
        return [(plain, [])]
    return [(key, [] if key == " " or len(values) == 1 else [each]) for key, each in values.items()]
