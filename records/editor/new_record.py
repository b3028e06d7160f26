"""The fields with which a new record starts: from a template, a copy, or the previous sibling."""

from collections.abc import Iterable, Iterator

from django.utils.translation import get_language

from records.access import Viewer, show
from records.cataloguing.linking import (
    ANY_LINK_CODES,
    LINK_CODES,
    counted_up,
    last_child,
    link_to,
    next_sort_form,
)
from records.editor.forms import LINK_TAGS
from records.editor.models import RecordTemplate
from records.editor.worksheet import SYSTEM_TAGS, with_blanks_of
from records.format import facts, fixed, levels
from records.format.conventions import DEFAULT_EDITION, conventions
from records.format.description import Description, Edition, Field
from records.format.editions import definition
from records.format.facts import HIDING_FIELD
from records.format.relations import check_levels
from records.models import Institution, Record

# Numbers that identify one record, and what the 906/907 routine writes anew.
OWN_TAGS = frozenset({"001", "003", "005", "006", "007", "024", "035", "090", "091", *SYSTEM_TAGS})
# Kinds of material and roles, which the next unit most likely shares.
_SHARED = {"245": "h", "351": "c", "700": "e4", "710": "e4", "906": "abcdefghij"}
# The documents' likely language, by the cataloguer's language. The shipped templates say German.
_LIKELY_LANGUAGES = {"fr": "fre", "it": "ita"}


def edition_below(parent: Record | None) -> Edition:
    """Return the edition of a new record below `parent`."""
    return conventions(parent.edition).child_edition if parent else DEFAULT_EDITION


def fits_below(template: RecordTemplate, parent: Record | None) -> bool:
    """Return whether the template's level of description may stand below `parent`."""
    own = facts.level(template.description)
    return not (own and parent and any(check_levels(own.name, parent.level, _link_tag(parent))))


def _link_tag(parent: Record) -> str:
    """Return the tag that links to `parent`: 773 for an item, whose children are bound parts."""
    return "773" if parent.level == levels.ITEM.name else "490"


def from_template(viewer: Viewer, template: RecordTemplate, parent: Record | None) -> Description:
    """Return a template's fields, with link, language and shelfmark filled in from `parent`."""
    start = template.description
    if parent is None:
        language = fixed.POSITIONS["language"]
        if template.institution_id is None and language.of(start) == "ger":
            start = language.set(start, _LIKELY_LANGUAGES.get(get_language(), "ger"))
        return _with_shelfmark(start, _default_shelfmark(viewer))
    above = show(viewer, parent)
    link = link_to(viewer, parent, _link_tag(parent))
    bound = link.tag == "773"
    blank = Field(link.tag, "  ", tuple((code, "") for code in (*LINK_CODES[link.tag], "w")))
    if bound:
        link = Field(link.tag, conventions(start.edition).host_link_indicators, link.subfields)
    # A link that the template fills in, to a collection for example, stays as a virtual one.
    virtual = [field for field in start if field.tag in LINK_TAGS and field.get("w")]
    start = start.with_fields(field for field in start if field.tag not in LINK_TAGS)
    for field in (with_blanks_of(blank, link), *virtual):
        start = start.with_added(field)
    if start.control("008"):
        for position in (fixed.POSITIONS["country"], fixed.POSITIONS["language"]):
            if position.of(above) and position.of(start) != "zxx":
                start = position.set(start, position.of(above))
    if bound:
        start = fixed.POSITIONS["unit"].set(start, "a")
    shelfmark = facts.active_shelfmark(above)
    if shelfmark is None or not viewer.is_staff_of(parent.institution_id):
        return _with_shelfmark(start, _default_shelfmark(viewer))
    last = last_child(viewer, parent)
    text = shelfmark.text if bound else counted_up(last.shelfmark) if last else ""
    return _with_shelfmark(start, (shelfmark.country, shelfmark.archive, shelfmark.location, text))


def copy_of(viewer: Viewer, record: Record) -> Description:
    """Return a copy without the record's own numbers. The guard keeps its protection."""
    source = show(viewer, record)
    copy = Description(
        [field for field in source if field.tag not in OWN_TAGS], None, source.edition
    )
    if not viewer.is_staff_of(record.institution_id):
        copy = copy.with_fields(field for field in copy if field.tag not in ("852", *LINK_TAGS))
        copy = _with_shelfmark(copy, _default_shelfmark(viewer))
    return copy


def sibling_after(record: Record) -> Description:
    """Return the record's fields emptied, with parent and archive kept and numbers counted up."""
    before = record.description
    sibling = Description(list(dict.fromkeys(_carried_over(before))), None, before.edition)
    if sibling.control("008"):
        for key, text in (("date-type", "n"), ("start-year", "uuuu"), ("end-year", "uuuu")):
            sibling = fixed.POSITIONS[key].set(sibling, text)
    if shelfmark := facts.active_shelfmark(before):
        parent = facts.parent_link(before)
        bound = parent is not None and parent.field.tag == "773"
        text = shelfmark.text if bound else counted_up(shelfmark.text)
        sibling = _with_shelfmark(
            sibling, (shelfmark.country, shelfmark.archive, shelfmark.location, text)
        )
    return sibling.with_added(HIDING_FIELD) if facts.hides_itself(before) else sibling


def _carried_over(before: Description) -> Iterator[Field]:
    parent = facts.parent_link(before)
    for field in before:
        entry = definition(before.edition).of(field)
        if parent and field is parent.field:
            _, numbering, order = ANY_LINK_CODES[field.tag]
            following = {numbering: counted_up, order: next_sort_form}
            yield field.with_subfields(
                (code, following[code](text) if code in following else text)
                for code, text in field.subfields
            )
        elif field.tag in ("FMT", "LDR", "008", "040"):
            yield field
        elif entry and field.tag not in (*OWN_TAGS, *LINK_TAGS, "852", "909"):
            shared = _SHARED.get(field.tag, "")
            known = (s for s in field.subfields if s[0] in entry.subfields and s[0] not in "01")
            blanks = dict.fromkeys((code, text if code in shared else "") for code, text in known)
            if blanks:
                yield field.with_subfields(blanks)


def _default_shelfmark(viewer: Viewer) -> tuple[str, ...]:
    """Return the 852 texts of the user's institution, or of the only one, without a shelfmark."""
    candidates = Institution.objects.all()
    if viewer.institutions:
        candidates = candidates.filter(pk__in=viewer.institutions)
    found = list(candidates[:2])
    if not found or (len(found) > 1 and not viewer.institutions):
        return ("CH", "", "", "")
    name = found[0].names.first()
    return found[0].country, name.name if name else found[0].name, found[0].default_location, ""


def _with_shelfmark(start: Description, texts: Iterable[str]) -> Description:
    """Fill the blanks of the active 852 with country, archive, location and shelfmark."""
    old = next((each.field for each in facts.shelfmarks(start) if each.kind == "active"), None)
    field = old or Field("852")
    for code, text in zip(conventions(start.edition).shelfmark_codes, texts, strict=False):
        field = field.with_subfield(code, field.get(code) or text)
    if old is None:
        return start.with_added(field)
    return start.with_fields(field if each is old else each for each in start)
