"""Batch corrections: describe one, see what it would do, apply it."""

from collections.abc import Iterable
from uuid import uuid5

import msgspec
from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from records.access import Viewer
from records.batches import applying, previewing
from records.batches.forms import MOST_ROWS, PARTS, BatchForm
from records.batches.listing import with_differences
from records.batches.models import Batch, Item
from records.batches.selection import Selection
from records.batches.wording import condition_words, step_words
from records.cataloguing.corrections.conversions import CONVERSIONS
from records.cataloguing.corrections.correction import Correction
from records.format.description import format_number, parse_number
from records.history.journal.entries import undone_by
from records.jobs.models import Job
from records.jobs.queue import start_job
from records.web import staff_required, viewer_for

# So many records are previewed or corrected while the page waits.
SHORT = 500


def _batches(viewer: Viewer) -> QuerySet[Batch]:
    batches = Batch.objects.select_related("previewing", "applying").order_by("-pk")
    return batches if viewer.is_admin else batches.filter(user=viewer.user_id)


def _lists() -> dict[str, tuple[str, Q]]:
    """The tabs of a batch. A record may be on several."""
    by_outcome = {name: (str(label), Q(outcome=name)) for name, label in Item.Outcome.choices}
    del by_outcome[Item.Outcome.SAME]
    written = Q(outcome__in=(Item.Outcome.READY, Item.Outcome.APPLIED))
    return by_outcome | {
        "questions": (gettext("For your decision"), ~Q(questions="")),
        "exposed": (gettext("The public sees more"), written & Q(exposure=1)),
        "remarks": (gettext("Kept hidden"), written & ~Q(cause="")),
        "same": (gettext("Put back by the routine"), Q(outcome=Item.Outcome.SAME, questions="")),
    }


@staff_required
def batch_list(request: HttpRequest) -> HttpResponse:
    page = Paginator(_batches(viewer_for(request)), 25).get_page(request.GET.get("page"))
    context = {"page": page, "conversions": CONVERSIONS, "undone": _undone(page)}
    return render(request, "batches/list.html", context)


def _undone(batches: Iterable[Batch]) -> dict[int, int]:
    return undone_by([each.applying.change_set_id or 0 for each in batches if each.applying])


@staff_required
def new_batch(request: HttpRequest) -> HttpResponse:
    viewer = viewer_for(request)
    data = request.POST if request.method == "POST" else None
    form = BatchForm(viewer, data, *_starting_point(viewer, request.GET))
    if form.is_valid():
        return redirect(_previewed(viewer, form))
    context = {
        "form": form,
        "conversion": CONVERSIONS.get(form["conversion"].value()),
        "unit": Selection(viewer, data or form.given).root,
        "parts": PARTS,
        "most_rows": MOST_ROWS,
    }
    return render(request, "batches/new.html", context)


def _starting_point(viewer: Viewer, asked: QueryDict) -> tuple[Selection, Correction]:
    """`like` names a batch to start from, and `only` one of its lists as the selection."""
    if "like" not in asked:
        conversion = asked.get("conversion", "")
        correction = Correction(conversion=conversion if conversion in CONVERSIONS else "")
        return Selection(viewer, asked), correction
    batch = get_object_or_404(_batches(viewer), pk=parse_number(asked.get("like", "")))
    parameters = QueryDict(batch.selection)
    if listed := _lists().get(asked.get("only", "")):
        items = batch.items.filter(listed[1], record__in=viewer.own_records()).order_by("record")
        numbers = map(format_number, items.values_list("record", flat=True))
        parameters = QueryDict(f"numbers={'+'.join(numbers)}")
    return Selection(viewer, parameters), batch.correction


def _previewed(viewer: Viewer, form: BatchForm) -> Batch:
    """The same form gives the same batch. One that was changed after Back gives a new one."""
    columns = {
        "user_id": viewer.user_id,
        "user_name": viewer.name,
        "note": form.cleaned_data["note"],
        "selection": form.selection.parameters.urlencode(),
        "plan": msgspec.to_builtins(form.correction),
    }
    token = uuid5(form.cleaned_data["token"], msgspec.json.encode(columns).decode())
    batch, _ = Batch.objects.get_or_create(token=token, defaults=columns)
    is_short = len(form.selection.numbers(limit=SHORT + 1)) <= SHORT
    batch.previewing = _start(viewer, batch, previewing.KIND, is_short)
    batch.save(update_fields=["previewing"])
    return batch


def _start(viewer: Viewer, batch: Batch, kind: str, at_once: bool) -> Job:
    page = batch.get_absolute_url()
    return start_job(viewer, kind, {"batch": batch.pk}, key=batch.pk, page=page, at_once=at_once)


@staff_required
def batch_page(request: HttpRequest, pk: int) -> HttpResponse:
    viewer = viewer_for(request)
    batch = get_object_or_404(_batches(viewer), pk=pk)
    correction = batch.correction
    context: dict[str, object] = {
        "batch": batch,
        "job": batch.job,
        "undo": next(iter(_undone([batch]).values()), None),
        "selection": Selection(viewer, QueryDict(batch.selection)),
        "conditions": map(condition_words, correction.conditions),
        "steps": map(step_words, correction.steps),
        "conversion": CONVERSIONS.get(correction.conversion),
    }
    if _is_previewed(batch) and not (batch.applying and batch.applying.is_active):
        context |= _results(request, batch)
    return render(request, "batches/batch.html", context)


def _is_previewed(batch: Batch) -> bool:
    return batch.previewing is not None and batch.previewing.state == Job.State.DONE


def _results(request: HttpRequest, batch: Batch) -> dict[str, object]:
    lists = _lists()
    items = batch.items.filter(viewer_for(request).owns("record__"))
    tallies = {f"n_{name}": Count("pk", filter=chosen) for name, (_, chosen) in lists.items()}
    counts = {name[2:]: count for name, count in items.aggregate(**tallies).items()}
    tabs = [(name, label, counts[name]) for name, (label, _) in lists.items() if counts[name]]
    context: dict[str, object] = {"counts": counts, "tabs": tabs}
    if tabs:
        asked = request.GET.get("list", "")
        shown = asked if counts.get(asked) else tabs[0][0]
        keys = items.filter(lists[shown][1]).order_by("pk").values_list("pk", flat=True)
        page = Paginator(keys, 25).get_page(request.GET.get("page"))
        rows = Item.objects.filter(pk__in=list(page)).select_related("record__content")
        listed = with_differences(batch, rows.order_by("pk"))
        context |= {"shown": shown, "page": page, "items": listed}
    return context


@require_POST
@staff_required
def apply_batch(request: HttpRequest, pk: int) -> HttpResponse:
    viewer = viewer_for(request)
    batch = get_object_or_404(_batches(viewer), pk=pk)
    ready = batch.items.filter(outcome=Item.Outcome.READY).count()
    if _is_previewed(batch) and (ready or batch.applying is None):
        batch.applying = _start(viewer, batch, applying.KIND, ready <= SHORT)
        batch.save(update_fields=["applying"])
    return redirect(batch)
