"""The views for uploading files, previewing what they would do, and importing them."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from records.access import Viewer
from records.cataloguing.comparing import shown_differences
from records.cataloguing.importing.sources import FileRefused
from records.cataloguing.protection_preview import ProtectionPreview
from records.cataloguing.refusals import Refused
from records.files.reading import MEGABYTE, RECORD_LIMIT, UnmappedTable
from records.imports import forms, jobs
from records.imports.decisions import GONE_LABELS, take_decisions
from records.imports.hints import message_for_page
from records.imports.models import Upload
from records.jobs.models import Job
from records.jobs.queue import start_job, stop_job
from records.models.record import stored_description
from records.models.staff_work import open_to
from records.web import open_work, staff_required, viewer_for

# A preview of so few bytes is made within the request.
_SMALL = 30_000


def _uploads(viewer: Viewer) -> QuerySet[Upload]:
    uploads = Upload.objects.select_related("previewing", "importing", "holder").order_by("-pk")
    return uploads if viewer.is_admin else uploads.filter(user=viewer.user_id)


def _own_upload(request: HttpRequest, pk: int) -> Upload:
    return open_work(request, _uploads(viewer_for(request)), pk)


@staff_required
def start(request: HttpRequest) -> HttpResponse:
    """Show the upload form and earlier uploads, and take new files."""
    viewer = viewer_for(request)
    form = forms.ImportUploadForm(viewer, initial={"parent": request.GET.get("parent")})
    if request.method == "POST":
        form = forms.ImportUploadForm(viewer, request.POST, request.FILES)
        if form.is_valid():
            upload = Upload(user_id=viewer.user_id, user_name=viewer.name)
            form.fill(upload)
            upload.keep(form.cleaned_data["uploaded"])
            with transaction.atomic():
                upload.save()
                upload.remember_rights(viewer)
            return _preview(viewer, upload)
    uploads = _uploads(viewer).defer("previewing__result", "importing__result")
    page = Paginator(uploads.filter(open_to(viewer)), 20).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "page": page,
        "withheld": uploads.count() - page.paginator.count,
        "most_bytes": forms.UPLOAD_LIMIT,
        "most_files": forms.MOST_FILES,
        "too_much": forms.upload_limit_message(),
        "upload_limit": forms.UPLOAD_LIMIT // MEGABYTE,
        "record_limit": RECORD_LIMIT // MEGABYTE,
        "days": jobs.UPLOAD_RETENTION.days,
    }
    return render(request, "imports/start.html", context)


def _preview(viewer: Viewer, upload: Upload) -> HttpResponse:
    """Start a preview with the upload's present choices, if the files can be read with them."""
    if upload.previewing:
        stop_job(upload.previewing)
    upload.previewing = None
    chosen = "holder", "replace", "format", "encoding", "edition", "options", "gone", "answers"
    waiting = Upload.objects.filter(pk=upload.pk, importing=None)
    if not waiting.update(previewing=None, **{name: getattr(upload, name) for name in chosen}):
        return redirect(upload)
    try:
        size = upload.sources().size()
    except Refused:
        return redirect(upload)  # which says why
    page = upload.get_absolute_url()
    job = start_job(viewer, jobs.PREVIEW, {"upload": upload.pk}, page=page, at_once=size < _SMALL)
    waiting.update(previewing=job)
    return redirect(upload)


def _reading_refusal(upload: Upload) -> Refused | None:
    """Return why the upload cannot be read with its present choices, or None."""
    if not upload.folder.exists():
        return Refused(gettext("The uploaded files are no longer there. Upload them again."))
    try:
        upload.sources().size()
    except Refused as refusal:
        return refusal
    return None


def _unmapped(refusal: Refused | None) -> UnmappedTable | None:
    if isinstance(refusal, FileRefused) and isinstance(refusal.error, UnmappedTable):
        return refusal.error
    return None


def _reason_for_page(refusal: Refused) -> str:
    if isinstance(refusal, FileRefused):
        return f"{refusal.file_name}: {message_for_page(refusal.error.message)}"
    return str(refusal)


@staff_required
def show(request: HttpRequest, pk: int) -> HttpResponse:
    """Show an upload's preview, its outcome or why it cannot be read, and take changed choices."""
    viewer, upload = viewer_for(request), _own_upload(request, pk)
    form = forms.ChoicesForm.of(viewer, upload)
    if request.method == "POST" and not upload.importing:
        if "decisions" in request.POST:
            take_decisions(upload, request.POST)
            return _preview(viewer, upload)
        form = forms.ChoicesForm(viewer, request.POST)
        if form.is_valid():
            form.fill(upload)
            if "remap" in request.POST:
                columns = forms.mapped_columns(upload)
                upload.options = {k: v for k, v in upload.options.items() if k not in columns}
            return _preview(viewer, upload)
    job = upload.job
    context: dict[str, Any] = {"upload": upload, "job": job, "form": form}
    context["is_mapped"] = bool(forms.mapped_columns(upload))
    if job is None:
        refusal = _reading_refusal(upload)
        context["refusal"] = refusal and _reason_for_page(refusal)
        if table := _unmapped(refusal):
            context["columns"] = forms.ColumnsForm(table, initial=upload.options)
    elif not job.is_open_to(viewer):  # such as an administrator's, with others' hidden text
        context["job"] = None
        context["refusal"] = gettext(
            "These files were last read with wider rights than yours, so the result is not shown."
        )
    elif job.state == Job.State.DONE:
        context |= _outcome(job)
    if job and job.change_set:
        context["is_undone"] = job.change_set.undone_by.exists()
    return render(request, "imports/upload.html", context)


def _outcome(job: Job) -> dict[str, Any]:
    result = job.result
    changes = []
    for change in result.get("changes", ()):
        before, after = (stored_description(0, *change[side]) for side in ("before", "after"))
        changes.append((change, shown_differences(before, after)))
    return {
        "result": result,
        "changes": changes,
        "gone_actions": GONE_LABELS,
        "preview": ProtectionPreview.from_result(result),
        "taken": result["created"] + result["replaced"],
        "lost": result["refused"] + result["unreadable"],
        "loss_count": result["refused"] + result["unreadable"] - result.get("held_back", 0),
    }


@require_POST
@staff_required
def map_columns(request: HttpRequest, pk: int) -> HttpResponse:
    """Save where the columns of a table go, and preview again."""
    upload = _own_upload(request, pk)
    table = _unmapped(_reading_refusal(upload))
    form = forms.ColumnsForm(table, request.POST) if table else None
    if form is None or not form.is_valid():
        return redirect(upload)
    upload.options |= form.cleaned_data
    return _preview(viewer_for(request), upload)


@require_POST
@staff_required
def confirm(request: HttpRequest, pk: int) -> HttpResponse:
    """Start the import, only once, and only if the preview that the user saw is the latest."""
    with transaction.atomic():
        upload = _own_upload(request, pk)
        preview = upload.previewing
        if upload.importing:
            return redirect(upload)
        if (
            preview
            and preview.state == Job.State.DONE
            and preview.is_open_to(viewer_for(request))
            and request.POST.get("preview") == str(preview.pk)
        ):
            upload.importing = start_job(
                viewer_for(request),
                jobs.IMPORT,
                {"upload": upload.pk},
                key=upload.token,
                page=upload.get_absolute_url(),
            )
            upload.save()
        else:
            messages.warning(request, gettext("The choices have changed. Check the new preview."))
    return redirect(upload)


@require_POST
@staff_required
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    upload = _own_upload(request, pk)
    if upload.importing:
        return redirect(upload)
    if upload.previewing:
        stop_job(upload.previewing)
    upload.discard()
    return redirect("imports")


@staff_required
def report(request: HttpRequest, pk: int) -> HttpResponseBase:
    """Download the CSV report of the upload's preview or import."""
    upload = _own_upload(request, pk)
    if upload.job is None or not (path := upload.report_of(upload.job)).exists():
        raise Http404
    if not upload.job.is_open_to(viewer_for(request)):
        raise PermissionDenied
    name = f"{'import' if upload.importing else 'preview'}-{upload.pk}.csv"
    return FileResponse(
        path.open("rb"), as_attachment=True, filename=name, content_type="text/csv; charset=utf-8"
    )
