"""Look-ups in the authority file, for the editor and for the browse pages."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext

from records.access import Viewer
from records.authorities import names
from records.authorities.models import Authority, Variant
from records.authorities.operations import set_name, with_identifiers
from records.cataloguing.refusals import Forbidden, Refused
from records.cataloguing.writing import locked
from records.format.conventions import DEFAULT_EDITION, conventions
from records.format.definition import FieldDefinition
from records.format.description import EDITIONS, Edition, Field, Subfield
from records.format.editions import definition
from records.search.browsing import Suggestion, start_key
from records.search.indexing import headings_of
from records.search.variant_names import VariantName
from records.search.words import heading_key, words_of

_TAGS = {"person": "600", "body": "610", "meeting": "611", "subject": "650", "place": "651"}


class SeeReference(NamedTuple):
    """A "see" reference in a browse index, from a variant name to a heading."""

    key: str
    text: str
    target_key: str


def suggest(
    kind: str,
    text: str,
    limit: int = 20,
    field: Field | None = None,
    edition: Edition = DEFAULT_EDITION,
) -> list[Suggestion]:
    """Return the authorities with a name that starts with `text`.

    Those found by their standard name come before those found by a variant. The subfields suit
    `field`, or else the subject entry of that kind.
    """
    if kind not in _TAGS:
        return []
    stem = start_key(text)
    starts = Q(key__gte=stem, key__lt=f"{stem}\U0010ffff")
    found = list(Authority.objects.filter(starts, kind=kind)[:limit])
    # One person may have a hundred variants that start alike.
    variants = Variant.objects.filter(starts, authority__kind=kind).exclude(authority__in=found)
    others = list(dict.fromkeys(variants.values_list("authority", flat=True)[: 100 * limit]))
    others = others[: limit - len(found)]
    rows = Authority.objects.in_bulk(others)
    found += [rows[pk] for pk in others if pk in rows]
    entry = _entry(field, edition) or definition(edition).fields[_TAGS[kind]]
    return [
        Suggestion(str(each), (*names.fitted(each.name, entry), ("0", each.identifier)), 0)
        for each in found
    ]


def linked(
    field: Field, subfields: Iterable[Subfield], edition: Edition = DEFAULT_EDITION
) -> Field:
    """Return the field with the name and the identifier of a suggestion in place of its own."""
    chosen = field.with_subfields(subfields)
    entry = _entry(field, edition)
    if entry is None:
        return chosen
    renamed = names.with_name(field, entry, entry.heading, names.name_in(chosen, entry.heading))
    rest = [(code, text) for code, text in renamed.subfields if code not in ("0", "1")]
    return field.with_subfields((*rest, *(("0", text) for text in chosen.all("0")[:1])))


def create_from_field(viewer: Viewer, field: Field, edition: Edition = DEFAULT_EDITION) -> Field:
    """Add the field's name to the authority file, and return the field with its identifier."""
    if not viewer.is_staff:
        raise Forbidden(gettext("Only cataloguers can add authorities."))
    entry = _entry(field, edition)
    if entry is None:
        raise Refused(gettext("Field %(tag)s takes no authority.") % {"tag": field.tag})
    name = names.name_in(field, entry.heading)
    if not names.starts_with_a(name):
        raise Refused(gettext("Enter the name first, at the start of the field."))
    authority = set_name(Authority(kind=entry.heading), entry.heading, name)
    given = [found for each in field.subfields if (found := names.identifier_in(each))]
    with locked():
        if holder := with_identifiers(given).first():
            raise Refused(
                gettext(
                    "This field is linked to the authority “%(name)s”. Remove its identifier to"
                    " add another one."
                )
                % {"name": holder}
            )
        if given:
            authority.identifier = given[0]
        elif Authority.objects.filter(kind=authority.kind, key=authority.key).exists():
            raise Refused(
                gettext(
                    "There is an authority “%(name)s” already. Choose it from the list, or add"
                    " what tells the two apart, such as dates."
                )
                % {"name": authority}
            )
        authority.save()
    if given:
        return field
    others = [each for each in field.subfields if each != ("0", "")]
    return field.with_subfields((*others, ("0", authority.identifier)))


def see_references(
    index: str, first_key: str, last_key: str | None = None, limit: int = 200
) -> list[SeeReference]:
    """Return the variant names between two keys of a browse index, both included.

    They come in filing order. Show a reference only where the viewer sees a record under its
    target.
    """
    kinds = [kind for kind in _TAGS if index in _indexes(kind)]
    variants = Variant.objects.filter(authority__kind__in=kinds, key__gte=first_key)
    if last_key is not None:
        variants = variants.filter(key__lte=last_key)
    references = {
        (variant.key, heading_key(target)): SeeReference(
            variant.key, str(variant), heading_key(target)
        )
        for variant in variants.select_related("authority")[:limit]
        for target in _headings(variant.authority)
    }
    return [each for each in references.values() if each.key != each.target_key]


def variants_starting_with(words: Sequence[str]) -> list[VariantName]:
    """Return the variant names whose first word is one of these, for the search."""
    spellings = {text for word in words for text in (word, " ".join(words_of(word)))}
    starts = Q(pk=None)
    for key in filter(None, map(start_key, spellings)):
        starts |= Q(key__gte=key, key__lt=f"{key}!")  # only a space sorts before that
    rows = Variant.objects.filter(starts).order_by()
    former = "authority__former_identifiers__identifier"
    found = rows.values_list("text", "authority__identifier", former)
    return [VariantName(text, list(filter(None, identifiers))) for text, *identifiers in found]


def _entry(field: Field | None, edition: Edition) -> FieldDefinition | None:
    entry = definition(edition).of(field) if field else None
    return entry if entry and entry.heading in _TAGS else None


def _indexes(kind: str) -> set[str]:
    entries = (entry for entry in definition("2012").fields.values() if entry.heading == kind)
    return {rule.index for entry in entries for rule in entry.browse_indexes if rule.codes != "t"}


def _headings(authority: Authority) -> Iterator[str]:
    """Yield the authority's heading in each edition.

    The editions differ in what a heading takes in, such as a qualifier.
    """
    tag = _TAGS[authority.kind]
    for edition in (each for each in EDITIONS if conventions(each).is_han):
        subfields = names.fitted(authority.name, definition(edition).fields[tag])
        yield from (text for _, text in headings_of(edition, Field(tag, "  ", subfields))[:1])
