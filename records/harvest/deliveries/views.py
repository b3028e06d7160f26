"""The staff pages for ordering a delivery, reading its report and downloading its file."""

from typing import Any

from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from records.access import Viewer
from records.exports import EXPORT_FORMATS
from records.harvest.deliveries import tasks
from records.harvest.deliveries.forms import REQUIRED_FIELD, SCOPES, DeliveryForm
from records.jobs.models import Job
from records.jobs.queue import all_jobs_of, jobs_of, start_job
from records.web import open_work, site_address, staff_required, viewer_for


@staff_required
def deliveries(request: HttpRequest) -> HttpResponse:
    viewer = viewer_for(request)
    form = DeliveryForm(
        viewer, request.POST or None, initial=_initial_values(viewer) | request.GET.dict()
    )
    if form.is_valid():
        ordered = {
            name: form.cleaned_data[name] if name == "number" else form.data[name]
            for name in form.fields
            if name in form.cleaned_data and form.data.get(name)
        }
        with transaction.atomic():
            job = start_job(viewer, tasks.KIND, ordered)
            job.page = reverse("delivery", args=[job.pk])
            job.save(update_fields=["page"])
        return redirect(job)
    earlier = [_job_context(job) for job in _jobs(viewer)[:10]]
    context = {"form": form, "earlier": earlier, "site": site_address(request)}
    return render(request, "deliveries/order.html", context)


@staff_required
def delivery(request: HttpRequest, pk: int) -> HttpResponse:
    viewer = viewer_for(request)
    job = _permitted_job(request, pk)
    page = Paginator(tasks.remarks_of(job), 100).get_page(request.GET.get("page"))
    records = viewer.records().in_bulk([number for number, _ in page if number])
    path = tasks.file_of(job)
    context = _job_context(job) | {
        "page": page,
        "remarks": [
            (number, records.get(number) if number else None, text) for number, text in page
        ],
        "size": path.stat().st_size if path.exists() else None,
        "days_kept": tasks.DAYS_KEPT,
    }
    return render(request, "deliveries/delivery.html", context)


@staff_required
def delivered_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    job = _permitted_job(request, pk)
    path = tasks.file_of(job)
    if job.state != Job.State.DONE or not path.exists():
        raise Http404
    export_format = EXPORT_FORMATS[job.parameters["format"]]
    name = f"han-{timezone.localtime(job.created_at):%Y%m%d}-{job.pk}"
    name += "-staff" * bool(job.result["staff_of"])
    return FileResponse(
        path.open("rb"),
        as_attachment=True,
        filename=f"{name}.{export_format.extension}",
        content_type=export_format.content_type,
    )


def _jobs(viewer: Viewer) -> QuerySet[Job]:
    return jobs_of(viewer).filter(kind=tasks.KIND)


def _permitted_job(request: HttpRequest, pk: int) -> Job:
    return open_work(request, all_jobs_of(viewer_for(request)).filter(kind=tasks.KIND), pk)


def _initial_values(viewer: Viewer) -> dict[str, Any]:
    """Return the form's defaults.

    After a public delivery of all records or of changes, they ask for the changes since then, in
    the same format and for the same institution.
    """
    done = _jobs(viewer).filter(user=viewer.user_id, state=Job.State.DONE)
    public = done.exclude(parameters__has_key="staff")
    last = public.filter(parameters__scope__in=["all", "changes"]).first()
    if last is None:
        own = min(viewer.institutions) if len(viewer.institutions) == 1 else None
        return {"scope": "all", "institution": own}
    alike = {name: last.parameters.get(name) for name in ("format", "institution")}
    return alike | {"scope": "changes", "since": timezone.localdate(last.created_at)}


def _job_context(job: Job) -> dict[str, Any]:
    scope = job.parameters["scope"]
    return {
        "job": job,
        "scope": SCOPES[scope],
        "detail": job.parameters.get(REQUIRED_FIELD.get(scope), ""),
        "format": EXPORT_FORMATS[job.parameters["format"]].label,
    }
