"""The table of ASEQ fields that each become one MARC 21 field, and the step that applies it."""

from typing import NamedTuple

from records.crosswalks.aseq.draft import AseqDraft, PendingField, code_map
from records.crosswalks.aseq.source import PART_SEPARATOR


class CopyRule(NamedTuple):
    """A mapping from one ASEQ field to one MARC 21 field.

    `source` is a tag, with the indicators that it applies to where they matter. `target` is a tag
    with its indicators. `_` is a blank. The subfields in `codes` keep their code, and those in
    `renamed` get another. This turns 653 into 300, and its $c and $d into $b and $c:

        CopyRule("653", "300", "ae", "c>b d>c")
    """

    source: str
    target: str
    codes: str = "a"
    renamed: str = ""
    scheme: str = ""  # the $2 to supply, unless the field has one
    scheme_if: str = ""  # `rda`: in RDA records only; `linked`: only beside an authority number
    prefix: str = ""  # put before the text


def _by_indicator(source: str, tag: str, values: str, codes: str) -> list[CopyRule]:
    """Return a rule for each pair in `values`: `a>1` maps indicator a to first indicator 1."""
    return [CopyRule(f"{source} {pair[0]}", f"{tag} {pair[2]}_", codes) for pair in values.split()]


_NOTES = "502 503 504 505 507 508 509 510 511 512 513 515 517 522 524 525 535 536 538"

COPIES = (
    CopyRule("SYS", "035", "", "a>z", prefix="(Aleph)"),
    CopyRule("025 a", "035", prefix="(DE-101)"),
    CopyRule("025 o", "035", prefix="(OCoLC)"),
    CopyRule("025 z", "016 7_", scheme="DE-600"),
    CopyRule("026 d", "035", prefix="(DE-605)"),
    CopyRule("026 e", "035", prefix="(DE-603)"),
    CopyRule("026 f", "035", prefix="(DE-576)"),
    CopyRule("026 g", "035", prefix="(DE-604)"),
    CopyRule("026 h", "035", prefix="(DE-601)"),
    CopyRule("026 i", "035", prefix="(AT-OBV)"),
    CopyRule("026 k", "035", prefix="(DE-627)"),
    CopyRule("026 l", "035", prefix="(EBP)"),
    CopyRule("026", "035", prefix="(DE-599)"),
    CopyRule("053", "090", "v"),
    CopyRule("060", "336", "ab23", scheme="rdacontent"),
    CopyRule("061", "337", "ab23", scheme="rdamedia"),
    CopyRule("062", "338", "ab23", scheme="rdacarrier"),
    CopyRule("064 a", "655 _7", "axyz23", "9>0", "gnd-content"),
    CopyRule("064 b", "655 _7", "axyz23", "9>0", "gnd-carrier"),
    CopyRule("064 c", "348", "a23", "9>0", "gnd-music"),
    CopyRule("064 _", "655 _7", "axyz23", "9>0", "gnd", "linked"),
    CopyRule("074", "084", "aq", scheme="fid"),
    CopyRule("300", "243 10"),
    CopyRule("310", "246 19"),
    *(CopyRule(tag, "246 11") for tag in ("340", "344", "348", "352")),
    CopyRule("370", "246 13"),
    CopyRule("376 c", "222 _0"),
    CopyRule("376 b", "030"),
    CopyRule("376", "210 1_"),
    CopyRule("377", "242 10", "abchnpy"),
    CopyRule("380", "380", "a2", "9>0", "gnd", "linked"),
    CopyRule("381", "381", "auv2", "9>0", "gnd", "linked"),
    CopyRule("382", "382", "abdpnsv2", "9>0", "gnd", "linked"),
    CopyRule("383", "383", "abcde2"),
    CopyRule("384", "384 0_"),
    CopyRule("384", "384 1_", "", "b>a"),
    CopyRule("403", "250"),
    CopyRule("405", "362 0_"),
    CopyRule("407", "255"),
    CopyRule("431", "555"),
    CopyRule("436", "306"),
    CopyRule("439", "340", "abcdefghijklmnop0123"),
    CopyRule("440", "344", "abcdefghij0123", scheme="rda", scheme_if="rda"),
    CopyRule("441", "345", "abcd0123", scheme="rda", scheme_if="rda"),
    CopyRule("442", "346", "ab23", scheme="rda", scheme_if="rda"),
    CopyRule("443", "347", "abcdef23", scheme="rda", scheme_if="rda"),
    *_by_indicator("444", "542", "_>_ a>1 b>0", "abcdefghijklmnopqrsu3"),
    CopyRule("445", "366", "cm2"),
    CopyRule("501", "500"),
    CopyRule("506 a", "508"),
    CopyRule("506 b", "511 0_"),
    *_by_indicator("514", "521", "_>_ a>0 b>1 c>2 d>3 e>4 z>8", "ab3"),
    CopyRule("516 ab", "546"),
    CopyRule("516", "500"),
    CopyRule("518", "511 0_"),
    CopyRule("519", "502"),
    CopyRule("520", "502", "abcdgo"),
    CopyRule("523", "515"),
    *(CopyRule(tag, "500") for tag in _NOTES.split()),
    *_by_indicator("539", "510", "_>0 a>1 b>2 c>3 d>4", "abcux3"),
    *_by_indicator("547", "023", "l>0 h>1", "ayz012"),
    CopyRule("550", "086"),
    CopyRule("551 b", "028 22"),
    CopyRule("551", "028 52"),
    CopyRule("552 b", "024 7_", scheme="urn"),
    CopyRule("552 _a", "024 7_", scheme="doi"),
    CopyRule("553 a", "024 3_"),
    CopyRule("553 b", "024 1_"),
    CopyRule("556", "088"),
    CopyRule("568", "015"),
    CopyRule("574", "015"),
    CopyRule("578", "026", "", "a>e"),
    CopyRule("580", "024 8_"),
    CopyRule("583", "583 1_", "abcdefhijklnouxz235"),
    *_by_indicator("586", "506", "_>_ a>0 b>1", "abcdefgqu235"),
    CopyRule("587", "540", "abcdfgqu235"),
    CopyRule("605", "533", "abcdefmn357"),
    CopyRule("652", "300"),
    CopyRule("653", "300", "ae", "c>b d>c"),
    CopyRule("654", "538"),
    CopyRule("660", "720", "a4", "3>e"),
    CopyRule("661", "290"),
    CopyRule("662 a", "340"),
    CopyRule("662 b", "563"),
    CopyRule("663", "581"),
    CopyRule("664 a", "561"),
    CopyRule("670", "246 3_"),
    CopyRule("676", "751", "4e", "g>a h>g 3>e 9>0", "gnd", "linked"),
    CopyRule("678", "385", "abmn23", "9>0", "gnd", "linked"),
    CopyRule("682", "031", "ad", "b>m c>e f>t h>o j>g k>r l>p m>q"),
    *(
        CopyRule(f"{tag} {indicator}", target, "a", "9>0")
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
    CopyRule("710 _", "653"),
    CopyRule("711 _", "688", "a", "9>0"),
    CopyRule("720", "653"),
    CopyRule("740 s", "650 _0"),
    CopyRule("740", "653"),
    *(CopyRule(tag, "520") for tag in ("750", "753", "756")),
)

_BY_TAG: dict[str, list[tuple[CopyRule, str, dict[str, str]]]] = {}
for _rule in COPIES:
    _BY_TAG.setdefault(_rule.source[:3], []).append(
        (_rule, _rule.source[4:].replace("_", " "), code_map(_rule.codes, _rule.renamed))
    )

# Running text, which ASEQ may open with a phrase in $p.
_NOTE_TAGS = frozenset({"500", "502", "511", "515", "546"})
_INHERITED = frozenset({"060", "061", "062"})


def copy_fields(draft: AseqDraft) -> None:
    """Apply `COPIES` to what the other steps have left."""
    for field in draft.pending:
        if field.inherited and (field.tag not in _INHERITED or draft.own(field.tag)):
            continue
        for rule, indicators, codes in _BY_TAG.get(field.tag, ()):
            if not indicators or field.indicator in indicators:
                _copy(draft, field, rule, codes)


def _copy(draft: AseqDraft, field: PendingField, rule: CopyRule, codes: dict[str, str]) -> None:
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
