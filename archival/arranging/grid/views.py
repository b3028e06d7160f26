"""The rapid entry page, and the JSON views that its script calls."""

from typing import Annotated, Any
from uuid import UUID, uuid4

import msgspec
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import get_language, gettext, ngettext
from django.views.decorators.http import require_http_methods, require_safe

from archival.arranging.grid.submission import MOST_ROWS, Grid, GridSubmission
from records.access import Viewer, paths
from records.cataloguing.linking import counted_up, last_child
from records.cataloguing.refusals import AlreadyDone, Refused
from records.cataloguing.writing import locked
from records.editor.models import RecordTemplate
from records.editor.new_record import edition_below, fits_below
from records.editor.templates import templates_for
from records.format import facts, levels
from records.format.description import parse_number
from records.history.messages import announce
from records.models import Record
from records.web import own_record, staff_required, viewer_for


class GridPayload(msgspec.Struct):
    """The grid as the script posts it: the columns' keys, and the cells of each row."""

    token: UUID
    columns: Annotated[list[str], msgspec.Meta(max_length=500)]
    rows: list[list[str]]
    template: str = ""

    def __post_init__(self) -> None:
        if any(len(row) != len(self.columns) for row in self.rows):
            raise ValueError("Each row needs a cell for each column.")


@require_http_methods(["GET", "HEAD", "POST"])
@staff_required
def grid(request: HttpRequest, number: int) -> HttpResponse:
    """Show the grid, or check the JSON posted in `typing`. With `save`, store the rows too."""
    if request.method != "POST":
        return _page(request, own_record(request, number))
    try:
        payload = msgspec.json.decode(request.POST.get("typing", ""), type=GridPayload)
    except msgspec.DecodeError as error:
        return HttpResponseBadRequest(str(error), content_type="text/plain")
    try:
        if "save" not in request.POST:
            return JsonResponse(_checked(*_submission(request, number, payload)))
        with locked():
            return JsonResponse(_saved(request, number, payload))
    except Refused as refusal:
        return JsonResponse({"message": str(refusal)})


@require_safe
@staff_required
def count_up(request: HttpRequest) -> HttpResponse:
    """Return the `count` numberings or shelfmarks that follow `after`."""
    text, values = request.GET.get("after", "").strip(), list[str]()
    count = min(parse_number(request.GET.get("count", "")) or 0, MOST_ROWS)
    while len(values) < count and (text := counted_up(text)):
        values.append(text)
    return JsonResponse({"values": values})


def _templates(viewer: Viewer, parent: Record) -> list[RecordTemplate]:
    offered = templates_for(viewer).filter(edition=edition_below(parent))
    # A template's own 490 would take the place of the 773 that binds a part into its volume.
    bound = parent.level == levels.ITEM.name
    return [
        template
        for template in offered
        if fits_below(template, parent) and not (bound and facts.links(template.description))
    ]


def _page(request: HttpRequest, parent: Record) -> HttpResponse:
    viewer, language = viewer_for(request), get_language()
    grid = Grid(viewer, parent, None)
    used = {column.vocabulary for column in grid.columns.values()}
    terms = {
        key: [term.value for term in vocabulary.offered]
        for key, vocabulary in grid.vocabularies.items()
        if key in used
    }
    rank = levels.BY_NAME.get(parent.level, levels.FONDS).rank
    terms["level"] = [each.label.text(language) for each in levels.LEVELS if each.rank >= rank]
    setup = {
        "token": uuid4(),
        "storage": f"han-grid:{viewer.user_id}:{parent.sys}",
        "columns": [{"key": key, **column._asdict()} for key, column in grid.columns.items()],
        "terms": terms,
        "next": grid.next,
        "defaults": _defaults(grid),
    }
    context = {
        "record": parent,
        "path": paths(viewer, [parent.number])[parent.number],
        "last": last_child(viewer, parent),
        "templates": _templates(viewer, parent),
        "setup": setup,
    }
    return render(request, "arranging/grid.html", context)


def _defaults(grid: Grid) -> dict[str, str]:
    """Return the values that empty cells stand for, by column."""
    level, shelfmark = facts.level(grid.start), facts.active_shelfmark(grid.start)
    return {
        "level": level.label.text(get_language()) if level else "",
        "shelfmark": shelfmark.text if shelfmark else "",
    }


def _submission(
    request: HttpRequest, number: int, payload: GridPayload
) -> tuple[Grid, GridSubmission]:
    viewer = viewer_for(request)
    parent = viewer.own_records().filter(number=number).first()
    if parent is None:
        raise Refused(gettext("The unit above these rows is no longer there."))
    template = next((t for t in _templates(viewer, parent) if str(t.pk) == payload.template), None)
    if payload.template and template is None:
        raise Refused(gettext("This kind of record is no longer offered. Choose another."))
    grid = Grid(viewer, parent, template)
    return grid, GridSubmission(grid, payload.columns, payload.rows)


def _checked(grid: Grid, submission: GridSubmission) -> dict[str, Any]:
    return {
        "remarks": [each._asdict() for each in submission.findings],
        "defaults": _defaults(grid),
    }


def _saved(request: HttpRequest, number: int, payload: GridPayload) -> dict[str, Any]:
    grid, submission = _submission(request, number, payload)
    try:
        numbers, change_set = submission.save(payload.token)
    except AlreadyDone as done:
        # The first answer was lost, and the user may have gone on typing.
        numbers, change_set, saved = done.numbers, None, submission.rows_saved_as(done.numbers)
        if len(saved) < len(submission.descriptions):
            message = gettext(
                "This grid was saved before. The rows that are left here have been added or"
                " changed since. Save again to add them as further units."
            )
            return {"message": message, "saved": saved, "token": uuid4()}
    except Refused as refusal:
        return {"message": str(refusal), **_checked(grid, submission)}
    count = len(numbers)
    text = ngettext("%(count)s unit has been added.", "%(count)s units have been added.", count)
    announce(request, text % {"count": count}, change_set)
    return {"address": reverse("record", args=[numbers[0]])}
