"""The fields that go to MARC 21 one for one: source, target, subfields kept, subfields renamed.

A source is a tag, with its indicators where they matter; `_` is a blank.
"""

from typing import NamedTuple

from records.crosswalks.aseq.draft import Draft, Pending, code_map
from records.crosswalks.aseq.source import PART_SEPARATOR


class Copy(NamedTuple):
    source: str
    target: str
    codes: str = "a"
    renamed: str = ""
    scheme: str = ""  # the $2 to supply, unless the field has one
    scheme_if: str = ""  # `rda`: in RDA records only; `linked`: only beside an authority number
    prefix: str = ""  # put before the text


def _by_indicator(source: str, tag: str, values: str, codes: str) -> list[Copy]:
    """`a>1` makes first indicator 1 of source indicator a."""
    return [Copy(f"{source} {pair[0]}", f"{tag} {pair[2]}_", codes) for pair in values.split()]


_NOTES = "502 503 504 505 507 508 509 510 511 512 513 515 517 522 524 525 535 536 538"

COPIES = (
    Copy("SYS", "035", "", "a>z", prefix="(Aleph)"),
    Copy("025 a", "035", prefix="(DE-101)"),
    Copy("025 o", "035", prefix="(OCoLC)"),
    Copy("025 z", "016 7_", scheme="DE-600"),
    Copy("026 d", "035", prefix="(DE-605)"),
    Copy("026 e", "035", prefix="(DE-603)"),
    Copy("026 f", "035", prefix="(DE-576)"),
    Copy("026 g", "035", prefix="(DE-604)"),
    Copy("026 h", "035", prefix="(DE-601)"),
    Copy("026 i", "035", prefix="(AT-OBV)"),
    Copy("026 k", "035", prefix="(DE-627)"),
    Copy("026 l", "035", prefix="(EBP)"),
    Copy("026", "035", prefix="(DE-599)"),
    Copy("053", "090", "v"),
    Copy("060", "336", "ab23", scheme="rdacontent"),
    Copy("061", "337", "ab23", scheme="rdamedia"),
    Copy("062", "338", "ab23", scheme="rdacarrier"),
    Copy("064 a", "655 _7", "axyz23", "9>0", "gnd-content"),
    Copy("064 b", "655 _7", "axyz23", "9>0", "gnd-carrier"),
    Copy("064 c", "348", "a23", "9>0", "gnd-music"),
    Copy("064 _", "655 _7", "axyz23", "9>0", "gnd", "linked"),
    Copy("074", "084", "aq", scheme="fid"),
    Copy("300", "243 10"),
    Copy("310", "246 19"),
    *(Copy(tag, "246 11") for tag in ("340", "344", "348", "352")),
    Copy("370", "246 13"),
    Copy("376 c", "222 _0"),
    Copy("376 b", "030"),
    Copy("376", "210 1_"),
    Copy("377", "242 10", "abchnpy"),
    Copy("380", "380", "a2", "9>0", "gnd", "linked"),
    Copy("381", "381", "auv2", "9>0", "gnd", "linked"),
    Copy("382", "382", "abdpnsv2", "9>0", "gnd", "linked"),
    Copy("383", "383", "abcde2"),
    Copy("384", "384 0_"),
    Copy("384", "384 1_", "", "b>a"),
    Copy("403", "250"),
    Copy("405", "362 0_"),
    Copy("407", "255"),
    Copy("431", "555"),
    Copy("436", "306"),
    Copy("439", "340", "abcdefghijklmnop0123"),
    Copy("440", "344", "abcdefghij0123", scheme="rda", scheme_if="rda"),
    Copy("441", "345", "abcd0123", scheme="rda", scheme_if="rda"),
    Copy("442", "346", "ab23", scheme="rda", scheme_if="rda"),
    Copy("443", "347", "abcdef23", scheme="rda", scheme_if="rda"),
    *_by_indicator("444", "542", "_>_ a>1 b>0", "abcdefghijklmnopqrsu3"),
    Copy("445", "366", "cm2"),
    Copy("501", "500"),
    Copy("506 a", "508"),
    Copy("506 b", "511 0_"),
    *_by_indicator("514", "521", "_>_ a>0 b>1 c>2 d>3 e>4 z>8", "ab3"),
    Copy("516 ab", "546"),
    Copy("516", "500"),
    Copy("518", "511 0_"),
    Copy("519", "502"),
    Copy("520", "502", "abcdgo"),
    Copy("523", "515"),
    *(Copy(tag, "500") for tag in _NOTES.split()),
    *_by_indicator("539", "510", "_>0 a>1 b>2 c>3 d>4", "abcux3"),
    *_by_indicator("547", "023", "l>0 h>1", "ayz012"),
    Copy("550", "086"),
    Copy("551 b", "028 22"),
    Copy("551", "028 52"),
    Copy("552 b", "024 7_", scheme="urn"),
    Copy("552 _a", "024 7_", scheme="doi"),
    Copy("553 a", "024 3_"),
    Copy("553 b", "024 1_"),
    Copy("556", "088"),
    Copy("568", "015"),
    Copy("574", "015"),
    Copy("578", "026", "", "a>e"),
    Copy("580", "024 8_"),
    Copy("583", "583 1_", "abcdefhijklnouxz235"),
    *_by_indicator("586", "506", "_>_ a>0 b>1", "abcdefgqu235"),
    Copy("587", "540", "abcdfgqu235"),
    Copy("605", "533", "abcdefmn357"),
    Copy("652", "300"),
    Copy("653", "300", "ae", "c>b d>c"),
    Copy("654", "538"),
    Copy("660", "720", "a4", "3>e"),
    Copy("661", "290"),
    Copy("662 a", "340"),
    Copy("662 b", "563"),
    Copy("663", "581"),
    Copy("664 a", "561"),
    Copy("670", "246 3_"),
    Copy("676", "751", "4e", "g>a h>g 3>e 9>0", "gnd", "linked"),
    Copy("678", "385", "abmn23", "9>0", "gnd", "linked"),
    Copy("682", "031", "ad", "b>m c>e f>t h>o j>g k>r l>p m>q"),
    *(
        Copy(f"{tag} {indicator}", target, "a", "9>0")
        for tag in ("710", "711")
        for indicator, target in (
            ("a", "650 _4"),
            ("b", "651 _4"),
            ("c", "600 14"),
            ("dk", "610 24"),
            ("f", "655 _4"),
            ("z", "648 _4"),
        )
    ),
    Copy("710 _", "653"),
    Copy("711 _", "688", "a", "9>0"),
    Copy("720", "653"),
    Copy("740 s", "650 _0"),
    Copy("740", "653"),
    *(Copy(tag, "520") for tag in ("750", "753", "756")),
)

_BY_TAG: dict[str, list[tuple[Copy, str, dict[str, str]]]] = {}
for _rule in COPIES:
    _BY_TAG.setdefault(_rule.source[:3], []).append(
        (_rule, _rule.source[4:].replace("_", " "), code_map(_rule.codes, _rule.renamed))
    )

# Running text, which ASEQ may open with a phrase in $p.
_NOTE_TAGS = frozenset({"500", "502", "511", "515", "546"})
_INHERITED = frozenset({"060", "061", "062"})


def copy_fields(draft: Draft) -> None:
    for field in draft.pending:
        if field.inherited and (field.tag not in _INHERITED or draft.own(field.tag)):
            continue
        for rule, indicators, codes in _BY_TAG.get(field.tag, ()):
            if not indicators or field.indicator in indicators:
                _copy(draft, field, rule, codes)


def _copy(draft: Draft, field: Pending, rule: Copy, codes: dict[str, str]) -> None:
    linked = bool(field.peek("9"))
    subfields = field.move(codes)
    if not subfields:
        return
    target, prefix = rule.target, rule.prefix
    if target[:3] in _NOTE_TAGS:
        subfields = [(code, text.replace(PART_SEPARATOR, " ")) for code, text in subfields]
        if subfields[0][0] == "a" and (phrase := field.take("p")):
            subfields[0] = ("a", f"{phrase.rstrip(':')}: {subfields[0][1]}")
    if prefix:
        subfields = [(code, prefix + text) for code, text in subfields]
    has_scheme = any(code == "2" for code, _ in subfields)
    applies = {"": True, "rda": draft.is_rda, "linked": linked}[rule.scheme_if]
    if rule.scheme and applies and not has_scheme:
        at = len(subfields) - (subfields[-1][0] == "3")
        subfields.insert(at, ("2", rule.scheme))
        has_scheme = True
    if target == "655 _7" and not has_scheme:
        target = "655 _4"
    draft.add(target, subfields, field)
