"""Chooses the field to quote below a hit: the one that best tells a reader why it was found."""

from functools import cached_property
from typing import NamedTuple

from django.utils.translation import get_language

from records.cataloguing.vocabularies import load_vocabularies
from records.format import authorship, labels, prose
from records.format.definition import FieldDefinition
from records.format.description import Description, Field
from records.format.editions import definition
from records.search.highlighting import Highlighter, Marked

# These are shown beside the snippet anyway, or hold no prose.
_NEVER = frozenset({"CAT", "040", "041", "044", "046", "351", "490", "773", "856"})
_MACHINE_CODES = "01245689"
# How much a field of each area tells, where two have as many of the words.
_WORTH = {
    "content": 5, "codicology": 4, "context": 4, "notes": 4, "headings": 3, "identity": 2,
    "allied": 2,
}  # fmt: skip
# Numbers, codes and the place of custody say nothing of a unit, whatever their area.
_HOUSEKEEPING = frozenset({"593", "830", "852", "903", "906", "907", "909"})


class Snippet(NamedTuple):
    """An excerpt of one field, with the words that were sought marked."""

    label: str
    text: Marked


class SnippetChooser:
    """Chooses the snippets for the hits of one query."""

    def __init__(self, highlighter: Highlighter) -> None:
        self._highlighter, self._language = highlighter, get_language()

    def of(self, description: Description, heading: str) -> Snippet | None:
        """Return the snippet for a description that the viewer may see.

        Words that the hit's `heading` lacks count first. If no telling field has any of the
        words, it is the start of the summary.
        """
        entries, found_in = definition(description.edition), self._highlighter.found_in
        seen = found_in(heading)
        named = [agent.field for agent in authorship.authors(description)]
        best, highest = description.first("520"), (0, 0, 0)
        for field in description:
            if field.tag in _NEVER or field in named:
                continue
            codes = _codes(field)
            if words := found_in(" ".join([t for c, t in field.subfields if c in codes])):
                rank = len(words - seen), _worth(field, entries.of(field)), len(words)
                if any(rank[:2]) and rank > highest:
                    best, highest = field, rank
        if best is None:
            return None
        entry = entries.of(best)
        text = " ".join(prose.read(best, _codes(best), entry, self._language).split())
        return Snippet(self._label(best, entry), self._highlighter.excerpt(text)) if text else None

    def _label(self, field: Field, entry: FieldDefinition | None) -> str:
        if field.tag == "245":  # of which the title proper is left out
            code = next(code for code, _ in field.subfields if code in _codes(field))
            return prose.subfield_label(entry, code, self._language)
        if entry and not labels.is_contributor(entry):
            return entry.name_of(field, public=True).text(self._language)
        return labels.field_label(field, entry, self._roles, self._language)

    @cached_property
    def _roles(self) -> labels.RoleNames:
        return labels.role_names(load_vocabularies())


def _codes(field: Field) -> set[str]:
    skipped = _MACHINE_CODES + {"245": "anp", "700": "e", "710": "e"}.get(field.tag, "")
    return {code for code, _ in field.subfields if code not in skipped}


def _worth(field: Field, entry: FieldDefinition | None) -> int:
    # The rest of a title mostly repeats the author.
    if entry is None or field.tag < "100" or field.tag == "245":
        return 0
    if field.tag in _HOUSEKEEPING and entry.area != "codicology":
        return 0
    return _WORTH.get(entry.area, 0)
