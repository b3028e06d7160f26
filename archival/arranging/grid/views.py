"""The page of the grid, and the JSON views that its script calls."""

from typing import Annotated, Any
from uuid import UUID, uuid4

import msgspec
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_http_methods, require_safe

from archival.arranging.grid.columns import USUAL_KEYS
from archival.arranging.grid.corrections import ChangedCell
from archival.arranging.grid.listing import page_of_units
from archival.arranging.grid.setup import MOST_ROWS, Grid
from archival.arranging.grid.submission import GridSubmission, Saved
from records.access import Viewer, paths
from records.cataloguing.linking import counted_up, last_child
from records.cataloguing.protection_notices import protection_summary
from records.cataloguing.refusals import AlreadyDone, Refused
from records.cataloguing.writing import locked
from records.editor.models import RecordTemplate
from records.editor.new_record import edition_below, fits_below
from records.editor.templates import templates_for
from records.format import facts, levels
from records.format.description import LAST_NUMBER, parse_number
from records.history.messages import announce
from records.models import ChangeSet, Record, Revision
from records.web import own_record, staff_required, viewer_for

SystemNumber = Annotated[int, msgspec.Meta(ge=1, le=LAST_NUMBER)]


class GridPayload(msgspec.Struct):
    """The grid as the script posts it: the columns' keys, the new rows and the changed cells."""

    token: UUID
    columns: Annotated[list[str], msgspec.Meta(max_length=500)]
    rows: list[list[str]]
    template: str = ""
    changes: dict[SystemNumber, list[ChangedCell | None]] = {}

    def __post_init__(self) -> None:
        if {*map(len, self.rows), *map(len, self.changes.values())} - {len(self.columns)}:
            raise ValueError("Each row needs a cell for each column.")


@require_http_methods(["GET", "HEAD", "POST"])
@staff_required
def grid(request: HttpRequest, number: int) -> HttpResponse:
    """Show the grid, or check the JSON posted in `typing`. With `save`, store it too.

    With `load`, answer with the stored units of that page, or of the page that has `unit`.
    """
    if request.method != "POST":
        return _page(request, own_record(request, number))
    try:
        payload = msgspec.json.decode(request.POST.get("typing", ""), type=GridPayload)
    except msgspec.DecodeError as error:
        return HttpResponseBadRequest(str(error), content_type="text/plain")
    try:
        if "load" in request.POST:
            page, unit = (parse_number(request.POST.get(name, "")) for name in ("load", "unit"))
            own = Grid(viewer_for(request), _parent(request, number), None)
            return JsonResponse(page_of_units(own, payload.columns, page, unit, payload.changes))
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
    viewer = viewer_for(request)
    grid = Grid(viewer, parent, None)
    used = {column.vocabulary for column in grid.columns.values()}
    terms = {
        key: [term.value for term in vocabulary.offered]
        for key, vocabulary in grid.vocabularies.items()
        if key in used
    }
    rank = levels.BY_NAME.get(parent.level, levels.FONDS).rank
    terms["level"] = [grid.level_names[each.name] for each in levels.LEVELS if each.rank >= rank]
    setup = {
        "token": uuid4(),
        "storage": f"han-grid:{viewer.user_id}:{parent.sys}",
        "columns": [
            {"key": key, **column._asdict(), **column.search_words(edition_below(grid.parent))}
            for key, column in grid.columns.items()
        ],
        "terms": terms,
        "usual": USUAL_KEYS,
        "offers": grid.offers,
        "stored": page_of_units(grid, USUAL_KEYS, parse_number(request.GET.get("page", ""))),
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
        "level": grid.level_names[level.name] if level else "",
        "shelfmark": shelfmark.text if shelfmark else "",
    }


def _parent(request: HttpRequest, number: int) -> Record:
    parent = viewer_for(request).own_records().filter(number=number).first()
    if parent is None:
        raise Refused(gettext("The unit above these rows is no longer there."))
    return parent


def _submission(
    request: HttpRequest, number: int, payload: GridPayload
) -> tuple[Grid, GridSubmission]:
    viewer, parent = viewer_for(request), _parent(request, number)
    template = next((t for t in _templates(viewer, parent) if str(t.pk) == payload.template), None)
    if payload.template and template is None:
        raise Refused(gettext("This kind of record is no longer offered. Choose another."))
    grid = Grid(viewer, parent, template)
    return grid, GridSubmission(grid, payload.columns, payload.rows, payload.changes)


def _checked(grid: Grid, submission: GridSubmission) -> dict[str, Any]:
    return {
        "remarks": [each._asdict() for each in submission.findings],
        "defaults": _defaults(grid),
    }


def _saved(request: HttpRequest, number: int, payload: GridPayload) -> dict[str, Any]:
    grid, submission = _submission(request, number, payload)
    try:
        saved = submission.save(payload.token)
    except AlreadyDone:
        # The first answer was lost, and the user may have gone on typing.
        saved = _saved_before(payload.token)
        done = submission.rows_saved_as(saved.added)
        if len(done) < len(submission.descriptions) or not submission.corrections.is_empty:
            message = gettext(
                "This grid was saved before. What is left here has been added or changed since."
                " Save again to store it: new rows then become further units."
            )
            return {"message": message, "saved": done, "token": uuid4()}
    except Refused as refusal:
        return {"message": str(refusal), **_checked(grid, submission)}
    announce(request, _report(saved), saved.change_set)
    if payload.changes:  # who corrects goes on in the grid
        page = parse_number(request.POST.get("page", "")) or 1
        return {"address": f"{reverse('grid', args=[number])}?page={page}"}
    return {"address": reverse("record", args=[next(iter(saved.added), number)])}


def _saved_before(token: UUID) -> Saved:
    change_set = ChangeSet.objects.get(token=token)
    actions = list(change_set.revisions.order_by("pk").values_list("record", "action"))
    added = [number for number, action in actions if action == Revision.Action.CREATE]
    changed = [number for number, action in actions if action != Revision.Action.CREATE]
    return Saved(added, changed, change_set)


def _report(saved: Saved) -> str:
    sentences = []
    if count := len(saved.added):
        text = ngettext("%(count)s unit has been added.", "%(count)s units have been added.", count)
        sentences.append(text % {"count": count})
    if count := len(saved.changed):
        text = ngettext(
            "%(count)s unit has been changed.", "%(count)s units have been changed.", count
        )
        sentences.append(text % {"count": count})
    sentences += protection_summary(saved.events)
    return " ".join(sentences) or gettext("No record has changed.")
