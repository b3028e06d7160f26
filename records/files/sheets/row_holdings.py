"""Gives new rows the shelfmark and location that 852 needs, as units of a finding aid get them."""

from collections.abc import Iterator, Mapping, Sequence

from records.files.reading import Problem
from records.files.sheets.import_targets import BOX, FOLDER
from records.files.sheets.row_tree import RowUnit
from records.files.sheets.targets import ARCHIVE, COUNTRY, LOCATION, SHELFMARK, ColumnTarget
from records.files.units import NO_SHELFMARK, Holding
from records.format.wording import Message, gettext_noop

_EXAMPLES = 3

_NO_SHELFMARK = gettext_noop(
    "A row without a shelfmark, and with none above it, says “%(text)s”. Rows (%(count)s): %(rows)s"
)
_NO_LOCATION = gettext_noop(
    "No department is named. Unless the catalogue knows one, 852 repeats the name of the archive. "
    "Rows (%(count)s): %(rows)s"
)


def container(unit: RowUnit) -> str:
    return ", ".join(filter(None, (unit.get(BOX), unit.get(FOLDER))))


def supply_holdings(
    units: Sequence[RowUnit], options: Mapping[str, str], language: str
) -> Iterator[Problem]:
    """Fill the cells of linked rows from the rows above and the options. Yield what is lacking."""
    placeholder = NO_SHELFMARK.text(language)
    rows: dict[str, list[int]] = {_NO_SHELFMARK: [], _NO_LOCATION: []}
    supplied: list[tuple[RowUnit, dict[ColumnTarget, str]]] = []
    for unit in units:
        if unit.fault or unit.version is not None:
            continue
        line = [unit, *reversed(unit.ancestors())]
        holding = Holding(
            *(_nearest(line, target, options) for target in (COUNTRY, ARCHIVE, LOCATION))
        )
        shelfmark = _nearest_shelfmark(line, holding.archive)
        # An 852 needs an archive. Below a stored record, the import takes it from there.
        if not shelfmark and (holding.archive or line[-1].outside or line[-1].number):
            shelfmark = placeholder
            rows[_NO_SHELFMARK].append(unit.row.number)
        cells = {} if container(unit) or not shelfmark else {SHELFMARK: shelfmark}
        if holding.located() != holding:
            cells[LOCATION] = holding.located().location
            rows[_NO_LOCATION].append(unit.row.number)
        supplied.append((unit, cells))
    for unit, cells in supplied:
        unit.cells.update(cells)
    for template, numbers in rows.items():
        if numbers:
            first = [*map(str, numbers[:_EXAMPLES]), *["…"] * (len(numbers) > _EXAMPLES)]
            values = {"text": placeholder, "count": len(numbers), "rows": ", ".join(first)}
            yield Problem("", Message(template, values), lost=False)


def _nearest(line: Sequence[RowUnit], target: ColumnTarget, options: Mapping[str, str]) -> str:
    return next(filter(None, (each.get(target) for each in line)), options.get(target.key, ""))


def _nearest_shelfmark(line: Sequence[RowUnit], archive: str) -> str:
    """Return the first shelfmark from the row upwards. One of another archive does not count."""
    for at, each in enumerate(line):
        if shelfmark := each.get(SHELFMARK) or container(each):
            return shelfmark if _nearest(line[at:], ARCHIVE, {}) in ("", archive) else ""
    return ""
