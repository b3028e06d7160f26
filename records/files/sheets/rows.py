"""Turns a table's rows into new records or corrections, and links them into a tree."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from records.files.decoding import bad_bytes, is_damaged
from records.files.options import OptionHint
from records.files.positions import FilePosition
from records.files.reading import RECORD_LIMIT, Entry, Problem, UnreadableFile, too_large
from records.files.sheets import coded, stamps
from records.files.sheets.cells import SheetRow
from records.files.sheets.headings import TableLayout
from records.files.sheets.protection_cells import RowProtection
from records.files.sheets.targets import (
    ARCHIVE,
    COUNTRY,
    DATE,
    END_COLUMNS,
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
from records.files.units import (
    chosen_parent,
    control_fields,
    digest,
    level_below,
    level_named,
    path_of,
    word_key,
)
from records.format.description import Description, Field, format_number, parse_number
from records.format.excerpts import excerpt
from records.format.levels import FILE, Level
from records.format.protection_fields import with_protection
from records.format.wording import Message, gettext_noop

_DEEPEST = 100  # as far as a path is followed, since links may run in a circle
_TOTALS = ("total", "totale", "summe", "gesamt", "insgesamt", "somme", "sum")
_DESCRIBED = ("b", "Verzeichnung = Description = Inventaire")
_ORDER_HINTS = {
    "option": OptionHint("dates", "--option dates=dmy", "dmy"),
    "other_option": OptionHint("dates", "dates=mdy", "mdy"),
}
# The sort date overrules the one that follows from the wording, and an embargo needs the 852.
_WRITTEN_LAST = {target: at for at, target in enumerate((SORT_DATE, *PROTECTIVE), 1)}

_NO_STAMP = gettext_noop(
    "The row has the system number “%(number)s” and the revision “%(version)s”, and was left out. "
    "To correct a record, leave both as they were exported. For a new record, empty both."
)
_UNCLEAR_PARENT = gettext_noop(
    "The row was left out, because its parent “%(text)s” is neither the number or shelfmark of "
    "exactly one row, nor a system number."
)
_LOST_PARENT = gettext_noop("The row was left out with its parent, row %(row)s.")
_TOTAL = gettext_noop("“%(text)s” was taken for the sum below the table, and is no record.")
_SERIAL = gettext_noop("The date “%(text)s” was read as a spreadsheet’s number for %(day)s.")
_BAD_ORDER = gettext_noop("The option dates takes dmy or mdy, not “%(text)s”.")
_DAY_FIRST = gettext_noop(
    "Dates such as “%(text)s” were read with the day first. If the month comes first, import "
    "with %(option)s."
)
_LATER_END = gettext_noop(
    "Ends such as “%(end)s” may have the day or the month first, and were read as the later day. "
    "Choose with %(option)s or %(other_option)s."
)
_MIXED_ORDER = gettext_noop(
    "Some dates have the day first (“%(day)s”) and some the month (“%(month)s”). Mend them, or "
    "choose with %(option)s or %(other_option)s."
)


@dataclass(slots=True, eq=False)
class _Unit:
    """One row while the table is being linked: its cells by target, and its place in the tree."""

    row: SheetRow
    cells: dict[ColumnTarget, str]
    number: int | None = None
    version: int | None = None
    name: str = ""  # what a $w calls it
    level: Level | None = None
    parent: "_Unit | None" = None
    outside: str = ""  # the $w of a parent that is not in the table
    order: int = 0
    children: int = 0
    fault: Message | None = None

    def get(self, target: ColumnTarget) -> str:
        return self.cells.get(target, "")

    def ancestors(self) -> list["_Unit"]:
        """Return the units above this one, the highest first."""
        found: list[_Unit] = []
        unit = self.parent
        while unit and unit is not self and len(found) < _DEEPEST:
            found.insert(0, unit)
            unit = unit.parent
        return found


def entries(layout: TableLayout, options: Mapping[str, str]) -> Iterator[Entry | Problem]:
    """Yield an entry for each row: a correction if it has an export's stamp, else a new record."""
    units = [unit for row in layout.rows if any((unit := _unit(row, layout)).cells.values())]
    seen = _slashed_dates(units)
    order = _date_order(seen, options.get("dates", ""))
    remarks = [*_put_days_first(units, order, seen), *_convert_serial_dates(units)]
    if units and _is_total(last := units[-1]):
        text = excerpt(" ".join(filter(None, units.pop().row.cells)))
        message = Message(_TOTAL, {"text": text})
        remarks.append(Problem(FilePosition.at(row=last.row.number), message, lost=False))
    _name(units, options)
    _link(units, chosen_parent(options), layout.is_network)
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
    unit: _Unit,
    link: list[str],
    above: Sequence[_Unit],
    layout: TableLayout,
    options: Mapping[str, str],
    order: str,
) -> Iterator[Entry | Problem]:
    """Yield the remarks on a row's protection, and then its entry."""
    position = FilePosition.at(row=unit.row.number)
    protection = RowProtection(unit.cells, order)
    for remark in protection.remarks:
        yield Problem(position, remark, unit.number, lost=False)
    cells = unit.cells | protection.cells
    description = protection.with_notes(_described(unit, cells, link, above, layout, options))
    if not above:  # then the mark also holds where no catalogue reads the entry
        description = with_protection(description, protection.from_above)
    entry = Entry(description, position, unit.name, from_above=protection.from_above)
    entry = entry._replace(unit_id=unit.get(IDENTIFIER))
    if unit.version is not None:
        is_touched = unit.get(VERSION).lower() != stamps.stamp(unit.version, unit.cells)
        change = partial(_corrected, cells, protection, link) if is_touched else _unchanged
        entry = entry._replace(identifier="", change=change, version=unit.version)
    yield entry


def _unit(row: SheetRow, layout: TableLayout) -> _Unit:
    cells = {}
    for target, inputs in layout.columns.items():
        texts = [each.prefix + text for each in inputs if (text := row.cell(each.column))]
        if target is DATE:  # a first and a last year in two columns may be the same
            texts = list(dict.fromkeys(texts))
        cell = (" | " if target.repeats else target.separator).join(texts)
        cells[target] = excerpt(cell) if is_damaged(cell) else cell  # rows below it may quote it
    unit = _Unit(row, cells, level=level_named(cells.get(LEVEL, "")))
    number, version = unit.get(NUMBER), unit.get(VERSION)
    unit.number, unit.version = parse_number(number), stamps.version_in(version)
    if (number or version) and None in (unit.number, unit.version):
        unit.fault = Message(_NO_STAMP, {"number": excerpt(number), "version": excerpt(version)})
    elif is_damaged(whole := " ".join(row.cells)):
        unit.fault = bad_bytes(excerpt(whole))
    elif len(whole) > RECORD_LIMIT:
        unit.fault = too_large("").message
    return unit


def _slashed_dates(units: Sequence[_Unit]) -> dict[str, str]:
    """Return a cell whose date starts with a `day`, one with a `month`, and a `text` in doubt.

    The dates of exported rows do not count, since they show what was typed in the catalogue.
    """
    seen = {}
    for unit in units:
        for target in END_COLUMNS if unit.version else (DATE, SORT_DATE, *END_COLUMNS):
            text = unit.get(target)
            for first, second in coded.slashed_dates(text) if "/" in text else ():
                kind = "day" if first > 12 else "month" if second > 12 else "text"
                if kind == "text" and target in END_COLUMNS:
                    kind = "end"
                if first != second:
                    seen[kind] = excerpt(text)
    return seen


def _date_order(seen: Mapping[str, str], chosen: str) -> str:
    """Return `dmy` or `mdy`, as the user has chosen or the table shows. It is empty in doubt."""
    if chosen not in ("", "dmy", "mdy"):
        raise UnreadableFile(Message(_BAD_ORDER, {"text": excerpt(chosen)}))
    if not chosen and "day" in seen and "month" in seen:
        raise UnreadableFile(Message(_MIXED_ORDER, {**seen, **_ORDER_HINTS}))
    return chosen or ("mdy" if "month" in seen else "dmy" if "day" in seen else "")


def _put_days_first(
    units: Sequence[_Unit], order: str, seen: Mapping[str, str]
) -> Iterator[Problem]:
    """Rewrite the dates of new rows, such as `12/31/1999`, with the day first."""
    for unit in units if order == "mdy" else ():
        for target in filter(unit.get, (DATE, SORT_DATE) if unit.version is None else ()):
            unit.cells[target] = coded.day_first(unit.get(target))
    if not order and "text" in seen:
        hint = OptionHint("dates", "--option dates=mdy", "mdy")
        yield Problem("", Message(_DAY_FIRST, {**seen, "option": hint}), lost=False)
    if not order and "end" in seen:
        yield Problem("", Message(_LATER_END, {**seen, **_ORDER_HINTS}), lost=False)


def _convert_serial_dates(units: Sequence[_Unit]) -> Iterator[Problem]:
    """Rewrite as a date each count of days, which is what a date cell without its format holds."""
    for unit in units:
        if unit.version is None and (day := coded.serial_day(unit.get(DATE))):
            message = Message(_SERIAL, {"text": unit.get(DATE), "day": day})
            unit.cells[DATE] = day
            yield Problem(FilePosition.at(row=unit.row.number), message, lost=False)


def _is_total(unit: _Unit) -> bool:
    words = [key for cell in unit.row.cells if (key := word_key(cell)) and not key.isdigit()]
    return len(words) == 1 and words[0] in _TOTALS and not unit.number


def _name(units: Sequence[_Unit], options: Mapping[str, str]) -> None:
    """Give each row a name that a later import repeats, even if the table has grown."""
    first = [units[0].get(target) for target in (NUMBER, SHELFMARK, TITLE)] if units else []
    table = digest(*first, chosen_parent(options))
    marks = Counter(unit.get(SHELFMARK) for unit in units)
    seen: Counter[str] = Counter()
    for unit in units:
        if unit.number:
            unit.name = format_number(unit.number)
            continue
        mark = unit.get(SHELFMARK)
        # A short one may be a running number, which another list has too.
        is_enough = marks[mark] == 1 and mark and not mark.isdigit()
        key = digest(mark) if is_enough else digest(mark, unit.get(TITLE), *_values(DATE, unit))
        seen[key] += 1
        unit.name = f"(sheet:{table}){key}-{seen[key]}"


def _link(units: Sequence[_Unit], top: str, is_network: bool) -> None:
    if any(unit.get(PARENT) or unit.number for unit in units):
        _link_by_names(units, is_network)
    else:
        _link_by_levels(units)
    for unit in units:
        if unit.parent:
            unit.parent.children += 1
            # Below a stored record, a unit without a sort form comes after those that are there.
            unit.order = 0 if unit.parent.number else unit.parent.children
        elif not unit.number:
            unit.outside = unit.outside or top
    for unit in units:
        for each in () if unit.level else (*unit.ancestors(), unit):
            above = each.parent.level if each.parent else None
            each.level = each.level or level_below(above, bool(each.children))


def _link_by_names(units: Sequence[_Unit], is_network: bool) -> None:
    named: dict[tuple[ColumnTarget, str], list[_Unit]] = {}
    for unit in units:
        for target in IDENTIFIER, NUMBER, SHELFMARK:
            text = unit.get(target)
            key = text if target is SHELFMARK else coded.nine_digits(text)
            named.setdefault((target, key), []).append(unit)
    for unit in units:
        if not (text := unit.get(PARENT)):
            continue
        digits = coded.nine_digits(text)
        # Nine digits, and any number in an exported row, name a record and not a shelfmark.
        is_number = bool(parse_number(text)) and (len(text) == 9 or unit.number or is_network)
        found = named.get((IDENTIFIER, digits)) or named.get((NUMBER, digits))
        found = found or (None if is_number else named.get((SHELFMARK, text)))
        if found and (len(found) == 1 or (found[0].number and found[0].name == digits)):
            unit.parent = found[0]
        elif (is_number or unit.number) and not found:
            unit.outside = digits
        else:
            unit.fault = unit.fault or Message(_UNCLEAR_PARENT, {"text": excerpt(text)})


def _link_by_levels(units: Sequence[_Unit]) -> None:
    """Link each row to the nearest row above it that has a higher level."""
    above: list[tuple[int, _Unit]] = []
    for unit in units:
        while above and above[-1][0] >= (unit.level or FILE).rank:
            above.pop()
        unit.parent = above[-1][1] if above else None
        if unit.level:
            above.append((unit.level.rank, unit))


def _values(target: ColumnTarget, unit: _Unit) -> list[str]:
    return target.values(unit.get(target))


def _described(
    unit: _Unit,
    cells: Mapping[ColumnTarget, str],
    link: list[str],
    above: Sequence[_Unit],
    layout: TableLayout,
    options: Mapping[str, str],
) -> Description:
    description = Description(control_fields(unit.level, None), unit.number, layout.edition)
    description = coded.ParentLink().write(description, link)
    given = {target: target.values(text) for target, text in cells.items() if text}
    given.setdefault(LEVEL, [unit.level.terms[0]] if unit.level else [])
    given.setdefault(ORDER, [str(unit.order)] if unit.order else [])
    for target in (COUNTRY, ARCHIVE, LOCATION) if unit.get(SHELFMARK) or not above else ():
        inherited = [*(each.get(target) for each in reversed(above)), options.get(target.key, "")]
        given.setdefault(target, list(filter(None, inherited))[:1])
    for target, values in _in_order(given):
        if target.accessor and target is not PARENT and values:
            description = target.accessor.write(description, values)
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
