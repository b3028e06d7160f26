"""The journal's queries. A viewer sees a change set only as far as it concerns their records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time

from django import forms
from django.db.models import Count, Exists, Min, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.cataloguing.comparing import shown_differences
from records.cataloguing.versions import fields_before, following_revisions
from records.format.description import LAST_NUMBER
from records.format.differences import FieldDifference
from records.jobs.models import Job
from records.models import ChangeSet, ProtectionChange, Record, Revision
from records.models.staff_work import open_to


def own_revisions(viewer: Viewer) -> QuerySet[Revision]:
    return Revision.objects.filter(viewer.owns("record__"))


def change_sets(viewer: Viewer) -> QuerySet[ChangeSet]:
    """Return the change sets that the viewer made, or that changed the viewer's records."""
    concerns = Exists(own_revisions(viewer).filter(change_set=OuterRef("pk")))
    # An undo may have changed no record, because all kept their protection.
    noted = ProtectionChange.objects.filter(viewer.owns("record__"), change_set=OuterRef("pk"))
    # The records of an interrupted import may have no owner yet.
    is_theirs = Q(finished=False) if viewer.is_admin else Q(user=viewer.user_id)
    return (
        ChangeSet.objects.filter(is_theirs | concerns | Exists(noted))
        .select_related("undoes")
        .order_by("-pk")
    )


class JournalFilter(forms.Form):
    """The form that narrows the journal by kind, user, date and record."""

    kind = forms.ChoiceField(
        label=_("Kind"), required=False, choices=[("", _("All")), *ChangeSet.Kind.choices]
    )
    user = forms.CharField(label=_("By"), required=False)
    start = forms.DateField(
        label=_("From"), required=False, widget=forms.DateInput({"type": "date"})
    )
    end = forms.DateField(label=_("To"), required=False, widget=forms.DateInput({"type": "date"}))
    record = forms.IntegerField(
        label=_("System number"), required=False, min_value=1, max_value=LAST_NUMBER,
        widget=forms.TextInput({"inputmode": "numeric"}),
    )  # fmt: skip


def filtered(viewer: Viewer, form: JournalFilter) -> QuerySet[ChangeSet]:
    found = change_sets(viewer)
    if not form.is_valid():
        return found.none()
    data = form.cleaned_data
    if data["kind"]:
        found = found.filter(kind=data["kind"])
    if data["user"]:
        found = found.filter(user_name__iexact=data["user"])
    for name, lookup, moment in (("start", "gte", time.min), ("end", "lte", time.max)):
        if data[name]:
            # Years near 1 or 9999 overflow with a time zone. Both limits are leap years.
            day = data[name].replace(year=min(max(data[name].year, 1904), 2996))
            bound = timezone.make_aware(datetime.combine(day, moment))
            found = found.filter(**{f"made_at__{lookup}": bound})
    if data["record"]:
        revisions = own_revisions(viewer).filter(record=data["record"])
        found = found.filter(pk__in=revisions.values("change_set"))
    return found


@dataclass(frozen=True)
class JournalEntry:
    """One change set in the journal. `size` and `first` cover only the viewer's own records."""

    change_set: ChangeSet
    note: str
    size: int
    first: Record | None
    is_running: bool
    undone_by: int | None

    @property
    def is_interrupted(self) -> bool:
        return not (self.change_set.finished or self.is_running)


def entries(viewer: Viewer, found: Sequence[ChangeSet]) -> list[JournalEntry]:
    """Return the journal entries for a page of change sets."""
    revisions = own_revisions(viewer).filter(change_set__in=found).values_list("change_set")
    rows = list(revisions.annotate(Count("pk"), Min("pk")))
    sizes = {pk: size for pk, size, _first in rows}
    firsts = Revision.objects.filter(pk__in=[first for _pk, _size, first in rows])
    first = {r.change_set_id: r.record for r in firsts.select_related("record").defer("previous")}
    active = Job.objects.filter(change_set__in=found, state__in=Job.ACTIVE)
    running = set(active.values_list("change_set", flat=True))
    undoing = undone_by([each.pk for each in found])
    shared = _shared_with_others(viewer, found, sizes) | _for_former_institutions(viewer, found)
    return [
        JournalEntry(
            each,
            "" if each.pk in shared else each.note,
            sizes.get(each.pk, 0),
            first.get(each.pk),
            each.pk in running,
            undoing.get(each.pk),
        )
        for each in found
    ]


def _shared_with_others(
    viewer: Viewer, found: Sequence[ChangeSet], own: dict[int, int]
) -> set[int]:
    """Return the keys of other users' change sets that also changed other institutions' records.

    Their notes are not shown, because a note may name a record that those institutions hide.
    """
    theirs = [each for each in found if not viewer.is_admin and each.user_id != viewer.user_id]
    totals = Revision.objects.filter(change_set__in=theirs).values_list("change_set")
    return {pk for pk, total in totals.annotate(Count("pk")) if total > own.get(pk, 0)}


def _for_former_institutions(viewer: Viewer, found: Sequence[ChangeSet]) -> set[int]:
    """Return the keys of the viewer's own change sets that were for an institution they have left.

    Their notes are not shown either.
    """
    own = [each for each in found if not viewer.is_admin and each.user_id == viewer.user_id]
    revisions = Revision.objects.filter(change_set__in=own).alias(
        owner=Coalesce("record__institution", "record__named_institution")
    )
    foreign = revisions.filter(owner__isnull=False).exclude(owner__in=viewer.institutions)
    withheld = Job.objects.filter(change_set__in=own).exclude(open_to(viewer))
    return {*foreign.values_list("change_set", flat=True).union(withheld.values_list("change_set"))}


def undone_by(keys: list[int]) -> dict[int, int]:
    """Map each undone change set's key to its undo's. An undo that was undone does not count."""
    undos = dict(ChangeSet.objects.filter(undoes__in=keys).values_list("pk", "undoes"))
    void = undone_by(list(undos)) if undos else {}
    return {undone: pk for pk, undone in sorted(undos.items()) if undone and pk not in void}


def with_differences(
    revisions: Sequence[Revision],
) -> Iterator[tuple[Revision, list[FieldDifference]]]:
    """Yield each revision with the fields that it changed."""
    following = following_revisions({(r.record_id, r.version) for r in revisions})
    for revision in revisions:
        later = following.get((revision.record_id, revision.version))
        after = later.before if later else revision.record.description
        if revision.action == Revision.Action.DELETE:
            after = None
        yield revision, shown_differences(fields_before(revision), after)
