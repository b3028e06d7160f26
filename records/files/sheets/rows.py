"""Turns a table's rows into new records or corrections, and links them into a tree."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from records.files.decoding import bad_bytes, is_damaged
from records.files.positions import FilePosition
from records.files.reading import FIELD_LIMIT, RECORD_LIMIT, Entry, Problem, too_large
from records.files.sheets import coded, stamps
from records.files.sheets.cells import SheetRow, join_values
from records.files.sheets.headings import TableLayout
from records.files.sheets.import_targets import (
    CONTRIBUTORS,
    CREATOR,
    RECORDS_CREATOR,
    SHELF_NOTE,
)
from records.files.sheets.protection_cells import RowProtection
from records.files.sheets.row_dates import settle_dates, unread_date
from records.files.sheets.row_holdings import container, supply_holdings
from records.files.sheets.row_tree import RowUnit, link_units, name_units
from records.files.sheets.systems import SystemRow
from records.files.sheets.targets import (
    ARCHIVE,
    AUTHOR,
    COUNTRY,
    DATE,
    IDENTIFIER,
    LEVEL,
    LOCATION,
    NUMBER,
    ORDER,
    PARENT,
    PROTECTIVE,
    SHELFMARK,
    SORT_DATE,
    TITLE,
    VERSION,
    ColumnTarget,
)
from records.files.units import chosen_parent, control_fields, level_named, path_of, word_key
from records.format.description import Description, Field, parse_number
from records.format.excerpts import excerpt
from records.format.levels import FILE
from records.format.protection_fields import with_protection
from records.format.wording import Message, gettext_noop

_TOTALS = ("total", "totale", "summe", "gesamt", "insgesamt", "somme", "sum")
_DESCRIBED = ("b", "Verzeichnung = Description = Inventaire")
# The sort date overrules the one that follows from the wording, and an embargo needs the 852.
_WRITTEN_LAST = {target: at for at, target in enumerate((SORT_DATE, *PROTECTIVE), 1)}

_NO_STAMP = gettext_noop(
    "The row has the system number “%(number)s” and the revision “%(version)s”, and was left out. "
    "To correct a record, leave both as they were exported. For a new record, empty both."
)
_LOST_PARENT = gettext_noop("The row was left out with its parent, row %(row)s.")
_TOTAL = gettext_noop("“%(text)s” was taken for the sum below the table, and is no record.")


def entries(layout: TableLayout, options: Mapping[str, str]) -> Iterator[Entry | Problem]:
    """Yield an entry for each row: a correction if it has an export's stamp, else a new record."""
    units = [unit for unit in _units(layout) if unit.fault or any(unit.cells.values())]
    order, remarks = settle_dates(units, options.get("dates", ""), layout.date_order)
    if units and _is_total(last := units[-1]):
        text = excerpt(" ".join(filter(None, units.pop().row.cells)))
        message = Message(_TOTAL, {"text": text})
        remarks.append(Problem(FilePosition.at(row=last.row.number), message, lost=False))
    name_units(units, options)
    link_units(units, chosen_parent(options), layout.is_network, layout.system is not None)
    remarks += supply_holdings(units, options, layout.language)
    yield from remarks
    for unit in units:
        position = FilePosition.at(row=unit.row.number)
        for fault in unit.row.faults:
            yield Problem(position, fault, unit.number, lost=False)
        above = unit.ancestors()
        # A unit that came without its parent might show what the parent would have hidden.
        # Only an exported row below an exported one has its place, whatever becomes of that row.
        faulty = (each for each in reversed(above) if each.fault)
        lost = next((each for each in faulty if not (each.number and unit.number)), None)
        if unit.fault or lost:
            row = lost.row.number if lost else 0
            yield Problem(position, unit.fault or Message(_LOST_PARENT, {"row": row}), unit.number)
            continue
        path = path_of([(each.level, each.get(TITLE)) for each in above]) if above else ""
        link = [unit.parent.name if unit.parent else unit.outside, path]
        yield from _entry(unit, link, above, layout, options, order)


def _entry(
    unit: RowUnit,
    link: list[str],
    above: Sequence[RowUnit],
    layout: TableLayout,
    options: Mapping[str, str],
    order: str,
) -> Iterator[Entry | Problem]:
    """Yield the remarks on a row's protection and date, and then its entry."""
    position = FilePosition.at(row=unit.row.number)
    protection = RowProtection(unit.cells, order)
    for remark in filter(None, (*protection.remarks, unread_date(unit))):
        yield Problem(position, remark, unit.number, lost=False)
    cells = _combined(unit) | protection.cells
    description = protection.with_notes(_described(unit, cells, link, above, layout, options))
    if not above:  # then the mark also holds where no catalogue reads the entry
        description = with_protection(description, protection.from_above)
    entry = Entry(description, position, unit.name, from_above=protection.from_above)
    entry = entry._replace(unit_id=unit.own_id)
    if unit.version is not None:
        is_touched = unit.get(VERSION).lower() != stamps.stamp(unit.version, unit.cells)
        change = partial(_corrected, cells, protection, link) if is_touched else _unchanged
        entry = entry._replace(identifier="", change=change, version=unit.version)
    yield entry


def _units(layout: TableLayout) -> list[RowUnit]:
    if layout.system is None:
        return [_unit(row, layout) for row in layout.rows]
    rows = [SystemRow(row, layout.system_columns) for row in layout.rows]
    layout.system.read(rows)
    units: list[RowUnit] = []
    for translated in rows:
        row = translated.row
        unit = _unit(row._replace(faults=(*row.faults, *translated.remarks)), layout)
        if translated.is_absorbed:
            units[-1].fault = units[-1].fault or unit.fault
            _add_cells(units[-1], unit.cells)
            continue
        _add_cells(unit, translated.cells())
        unit.level, unit.own_id = level_named(unit.get(LEVEL)), translated.own_id
        unit.fields = translated.fields
        units.append(unit)
    return units


def _add_cells(unit: RowUnit, cells: Mapping[ColumnTarget, str]) -> None:
    for target, cell in cells.items():
        if target.repeats or not unit.get(target):
            unit.add(target, excerpt(cell) if is_damaged(cell) else cell)
    if _has_too_many_values(unit.cells):
        unit.fault = unit.fault or too_large("").message


def _combined(unit: RowUnit) -> dict[ColumnTarget, str]:
    """Return the unit's cells, with box, folder and creator in the places that suit it."""
    combined = RowUnit(unit.row, dict(unit.cells))
    if box := container(unit):
        combined.add(SHELF_NOTE if unit.get(SHELFMARK) else SHELFMARK, box)
    for name in CREATOR.values(unit.get(CREATOR)) if unit.get(CREATOR) else ():
        if unit.level and unit.level.rank < FILE.rank:
            combined.add(RECORDS_CREATOR, name)
        elif combined.get(AUTHOR):
            combined.add(CONTRIBUTORS, join_values([name]))
        else:
            combined.add(AUTHOR, name)
    return combined.cells


def _unit(row: SheetRow, layout: TableLayout) -> RowUnit:
    cells = {}
    for target, inputs in layout.columns.items():
        texts = [each.text(text) for each in inputs if (text := row.cell(each.column))]
        if target is DATE and len(texts) > 1:
            texts = [coded.date_range(texts)]
        cell = (" | " if target.repeats else target.separator).join(texts)
        cells[target] = excerpt(cell) if is_damaged(cell) else cell  # rows below it may quote it
    unit = RowUnit(row, cells, level=level_named(cells.get(LEVEL, "")))
    unit.own_id = unit.get(IDENTIFIER)
    number, version = unit.get(NUMBER), unit.get(VERSION)
    unit.number, unit.version = parse_number(number), stamps.version_in(version)
    if (number or version) and None in (unit.number, unit.version):
        unit.fault = Message(_NO_STAMP, {"number": excerpt(number), "version": excerpt(version)})
    elif is_damaged(whole := " ".join(row.cells)):
        unit.fault = bad_bytes(excerpt(whole))
    elif len(whole) > RECORD_LIMIT or _has_too_many_values(cells):
        unit.fault = too_large("").message
    return unit


def _has_too_many_values(cells: Mapping[ColumnTarget, str]) -> bool:
    long = (t.values(cell) for t, cell in cells.items() if len(cell) > FIELD_LIMIT and t.repeats)
    return sum(map(len, long)) > FIELD_LIMIT


def _is_total(unit: RowUnit) -> bool:
    words = [key for cell in unit.row.cells if (key := word_key(cell)) and not key.isdigit()]
    return len(words) == 1 and words[0] in _TOTALS and not unit.number


def _described(
    unit: RowUnit,
    cells: Mapping[ColumnTarget, str],
    link: list[str],
    above: Sequence[RowUnit],
    layout: TableLayout,
    options: Mapping[str, str],
) -> Description:
    description = Description(control_fields(unit.level, None), unit.number, layout.edition)
    description = coded.ParentLink().write(description, link)
    given = {target: target.values(text) for target, text in cells.items() if text}
    given.setdefault(LEVEL, [unit.level.terms[0]] if unit.level else [])
    given.setdefault(ORDER, [str(unit.order)] if unit.order else [])
    for target in (COUNTRY, ARCHIVE, LOCATION) if cells.get(SHELFMARK) or not above else ():
        inherited = [*(each.get(target) for each in reversed(above)), options.get(target.key, "")]
        given.setdefault(target, list(filter(None, inherited))[:1])
    for target, values in _in_order(given):
        if target.accessor and target is not PARENT and values:
            description = target.accessor.write(description, values)
    for field in unit.fields:
        description = description.with_added(field)
    return description.with_fields(map(_with_action, description))


def _in_order(values: Mapping[ColumnTarget, list[str]]) -> list[tuple[ColumnTarget, list[str]]]:
    return sorted(values.items(), key=lambda pair: _WRITTEN_LAST.get(pair[0], 0))


def _with_action(field: Field) -> Field:
    """Add the action in $b to a 583 that says only who described the unit, and when."""
    if field.tag == "583" and not field.all("ab"):
        return field.with_subfields((_DESCRIBED, *field.subfields))
    return field


def _unchanged(stored: Description) -> Description:
    return stored


def _corrected(
    cells: Mapping[ColumnTarget, str],
    protection: RowProtection,
    link: list[str],
    stored: Description,
) -> Description:
    changes = {}
    for target, cell in cells.items():
        if target.accessor is None or cell == stamps.TOO_LONG:
            continue
        before, after = target.values(target.cell(stored)), target.values(cell)
        if after != before and not (target is PARENT and link[:1] == before):
            changes[target] = link if target is PARENT else after
    for target, values in _in_order(changes):
        stored = target.accessor.write(stored, values) if target.accessor else stored
    return protection.with_notes(stored)
