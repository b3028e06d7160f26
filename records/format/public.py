"""What the public may see of a record. Whatever the edition does not define is withheld."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from types import MappingProxyType

from records.format.description import Description, Edition, Field, parse_number
from records.format.editions import definition
from records.format.paths import PATH_TAG, LinkText, with_link_text

_SERIES_TAGS = ("800", "810", "811", "830")
# The fields whose $w may name another record of the catalogue.
LINKING_TAGS = frozenset({"490", *_SERIES_TAGS, *map(str, range(760, 788))})
# A field in another script, which shares the fate of the field that its $6 names.
_OTHER_SCRIPT = "880"
_MAY_LINK = LINKING_TAGS | {_OTHER_SCRIPT}
_NO_TEXTS: Mapping[int, LinkText] = MappingProxyType({})


def public_view(
    description: Description, hidden: Container[int] = (), texts: Mapping[int, LinkText] = _NO_TEXTS
) -> Description:
    """Return the description without hidden text, and without links to the records in `hidden`.

    A link to one of the records in `texts` gets that text in the place of the stored one.
    """
    edition = description.edition
    fields: Iterable[Field] = description.fields
    if (hidden or texts) and (changed := public_links(description, hidden, texts)):
        fields = filter(None, [changed.get(at, field) for at, field in enumerate(fields)])
    shown = []
    for field in fields:
        tag = field.tag
        if tag == _OTHER_SCRIPT:
            codes = _codes_of(edition, field)
        else:
            codes = _public_codes(edition, tag, field.indicators)
        if codes is None:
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


def public_links(
    description: Description, hidden: Container[int], texts: Mapping[int, LinkText]
) -> dict[int, Field | None]:
    """Return the links that the public does not get as stored, by position: its own form, or None.

    A field that repeats a link's text shares its fate. That is a series statement which the link
    traces, and the link in another script, for which the tree has no title.
    """
    fields = description.fields
    places = [at for at, field in enumerate(fields) if field.tag in _MAY_LINK]
    resolved: dict[int, LinkText | None] = {}
    for at in places:
        for number in _targets(fields[at]):
            if number in hidden:
                resolved[at] = None
            elif number in texts:
                resolved.setdefault(at, texts[number])
    if resolved and len(places) > len(resolved):
        for statement, entry in _traced(fields, places):
            if entry in resolved:
                text = resolved[entry]
                resolved[statement] = text and LinkText(text.title, text.title)
    changed: dict[int, Field | None] = {}
    for at, text in resolved.items():
        field = fields[at]
        if text is None or field.tag == _OTHER_SCRIPT:
            changed[at] = None
        elif (renamed := with_link_text(field, text)) is not field:
            changed[at] = renamed
    if resolved and len(places) > 1:
        for at in in_other_scripts(description, resolved):
            changed[at] = None
        for at in resolved:
            if (kept := changed.get(at, fields[at])) and kept.get("6"):
                changed[at] = kept.with_subfields(s for s in kept.subfields if s[0] != "6")
    return changed


def in_other_scripts(description: Description, positions: Container[int]) -> list[int]:
    """Return the positions of the 880s that may repeat one of the fields at these positions.

    That is any 880 for such a field's tag, unless its $6 pairs it with another field.
    """
    fields = description.fields
    scripts = [at for at, field in enumerate(fields) if field.tag == _OTHER_SCRIPT]
    if not scripts:
        return []
    tags = {field.tag for at, field in enumerate(fields) if at in positions}
    others = {
        field.tag + field.get("6")[3:6]
        for at, field in enumerate(fields)
        if at not in positions and field.get("6").startswith(_OTHER_SCRIPT)
    }
    pairs = {at: fields[at].get("6")[:6] for at in scripts}
    return [at for at, pair in pairs.items() if pair[:3] in tags and pair not in others]


def statements_of(description: Description, position: int) -> list[int]:
    """Return the positions of the 490s that the series entry at this position traces."""
    pairs = _traced(description.fields, range(len(description.fields)))
    return [statement for statement, entry in pairs if entry == position]


def _traced(fields: Sequence[Field], places: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Pair each 490 that has no link of its own with the 800 to 830 that traces it."""
    entries = [at for at in places if fields[at].tag in _SERIES_TAGS]
    statements = [at for at in places if fields[at].tag == PATH_TAG and not fields[at].get("w")]
    traced = [at for at in statements if fields[at].ind1 == "1"]
    for at in statements:
        title = fields[at].get("a").rstrip(" .;")
        same = [e for e in entries if title in (t.rstrip(" .;") for t in fields[e].all("at"))]
        if same:
            yield at, same[0]
        elif at in traced and len(traced) == len(entries):
            yield at, entries[traced.index(at)]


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
    """Return the records that this one names. `public_view` must be told about them."""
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
