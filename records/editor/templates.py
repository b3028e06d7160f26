"""Record templates: those that are shipped, and those that cataloguers make."""

import tomllib
from pathlib import Path

from django.db.models import Q, QuerySet

from records.access import Viewer
from records.authorities.terms import with_term_renamed
from records.cataloguing.ownership import Owners
from records.editor.forms import LINK_TAGS
from records.editor.models import RecordTemplate
from records.editor.new_record import OWN_TAGS
from records.editor.worksheet import Worksheet
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, Field


def install_templates(folder: Path) -> None:
    """Add the shipped templates of an edition that has none. The others are the administrators'."""
    for path in sorted(folder.glob("*.toml")):
        if not RecordTemplate.objects.filter(edition=path.stem).exists():
            entries = tomllib.loads(path.read_text("utf-8"))["templates"]
            RecordTemplate.objects.bulk_create(
                RecordTemplate(edition=path.stem, order=10 * place, **entry)
                for place, entry in enumerate(entries, 1)
            )


def templates_for(viewer: Viewer) -> QuerySet[RecordTemplate]:
    templates = RecordTemplate.objects.select_related("institution")
    return templates if viewer.is_admin else templates.filter(Q(institution=None) | viewer.owns())


def save_template(viewer: Viewer, name: str, typed: Description) -> RecordTemplate | None:
    """Keep these fields for the user's institution. None if it is unclear which that is.

    A template of the same name is replaced.
    """
    institution = Owners().named(typed)
    if institution is None or not viewer.is_staff_of(institution):
        institution = min(viewer.institutions, default=None)
    if institution is None:
        return None
    fields = (_for_any_record(typed, field) for field in typed if field.tag not in OWN_TAGS)
    same = RecordTemplate.objects.filter(name=name, institution=institution, edition=typed.edition)
    template = same.first() or RecordTemplate(
        name=name, institution_id=institution, edition=typed.edition
    )
    template.text = Worksheet.of(fields).text
    template.save()
    return template


def rename_term_in_templates(vocabulary: str, old: str, new: str) -> None:
    """Else new records would start with a term that the list no longer has."""
    for template in RecordTemplate.objects.all():
        renamed = with_term_renamed(vocabulary, old, new, template.description)
        if renamed != template.description:
            template.text = Worksheet.of(renamed).text
            template.save()


def _for_any_record(typed: Description, field: Field) -> Field:
    """Without the shelfmark and the parent, which are each record's own."""
    parent = facts.parent_link(typed)
    own = conventions(typed.edition).shelfmark_codes.text if field.tag == "852" else ""
    if field.tag in LINK_TAGS and parent and field is parent.field:
        own = "".join(code for code, _ in field.subfields)
    return field.with_subfields(
        (code, "" if code in own else text) for code, text in field.subfields
    )
