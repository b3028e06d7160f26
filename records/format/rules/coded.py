"""Validation rules for FMT, the leader, 008, and the codes of countries and languages."""

import re

from records.format import codes
from records.format.description import EDITIONS, Field
from records.format.excerpts import excerpt
from records.format.fixed import (
    FIXED_LENGTH,
    FORMATS,
    LEADER_LENGTH,
    POSITIONS,
    format_of_leader,
)
from records.format.rules.base import (
    LATER,
    ONLY_2017,
    RuleSet,
    ValidationContext,
    show_blanks,
)
from records.format.wording import gettext_noop as _

rules = RuleSet("FMT, leader, 008 and codes")

FMT_UNKNOWN = rules.error(
    "FMT-unknown",
    _("FMT is not one of the seven formats."),
    _("FMT “%(text)s” is not a format. Use one of: %(allowed)s."),
)
FMT_LEADER = rules.error(
    "FMT-against-leader",
    _("FMT does not agree with the kind of material in the leader."),
    _("FMT is %(text)s, but LDR/06-07 “%(kind)s” belongs to %(expected)s. Change one of them."),
)
LENGTH = rules.error(
    "fixed-length",
    _("The leader does not have 24 characters, or 008 does not have 40."),
    _("%(tag)s has %(length)s characters. Bring it to %(expected)s."),
    lenient_in=("marc21",),
)
CODE_UNKNOWN = rules.error(
    "fixed-code-unknown",
    _("LDR/06, LDR/07, LDR/17 or 008/06 holds a code that is not defined."),
    _("%(place)s (%(label)s) cannot be “%(text)s”. Use one of: %(allowed)s."),
    lenient_in=ONLY_2017,
)
MANUSCRIPT_LEVEL = rules.warning(
    "leader-manuscript-level",
    _("A manuscript is coded as a serial or a made-up collection."),
    _("LDR/07 of a manuscript is m, or a for a part of a bound volume. Change “%(text)s”."),
)
START_YEAR = rules.error(
    "008-start-year",
    _("The first year in 008 is not four digits."),
    _("008/07-10 “%(text)s” is not a year. Enter four digits, with u for each unknown one."),
)
SINGLE_YEAR = rules.error(
    "008-single-year",
    _("008 has an end year although it is coded as a single year."),
    _("With 008/06 s, positions 11-14 stay blank. Clear them, or set 008/06 to m or q."),
    lenient_in=ONLY_2017,
)
END_YEAR = rules.error(
    "008-end-year",
    _("A span of years in 008 has no end year."),
    _("008/11-14 “%(text)s” is not an end year. Enter four digits, with u for each unknown one."),
)
YEARS_REVERSED = rules.error(
    "008-years-reversed",
    _("The span of years in 008 runs backwards."),
    _("In 008/07-14 the end year %(end)s is before the start year %(start)s. Correct them."),
)
UNKNOWN_YEARS = rules.error(
    "008-unknown-years",
    _("008 is coded as undated, but its years are not uuuu."),
    _("With 008/06 n, positions 07-14 are uuuuuuuu. Enter that, or set 008/06 to s, m or q."),
    lenient_in=ONLY_2017,
)
COUNTRY = rules.error(
    "country-unknown",
    _("A country code is not in the MARC list."),
    _("“%(text)s” in %(place)s is not a MARC country code. Use one such as sz, or xx for unknown."),
    lenient_in=("marc21",),
)
FIRST_COUNTRY = rules.error(
    "044-against-008",
    _("The first country in 044 is not that of 008."),
    _("The first 044 $a must be the country of 008/15-17, “%(text)s”. Put that one first."),
)
ONE_COUNTRY = rules.error(
    "044-single-country",
    _("044 names only one country."),
    _("044 is for several countries. Give each its own $a, or remove the field."),
    lenient_in=ONLY_2017,
)
LANGUAGE = rules.error(
    "language-unknown",
    _("A language code is not in the MARC list."),
    _(
        "“%(text)s” in %(place)s is not a MARC language code. "
        "Use one such as ger, or und for undetermined."
    ),
    lenient_in=("marc21",),
)
HISTORICAL = rules.error(
    "language-historical",
    _("A historical stage of a European language is coded."),
    _("“%(text)s” in %(place)s is a historical stage. Use %(modern)s, and name the stage in 546."),
    lenient_in=ONLY_2017,
)
OBSOLETE = rules.warning(
    "code-obsolete",
    _("A country or language code has been withdrawn from the MARC list."),
    _("The code “%(text)s” in %(place)s has been withdrawn. Choose the current one."),
)

_YEAR = re.compile("[0-9u]{4}")
_LEADER_CODES = tuple(POSITIONS[key] for key in ("kind", "unit", "completeness"))
_END_OF_LANGUAGE = POSITIONS["language"].end
MANUSCRIPT_KINDS = frozenset("tdf")


@rules.on("FMT")
def _format(context: ValidationContext, field: Field, position: int) -> None:
    if field.value not in FORMATS:
        context.report(FMT_UNKNOWN, position, text=excerpt(field.value), allowed=", ".join(FORMATS))
        return
    leader = context.description.control("LDR")
    expected = format_of_leader(leader)
    if expected and expected != field.value:
        kind = show_blanks(leader[6:8])
        context.report(FMT_LEADER, position, text=field.value, kind=kind, expected=expected)


@rules.on("LDR", editions=EDITIONS)
def _leader(context: ValidationContext, field: Field, position: int) -> None:
    leader = field.value
    if len(leader) != LEADER_LENGTH:
        context.report(LENGTH, position, length=len(leader), expected=LEADER_LENGTH)
    if context.description.edition == "marc21":
        return
    for place in _LEADER_CODES:
        if (code := leader[place.start : place.end]) and code not in place.choices:
            _unknown_code(context, position, place.key, code)
    if context.kind in MANUSCRIPT_KINDS and leader[7:8] in ("s", "b", "c"):
        context.report(MANUSCRIPT_LEVEL, position, text=leader[7])


def _unknown_code(context: ValidationContext, position: int, key: str, code: str) -> None:
    place = POSITIONS[key]
    context.report(
        CODE_UNKNOWN,
        position,
        place=place.name,
        label=place.label,
        text=show_blanks(code),
        allowed=", ".join(map(show_blanks, place.choices)),
    )


@rules.on("008", editions=EDITIONS)
def _fixed(context: ValidationContext, field: Field, position: int) -> None:
    text = field.value
    # Real exports drop the two blanks after the language. Any other length shifts the positions.
    if not _END_OF_LANGUAGE <= len(text) <= FIXED_LENGTH:
        context.report(LENGTH, position, length=len(text), expected=FIXED_LENGTH)
        return
    standard = context.description.edition == "marc21"
    if not standard:
        _years(context, position, text[6], text[7:11], text[11:15])
    country, language = text[15:18].rstrip(), text[35:38]
    if country not in codes.COUNTRIES and (not standard or country.strip("|")):
        _bad_country(context, position, None, text[15:18])
    if language not in _USABLE_LANGUAGES and (not standard or language.strip("| ")):
        _bad_language(context, position, None, language)


def _years(context: ValidationContext, position: int, kind: str, start: str, end: str) -> None:
    if kind == "n":
        if start != "uuuu" or end != "uuuu":
            context.report(UNKNOWN_YEARS, position)
    elif kind not in "smq":
        _unknown_code(context, position, "date-type", kind)
    elif not _YEAR.fullmatch(start):
        context.report(START_YEAR, position, text=show_blanks(start))
    elif kind == "s":
        if end != "    ":
            context.report(SINGLE_YEAR, position)
    elif not _YEAR.fullmatch(end):
        context.report(END_YEAR, position, text=show_blanks(end))
    elif end.replace("u", "9") < start.replace("u", "0"):
        context.report(YEARS_REVERSED, position, start=start, end=end)


@rules.on("044$a", editions=EDITIONS)
def _countries(context: ValidationContext, field: Field, position: int) -> None:
    for at, (code, text) in enumerate(field.subfields):
        if code == "a" and text not in codes.COUNTRIES:
            _bad_country(context, position, at, text)


@rules.on("044$a")
def _several_countries(context: ValidationContext, field: Field, position: int) -> None:
    first = context.description.control("008")[15:18].rstrip()
    if first and field.get("a") != first:
        context.report(FIRST_COUNTRY, position, "a", text=first)
    if len(set(field.all("a"))) < 2:
        context.report(ONE_COUNTRY, position, "a")


def _bad_country(context: ValidationContext, position: int, at: int | None, text: str) -> None:
    rule = OBSOLETE if text.rstrip() in codes.WITHDRAWN_COUNTRIES else COUNTRY
    code, place = ("", "008/15-17") if at is None else ("a", "044 $a")
    context.report(rule, position, code, at, text=excerpt(show_blanks(text)), place=place)


_USABLE_LANGUAGES = codes.LANGUAGES - codes.HISTORICAL_STAGES.keys()


@rules.on("041$ah", editions=EDITIONS)
def _languages(context: ValidationContext, field: Field, position: int) -> None:
    # In MARC 21, second indicator 7 says that the codes come from another list.
    if field.ind2 == "7" and context.description.edition in LATER:
        return
    for at, (code, text) in enumerate(field.subfields):
        if code in ("a", "h") and text not in _USABLE_LANGUAGES:
            _bad_language(context, position, at, text)


def _bad_language(context: ValidationContext, position: int, at: int | None, text: str) -> None:
    code = "" if at is None else context.description.fields[position].subfields[at][0]
    place = f"041 ${code}" if code else "008/35-37"
    if modern := codes.HISTORICAL_STAGES.get(text):
        if context.description.edition != "marc21":
            context.report(HISTORICAL, position, code, at, text=text, place=place, modern=modern)
    else:
        rule = OBSOLETE if text in codes.WITHDRAWN_LANGUAGES else LANGUAGE
        context.report(rule, position, code, at, text=excerpt(show_blanks(text)), place=place)
