"""Where each field of the format goes in EAD 2002, at every level of the tree.

The first rule that fits takes the subfields it names. What no rule takes and is not an
omission goes into `odd` under its label, so that nothing is lost.
"""

from archival.findingaids.mapping import (
    APPRAISAL,
    CREATOR,
    FAMILY,
    LINKED,
    ONLY_2012,
    ONLY_2017,
    SINCE_2017,
    WITHOUT_J,
    XmlRule,
)

_PERSON, _BODY, _MEETING = "abcqdg", "abcdgn", "aendcg"
_WORK = "tfhklmnoprsx"
_TITLE = "adefghklmnoprst"
_FACET = "did/physdesc/physfacet"

RULES = (
    # Identity. `joint` rules are written together for the whole unit, in `identity.py`.
    XmlRule("852", "abd", "did/unitid", ONLY_2012, joint="with its kind, country and ISIL"),
    XmlRule("852", "nap", "did/unitid", ONLY_2017, joint="with its kind, country and ISIL"),
    XmlRule("852", "naj", "did/unitid", ("marc21",), joint="with its country and ISIL"),
    XmlRule("852", "khim", "did/unitid", ("marc21",), when=WITHOUT_J, joint="the shelfmark"),
    XmlRule("852", "cf", "did/physloc", ONLY_2012, ind1=" ", part=True),
    XmlRule("852", "bcf", "did/physloc", SINCE_2017, ind1=" 012345678", part=True),
    XmlRule("852", "e", "accessrestrict", ONLY_2012, ind1=" ", part=True),
    XmlRule("852", "q", "accessrestrict", ONLY_2017, ind1=" ", part=True),
    XmlRule("852", "z", "did/note", ind1=" 012345678"),
    XmlRule("245", "anp", "did/unittitle"),
    XmlRule("245", "b", "did/unittitle", type="subtitle", part=True),
    XmlRule("245", "d", "did/unittitle", type="parallel", part=True),
    XmlRule("245", "ij", "did/unittitle", type="further", part=True),
    XmlRule("245", "c", "did/note", type="responsibility", part=True),
    XmlRule("245", "h", "did/physdesc/genreform", part=True),
    XmlRule("246", "iabnp", "odd", type="variant-title"),
    XmlRule("509", "tnpri", "odd", type="original-title"),
    XmlRule("260 264", "c", "did/unitdate", joint="the wording of the date"),
    XmlRule(
        "593", "a", "did/unitdate", ONLY_2012, joint="`normal`; also the text where there is none"
    ),
    XmlRule(
        "046",
        "bcde",
        "did/unitdate",
        SINCE_2017,
        joint="`normal`; also the text where there is none",
    ),
    XmlRule("260 264", "a", "odd/p/bibref/imprint/geogname", type="place", part=True),
    XmlRule("260 264", "b", "odd/p/bibref/imprint/publisher", type="publisher", part=True),
    XmlRule("250", "ab", "odd/p/bibref/edition", type="version"),
    XmlRule("351", "c", "@level", joint="see the table of levels"),
    XmlRule("490", "av", "did/note", joint="the numbering; a further link is `relatedmaterial`"),
    XmlRule("773", "itdg", "did/note", joint="the leaves; a further link is `relatedmaterial`"),
    XmlRule("300", "3af", "did/physdesc/extent"),
    XmlRule("300", "b", _FACET),
    XmlRule("300", "c", "did/physdesc/dimensions"),
    XmlRule("300", "e", _FACET, type="accompanying"),
    XmlRule("254 255", "abc", "did/materialspec"),
    XmlRule("024", "a2", "odd", SINCE_2017, type="identifier"),
    XmlRule("090", "ab", "odd", ("2012", "2017"), type="former-number"),
    # Context
    XmlRule("100", _PERSON, "did/origination/famname", when=FAMILY),
    XmlRule("100", _PERSON, "did/origination/persname"),
    XmlRule("110", _BODY, "did/origination/corpname"),
    XmlRule("111", _MEETING, "did/origination/corpname"),
    XmlRule("700 901", _PERSON, "did/origination/famname", when=CREATOR + FAMILY),
    XmlRule("700 901", _PERSON, "did/origination/persname", when=CREATOR),
    XmlRule("710 902", _BODY, "did/origination/corpname", when=CREATOR),
    XmlRule("545", "abu", "bioghist"),
    XmlRule("561 500/B_ 500/O_", "3au", "custodhist"),
    XmlRule("541", "3abcdefno", "acqinfo"),
    # Content and structure
    XmlRule("520", "3abu", "scopecontent"),
    XmlRule("505", "angtrisvu", "scopecontent"),
    XmlRule("583", "3abcfhikl", "appraisal", when=APPRAISAL),
    XmlRule("584", "3ab", "accruals"),
    XmlRule("351", "3ab", "arrangement", part=True),
    # Codicology
    XmlRule("500/CA", "3a", _FACET, type="support"),
    XmlRule("500/CB", "3a", _FACET, type="collation"),
    XmlRule("500/CC", "3a", _FACET, type="foliation"),
    XmlRule("500/DA", "3a", _FACET, type="rubrication"),
    XmlRule("500/DB", "3a", _FACET, type="initials"),
    XmlRule("500/DC", "3a", _FACET, type="miniatures"),
    XmlRule("500/L_", "3a", _FACET, type="layout", part=True),
    XmlRule("500/L_", "3b", _FACET, type="script", part=True),
    XmlRule("500/M_", "3a", _FACET, type="music"),
    XmlRule("500/Z_", "3a", _FACET, type="additions"),
    XmlRule("500/A_ 525", "3a", _FACET, type="accompanying"),
    XmlRule("592", "3a", _FACET, ONLY_2017, type="support", part=True),
    XmlRule("592", "3b", _FACET, ONLY_2017, type="collation", part=True),
    XmlRule("592", "3c", _FACET, ONLY_2017, type="foliation", part=True),
    XmlRule("593", "3a", _FACET, ONLY_2017, type="rubrication", part=True),
    XmlRule("593", "3b", _FACET, ONLY_2017, type="initials", part=True),
    XmlRule("593", "3c", _FACET, ONLY_2017, type="miniatures", part=True),
    XmlRule("593", "3d", _FACET, ONLY_2017, type="layout", part=True),
    XmlRule("593", "3e", _FACET, ONLY_2017, type="script", part=True),
    XmlRule("593", "3f", _FACET, ONLY_2017, type="additions", part=True),
    XmlRule("594", "3a", _FACET, ONLY_2017, type="music"),
    XmlRule("563", "3a", _FACET, type="binding"),
    # Access and use
    XmlRule("506", "3ac", "accessrestrict"),
    XmlRule("355", "ah", "accessrestrict", type="embargo"),
    XmlRule("540", "3au", "userestrict"),
    XmlRule("542", "adel", "userestrict", type="copyright"),
    XmlRule("041", "a", "did/langmaterial/language", joint="`langcode`, with 008/35-37"),
    XmlRule("546", "a", "did/langmaterial/language", joint="the text"),
    XmlRule("340", "3abdi", "phystech"),
    XmlRule("555", "3au", "otherfindaid"),
    # Allied materials
    XmlRule("535", "3a", "altformavail", ind1="2"),
    XmlRule("535", "3a", "originalsloc"),
    XmlRule("534", "3n", "originalsloc"),
    XmlRule("530 533", "3abcdnu", "altformavail"),
    XmlRule("544", "3adn", "relatedmaterial"),
    XmlRule("596 830", "a", "relatedmaterial"),
    XmlRule("510 581", "3iacu", "bibliography"),
    XmlRule("856", "3zyu", "relatedmaterial", SINCE_2017, ind2="2"),
    XmlRule("856", "3zyu", "did/dao", when=LINKED),
    # Notes and control
    XmlRule("500", "3a", "did/note"),
    XmlRule("585", "3a", "odd", type="exhibitions"),
    XmlRule("583", "3abcfhikl", "processinfo"),
    XmlRule("019 588 597", "a5", "processinfo"),
    XmlRule("040", "abcde", "processinfo"),
    # Access points
    XmlRule("600", _PERSON, "controlaccess/famname", when=FAMILY, role="subject"),
    XmlRule("600", _PERSON, "controlaccess/persname", role="subject"),
    XmlRule("610", _BODY, "controlaccess/corpname", role="subject"),
    XmlRule("611", _MEETING, "controlaccess/corpname", role="subject"),
    XmlRule("700 901", _PERSON, "controlaccess/famname", when=FAMILY),
    XmlRule("700 901", _PERSON, "controlaccess/persname"),
    XmlRule("903", "a", "controlaccess/persname", role="crp"),
    XmlRule("710 902", _BODY, "controlaccess/corpname"),
    XmlRule("711", _MEETING, "controlaccess/corpname"),
    XmlRule("913", "abc", "controlaccess/name"),
    XmlRule("600 610 611 700 710 711 901 902", _WORK, "controlaccess/title"),
    XmlRule("130 240 630 730", _TITLE, "controlaccess/title"),
    XmlRule("690/A1 690/A2", "a", "controlaccess/title", type="incipit"),
    XmlRule("650 690/A3 690/A4 690/W1 690/W2 690/W3", "agvxyz", "controlaccess/subject"),
    XmlRule("651", "agvxyz", "controlaccess/geogname", role="subject"),
    XmlRule("752", "abcd", "controlaccess/geogname", role="prp"),
    XmlRule("751", "agz", "controlaccess/geogname", role="prp"),
    XmlRule("655 690/FJ", "aqbctovxyz", "controlaccess/genreform"),
    XmlRule("906 907", "abcdefghij", "controlaccess/genreform"),
)

# The subfields of an access point that become `authfilenumber` and `source`. $4 of a name
# becomes `role`.
ATTRIBUTE_CODES = "012"

# Any other level is `otherlevel`, under its own name.
NAMED_LEVELS = frozenset({"fonds", "subfonds", "series", "subseries", "file", "item"})
