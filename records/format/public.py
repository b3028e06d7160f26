"""What the public may see of a record. Whatever the edition does not define is withheld."""

from collections.abc import Container, Iterable
from functools import cache, lru_cache

from records.format.description import Description, Edition, Field, parse_number
from records.format.editions import definition

# The fields whose $w may name another record of the catalogue.
LINKING_TAGS = frozenset({"490", "800", "810", "811", "830", *map(str, range(760, 788))})
# A field in another script, which shares the fate of the field that its $6 names.
_OTHER_SCRIPT = "880"
_MAY_LINK = LINKING_TAGS | {_OTHER_SCRIPT}


def public_view(description: Description, hidden: Container[int] = ()) -> Description:
    """Return the description without hidden text, and without links to the records in `hidden`."""
    edition = description.edition
    shown = []
    for field in description.fields:
        tag = field.tag
        if tag == _OTHER_SCRIPT:
            codes = _codes_of(edition, field)
        else:
            codes = _public_codes(edition, tag, field.indicators)
        if codes is None:
            continue
        if tag in _MAY_LINK and any(number in hidden for number in _targets(field)):
            continue
        if not codes:
            shown.append(Field.control(tag, field.value) if field.subfields else field)
            continue
        subfields = field.subfields
        for code, _ in subfields:
            if code not in codes:
                subfields = tuple([each for each in subfields if each[0] in codes])
                break
        if subfields is field.subfields and subfields and not field.value:
            shown.append(field)
        elif subfields:
            shown.append(Field(tag, field.indicators, subfields))
    return Description(shown, description.number, edition)


def without_hidden(description: Description, tags: Iterable[str]) -> Description:
    """Return the description without the hidden text of these tags. Other fields stay whole.

    This is for derived values that the public sees, and is much cheaper than `public_view`.
    """
    edition, by_tag = description.edition, description.by_tag
    hiding = [f for tag in tags for f in by_tag.get(tag, ()) if _has_hidden_text(edition, f)]
    if not hiding:
        return description
    return description.with_fields(
        shown
        for field in description
        for shown in (public_view(description.with_fields([field])) if field in hiding else [field])
    )


def _has_hidden_text(edition: Edition, field: Field) -> bool:
    codes = _codes_of(edition, field)
    return codes is None or any(code not in codes for code, _ in field.subfields)


def linked_numbers(description: Description) -> list[int]:
    """Return the records that this one names. `public_view` must be told which are hidden."""
    fields = [field for field in description.fields if field.tag in _MAY_LINK]
    return list(dict.fromkeys(number for field in fields for number in _targets(field)))


def is_hidden(edition: Edition, field: Field) -> bool:
    """Whether the public sees nothing of this field."""
    codes = _codes_of(edition, field)
    if codes is None:
        return True
    return bool(codes) and not any(code in codes for code, _ in field.subfields)


def hidden_codes(edition: Edition, field: Field) -> frozenset[str]:
    """Return the codes of this field's subfields that the public does not see."""
    return frozenset(code for code, _ in field.subfields) - (_codes_of(edition, field) or set())


def _targets(field: Field) -> list[int]:
    return [n for code, text in field.subfields if code == "w" and (n := parse_number(text))]


def _codes_of(edition: Edition, field: Field) -> frozenset[str] | None:
    codes = _public_codes(edition, field.tag, field.indicators)
    if field.tag != _OTHER_SCRIPT or codes is None:
        return codes
    original = _public_codes(edition, field.get("6")[:3], field.indicators)
    return original | {"6"} if original else None


@lru_cache(maxsize=4096)
def _public_codes(edition: Edition, tag: str, indicators: str) -> frozenset[str] | None:
    """Return the public subfield codes: None for a hidden field, and none for a control field."""
    entry = definition(edition).of(Field(tag, indicators))
    if entry is None or entry.hidden or entry.status == "not_used":
        return None
    if entry.control:
        return frozenset()
    values = entry.ind1.get(indicators[:1]), entry.ind2.get(indicators[1:])
    if any(value and value.hides for value in values):
        return None
    if None in values and tag in _decided_by_indicators(edition):
        return None
    return frozenset(code for code, each in entry.subfields.items() if not each.hidden) or None


@cache
def _decided_by_indicators(edition: Edition) -> frozenset[str]:
    """Return the tags whose unknown indicator may be a mistyped order to hide, or another field."""
    return frozenset(
        entry.tag
        for entry in definition(edition).fields.values()
        if entry.key != entry.tag
        or any(value.hides for value in (*entry.ind1.values(), *entry.ind2.values()))
    )
