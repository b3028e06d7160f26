"""Makes the leader, 001 to 008, 035 and 040, and replaces codes that MARC 21 does not allow."""

import re
from functools import lru_cache

from records.crosswalks.marc21.context import ExportContext, MarcDraft
from records.format.codes import COUNTRIES, LANGUAGES, WITHDRAWN_COUNTRIES, WITHDRAWN_LANGUAGES
from records.format.conventions import conventions
from records.format.description import Description, Field, format_number
from records.format.facts import date_span
from records.format.fixed import overwritten
from records.format.routine import read_codes
from records.format.wording import gettext_noop

REPAIRED = gettext_noop(
    "%(field)s was missing or had codes that MARC 21 does not allow. They were replaced."
)

_KIND_OF_FORMAT = {"BK": "t", "MX": "p", "MP": "f", "MU": "d", "VM": "k", "SE": "a", "CF": "m"}
_KINDS = frozenset("acdefgijkmoprt")

# What MARC 21 allows in each position of 008/18-34, which is also 006/01-17.
_AUDIENCE, _FORM, _GOVERNMENT = " abcdefgj", " abcdfoqrs", " acfilmosuz"
_CONTENTS = " abcdefgijklmnopqrstuvwyz256"
_LETTER = "abcdefghijklmnopqrstuvwxyz"
_BOOKS = (*[" abcdefghijklmop"] * 4, _AUDIENCE, _FORM, *[_CONTENTS] * 4, _GOVERNMENT,
          "01", "01", "01", " ", "01defhijmpsu", " abcd")  # fmt: skip
_SERIALS = (" abcdefghijkmqstuwz", "nrux", " ", " dghjlmnprstw", " abcdefoqs", _FORM,
            *[" abcdefghiklmnopqrstuvwyz56"] * 4, _GOVERNMENT, "01", " ", " ", " ",
            " abcdefghijkluz", "012")  # fmt: skip
_MAPS = (*[" abcdefgijkmz"] * 4, " abcdz", " " + _LETTER, " ", "abcdefguz", " ", " ", _GOVERNMENT,
         _FORM, " ", "01", " ", *[" ejklnoprz"] * 2)  # fmt: skip
_MUSIC = (_LETTER, _LETTER, "abcdeghijklmnpuz", " defnu", _AUDIENCE, _FORM, *[" abcdefhikrsz"] * 6,
          *[" abcdefghijklmnoprstz"] * 2, " ", " abcnu", " ")  # fmt: skip
_VISUAL = (*["0123456789n-"] * 3, " ", " abcdej", *" " * 5, _GOVERNMENT, _FORM, " ", " ", " ",
           "abcdfgiklmnopqrstvwz", "aclnuz")  # fmt: skip
_FILES = (*" " * 4, _AUDIENCE, " oq", " ", " ", "abcdefghijmuz", " ", _GOVERNMENT, *" " * 6)
_MIXED = (*" " * 5, _FORM, *" " * 11)
_MATERIALS = {
    **dict.fromkeys("at", _BOOKS), **dict.fromkeys("ef", _MAPS), **dict.fromkeys("cdij", _MUSIC),
    **dict.fromkeys("gkor", _VISUAL), "m": _FILES, "p": _MIXED, "s": _SERIALS,
}  # fmt: skip

_DAY = re.compile(r"\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])", re.ASCII)
_DATES = re.compile(
    r"[cdeikmpqrtu][0-9u]{4}[0-9u]{4}|e[0-9u]{6}  |s[0-9u]{4} {4}|nuuuuuuuu|b {8}|\|{9}"
)
_COUNTRIES = COUNTRIES | WITHDRAWN_COUNTRIES | {"|||"}
_LANGUAGES = LANGUAGES | WITHDRAWN_LANGUAGES | {"|||", "   "}
_STAMP = re.compile(r"\d{14}\.\d", re.ASCII)
_MATERIAL_OF_ASPECT = {"a": _BOOKS, "b": _SERIALS, "d": _MUSIC, "e": _MUSIC, "h": _VISUAL,
                       "j": _VISUAL}  # fmt: skip


def kind_of(description: Description) -> str:
    """Return leader/06, or what FMT suggests if the leader has no valid type of record."""
    kind = description.control("LDR")[6:7]
    if kind in _KINDS:
        return kind
    usual = "t" if conventions(description.edition).is_han else "a"
    return _KIND_OF_FORMAT.get(description.control("FMT"), usual)


def control_fields(draft: MarcDraft) -> list[Field]:
    """Return the leader, 035 and the control fields other than 007.

    Call it after the rules have run, since leader/19 follows from the links.
    """
    source, context = draft.source, draft.context
    entered = source.control("LDR")
    leader = _leader(entered[5:18], draft.kind, draft.multipart)
    if leader.value[6:8] != entered[6:8]:
        draft.report(REPAIRED, field="LDR")
    fields = [leader, *identification(source.number, context)]
    for former in source.all("001")[:1]:
        fields += _former_number(former.value.strip(), draft)
    if not context.changed_at and _STAMP.fullmatch(source.control("005")):
        fields.append(Field.control("005", source.control("005")))
    for field in source.all("006"):
        if (kind := field.value[:1]) in _MATERIALS:
            fields.append(Field.control("006", kind + _material_codes(kind, field.value[1:18])))
        else:
            draft.report(REPAIRED, field="006")
    serial = draft.kind == "a" and leader.value[7] in "bis"
    fields.append(Field("008", "  ", (), _fixed_data("s" if serial else draft.kind, draft)))
    return fields


def identification(number: int | None, context: ExportContext) -> list[Field]:
    """Return 001, 003, 005 and 035."""
    fields = []
    if number is not None:
        digits, agency = format_number(number), context.agency
        fields = [
            Field("001", "  ", (), digits),
            Field("003", "  ", (), agency),
            Field("035", "  ", (("a", f"({agency}){digits}"),)),
        ]
    if at := context.changed_at:
        day, time = at.year * 10_000 + at.month * 100 + at.day, at.hour * 100 + at.minute
        fields.append(Field("005", "  ", (), f"{day:08}{time:04}{at.second:02}.0"))
    return fields


def cataloguing_source(draft: MarcDraft) -> Field:
    """Return 040. It claims RDA only where the record itself does."""
    agency = draft.context.agency
    entered = draft.source.first("040")
    if entered is None:
        return _own_source(agency)
    language = entered.get("b") if entered.get("b") in LANGUAGES else "ger"
    modifiers = entered.all("d")
    if entered.get("c") not in ("", agency) and agency not in modifiers:
        modifiers.append(agency)
    subfields = [
        ("a", entered.get("a") or agency),
        ("b", language),
        *[("e", rules) for rules in entered.all("e")],
        ("c", entered.get("c") or agency),
        *[("d", modifier) for modifier in modifiers],
    ]
    return Field("040", "  ", tuple(each for each in subfields if each[1].strip()))


@lru_cache(maxsize=256)
def _own_source(agency: str) -> Field:
    return Field("040", "  ", (("a", agency), ("b", "ger"), ("c", agency)))


def _former_number(former: str, draft: MarcDraft) -> list[Field]:
    """Keep a 001 from another system: in 035, or in 001 if the record has no number here."""
    number, agency = draft.source.number, draft.source.control("003").strip()
    if not former or (number is not None and former == format_number(number)):
        return []
    if number is None:
        return [Field.control("001", former), Field.control("003", agency or draft.context.agency)]
    return [Field("035", "  ", (("a", f"({agency}){former}" if agency else former),))]


@lru_cache(maxsize=512)
def _leader(entered: str, kind: str, multipart: str) -> Field:
    status, _, level, control, *_, completeness = list(entered.ljust(13, "?"))
    return Field.control(
        "LDR",
        f"00000{status if status in 'acdnp' else 'n'}{kind}{level if level in 'abcdims' else 'm'}"
        f"{control if control == 'a' else ' '}a2200000"
        f"{completeness if completeness in ' 1234578uz' else 'u'}c{multipart}4500",
    )


def _fixed_data(kind: str, draft: MarcDraft) -> str:
    entered = draft.source.control("008")
    padded = entered.replace("#", " ").ljust(40)  # Alma's way to write a blank
    day, dates = padded[:6], padded[6:15]
    if not _DAY.fullmatch(day):
        changed_at = draft.context.changed_at
        day = f"{changed_at:%y%m%d}" if changed_at else "000101"
    if not _DATES.fullmatch(dates):
        dates = _dates(draft.source)
    codes = padded[18:35]
    for aspect in draft.source.all("906")[:1]:
        codes = _with_aspect(codes, kind, aspect, draft.context)
    rest, is_valid = _after_dates(kind, padded[15:18], codes, padded[35:40])
    if not is_valid or day + dates != padded[:15]:
        draft.report(REPAIRED, field="008")
    return day + dates + rest


def _dates(description: Description) -> str:
    span = date_span(description)
    if span is None:
        return "nuuuuuuuu"
    if span.earliest < 0:
        return "b" + " " * 8  # years before Christ stand in 046 alone
    return f"m{span.start[:4]}{span.end[:4]}" if span.end else f"s{span.start[:4]}    "


def _with_aspect(codes: str, kind: str, aspect: Field, context: ExportContext) -> str:
    """Write the codes of a 906 into 008/18-34, since an import does not set them as a save does."""
    for code, text in aspect.subfields:
        term = context.term(f"nonbook-{code}", text)
        if term and term.codes and _MATERIAL_OF_ASPECT.get(code) is _MATERIALS[kind]:
            for position, value in read_codes(term.codes).fixed.items():
                codes = overwritten(codes, position - 18, value)
    return codes


@lru_cache(maxsize=4096)
def _after_dates(kind: str, country: str, codes: str, last: str) -> tuple[str, bool]:
    """Return 008/15-39, and whether country and language could be kept."""
    language, modified, agency = last[:3], last[3], last[4]
    valid_country = country if country.rstrip(" ") in _COUNTRIES else "xx "
    valid_language = language if language in _LANGUAGES else "und"
    return (
        f"{valid_country}{_material_codes(kind, codes)}{valid_language}"
        f"{modified if modified in 'dorsx|' else ' '}{agency if agency in 'cdu|' else ' '}",
        (valid_country, valid_language) == (country, language),
    )


def _material_codes(kind: str, codes: str) -> str:
    """Return 008/18-34 with the fill character for each invalid code.

    HAN leaves most of these positions blank, which MARC 21 allows only in some.
    """
    return "".join(
        " " if allowed == " " else code if code in allowed else "|"
        for code, allowed in zip(codes.ljust(17), _MATERIALS[kind], strict=True)
    )
