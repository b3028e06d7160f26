"""A query as a filter on records, in which hidden text counts for its own staff alone."""

import re
from collections.abc import Sequence
from functools import reduce
from operator import and_, or_

from django.db.models import Q
from django.db.models.expressions import RawSQL
from django.utils.translation import gettext

from records.access import Viewer
from records.format.dates import parse_span
from records.format.description import LAST_NUMBER, parse_number
from records.format.sorting import filing_form, natural_key
from records.models import Record
from records.search.engines import HIDDEN_WORDS, PUBLIC_WORDS, Match, Phrase, engine
from records.search.indexes import MARK, PLAIN, WORD_INDEXES
from records.search.models import Heading
from records.search.query import Combination, Everything, FaultyQuery, Query, Range, Term
from records.search.words import heading_key, sought_shelfmark, words_of

_NOTHING = Q(number=0)
_SHELFMARK_INDEXES = ("", "WRD", "WLB", "SIG")
_YEAR = re.compile(r"[0-9]{3,4}")


def condition(viewer: Viewer, query: Query) -> Q:
    match query:
        case Everything():
            return Q(number__gt=0)
        case Range():
            return _range(query)
        case Term():
            return _term(viewer, query)
        case Combination(operator, operands):
            first, *others = (condition(viewer, operand) for operand in operands)
            if operator == "not":
                others = [~other for other in others]
            return reduce(or_ if operator == "or" else and_, others, first)


def public_match(match: Match) -> Q:
    return Q(number__in=RawSQL(*engine().select(PUBLIC_WORDS, match)))


def phrases(term: Term, columns: tuple[str, ...]) -> list[Phrase]:
    found = [(tuple(words_of(part.text)), part.truncated) for part in term.parts]
    return [Phrase(columns, words, truncated) for words, truncated in found if words]


def shelfmark_match(term: Term) -> Match:
    if term.index not in _SHELFMARK_INDEXES or any(part.truncated for part in term.parts):
        return []
    return [[Phrase((MARK,), (word,))] for word in sought_shelfmark(term.text)]


def under_heading(viewer: Viewer, index: str, text: str, truncated: bool = False) -> Q:
    headings = Heading.objects.filter(visible_headings(viewer), index=index)
    if truncated:
        stem = natural_key(filing_form(text))
        headings = headings.filter(key__gte=stem, key__lt=f"{stem}\U0010ffff")
    else:
        headings = headings.filter(key=heading_key(text))
    return Q(number__in=headings.values("record"))


def visible_headings(viewer: Viewer) -> Q:
    """For headings of records that the viewer may see."""
    if viewer.is_admin:
        return Q()
    return Q(hidden=False) | viewer.owns("record__") if viewer.is_staff else Q(hidden=False)


def dated(start: str, end: str) -> Q:
    """Records whose dates overlap this period. Its ends are years or sort dates, or empty."""
    overlap = Q(earliest__isnull=False)
    for text, lookup, side in ((start, "latest__gte", 2), (end, "earliest__lte", 3)):
        if text := text.strip():
            year, dot, rest = text.replace("-", ".").partition(".")
            span = parse_span(year.zfill(4) + dot + rest)
            if span is None:
                raise FaultyQuery(
                    gettext("“%(text)s” is not a date. Write it as 1789 or 1789.01.15.")
                    % {"text": text}
                )
            overlap &= Q(**{lookup: span[side]})
    return overlap


def _range(query: Range) -> Q:
    if query.index in ("", "WYR", "WDA", "DAT"):
        return dated(query.start, query.end)
    if query.index == "SYS":
        first, last = parse_number(query.start) or 0, parse_number(query.end) or LAST_NUMBER
        return Q(number__range=(first, last))
    raise FaultyQuery(gettext("A range such as 1700->1750 works for WYR, WDA and SYS."))


def _term(viewer: Viewer, term: Term) -> Q:
    truncated = any(part.truncated for part in term.parts)
    if term.index == "SYS":
        return Q(number=parse_number(term.text) or 0)
    marks = shelfmark_match(term)
    if term.index and term.index not in WORD_INDEXES:
        heading = under_heading(viewer, term.index, term.text, truncated)
        return heading | public_match(marks) if marks else heading
    wanted = phrases(term, (term.index,) if term.index else PLAIN)
    if not wanted:
        return _NOTHING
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
    """One word may stand in public text and the next in hidden text, so each is sought alone."""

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
