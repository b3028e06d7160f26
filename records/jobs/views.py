"""The staff pages for watching, stopping and resuming background jobs."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from records.jobs.models import Job
from records.jobs.queue import all_jobs_of, jobs_of, resume_job, stop_job
from records.web import open_work, staff_required, viewer_for


def _own_job(request: HttpRequest, pk: int) -> Job:
    return open_work(request, all_jobs_of(viewer_for(request)), pk)


@staff_required
def job_list(request: HttpRequest) -> HttpResponse:
    viewer = viewer_for(request)
    jobs = jobs_of(viewer).defer("parameters", "result")
    page = Paginator(jobs, 50).get_page(request.GET.get("page"))
    withheld = all_jobs_of(viewer).count() - page.paginator.count
    return render(request, "jobs/list.html", {"page": page, "withheld": withheld})


@staff_required
def job_page(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "jobs/job.html", {"job": _own_job(request, pk)})


@never_cache
@staff_required
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    """Return a job's state as JSON, for the progress bar that polls it."""
    # All staff may wait for what the site does by itself.
    job = Job.objects.filter(pk=pk, user_name="").first() or _own_job(request, pk)
    html = render_to_string("jobs/position.html", {"job": job}).strip()
    return JsonResponse({"active": job.is_active, "percent": job.percent, "html": html})


@require_POST
@staff_required
def stop(request: HttpRequest, pk: int) -> HttpResponse:
    job = _own_job(request, pk)
    if job.can_stop:
        stop_job(job)
    return redirect(job)


@require_POST
@staff_required
def resume(request: HttpRequest, pk: int) -> HttpResponse:
    job = _own_job(request, pk)
    resume_job(job)
    return redirect(job)
