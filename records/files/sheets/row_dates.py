"""Settles a table's dates: the order of day and month, counts of days, and "from" with "to"."""

from collections.abc import Iterator, Mapping, Sequence

from records.files.options import OptionHint
from records.files.positions import FilePosition
from records.files.reading import Problem, UnreadableFile
from records.files.sheets import coded
from records.files.sheets.cells import join_values
from records.files.sheets.import_targets import DATE_FROM, DATE_TO
from records.files.sheets.row_tree import RowUnit
from records.files.sheets.targets import DATE, END_COLUMNS, NOTE, SORT_DATE
from records.format.excerpts import excerpt
from records.format.worded_dates import read_dates
from records.format.wording import Message, gettext_noop

_OF_ORIGIN = (DATE, SORT_DATE, DATE_FROM, DATE_TO)
_ORDER_HINTS = {
    "option": OptionHint("dates", "--option dates=dmy", "dmy"),
    "other_option": OptionHint("dates", "dates=mdy", "mdy"),
}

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
_UNREAD = gettext_noop(
    "The date “%(text)s” was kept as it is worded, without a sort date. %(reason)s"
)


def settle_dates(units: Sequence[RowUnit], chosen: str, hinted: str) -> tuple[str, list[Problem]]:
    """Rewrite the date cells, and return the order of day and month, and the remarks.

    The order is the one `chosen` by the user, else that of the dates, else one `hinted` at by a
    heading such as `Date (MM/DD/YYYY)`.
    """
    seen = _slashed_dates(units)
    order = _date_order(seen, chosen) or hinted
    remarks = [*_put_days_first(units, order, seen), *_convert_serial_dates(units)]
    for unit in units:
        _join_ends(unit)
    return order, remarks


def unread_date(unit: RowUnit) -> Message | None:
    """Return the remark on a new row whose date gives no sort date, with the reason."""
    text = "".join(DATE.values(unit.get(DATE)))
    if not text or unit.get(SORT_DATE) or unit.version is not None:
        return None
    reason = read_dates(text).problem
    return reason and Message(_UNREAD, {"text": excerpt(text), "reason": reason})


def _join_ends(unit: RowUnit) -> None:
    """Make one date of "from" and "to". Beside a worded date, they give its sort date."""
    first, last = unit.cells.pop(DATE_FROM, ""), unit.cells.pop(DATE_TO, "")
    span = coded.date_range([coded.one_day(first), coded.one_day(last)])
    # Lists leave "to" empty for a single date, but "from" only where it is not known.
    span = f"bis {span}" if last and not first and last[0].isdigit() else span
    if not span or span == coded.one_day(unit.get(DATE)):
        return
    if not unit.get(DATE):
        unit.cells[DATE] = span
    elif (forms := coded.sort_forms(span)) and not unit.get(SORT_DATE):
        unit.cells[SORT_DATE] = join_values(forms)
    else:
        unit.add(NOTE, join_values([f"{DATE.label.de}: {span}"]))


def _slashed_dates(units: Sequence[RowUnit]) -> dict[str, str]:
    """Return a cell whose date starts with a `day`, one with a `month`, and a `text` in doubt.

    The dates of exported rows do not count, since they show what was typed in the catalogue.
    """
    seen = {}
    for unit in units:
        for target in END_COLUMNS if unit.version else (*_OF_ORIGIN, *END_COLUMNS):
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
    units: Sequence[RowUnit], order: str, seen: Mapping[str, str]
) -> Iterator[Problem]:
    """Rewrite the dates of new rows, such as `12/31/1999`, with the day first."""
    for unit in units if order == "mdy" else ():
        for target in filter(unit.get, _OF_ORIGIN if unit.version is None else ()):
            unit.cells[target] = coded.day_first(unit.get(target))
    if not order and "text" in seen:
        hint = OptionHint("dates", "--option dates=mdy", "mdy")
        yield Problem("", Message(_DAY_FIRST, {**seen, "option": hint}), lost=False)
    if not order and "end" in seen:
        yield Problem("", Message(_LATER_END, {**seen, **_ORDER_HINTS}), lost=False)


def _convert_serial_dates(units: Sequence[RowUnit]) -> Iterator[Problem]:
    """Rewrite as a date each count of days, which is what a date cell without its format holds."""
    for unit in units:
        for target in filter(unit.get, (DATE, DATE_FROM, DATE_TO) if unit.version is None else ()):
            if day := coded.serial_day(unit.get(target)):
                message = Message(_SERIAL, {"text": unit.get(target), "day": day})
                unit.cells[target] = day
                yield Problem(FilePosition.at(row=unit.row.number), message, lost=False)
