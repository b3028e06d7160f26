"""Validation rules for the date of origin in sort form (593, or 046 in the 2017 edition)."""

from records.format import facts
from records.format.conventions import conventions
from records.format.dates import parse_span
from records.format.description import Field
from records.format.excerpts import excerpt
from records.format.rules.base import ONLY_2012, ONLY_2017, RuleSet, ValidationContext
from records.format.worded_dates import read_worded_date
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
    description = context.description
    target = conventions(description.edition).sort_date_tag
    if target in description.by_tag:
        return
    # "s.d." and "ohne Datum" say that there is no date to enter.
    text = field.get("c")
    dated = any(map(str.isdigit, text)) or read_worded_date(text)
    if dated and text == facts.date_wording(description):
        context.report(NO_SORT_DATE, position, "c", target=target)
