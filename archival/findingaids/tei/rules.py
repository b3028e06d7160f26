"""Where each field goes in a TEI `msDesc`, and in an `msPart` alike.

The last element of a path is made anew for each field; those before it are shared. A step
marked `+` is made anew as well. What no rule takes becomes a labelled paragraph in `REST`.
"""

from archival.findingaids.mapping import NEW, NEWER, OLD, WITHOUT_J, Rule, in_role

REST = "additional/adminInfo/note/p"

_PERSON, _BODY = "abcqdg", "abcdegn"
_SUPPORT = "physDesc/objectDesc/supportDesc"
_LAYOUT = "physDesc/objectDesc/layoutDesc/layout"
_SCRIPT = "physDesc/scriptDesc/scriptNote"
_DECORATION = "physDesc/decoDesc/decoNote"
_MUSIC = "physDesc/musicNotation/p"
_ADDITIONS = "physDesc/additions/p"
_WHOLE = "msContents/msItem"

RULES = (
    Rule("852", "abd", "msIdentifier", OLD, joint="`country`, `repository`, `idno`"),
    Rule("852", "c", "msIdentifier", OLD, ind1=" ", joint="`collection`"),
    Rule("852", "nap", "msIdentifier", NEW, joint="`country`, `repository`, `idno`"),
    Rule("852", "naj", "msIdentifier", ("marc21",), joint="`country`, `repository`, `idno`"),
    Rule("852", "khim", "msIdentifier", ("marc21",), when=WITHOUT_J, joint="`idno`"),
    Rule("852", "b", "msIdentifier", NEWER, ind1=" ", joint="`collection`"),
    Rule("245", "abcdijnp", "head/title"),
    Rule("246 509", "iatnpr", "head/title", type="alt"),
    # Contents
    Rule("520", "3ab", "msContents/summary/p"),
    Rule("041", "a", "msContents/textLang", joint="`mainLang`, `otherLangs`, with 008/35-37"),
    Rule("546", "a", "msContents/textLang", joint="the text"),
    Rule("100", _PERSON, f"{_WHOLE}/+author/persName"),
    Rule("110 111", _BODY, f"{_WHOLE}/+author/orgName"),
    Rule("130 240 730", "adfghklmnoprs", f"{_WHOLE}/title", type="uniform"),
    Rule("690/A1 690/A2", "a", f"{_WHOLE}/incipit"),
    Rule("505", "angtrisv", _WHOLE, joint="an item of its own; see below"),
    # Physical description
    Rule("340", "3abdi", f"{_SUPPORT}/support/p"),
    Rule("500/CA", "3a", f"{_SUPPORT}/support/p"),
    Rule("592", "3a", f"{_SUPPORT}/support/p", NEW),
    Rule("300", "3abce", f"{_SUPPORT}/extent/measure"),
    Rule("500/CC", "3a", f"{_SUPPORT}/foliation"),
    Rule("592", "3c", f"{_SUPPORT}/foliation", NEW),
    Rule("500/CB", "3a", f"{_SUPPORT}/collation/p"),
    Rule("592", "3b", f"{_SUPPORT}/collation/p", NEW),
    Rule("583", "l", f"{_SUPPORT}/condition/p"),
    Rule("500/L_", "3a", _LAYOUT),
    Rule("593", "3d", _LAYOUT, NEW),
    Rule("500/L_", "3b", _SCRIPT),
    Rule("593", "3e", _SCRIPT, NEW),
    Rule("700 901", _PERSON, "physDesc/handDesc/+handNote/persName", when=in_role("scr")),
    Rule("710 902", _BODY, "physDesc/handDesc/+handNote/orgName", when=in_role("scr")),
    Rule("500/M_ 254", "3a", _MUSIC),
    Rule("594", "3a", _MUSIC, NEW),
    Rule("500/DA", "3a", _DECORATION, type="rubrication"),
    Rule("500/DB", "3a", _DECORATION, type="initial"),
    Rule("500/DC", "3a", _DECORATION, type="miniature"),
    Rule("593", "3a", _DECORATION, NEW, type="rubrication"),
    Rule("593", "3b", _DECORATION, NEW, type="initial"),
    Rule("593", "3c", _DECORATION, NEW, type="miniature"),
    Rule("690/A3", "a", _DECORATION, type="iconography"),
    Rule("500/Z_", "3a", _ADDITIONS),
    Rule("593", "3f", _ADDITIONS, NEW),
    Rule("563", "3a", "physDesc/bindingDesc/binding/p"),
    Rule("700 901", _PERSON, "physDesc/bindingDesc/binding/+p/persName", when=in_role("bnd")),
    Rule("710 902", _BODY, "physDesc/bindingDesc/binding/+p/orgName", when=in_role("bnd")),
    Rule("500/A_ 525", "3a", "physDesc/accMat/p"),
    # History
    Rule("260 264", "c", "history/origin/p/origDate", joint="the wording of the date"),
    Rule("593", "a", "history/origin/p/origDate", OLD, joint="`notBefore`, `notAfter`"),
    Rule("046", "bcde", "history/origin/p/origDate", NEWER, joint="`notBefore`, `notAfter`"),
    Rule("260 264", "a", "history/origin/+p/origPlace", type="worded"),
    Rule("752", "d", "history/origin/+p/origPlace"),
    Rule("751", "ag", "history/origin/+p/origPlace"),
    Rule("500/O_", "3a", "history/origin/p"),
    Rule("500/B_ 561", "3a", "history/provenance"),
    Rule("700 901", _PERSON, "history/+provenance/persName", when=in_role("fmo")),
    Rule("710 902", _BODY, "history/+provenance/orgName", when=in_role("fmo")),
    Rule("541", "3abcdef", "history/acquisition/p"),
    # Other names
    Rule("700 901 903", _PERSON, f"{_WHOLE}/+respStmt/persName"),
    Rule("710 711 902", _BODY, f"{_WHOLE}/+respStmt/orgName"),
    Rule("600", _PERSON, "msContents/summary/+p/persName", role="subject"),
    Rule("610 611", _BODY, "msContents/summary/+p/orgName", role="subject"),
    Rule("651", "agxz", "msContents/summary/+p/placeName", role="subject"),
    Rule("650 655 690/FJ", "agqbctovxz", "msContents/summary/+p/term"),
    # Additional
    Rule("583", "3abcfhik", "additional/adminInfo/recordHist/source/p"),
    Rule("355 506 540", "3ach", "additional/adminInfo/availability/p"),
    Rule("852", "e", "additional/adminInfo/availability/p", OLD),
    Rule("852", "q", "additional/adminInfo/availability/p", NEW),
    Rule("585", "3a", "additional/adminInfo/custodialHist/custEvent", type="exhibition"),
    Rule("530 533", "3abcdn", "additional/surrogates/bibl"),
    Rule("856", "3zu", "additional/surrogates/+bibl/ref"),
    Rule("510 581 555 690/A4", "3iacu", "additional/listBibl/bibl"),
)

# The subfields of a 505, in the order of the `msItem` that they make.
ITEM = {
    "g": "locus",
    "r": "author",
    "t": "title",
    "i": "quote",
    "a": "note",
    "s": "note",
    "v": "bibl",
}

# TEI fixes the order of these elements' children.
ORDER = {
    "": "msIdentifier head msContents physDesc history additional",
    "msContents": "summary textLang msItem",
    "physDesc": "objectDesc handDesc scriptDesc musicNotation decoDesc additions bindingDesc "
    "accMat",
    "objectDesc": "supportDesc layoutDesc",
    "supportDesc": "support extent foliation collation condition",
    "history": "origin provenance acquisition",
    "additional": "adminInfo surrogates listBibl",
    "adminInfo": "recordHist availability custodialHist note",
}
