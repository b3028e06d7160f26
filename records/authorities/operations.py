"""Operations on the authority file: naming, finding by identifier, adding variants, merging.

None of them changes a record. `heading_updates` does that afterwards.
"""

from collections.abc import Collection, Iterable
from typing import TypeVar

from django.db.models import QuerySet

from records.authorities.models import Authority, AuthorityLink, FormerIdentifier, Named, Variant
from records.authorities.names import Name, name_text
from records.search.words import heading_key

N = TypeVar("N", bound=Named)


def set_name(row: N, kind: str, name: Name) -> N:
    """Set the name of an authority or a variant, with its text and key. Returns it unsaved."""
    row.subfields = [list(subfield) for subfield in name]
    row.text = name_text(kind, name)
    row.key = heading_key(row.text)
    return row


def with_identifiers(identifiers: Collection[str]) -> QuerySet[Authority]:
    """Return the authorities that have one of these identifiers, or once had it."""
    present = Authority.objects.filter(identifier__in=identifiers).values_list("pk", flat=True)
    former = FormerIdentifier.objects.filter(identifier__in=identifiers)
    return Authority.objects.filter(pk__in=[*present, *former.values_list("authority", flat=True)])


def links_to(authority: Authority) -> QuerySet[AuthorityLink]:
    """Return the links from records to the authority, by its present or a former identifier."""
    return AuthorityLink.objects.filter(identifier__in=authority.known_identifiers()).order_by()


def add_variants(authority: Authority, names: Iterable[Name]) -> int:
    """Add the variant names that the authority lacks, and return how many those were."""
    held = {authority.name, *(variant.name for variant in authority.variants.all())}
    new = [name for name in dict.fromkeys(names) if name and name not in held]
    rows = [set_name(Variant(authority=authority), authority.kind, name) for name in new]
    return len(Variant.objects.bulk_create(rows))


def add_former_identifiers(authority: Authority, identifiers: Iterable[str]) -> int:
    """Add the former identifiers that the authority lacks, and return how many.

    No other authority may have them.
    """
    authority.former_identifiers.filter(identifier=authority.identifier).delete()
    new = set(identifiers).difference(authority.known_identifiers())
    rows = [FormerIdentifier(authority=authority, identifier=each) for each in sorted(new)]
    return len(FormerIdentifier.objects.bulk_create(rows))


def merge(kept: Authority, others: Iterable[Authority], keep_names: bool = True) -> None:
    """Merge `others` into `kept`, and delete them.

    `kept` takes over their identifiers, variants and notes, and a GND number if it has none. With
    `keep_names`, their names become its variants.
    """
    for other in others:
        identifiers = [kept.identifier, *other.known_identifiers()]
        names = [variant.name for variant in other.variants.all()]
        if other.gnd and not kept.gnd:
            kept.identifier = other.identifier
        kept.note = "\n".join(filter(None, dict.fromkeys([kept.note, other.note])))
        other.delete()
        kept.save()
        add_former_identifiers(kept, identifiers)
        add_variants(kept, [other.name, *names] if keep_names else names)
