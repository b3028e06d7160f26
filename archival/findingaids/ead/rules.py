"""Where each field of the format goes in EAD 2002, at every level of the tree.

The first rule that fits takes the subfields it names. What no rule takes and is not an
omission goes into `odd` under its label, so that nothing is lost.
"""

from archival.findingaids.mapping import (
    APPRAISAL,
    CREATOR,
    FAMILY,
    LINKED,
    NEW,
    NEWER,
    OLD,
    WITHOUT_J,
    Rule,
)

_PERSON, _BODY, _MEETING = "abcqdg", "abcdgn", "aendcg"
_WORK = "tfhklmnoprsx"
_TITLE = "adefghklmnoprst"
_FACET = "did/physdesc/physfacet"

RULES = (
    # Identity. `joint` rules are written together for the whole unit, in `identity.py`.
    Rule("852", "abd", "did/unitid", OLD, joint="with its kind, country and ISIL"),
    Rule("852", "nap", "did/unitid", NEW, joint="with its kind, country and ISIL"),
    Rule("852", "naj", "did/unitid", ("marc21",), joint="with its country and ISIL"),
    Rule("852", "khim", "did/unitid", ("marc21",), when=WITHOUT_J, joint="the shelfmark"),
    Rule("852", "cf", "did/physloc", OLD, ind1=" ", part=True),
    Rule("852", "bcf", "did/physloc", NEWER, ind1=" 012345678", part=True),
    Rule("852", "e", "accessrestrict", OLD, ind1=" ", part=True),
    Rule("852", "q", "accessrestrict", NEW, ind1=" ", part=True),
    Rule("852", "z", "did/note", ind1=" 012345678"),
    Rule("245", "anp", "did/unittitle"),
    Rule("245", "b", "did/unittitle", type="subtitle", part=True),
    Rule("245", "d", "did/unittitle", type="parallel", part=True),
    Rule("245", "ij", "did/unittitle", type="further", part=True),
    Rule("245", "c", "did/note", type="responsibility", part=True),
    Rule("245", "h", "did/physdesc/genreform", part=True),
    Rule("246", "iabnp", "odd", type="variant-title"),
    Rule("509", "tnpri", "odd", type="original-title"),
    Rule("260 264", "c", "did/unitdate", joint="the wording of the date"),
    Rule("593", "a", "did/unitdate", OLD, joint="`normal`; also the text where there is none"),
    Rule("046", "bcde", "did/unitdate", NEWER, joint="`normal`; also the text where there is none"),
    Rule("260 264", "a", "odd/p/bibref/imprint/geogname", type="place", part=True),
    Rule("260 264", "b", "odd/p/bibref/imprint/publisher", type="publisher", part=True),
    Rule("250", "ab", "odd/p/bibref/edition", type="version"),
    Rule("351", "c", "@level", joint="see the table of levels"),
    Rule("490", "av", "did/note", joint="the numbering; a further link is `relatedmaterial`"),
    Rule("773", "itdg", "did/note", joint="the leaves; a further link is `relatedmaterial`"),
    Rule("300", "3af", "did/physdesc/extent"),
    Rule("300", "b", _FACET),
    Rule("300", "c", "did/physdesc/dimensions"),
    Rule("300", "e", _FACET, type="accompanying"),
    Rule("254 255", "abc", "did/materialspec"),
    Rule("024", "a2", "odd", NEWER, type="identifier"),
    Rule("090", "ab", "odd", ("2012", "2017"), type="former-number"),
    # Context
    Rule("100", _PERSON, "did/origination/famname", when=FAMILY),
    Rule("100", _PERSON, "did/origination/persname"),
    Rule("110", _BODY, "did/origination/corpname"),
    Rule("111", _MEETING, "did/origination/corpname"),
    Rule("700 901", _PERSON, "did/origination/famname", when=CREATOR + FAMILY),
    Rule("700 901", _PERSON, "did/origination/persname", when=CREATOR),
    Rule("710 902", _BODY, "did/origination/corpname", when=CREATOR),
    Rule("545", "abu", "bioghist"),
    Rule("561 500/B_ 500/O_", "3au", "custodhist"),
    Rule("541", "3abcdefno", "acqinfo"),
    # Content and structure
    Rule("520", "3abu", "scopecontent"),
    Rule("505", "angtrisvu", "scopecontent"),
    Rule("583", "3abcfhikl", "appraisal", when=APPRAISAL),
    Rule("584", "3ab", "accruals"),
    Rule("351", "3ab", "arrangement", part=True),
    # Codicology
    Rule("500/CA", "3a", _FACET, type="support"),
    Rule("500/CB", "3a", _FACET, type="collation"),
    Rule("500/CC", "3a", _FACET, type="foliation"),
    Rule("500/DA", "3a", _FACET, type="rubrication"),
    Rule("500/DB", "3a", _FACET, type="initials"),
    Rule("500/DC", "3a", _FACET, type="miniatures"),
    Rule("500/L_", "3a", _FACET, type="layout", part=True),
    Rule("500/L_", "3b", _FACET, type="script", part=True),
    Rule("500/M_", "3a", _FACET, type="music"),
    Rule("500/Z_", "3a", _FACET, type="additions"),
    Rule("500/A_ 525", "3a", _FACET, type="accompanying"),
    Rule("592", "3a", _FACET, NEW, type="support", part=True),
    Rule("592", "3b", _FACET, NEW, type="collation", part=True),
    Rule("592", "3c", _FACET, NEW, type="foliation", part=True),
    Rule("593", "3a", _FACET, NEW, type="rubrication", part=True),
    Rule("593", "3b", _FACET, NEW, type="initials", part=True),
    Rule("593", "3c", _FACET, NEW, type="miniatures", part=True),
    Rule("593", "3d", _FACET, NEW, type="layout", part=True),
    Rule("593", "3e", _FACET, NEW, type="script", part=True),
    Rule("593", "3f", _FACET, NEW, type="additions", part=True),
    Rule("594", "3a", _FACET, NEW, type="music"),
    Rule("563", "3a", _FACET, type="binding"),
    # Access and use
    Rule("506", "3ac", "accessrestrict"),
    Rule("355", "ah", "accessrestrict", type="embargo"),
    Rule("540", "3au", "userestrict"),
    Rule("542", "adel", "userestrict", type="copyright"),
    Rule("041", "a", "did/langmaterial/language", joint="`langcode`, with 008/35-37"),
    Rule("546", "a", "did/langmaterial/language", joint="the text"),
    Rule("340", "3abdi", "phystech"),
    Rule("555", "3au", "otherfindaid"),
    # Allied materials
    Rule("535", "3a", "altformavail", ind1="2"),
    Rule("535", "3a", "originalsloc"),
    Rule("534", "3n", "originalsloc"),
    Rule("530 533", "3abcdnu", "altformavail"),
    Rule("544", "3adn", "relatedmaterial"),
    Rule("596 830", "a", "relatedmaterial"),
    Rule("510 581", "3iacu", "bibliography"),
    Rule("856", "3zyu", "relatedmaterial", NEWER, ind2="2"),
    Rule("856", "3zyu", "did/dao", when=LINKED),
    # Notes and control
    Rule("500", "3a", "did/note"),
    Rule("585", "3a", "odd", type="exhibitions"),
    Rule("583", "3abcfhikl", "processinfo"),
    Rule("019 588 597", "a5", "processinfo"),
    Rule("040", "abcde", "processinfo"),
    # Access points
    Rule("600", _PERSON, "controlaccess/famname", when=FAMILY, role="subject"),
    Rule("600", _PERSON, "controlaccess/persname", role="subject"),
    Rule("610", _BODY, "controlaccess/corpname", role="subject"),
    Rule("611", _MEETING, "controlaccess/corpname", role="subject"),
    Rule("700 901", _PERSON, "controlaccess/famname", when=FAMILY),
    Rule("700 901", _PERSON, "controlaccess/persname"),
    Rule("903", "a", "controlaccess/persname", role="crp"),
    Rule("710 902", _BODY, "controlaccess/corpname"),
    Rule("711", _MEETING, "controlaccess/corpname"),
    Rule("913", "abc", "controlaccess/name"),
    Rule("600 610 611 700 710 711 901 902", _WORK, "controlaccess/title"),
    Rule("130 240 630 730", _TITLE, "controlaccess/title"),
    Rule("690/A1 690/A2", "a", "controlaccess/title", type="incipit"),
    Rule("650 690/A3 690/A4 690/W1 690/W2 690/W3", "agvxyz", "controlaccess/subject"),
    Rule("651", "agvxyz", "controlaccess/geogname", role="subject"),
    Rule("752", "abcd", "controlaccess/geogname", role="prp"),
    Rule("751", "agz", "controlaccess/geogname", role="prp"),
    Rule("655 690/FJ", "aqbctovxyz", "controlaccess/genreform"),
    Rule("906 907", "abcdefghij", "controlaccess/genreform"),
)

# The subfields of an access point that become `authfilenumber` and `source`. $4 of a name
# becomes `role`.
ATTRIBUTE_CODES = "012"

# Any other level is `otherlevel`, under its own name.
NAMED_LEVELS = frozenset({"fonds", "subfonds", "series", "subseries", "file", "item"})
