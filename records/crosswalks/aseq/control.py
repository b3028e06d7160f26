"""Conversion steps for the leader, control fields, dates, languages and standard numbers."""

import re

from records.crosswalks.aseq.draft import AseqDraft
from records.crosswalks.aseq.source import agency_and_number, qualified
from records.format.description import Field
from records.format.fixed import entered_today

# The first row that fits wins: position in 050, its values, Leader/06, 007.
_MATERIALS = (
    (10, "a", "e", "a|"),
    (7, "a", "o", "o|"),
    (5, "a", "j", "s|"),
    (5, "b", "g", "m|"),
    (5, "c", "g", "v|"),
    (5, "d", "k", "k|"),
    (9, "a", "r", "z|"),
    (8, "g", "a", "cr"),
    (8, "abcdefz", "a", "c|"),
    (3, "abcdefgh", "a", "h|"),
    (4, "a", "a", "f|"),
    (1, "a", "t", "t|"),
    (0, "a", "a", "t|"),
)
_FORM_OF_ITEM = {"cr": "o", "c|": "s", "h|": "b", "f|": "f"}
_STATUS = {"c": "c", "v": "c", "d": "d"}
_COUNTRIES = {
    "AT": "au", "BE": "be", "CH": "sz", "DE": "gw", "ES": "sp", "FR": "fr", "GB": "xxk",
    "IT": "it", "LI": "lh", "LU": "lu", "NL": "ne", "US": "xxu",
}  # fmt: skip
_YEAR = re.compile("[0-9]{4}")
_NUMBER = re.compile(r"(?:IS[BSMR]N:? *)?((?:M-?)?[0-9][0-9-]*[0-9Xx])(?!\w)[ :]*(.*)", re.DOTALL)
# Source, target, the codes for a wrong number and for a price, and whether hyphens go.
_STANDARD_NUMBERS = (
    ("540", "020", "z", "c", True),
    ("541", "024 2_", "z", "c", True),
    ("542", "022", "y", "", False),
    ("543", "027", "z", "", False),
)


def is_serial(draft: AseqDraft) -> bool:
    return bool(draft.own("052")) and not draft.record.is_volume


def identify(draft: AseqDraft) -> None:
    """Add 001, 003, 005, 035 and 040."""
    if identifier := draft.take("001"):
        agency, number = agency_and_number(identifier)
        draft.fields += [Field.control("001", number), Field.control("003", agency)]
        draft.add("035", [("a", qualified(identifier))])
    for field in draft.own("003")[:1]:
        if re.fullmatch(r"[0-9]{8}([0-9]{6}(\.0)?)?", field.peek()):
            draft.fields.append(Field.control("005", field.take()[:14].ljust(14, "0") + ".0"))
    draft.add(
        "040",
        [
            ("a", draft.take("070", " ")),
            ("b", "ger"),
            ("c", draft.take("070", "a")),
            ("d", draft.take("070", "b")),
            ("e", "rda" if draft.is_rda else ""),
        ],
    )


def fixed_fields(draft: AseqDraft) -> None:
    """Add FMT, the leader, 007 and 008, and with them 041, 044 and 046."""
    codes = draft.coded("050")
    kind, carrier = next(
        (
            (kind, carrier)
            for position, values, kind, carrier in _MATERIALS
            if len(codes) > position and codes[position] in values
        ),
        ("a", ""),
    )
    if kind in "at" and "m" in draft.coded("051")[1:4]:
        kind, carrier = {"a": "c", "t": "d"}[kind], "q|"
    level = _level(draft)
    status = _STATUS.get(draft.record.leader[5:6], "n")
    leader = f"00000{status}{kind}{level} a2200000 c{_multipart_level(draft)}4500"
    aleph_format = {"c": "MU", "d": "MU", "j": "MU", "e": "MP", "a": "BK", "t": "BK"}
    draft.fields += [
        Field.control("FMT", "SE" if level == "s" else aleph_format.get(kind, "VM")),
        Field.control("LDR", leader),
    ]
    if carrier:
        draft.fields.append(Field.control("007", carrier))
    material = ["|"] * 17
    material[11 if kind in "egkor" else 5] = _FORM_OF_ITEM.get(carrier, "|")
    parts = _entered(draft), _dates(draft), _country(draft), "".join(material), _language(draft)
    draft.fields.append(Field.control("008", "".join(parts) + "||"))


def _level(draft: AseqDraft) -> str:
    if draft.record.is_volume:
        return "m"
    if "a" in (draft.coded("051")[:1], draft.coded("052")[:1]) or draft.own("590"):
        return "a"
    return "s" if is_serial(draft) else "m"


def _multipart_level(draft: AseqDraft) -> str:
    if draft.record.is_volume:
        return "c"
    if draft.coded("051")[:1] in ("n", "t"):
        return "a"
    return "b" if any(draft.own(f"4{series}3", "m") for series in "56789") else " "


def _entered(draft: AseqDraft) -> str:
    for field in draft.own("002", "a "):
        if re.fullmatch("[0-9]{8}", field.peek()):
            return field.take()[2:]
    return entered_today()


def _dates(draft: AseqDraft) -> str:
    """Return 008/06-14 from the 425 fields, in the ASEQ documentation's order of precedence."""

    def year(indicators: str) -> str:
        found = (f for f in draft.own("425", indicators) if _YEAR.fullmatch(f.peek()))
        return next((field.take() for field in found), "")

    first, last = year("f"), year("g")
    if first or last:
        years = [("b", first), ("d", last), ("e", year("ce"))]
        span = "q" if sum(bool(text) for _, text in years) > 1 else "s"
        draft.add("046", [("a", span), *((code, text.lstrip("0")) for code, text in years)])
        return "b" + " " * 8
    if last := year("e"):
        return f"q{year('a') or 'uuuu'}{last}"
    first, last = year("b"), year("c")
    if first or last:
        kind = ("d" if last else "c") if is_serial(draft) else "m"
        return f"{kind}{first or 'uuuu'}{last or '9999'}"
    if first := year("a"):
        return f"s{first}    "
    transcribed = _YEAR.search(imprint.get("c")) if (imprint := draft.first("264")) else None
    return f"s{transcribed[0]}    " if transcribed else "nuuuuuuuu"


def _country(draft: AseqDraft) -> str:
    fields = (field for field in draft.own_or_inherited("036") if field.indicator == "a")
    codes = [code for field in fields for code in field.take_all()]
    draft.add("044", [("c", code) for code in codes])
    country = re.sub("^X[A-Z]-", "", codes[0])[:2] if codes else ""
    return _COUNTRIES.get(country, "xx").ljust(3)


def _language(draft: AseqDraft) -> str:
    main = ""
    for field in draft.own_or_inherited("037"):
        if field.indicator not in "bd":
            continue
        codes = [code for text in field.take_all() for code in re.findall(r"[^;‡\s]+", text)]
        subfields = [("a", code) for code in codes]
        if codes and field.indicator == "d":
            draft.add("041 _7", [*subfields, ("2", "ISO 639-3")], field)
        elif codes:
            draft.add("041", subfields, field)
            main = main or codes[0]
    return main if re.fullmatch("[a-z]{3}", main) else "|||"


def standard_numbers(draft: AseqDraft) -> None:
    """Add ISBN, ISMN, ISSN and report numbers from 540 to 543."""
    for tag, target, wrong, price, compact in _STANDARD_NUMBERS:
        for field in draft.own(tag):
            if field.indicator == "z":
                if price:
                    draft.add(target, field.move({"a": price, "b": price, "q": "q"}))
                continue
            if not (match := _NUMBER.fullmatch(field.peek())):
                continue
            field.take()
            printed, rest = match.groups()
            if rest:
                field.subfields.insert(0, ("b", rest))
            number = printed.replace("-", "") if compact else printed
            subfields = [(wrong if field.indicator == "b" else "a", number)]
            if price:
                subfields += field.move({"b": price, "q": "q"})
            draft.add(target, [*subfields, ("9", printed if printed != number else "")])
