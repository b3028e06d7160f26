"""Turning a query tree into a `Q` filter on records.

Hidden text matches only for the staff of the record's institution. The filters do not exclude
hidden records, so apply them to `viewer.records()`.
"""

import re
from collections.abc import Sequence
from functools import reduce
from operator import and_, or_

from django.db.models import Q
from django.db.models.expressions import RawSQL
from django.utils.translation import gettext

from records.access import Viewer
from records.format.dates import DateSpan, parse_span
from records.format.description import LAST_NUMBER, parse_number
from records.format.sorting import filing_form, natural_key
from records.models import Record
from records.search.engines import HIDDEN_WORDS, PUBLIC_WORDS, Match, Phrase, engine
from records.search.indexes import MARK, PLAIN, WORD_INDEXES
from records.search.models import Heading
from records.search.query import Combination, Everything, FaultyQuery, Query, Range, SearchTerm
from records.search.words import heading_key, sought_shelfmark, words_of

NOTHING = Q(number=0)  # matches no record
_SHELFMARK_INDEXES = ("", "WRD", "WLB", "SIG")
_YEAR = re.compile(r"[0-9]{3,4}")


def query_filter(viewer: Viewer, query: Query) -> Q:
    """Return a filter for the records that match the query for this viewer."""
    match query:
        case Everything():
            return Q(number__gt=0)
        case Range():
            return _range(query)
        case SearchTerm():
            return _term(viewer, query)
        case Combination(operator, operands):
            first, *others = (query_filter(viewer, operand) for operand in operands)
            if operator == "not":
                others = [~other for other in others]
            return reduce(or_ if operator == "or" else and_, others, first)


def public_match(match: Match) -> Q:
    """Return a filter for the records whose public words match."""
    return Q(number__in=RawSQL(*engine().select(PUBLIC_WORDS, match)))


def phrases(term: SearchTerm, columns: tuple[str, ...]) -> list[Phrase]:
    """Return the parts of a term as phrases to seek in these columns."""
    found = [(tuple(words_of(part.text)), part.truncated) for part in term.parts]
    return [Phrase(columns, words, truncated) for words, truncated in found if words]


def shelfmark_match(term: SearchTerm) -> Match:
    """Return the match for a term read as a shelfmark, empty if it cannot be one."""
    if term.index not in _SHELFMARK_INDEXES or any(part.truncated for part in term.parts):
        return []
    return [[Phrase((MARK,), (word,))] for word in sought_shelfmark(term.text)]


def heading_filter(viewer: Viewer, index: str, text: str, truncated: bool = False) -> Q:
    """Return a filter for the records under a heading of a browse index.

    With `truncated`, every heading that starts with `text` counts.
    """
    headings = Heading.objects.filter(visible_headings(viewer), index=index)
    if truncated:
        stem = natural_key(filing_form(text))
        headings = headings.filter(key__gte=stem, key__lt=f"{stem}\U0010ffff")
    else:
        headings = headings.filter(key=heading_key(text))
    return Q(number__in=headings.values("record"))


def visible_headings(viewer: Viewer) -> Q:
    """Return a filter on headings that leaves out hidden text, except for its own staff.

    It does not leave out the headings of hidden records: add `viewer.sees` for that.
    """
    if viewer.is_admin:
        return Q()
    return Q(hidden=False) | viewer.owns("record__") if viewer.is_staff else Q(hidden=False)


def period_filter(start: str, end: str) -> Q:
    """Return a filter for the records whose dates overlap a period.

    Each end is a year, a date such as 1789.01.15, or empty.
    """
    overlap = Q(earliest__isnull=False)
    if start := start.strip():
        overlap &= Q(latest__gte=_parse_date(start).earliest)
    if end := end.strip():
        overlap &= Q(earliest__lte=_parse_date(end).latest)
    return overlap


def number_filter(text: str) -> Q:
    """Return a filter for the record with this system number. Other text matches nothing."""
    number = parse_number(text)
    return NOTHING if number is None else Q(number=number)


def _parse_date(text: str) -> DateSpan:
    year, dot, rest = text.replace("-", ".").partition(".")
    span = parse_span(year.zfill(4) + dot + rest)
    if span is None:
        raise FaultyQuery(
            gettext("“%(text)s” is not a date. Write it as 1789 or 1789.01.15.") % {"text": text}
        )
    return span


def _range(query: Range) -> Q:
    if query.index in ("", "WYR", "WDA", "DAT"):
        return period_filter(query.start, query.end)
    if query.index == "SYS":
        first, last = parse_number(query.start) or 0, parse_number(query.end) or LAST_NUMBER
        return Q(number__range=(first, last))
    raise FaultyQuery(gettext("A range such as 1700->1750 works for WYR, WDA and SYS."))


def _term(viewer: Viewer, term: SearchTerm) -> Q:
    truncated = any(part.truncated for part in term.parts)
    if term.index == "SYS":
        return number_filter(term.text)
    marks = shelfmark_match(term)
    if term.index and term.index not in WORD_INDEXES:
        heading = heading_filter(viewer, term.index, term.text, truncated)
        return heading | public_match(marks) if marks else heading
    wanted = phrases(term, (term.index,) if term.index else PLAIN)
    if not wanted:
        return NOTHING
    others = list(marks)
    if term.index in ("WYR", "WDA") and not truncated and _YEAR.fullmatch(term.text):
        # 1950 also finds 195u and 19uu.
        year = term.text.zfill(4)
        others += [[Phrase((term.index,), (year[:known].ljust(4, "u"),))] for known in (2, 3, 4)]
    found = (
        _with_hidden(viewer, wanted, others) if viewer.is_staff else public_match([wanted, *others])
    )
    if not term.index and len(term.text) == 9 and (number := parse_number(term.text)):
        found |= Q(number=number)
    return found


def _with_hidden(viewer: Viewer, wanted: Sequence[Phrase], others: Match) -> Q:
    """Return a filter for staff, which looks in hidden text too.

    One word may stand in public text and the next in hidden text, so each phrase is sought alone.
    """

    def anywhere(phrase: Phrase) -> Q:
        public, public_values = engine().select(PUBLIC_WORDS, [[phrase], *others])
        hidden, hidden_values = engine().select(HIDDEN_WORDS, [[phrase]])
        if not viewer.is_admin:
            owners = ", ".join(str(int(pk)) for pk in viewer.institutions)
            hidden = (
                f"SELECT found.number FROM ({hidden}) AS found"
                f" CROSS JOIN {Record._meta.db_table} AS owned"
                f" WHERE owned.number = found.number AND owned.institution_id IN ({owners})"
            )
        return Q(number__in=RawSQL(f"{public} UNION ALL {hidden}", public_values + hidden_values))

    return reduce(and_, map(anywhere, wanted))
