"""The pages for batch corrections: describe one, see what it would do, and apply it."""

from collections.abc import Iterable
from typing import NamedTuple
from uuid import uuid5

import msgspec
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from records.access import Viewer
from records.batches import applying, previewing
from records.batches.forms import ACTION_INPUTS, MOST_ROWS, BatchForm
from records.batches.item_differences import with_differences
from records.batches.models import Batch, Item
from records.batches.selection import Selection
from records.batches.wording import condition_words, step_words
from records.cataloguing.corrections.conversions import CONVERSIONS
from records.cataloguing.corrections.correction import Correction
from records.cataloguing.protection_events import journal_events
from records.format.description import format_number, parse_number
from records.history.journal.entries import undone_by
from records.jobs.models import Job
from records.jobs.queue import start_job
from records.models.staff_work import open_to
from records.web import ConsentField, open_work, staff_required, viewer_for

# A batch of more records than this is previewed and applied in the background.
FOREGROUND_LIMIT = 500


def _batches(viewer: Viewer) -> QuerySet[Batch]:
    batches = Batch.objects.select_related("previewing", "applying").order_by("-pk")
    return batches if viewer.is_admin else batches.filter(user=viewer.user_id)


class _Tab(NamedTuple):
    label: str
    condition: Q  # on items


def _tabs() -> dict[str, _Tab]:
    """Return the tabs of a batch's page, by name. A record may be on several."""
    by_outcome = {name: _Tab(str(label), Q(outcome=name)) for name, label in Item.Outcome.choices}
    del by_outcome[Item.Outcome.SAME]
    written = Q(outcome__in=(Item.Outcome.READY, Item.Outcome.APPLIED))
    return by_outcome | {
        "questions": _Tab(gettext("For your decision"), ~Q(questions="")),
        "exposed": _Tab(gettext("The public sees more"), written & Q(shows_more=True)),
        "remarks": _Tab(gettext("Protection kept"), written & ~Q(cause="")),
        "same": _Tab(
            gettext("Put back by the routine"), Q(outcome=Item.Outcome.SAME, questions="")
        ),
    }


@staff_required
def batch_list(request: HttpRequest) -> HttpResponse:
    viewer = viewer_for(request)
    batches = _batches(viewer).defer("previewing__result")
    page = Paginator(batches.filter(open_to(viewer)), 25).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "withheld": batches.count() - page.paginator.count,
        "conversions": CONVERSIONS,
        "undone": _undone(page),
    }
    return render(request, "batches/list.html", context)


def _undone(batches: Iterable[Batch]) -> dict[int, int]:
    jobs = (batch.applying for batch in batches)
    return undone_by([job.change_set_id for job in jobs if job and job.change_set_id])


@staff_required
def new_batch(request: HttpRequest) -> HttpResponse:
    viewer = viewer_for(request)
    data = request.POST if request.method == "POST" else None
    form = BatchForm(viewer, data, *_starting_point(request))
    if form.is_valid():
        return redirect(_previewed(viewer, form))
    context = {
        "form": form,
        "conversion": CONVERSIONS.get(form["conversion"].value()),
        "unit": Selection(viewer, data or form.given).root,
        "parts": ACTION_INPUTS,
        "most_rows": MOST_ROWS,
    }
    return render(request, "batches/new.html", context)


def _starting_point(request: HttpRequest) -> tuple[Selection, Correction]:
    """Return the selection and the correction with which the form starts.

    `like` in the query names a batch to copy, and `only` one of its tabs to use as the selection.
    """
    viewer, query = viewer_for(request), request.GET
    if "like" not in query:
        conversion = query.get("conversion", "")
        correction = Correction(conversion=conversion if conversion in CONVERSIONS else "")
        return Selection(viewer, query), correction
    batch = open_work(request, _batches(viewer), parse_number(query.get("like", "")))
    parameters = QueryDict(batch.selection)
    if listed := _tabs().get(query.get("only", "")):
        items = batch.items.filter(listed.condition, record__in=viewer.own_records()).order_by(
            "record"
        )
        numbers = map(format_number, items.values_list("record", flat=True))
        parameters = QueryDict(f"numbers={'+'.join(numbers)}")
    return Selection(viewer, parameters), batch.correction


def _previewed(viewer: Viewer, form: BatchForm) -> Batch:
    """Create the batch, and start its preview.

    The same form sent twice gives the same batch. It gives a new one if it was changed after Back,
    or if that batch has been applied since.
    """
    columns = {
        "user_id": viewer.user_id,
        "user_name": viewer.name,
        "note": form.cleaned_data["note"],
        "selection": form.selection.parameters.urlencode(),
        "plan": msgspec.to_builtins(form.correction),
    }
    token = uuid5(form.cleaned_data["token"], msgspec.json.encode(columns).decode())
    with transaction.atomic():
        while Batch.objects.filter(token=token, applying__isnull=False).exists():
            token = uuid5(token, "again")
        batch, is_new = Batch.objects.get_or_create(token=token, defaults=columns)
        if is_new:
            batch.remember_rights(viewer)
    is_short = len(form.selection.numbers(limit=FOREGROUND_LIMIT + 1)) <= FOREGROUND_LIMIT
    batch.previewing = _start(viewer, batch, previewing.KIND, is_short)
    batch.save(update_fields=["previewing"])
    return batch


def _start(viewer: Viewer, batch: Batch, kind: str, at_once: bool, **more: object) -> Job:
    page, parameters = batch.get_absolute_url(), {"batch": batch.pk, **more}
    return start_job(viewer, kind, parameters, key=batch.pk, page=page, at_once=at_once)


@staff_required
def batch_page(request: HttpRequest, pk: int) -> HttpResponse:
    viewer = viewer_for(request)
    batch = open_work(request, _batches(viewer), pk)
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
    """Return the context for a batch's tabs, and for one page of the chosen tab."""
    lists = _tabs()
    items = batch.items.filter(viewer_for(request).owns("record__"))
    tallies = {f"n_{name}": Count("pk", filter=chosen) for name, (_, chosen) in lists.items()}
    counts = {name[2:]: count for name, count in items.aggregate(**tallies).items()}
    tabs = [(name, label, counts[name]) for name, (label, _) in lists.items() if counts[name]]
    context: dict[str, object] = {"counts": counts, "tabs": tabs}
    if batch.applying is None:
        context["preview"] = batch.protection_preview
    elif change_set := batch.applying.change_set:
        protection = journal_events(viewer_for(request), change_set)
        context |= {"change_set": change_set, "protection": protection}
    if tabs:
        requested = request.GET.get("list", "")
        shown = requested if counts.get(requested) else next(n for n in lists if counts[n])
        keys = items.filter(lists[shown].condition).order_by("pk").values_list("pk", flat=True)
        page = Paginator(keys, 25).get_page(request.GET.get("page"))
        rows = Item.objects.filter(pk__in=list(page)).select_related("record__content")
        listed = with_differences(batch, rows.order_by("pk"))
        context |= {"shown": shown, "page": page, "items": listed}
    return context


@require_POST
@staff_required
def apply_batch(request: HttpRequest, pk: int) -> HttpResponse:
    viewer = viewer_for(request)
    batch = open_work(request, _batches(viewer), pk)
    ready = batch.items.filter(outcome=Item.Outcome.READY).count()
    if _is_previewed(batch) and (ready or batch.applying is None):
        reveal = ConsentField().clean(request.POST.get("reveal"))
        at_once = ready <= FOREGROUND_LIMIT
        batch.applying = _start(viewer, batch, applying.KIND, at_once, reveal=reveal)
        batch.save(update_fields=["applying"])
    return redirect(batch)
