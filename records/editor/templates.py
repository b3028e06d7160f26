"""Record templates: those that are shipped, and those that cataloguers make."""

import tomllib
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from django.db.models import Q, QuerySet

from records.access import Viewer
from records.authorities.terms import with_term_renamed
from records.cataloguing import shipped
from records.cataloguing.ownership import Owners
from records.editor.forms import LINK_TAGS
from records.editor.models import RecordTemplate
from records.editor.new_record import OWN_TAGS, is_of_one_item
from records.editor.worksheet import Worksheet
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, Field


def install_templates(folder: Path) -> None:
    """Add and update the templates of `folder`, as `records.cataloguing.shipped` describes."""
    shipped.install(shipped_template_rows(folder))


def shipped_template_rows(folder: Path) -> Iterator[shipped.ShippedRow]:
    """Yield the templates of `folder`, which has one TOML file for each edition."""
    for path in sorted(folder.glob("*.toml")):
        common = RecordTemplate.objects.filter(edition=path.stem, institution=None)
        for place, entry in enumerate(tomllib.loads(path.read_text("utf-8"))["templates"], 1):
            yield shipped.ShippedRow(
                f"template {path.stem} {entry['name']}",
                entry,
                common.filter(name=entry["name"]).first,
                partial(common.create, edition=path.stem, order=10 * place, **entry),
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
    """Rename a term in all templates, so that new records do not start with the old one."""
    for template in RecordTemplate.objects.all():
        renamed = with_term_renamed(vocabulary, old, new, template.description)
        if renamed != template.description:
            template.text = Worksheet.of(renamed).text
            template.save()


def _for_any_record(typed: Description, field: Field) -> Field:
    """Return the field with shelfmark, parent and link to a scan blanked: each has its own."""
    parent = facts.parent_link(typed)
    own = conventions(typed.edition).shelfmark_codes.text if field.tag == "852" else ""
    is_parent = field.tag in LINK_TAGS and parent and field is parent.field
    # A template's note on the rules followed (583) or on a microfilm series is meant for all.
    if is_parent or (field.tag in ("092", "852", "856") and is_of_one_item(field)):
        own = "".join(code for code, _ in field.subfields)
    return field.with_subfields(
        (code, "" if code in own else text) for code, text in field.subfields
    )
