"""Where each field goes in a TEI `msDesc`, and in an `msPart` alike.

The last element of a path is made anew for each field; those before it are shared. A step
marked `+` is made anew as well. What no rule takes becomes a labelled paragraph in `REST`.
"""

from archival.findingaids.mapping import (
    ONLY_2012,
    ONLY_2017,
    SINCE_2017,
    WITHOUT_J,
    XmlRule,
    in_role,
)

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
    XmlRule("852", "abd", "msIdentifier", ONLY_2012, joint="`country`, `repository`, `idno`"),
    XmlRule("852", "c", "msIdentifier", ONLY_2012, ind1=" ", joint="`collection`"),
    XmlRule("852", "nap", "msIdentifier", ONLY_2017, joint="`country`, `repository`, `idno`"),
    XmlRule("852", "naj", "msIdentifier", ("marc21",), joint="`country`, `repository`, `idno`"),
    XmlRule("852", "khim", "msIdentifier", ("marc21",), when=WITHOUT_J, joint="`idno`"),
    XmlRule("852", "b", "msIdentifier", SINCE_2017, ind1=" ", joint="`collection`"),
    XmlRule("245", "abcdijnp", "head/title"),
    XmlRule("246 509", "iatnpr", "head/title", type="alt"),
    # Contents
    XmlRule("520", "3ab", "msContents/summary/p"),
    XmlRule("041", "a", "msContents/textLang", joint="`mainLang`, `otherLangs`, with 008/35-37"),
    XmlRule("546", "a", "msContents/textLang", joint="the text"),
    XmlRule("100", _PERSON, f"{_WHOLE}/+author/persName"),
    XmlRule("110 111", _BODY, f"{_WHOLE}/+author/orgName"),
    XmlRule("130 240 730", "adfghklmnoprs", f"{_WHOLE}/title", type="uniform"),
    XmlRule("690/A1 690/A2", "a", f"{_WHOLE}/incipit"),
    XmlRule("505", "angtrisv", _WHOLE, joint="an item of its own; see below"),
    # Physical description
    XmlRule("340", "3abdi", f"{_SUPPORT}/support/p"),
    XmlRule("500/CA", "3a", f"{_SUPPORT}/support/p"),
    XmlRule("592", "3a", f"{_SUPPORT}/support/p", ONLY_2017),
    XmlRule("300", "3abce", f"{_SUPPORT}/extent/measure"),
    XmlRule("500/CC", "3a", f"{_SUPPORT}/foliation"),
    XmlRule("592", "3c", f"{_SUPPORT}/foliation", ONLY_2017),
    XmlRule("500/CB", "3a", f"{_SUPPORT}/collation/p"),
    XmlRule("592", "3b", f"{_SUPPORT}/collation/p", ONLY_2017),
    XmlRule("583", "l", f"{_SUPPORT}/condition/p"),
    XmlRule("500/L_", "3a", _LAYOUT),
    XmlRule("593", "3d", _LAYOUT, ONLY_2017),
    XmlRule("500/L_", "3b", _SCRIPT),
    XmlRule("593", "3e", _SCRIPT, ONLY_2017),
    XmlRule("700 901", _PERSON, "physDesc/handDesc/+handNote/persName", when=in_role("scr")),
    XmlRule("710 902", _BODY, "physDesc/handDesc/+handNote/orgName", when=in_role("scr")),
    XmlRule("500/M_ 254", "3a", _MUSIC),
    XmlRule("594", "3a", _MUSIC, ONLY_2017),
    XmlRule("500/DA", "3a", _DECORATION, type="rubrication"),
    XmlRule("500/DB", "3a", _DECORATION, type="initial"),
    XmlRule("500/DC", "3a", _DECORATION, type="miniature"),
    XmlRule("593", "3a", _DECORATION, ONLY_2017, type="rubrication"),
    XmlRule("593", "3b", _DECORATION, ONLY_2017, type="initial"),
    XmlRule("593", "3c", _DECORATION, ONLY_2017, type="miniature"),
    XmlRule("690/A3", "a", _DECORATION, type="iconography"),
    XmlRule("500/Z_", "3a", _ADDITIONS),
    XmlRule("593", "3f", _ADDITIONS, ONLY_2017),
    XmlRule("563", "3a", "physDesc/bindingDesc/binding/p"),
    XmlRule("700 901", _PERSON, "physDesc/bindingDesc/binding/+p/persName", when=in_role("bnd")),
    XmlRule("710 902", _BODY, "physDesc/bindingDesc/binding/+p/orgName", when=in_role("bnd")),
    XmlRule("500/A_ 525", "3a", "physDesc/accMat/p"),
    # History
    XmlRule("260 264", "c", "history/origin/p/origDate", joint="the wording of the date"),
    XmlRule("593", "a", "history/origin/p/origDate", ONLY_2012, joint="`notBefore`, `notAfter`"),
    XmlRule(
        "046", "bcde", "history/origin/p/origDate", SINCE_2017, joint="`notBefore`, `notAfter`"
    ),
    XmlRule("260 264", "a", "history/origin/+p/origPlace", type="worded"),
    XmlRule("752", "d", "history/origin/+p/origPlace"),
    XmlRule("751", "ag", "history/origin/+p/origPlace"),
    XmlRule("500/O_", "3a", "history/origin/p"),
    XmlRule("500/B_ 561", "3a", "history/provenance"),
    XmlRule("700 901", _PERSON, "history/+provenance/persName", when=in_role("fmo")),
    XmlRule("710 902", _BODY, "history/+provenance/orgName", when=in_role("fmo")),
    XmlRule("541", "3abcdef", "history/acquisition/p"),
    # Other names
    XmlRule("700 901 903", _PERSON, f"{_WHOLE}/+respStmt/persName"),
    XmlRule("710 711 902", _BODY, f"{_WHOLE}/+respStmt/orgName"),
    XmlRule("600", _PERSON, "msContents/summary/+p/persName", role="subject"),
    XmlRule("610 611", _BODY, "msContents/summary/+p/orgName", role="subject"),
    XmlRule("651", "agxz", "msContents/summary/+p/placeName", role="subject"),
    XmlRule("650 655 690/FJ", "agqbctovxz", "msContents/summary/+p/term"),
    # Additional
    XmlRule("583", "3abcfhik", "additional/adminInfo/recordHist/source/p"),
    XmlRule("355 506 540", "3ach", "additional/adminInfo/availability/p"),
    XmlRule("852", "e", "additional/adminInfo/availability/p", ONLY_2012),
    XmlRule("852", "q", "additional/adminInfo/availability/p", ONLY_2017),
    XmlRule("585", "3a", "additional/adminInfo/custodialHist/custEvent", type="exhibition"),
    XmlRule("530 533", "3abcdn", "additional/surrogates/bibl"),
    XmlRule("856", "3zu", "additional/surrogates/+bibl/ref"),
    XmlRule("510 581 555 690/A4", "3iacu", "additional/listBibl/bibl"),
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
