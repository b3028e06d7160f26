"""The stored units of a grid, a page at a time."""

from collections.abc import Collection, Sequence
from typing import Any

from django.core.paginator import Paginator
from django.utils.translation import gettext

from archival.arranging.grid.setup import Grid
from archival.arranging.grid.stored_cells import StoredRow
from archival.models import Node
from records.access import show
from records.format import facts
from records.format.description import format_number
from records.hierarchy import hierarchy
from records.models import Record
from records.models.record import RecordQuerySet

PAGE_SIZE = 100


def units_below(grid: Grid) -> RecordQuerySet:
    """Return all that the viewer sees below the grid's unit."""
    number = grid.parent.number
    return grid.viewer.records().filter(hierarchy().within(number)).exclude(number=number)


def why_locked(grid: Grid, record: Record) -> str:
    """Return why the viewer cannot change this unit, or an empty string."""
    if not grid.viewer.is_staff_of(record.institution_id):
        return gettext("Record %(number)s belongs to another institution.") % {"number": record.sys}
    if not grid.viewer.may_change(record):
        return gettext("This unit is published. A trainee can change only drafts.")
    return ""


def page_of_units(
    grid: Grid,
    keys: Sequence[str],
    page: int | None,
    unit: int | None = None,
    changed: Collection[int] = (),
) -> dict[str, Any]:
    """Return the page with `unit`, or else that page, or else the last, for the grid's script.

    Units that the user has `changed`, and that have gone since, follow on each page. So the user
    still sees what was typed for them.
    """
    below = hierarchy().in_order(units_below(grid))
    numbers = list(below.values_list("number", flat=True))
    places = {number: at for at, number in enumerate(numbers)}
    paginator = Paginator(numbers, PAGE_SIZE)
    if unit in places:
        page = places[unit] // PAGE_SIZE + 1
    shown = paginator.get_page(page or paginator.num_pages)
    first = Node.objects.get(record=grid.parent.number).level + 1
    records = below.with_data().select_related("node").filter(number__in=list(shown))
    units = [
        _row(grid, keys, record)
        | {"place": places[record.number] + 1, "depth": record.node.level - first}
        for record in records
    ]
    units += [
        {"number": number, "sys": format_number(number), "gone": True}
        for number in changed
        if number not in places
    ]
    return {
        "units": units,
        "page": shown.number,
        "pages": paginator.num_pages,
        "size": PAGE_SIZE,
        "total": len(numbers),
    }


def _row(grid: Grid, keys: Sequence[str], record: Record) -> dict[str, Any]:
    """`fixed` has the reason for each cell that cannot be typed in, and else an empty string."""
    row, locked = StoredRow(grid, show(grid.viewer, record), keys), why_locked(grid, record)
    hidden = "" if record.is_public else gettext("hidden")
    return {
        "number": record.number,
        "sys": record.sys,
        "version": record.version,
        "status": record.get_work_status_display() or hidden,
        "sortDate": ", ".join(facts.sort_dates(row.description)),
        "cells": [row.text(at) for at in range(len(keys))],
        "fixed": [locked or why_fixed(grid, row, key, at) for at, key in enumerate(keys)],
    }


def why_fixed(grid: Grid, row: StoredRow, key: str, at: int) -> str:
    """Return why this cell cannot be changed, or an empty string."""
    cell = row.cells[at]
    if cell is None and key in grid.columns:
        return gettext("This record has no such field. Open it in the editor.")
    if cell and cell.is_protecting:
        return protection_notice()
    return ""


def protection_notice() -> str:
    return gettext("Embargoes and hiding are not changed in the grid. Use “Embargo or hide”.")
