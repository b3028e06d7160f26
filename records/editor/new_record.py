"""The fields with which a new record starts: from a template, or as a copy."""

from collections.abc import Iterable

from django.utils.translation import get_language

from records.access import Viewer, show
from records.cataloguing.linking import LINK_CODES, link_to, next_shelfmark
from records.editor.forms import LINK_TAGS
from records.editor.models import RecordTemplate
from records.editor.worksheet import SYSTEM_TAGS, with_blanks_of
from records.format import facts, fixed, levels
from records.format.conventions import DEFAULT_EDITION, conventions
from records.format.description import Description, Edition, Field
from records.format.relations import check_levels
from records.models import Institution, Record

# Numbers that identify one record, and what the 906/907 routine writes anew.
OWN_TAGS = frozenset({"001", "003", "005", "006", "007", "024", "035", "090", "091", *SYSTEM_TAGS})
# What else is true of one item only: inventory number, published description, copies and scans,
# literature, what was done to it, and where it was shown.
_ITEM_TAGS = frozenset({"DEL", "092", "510", "530", "533", "581", "583", "585", "597", "856"})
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
        return with_shelfmark(start, _default_shelfmark(viewer))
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
        return with_shelfmark(start, _default_shelfmark(viewer))
    text = shelfmark.text if bound else next_shelfmark(viewer, parent)
    return with_shelfmark(start, (shelfmark.country, shelfmark.archive, shelfmark.location, text))


def is_of_one_item(field: Field) -> bool:
    """Return whether the field would be wrong for any other item, as a former shelfmark would."""
    return field.tag in _ITEM_TAGS or (field.tag == "852" and field.ind1 in "AE")


def copy_of(viewer: Viewer, record: Record) -> Description:
    """Return a copy without what belongs to the one item. The guard keeps its protection."""
    source = show(viewer, record)
    fields = [field for field in source if not (field.tag in OWN_TAGS or is_of_one_item(field))]
    copy = Description(fields, None, source.edition)
    if viewer.is_staff_of(record.institution_id):
        return _numbered_on(viewer, copy)
    copy = copy.with_fields(field for field in copy if field.tag not in ("852", *LINK_TAGS))
    return with_shelfmark(copy, _default_shelfmark(viewer))


def _numbered_on(viewer: Viewer, copy: Description) -> Description:
    """Give a copy the numbering and the shelfmark of a new last child of its parent."""
    link, shelfmark = facts.parent_link(copy), facts.active_shelfmark(copy)
    parent = viewer.records().filter(number=link.target).first() if link and link.target else None
    if link is None or parent is None or link.field.tag not in LINK_TAGS:
        return copy
    last = link_to(viewer, parent, link.field.tag)
    numbered = LINK_CODES[link.field.tag][1:]
    changed = {
        link.field: link.field.with_subfields(
            (code, last.get(code) if code in numbered else text)
            for code, text in link.field.subfields
        )
    }
    is_shared = shelfmark is None or shelfmark.text == parent.shelfmark  # as by bound parts
    if shelfmark and not is_shared and (text := next_shelfmark(viewer, parent)):
        code = conventions(copy.edition).shelfmark_codes.text
        changed[shelfmark.field] = shelfmark.field.with_subfield(code, text)
    return copy.with_fields(changed.get(field, field) for field in copy)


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


def with_shelfmark(start: Description, texts: Iterable[str]) -> Description:
    """Fill the blanks of the active 852 with country, archive, location and shelfmark."""
    old = next((each.field for each in facts.shelfmarks(start) if each.kind == "active"), None)
    field = old or Field("852")
    for code, text in zip(conventions(start.edition).shelfmark_codes, texts, strict=False):
        field = field.with_subfield(code, field.get(code) or text)
    if old is None:
        return start.with_added(field)
    return start.with_fields(field if each is old else each for each in start)
