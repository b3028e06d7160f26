"""The files from other systems in ../shared, and what each is expected to give."""

import csv
from functools import cache

from tests.outside import shared

# For each file: the records that are imported, and those that are reported instead.
SAMPLES = {
    "aleph-seq": {
        "catmandu-rug01.aleph": (2, 0),
        "natlibfi-from2": (1, 0),
        "natlibfi-from3": (1, 0),
        "natlibfi-multiples_from1": (2, 0),
        "natlibfi-splitfields-from1": (1, 0),
        "qa-alephseq-example1.txt": (9, 0),
        "qa-alephseq-example2.txt": (92, 8),
        "qa-alephseq-example5-long-leader.txt": (0, 1),
        "qa-alephseq-example5-short-leader.txt": (1, 0),
        "qa-alephseq-example6-error.txt": (5, 0),
        "xbib-newline.seq": (1, 0),
        "xbib-no_initial_subfield.seq": (1, 0),
        "xbib-noleader.seq": (1, 0),
    },
    "aseq": {
        "hbz-HT002619538_aleph.xml": (1, 0),
        "hbz-HT003160768_aleph.xml": (1, 0),
        "hbz-HT004381366_aleph.xml": (1, 0),
        "hbz-HT004944075_aleph.xml": (1, 0),
        "hbz-HT006855611_aleph.xml": (1, 0),
        "hbz-HT016433929_aleph.xml": (1, 0),
        "hbz-TT003907920_aleph.xml": (1, 0),
    },
    "ead": {
        "ape-IMAGES_LANGUAGES.ead.xml": (10, 0),
        "ape-NL-HaNA_1.01.01.01.ead.xml": (290, 0),
        "arclight-a0011.xml": (2, 0),
        "arclight-alphaomegaalpha.xml": (39, 0),
        "arclight-deeply-nested-components.xml": (32, 0),
        "arclight-m0198_from_ASpace.xml": (7, 0),
        "aspace-afcu.xml": (6, 0),
        "aspace-at-tracer.xml": (13, 0),
        "aspace-hornstein.xml": (720, 0),
        "aspace-wnyu.xml": (44, 0),
        "atom-import.xml": (1, 0),
    },
    "ead3": {
        "saa-C1571.EAD3.xml": (13, 0),
        "saa-mc00246.xml": (11966, 0),
    },
    "gnd": {
        "dnb-DUMP.mrc.gz": (1, 7),  # a score among authority records
        "dnb-ada.mrc": (0, 1),
        "dnb-minna.mrc": (0, 1),
        "gnd-corporate-body.xml": (0, 1),
        "rero-aggnd_oai_139205527.xml": (0, 1),
        "rero-aggnd_oai_list_records.xml": (0, 1),
    },
    "iso2709": {
        "catmandu-dollar_subfields.mrc": (2, 0),
        "dnb-10.marc21": (10, 0),
        "marc4j-bad_leaders_10_11.mrc": (1, 0),
        "marc4j-bad_oversize_field_bad_directory.mrc": (5, 0),
        "marc4j-bad_too_long_plus_2.mrc": (3, 0),
        "marc4j-brkrtest.mrc": (8, 0),
        "marc4j-brkrtest_UTF8.mrc": (8, 0),
        "marc4j-cyrillic_capital_e.mrc": (2, 0),
        "marc4j-greekmissingcharsetchange.mrc": (3, 0),
        "marc4j-pride-and-prejudice-with-many-errors.mrc": (359, 24),
        "pymarc-1251.dat": (0, 6),
        "pymarc-alphatag.dat": (1, 0),
        "pymarc-bad_records.mrc": (5, 3),
        "pymarc-marc8.dat": (1, 0),
        "pymarc-utf8_with_leader_flag.dat": (1, 0),
        "pymarc-utf8_without_leader_flag.dat": (1, 0),
        "rubymarc-cp866_multirecord.marc": (0, 2),
        "rubymarc-escaped_character_reference.marc8.marc": (1, 0),
        "rubymarc-utf8_with_bad_bytes.marc": (1, 0),
        "xbib-SWB3.marc21": (1, 0),
        "xbib-test_ubl.mrc": (1, 0),
        "yaz-marc7.marc": (1, 0),
    },
    "mab2": {
        "catmandu-mab2.dat": (20, 0),
        "catmandu-mab2.xml": (20, 0),
        "catmandu-mab2_faulty.dat": (2, 2),
        "catmandu-mab2disk.dat": (20, 0),
        "catmandu-mab2disk_faulty.dat": (2, 1),
        "catmandu-sru_mabxml.xml": (10, 0),
        "xbib-DE-Bo410-sample.ma2": (499, 4),
        "xbib-aleph-mab.mrc": (12, 0),
        "xbib-mabxml-example.xml": (3, 0),
        "xbib-obvsg1.mab": (1, 0),
        "xbib-obvsg2.mab": (1, 0),
    },
    "marcxml": {
        "aspace-sula-benet.xml": (1, 0),
        "crosslink-gvi_sru_response.xml": (1, 0),
        "dnb-Test_DNB_Mono.xml": (11, 0),
        "dnb-sru-rda.xml": (2, 3),
        "hbz-alma-990050000600206441.xml": (1, 0),
        "hbz-alma-990173811970206441.xml": (1, 0),
        "hbz-alma-990210667610206441.xml": (1, 0),
        "hbz-alma-990211273200206441.xml": (1, 0),
        "hbz-alma-99371874404306441.xml": (1, 0),
        "pymarc-batch.xml": (2, 0),
        "rubymarc-messed_up_leader.xml": (1, 0),
        "rubymarc-three-records-second-bad.xml": (1, 2),
        "xbib-hbzfix.xml": (2, 0),
        "xbib-lvi.xml": (5, 0),
        "xbib-zdb-sru-marcxmlplus1.xml": (1, 0),
        "zdb-sru-titles-holdings.xml": (1, 52),
    },
}
LETTERS = ("000054774", "000055275", "000059552", "000234529", "000307927")
COUNTS = {
    f"data/samples/{folder}/{name}": counts
    for folder, files in SAMPLES.items()
    for name, counts in files.items()
} | {
    f"data/han/letters/{form}/{number}.{end}": (1, 0)
    for form, end in (("iso2709", "marc"), ("marcxml", "xml"), ("x-server", "xml"))
    for number in LETTERS
}


@cache
def listed():
    with shared("SOURCES.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {row["file"]: row["records"] for row in rows}
