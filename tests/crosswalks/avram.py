"""MARC 21 as the Avram schema has it, with the additions of the D-A-CH documents."""

import json
import re
from collections import Counter
from functools import cache, lru_cache

from tests.outside import can_check_with, shared

SCHEMA = "schemas/marc21-bibliographic.avram.json"

_DIGITS = "0123456789"
_SUBJECT_CODES = "abcdefghklmnopqrstuvxyz0189"
# Whether the field repeats, its indicators, its single and its repeatable subfields.
_DACH_FIELDS = {
    "249": (False, " ", " ", "bc6", "av8"),
    "689": (True, _DIGITS, _DIGITS + " ", "AD2", _SUBJECT_CODES + "5"),
    "924": (True, "01", " ", "abcdef", "ghijklmnopqrstuvwxyz9"),
}
_DACH_SUBFIELDS = dict.fromkeys(["110", "111", "710", "711", "800", "810", "811", "830"], "9")
_MATERIALS = {
    **dict.fromkeys("at", "Books"), **dict.fromkeys("ef", "Maps"), "m": "Computer Files",
    **dict.fromkeys("cdij", "Music"), **dict.fromkeys("gkor", "Visual Materials"),
    "p": "Mixed Materials", "s": "Continuing Resources",
}  # fmt: skip
_CATEGORIES = {
    "a": "Map", "c": "Electronic resource", "d": "Globe", "f": "Tactile material",
    "g": "Projected graphic", "h": "Microform", "k": "Nonprojected graphic", "m": "Motion picture",
    "o": "Kit", "q": "Notated music", "r": "Remote-sensing image", "s": "Sound recording",
    "t": "Text", "v": "Videorecording", "z": "Unspecified",
}  # fmt: skip


@cache
def _schema():
    fields = json.loads(shared(SCHEMA).read_bytes())["fields"]
    # The schema lets an obsolete meaning of `j` overwrite its present one, "map".
    fields["007"]["types"]["Map"]["positions"]["01"]["codes"]["j"] = {"label": "Map"}
    return fields


def is_listed(code, name):
    """Say whether a MARC code list has this code. Without the list, any code passes."""
    return code in code_list(name) if can_check_with(f"data/codes/marc-{name}.json") else bool(code)


@cache
def code_list(name):
    return frozenset(json.loads(shared(f"data/codes/marc-{name}.json").read_bytes()))


def _current(codes):
    return {code: entry for code, entry in codes.items() if not entry.get("deprecated")}


@cache
def _entry(tag):
    if tag in _DACH_FIELDS:
        return _DACH_FIELDS[tag]
    entry = _schema().get(tag)
    if entry is None:
        return None
    ind1, ind2 = (
        "".join(_current(entry[key]["codes"])) if entry.get(key) else " "
        for key in ("indicator1", "indicator2")
    )
    if tag == "246":
        ind2 += "9"
    if tag == "880":
        ind1 = ind2 = _DIGITS + " "
    subfields = _current(entry.get("subfields", {}))
    single = "".join(code for code, each in subfields.items() if not each.get("repeatable"))
    repeatable = "".join(set(subfields) - set(single)) + _DACH_SUBFIELDS.get(tag, "")
    return entry["repeatable"], ind1, ind2, single, repeatable


def faults(record):
    """Yield pairs of a rule's name and the place of its breach; none without the schema."""
    if not can_check_with(SCHEMA):
        return
    for tag, fields in record.by_tag.items():
        entry = _entry(tag)
        if entry is None:
            yield "avram-field", tag
        elif len(fields) > 1 and not entry[0]:
            yield "avram-repeated-field", tag
        if entry and tag.isdigit() and tag >= "010":
            for field in fields:
                yield from _shape(tag, field.indicators, tuple([c for c, _ in field.subfields]))
    leader, fixed = record.control("LDR"), record.control("008")
    yield from _coded("LDR", "", leader, 24)
    kind = "s" if leader[6:8] in ("ab", "ai", "as") else leader[6:7]
    # The day and the years are judged below. Without them the rest is the same in many records.
    yield from _coded(
        "008", _MATERIALS.get(kind, ""), f"000000{fixed[6:7]}00000000{fixed[15:]}", 40
    )
    if not re.fullmatch(r"\d\d(0\d|1[012])[0-3]\d.([\du]{4}|[ |]{4})([\du ]{4}|\|{4})", fixed[:15]):
        yield "avram-position", "008/00-14"
    if fixed[15:18].strip() not in code_list("countries") and fixed[15:18] != "|||":
        yield "avram-position", "008/15-17"
    if fixed[35:38] not in code_list("languages") and fixed[35:38] not in ("|||", "   "):
        yield "avram-position", "008/35-37"
    for field in record.all("006"):
        yield from _coded("006", _MATERIALS.get(field.value[:1], ""), field.value, 18)
    for field in record.all("007"):
        yield from _coded("007", _CATEGORIES.get(field.value[:1], ""), field.value, None)
    if not re.fullmatch(r"(\d{14}\.\d)?", record.control("005")):
        yield "avram-position", "005"


@lru_cache(maxsize=4096)
def _shape(tag, indicators, codes):
    _, ind1, ind2, single, repeatable = _entry(tag)
    found = []
    if len(indicators) != 2 or indicators[0] not in ind1 or indicators[1] not in ind2:
        found.append(("avram-indicator", f"{tag} {indicators}"))
    if not codes:
        found.append(("avram-subfield", tag))
    for code, times in Counter(codes).items():
        if len(code) != 1 or code not in single + repeatable:
            found.append(("avram-subfield", f"{tag} ${code}"))
        elif times > 1 and code in single:
            found.append(("avram-repeated-subfield", f"{tag} ${code}"))
    return found


@lru_cache(maxsize=4096)
def _coded(tag, kind, value, length):
    entry = _schema()[tag]
    positions = dict(entry.get("positions", {}))
    for name in ("All Materials", "Common", kind):
        positions |= entry.get("types", {}).get(name, {}).get("positions", {})
    if len(value) != (length or 1 + max(each["end"] for each in positions.values())):
        return [("avram-length", tag)]
    return [
        ("avram-position", f"{tag}/{name}")
        for name, each in positions.items()
        if isinstance(each.get("codes"), dict)
        and not _allowed(value[each["start"] : each["end"] + 1], _current(each["codes"]))
    ]


def _allowed(text, codes):
    """The fill character is allowed everywhere but in the leader's codes and a first position."""
    filled = set(text) == {"|"} and any("|" in code for code in codes)
    counted = text.isdigit() and "001-999" in codes
    return text in codes or filled or counted or all(character in codes for character in text)
