"""Validation rules for the date of origin in sort form (593, or 046 in the 2017 edition)."""

from records.format import facts
from records.format.conventions import conventions
from records.format.dates import parse_span
from records.format.description import Field
from records.format.excerpts import excerpt
from records.format.rules.base import ONLY_2012, ONLY_2017, RuleSet, ValidationContext
from records.format.sort_dates import contradict, reading_beside_sort_date, sort_spans
from records.format.worded_dates import read_dates
from records.format.wording import gettext_noop as _

rules = RuleSet("Dates")

SORT_DATE = rules.error(
    "sort-date-form",
    _("A date in 593 (046 in the 2017 edition) is not a real date or span in sort form."),
    _(
        "“%(text)s” in %(tag)s $%(code)s is not a date in sort form. Write yyyy, yyyy.mm or "
        "yyyy.mm.dd, with u for unknown digits, and in a span the earlier date first."
    ),
)
NO_SORT_DATE = rules.warning(
    "sort-date-missing",
    _("A date is given in words only, so the record cannot be sorted or found by it."),
    _("The date in %(tag)s $c is not used for sorting and searching. Enter it in %(target)s too."),
)
_NO_SORT_DATE_BECAUSE = NO_SORT_DATE._replace(
    template=_(
        "No sort date follows from “%(text)s” in %(tag)s $c. %(reason)s Reword it, or enter the "
        "date in %(target)s."
    )
)
CONTRADICTION = rules.warning(
    "sort-date-contradicts",
    _("The sort date contradicts the date’s wording."),
    _("%(tag)s $c says “%(text)s”, but %(target)s says %(dates)s. Correct one of them."),
)
UNREADABLE = rules.warning(
    "date-wording-unreadable",
    _("A date’s wording cannot be read, so the sort date may no longer fit it."),
    _(
        "“%(text)s” in %(tag)s $c cannot be read as a date. %(reason)s Check that %(dates)s in "
        "%(target)s is right."
    ),
)


@rules.on("593$a", editions=ONLY_2012)
def _sort_date(context: ValidationContext, field: Field, position: int) -> None:
    for at, (code, text) in enumerate(field.subfields):
        if code == "a" and parse_span(text) is None and text.strip():
            context.report(SORT_DATE, position, code, at, text=excerpt(text))


@rules.on("046$ce", editions=ONLY_2017)
def _coded_date(context: ValidationContext, field: Field, position: int) -> None:
    for at, (code, text) in enumerate(field.subfields):
        if code in ("c", "e") and text.strip() and ((span := parse_span(text)) is None or span.end):
            context.report(SORT_DATE, position, code, at, text=excerpt(text))
            return
    start, end = field.get("c").strip(), field.get("e").strip()
    if start and end and parse_span(f"{start}-{end}") is None:
        context.report(SORT_DATE, position, "e", text=f"{start}-{end}")


@rules.on("260$c", editions=ONLY_2012)
@rules.on("264$c", editions=ONLY_2017)
def _worded_date(context: ValidationContext, field: Field, position: int) -> None:
    description, text = context.description, field.get("c")
    if text != facts.date_wording(description):
        return
    target = conventions(description.edition).sort_date_tag
    if target not in description.by_tag:
        reading = read_dates(text)
        if not reading.is_undated:
            rule = _NO_SORT_DATE_BECAUSE if reading.problem else NO_SORT_DATE
            values = {"text": excerpt(text), "reason": reading.problem} if reading.problem else {}
            context.report(rule, position, "c", None, target=target, **values)
        return
    # With several wordings, nothing says which sort date belongs to which.
    dates = facts.sort_dates(description)
    if dates == [text] or sum(len(each.all("c")) for each in description.all(field.tag)) > 1:
        return
    spans, reading = sort_spans(description), reading_beside_sort_date(text)
    # The reader gives no years before Christ, though 046 can hold them.
    if not spans or (reading.problem and spans[0].earliest < 0):
        return
    values = {"text": excerpt(text), "target": target, "dates": excerpt("; ".join(dates))}
    if reading.problem:
        context.report(UNREADABLE, position, "c", None, reason=reading.problem, **values)
    elif contradict(spans, reading):
        context.report(CONTRADICTION, position, "c", None, **values)
