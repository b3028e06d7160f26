"""Reassigning records when an institution's names change or institutions merge."""

from collections.abc import Collection, Sequence

from django.db.models import ManyToManyRel, ManyToOneRel

from records.cataloguing import storing
from records.cataloguing.locking import locked
from records.cataloguing.mirrors import MIRRORS
from records.models import Institution, InstitutionName, Record, Shelfmark
from records.models.bulk import chunks, update_rows
from records.models.institution import name_key

_DETAILS = ("isil", "country", "address", "email", "url", "default_location")


def reassign(keys: Collection[str]) -> int:
    """Give the records that have one of these names in 852 to whoever has the name now.

    Returns how many records name another institution than before.
    """
    with locked():
        owners = dict(InstitutionName.objects.values_list("key", "institution"))
        active = Shelfmark.objects.filter(kind=Shelfmark.Kind.ACTIVE).exclude(archive="", text="")
        spellings = active.order_by().values_list("archive", flat=True).distinct()
        naming = active.filter(archive__in=[name for name in spellings if name_key(name) in keys])
        rows = active.filter(record__in=naming.values("record")).order_by("-position")
        # A record's first 852 in force counts, and so it comes last here.
        found = {
            number: (held, owners.get(name_key(archive)))
            for number, held, archive in rows.values_list(
                "record", "record__named_institution", "archive"
            ).iterator()
        }
        changed = [(due, number) for number, (held, due) in found.items() if held != due]
        if changed:
            update_rows(Record, ("named_institution",), changed)
            storing.place([number for _, number in changed])
        return len(changed)


def merge_institutions(kept: Institution, others: Sequence[Institution]) -> None:
    """Give `kept` all that belongs to the others and the details that it lacks, and delete them."""
    with locked():
        moved = list(
            Record.objects.live().filter(institution__in=others).values_list("pk", flat=True)
        )
        for other in others:
            kept.cataloguers.add(*other.cataloguers.all())
            other.cataloguers.clear()
            kept.trainees.add(*other.trainees.all())
            other.trainees.clear()
            for detail in _DETAILS:
                setattr(kept, detail, getattr(kept, detail) or getattr(other, detail))
        kept.trainees.remove(*kept.cataloguers.all())
        kept.save()
        relations = Institution._meta.get_fields(include_hidden=True)
        for relation in relations:
            if isinstance(relation, ManyToManyRel):  # a row may have several of them already
                column = relation.field.name
                rows = relation.field.model._base_manager.filter(**{f"{column}__in": others})
                for row in rows.only("pk").distinct():
                    getattr(row, column).remove(*others)
                    getattr(row, column).add(kept)
        for relation in relations:
            if isinstance(relation, ManyToOneRel):
                column = relation.field.name
                rows = relation.field.model._base_manager.filter(**{f"{column}__in": others})
                rows.update(**{column: kept})
        Institution.objects.filter(pk__in=[other.pk for other in others]).delete()
        for chunk in chunks(moved):
            for mirror in MIRRORS:
                mirror.placed(chunk)
