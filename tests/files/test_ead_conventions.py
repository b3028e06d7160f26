"""EAD as portals and archival systems write it: roles, identifiers, dates, levels and the rest."""

import random

import pytest

from archival.findingaids.dating import normal_form
from records.files.tagged import format_field
from records.format import facts
from records.format.dates import parse_span
from records.format.public import public_view
from records.format.readable_dates import readable_date
from records.format.relations import check_levels
from records.format.validation import validate
from tests.files.test_ead import aid, everything, lines, unit
from tests.outside import shared
from tests.samples import vocabularies

HELD = "$a CH $b Testarchiv $c Magazin"
NAME_TAGS = "100", "500", "600", "610", "651", "700", "710", "752", "901", "902"


@pytest.fixture
def item(read):
    """The record of an item with these elements. It must have no error."""

    def item(did="", more="", title="Brief"):
        record = read(aid(unit(title, more, did, " level='item'"))).records[1]
        assert [each.rule for each in validate(record, vocabularies()) if each.is_error] == []
        return record

    return item


def indexed(*elements):
    return f"<controlaccess>{''.join(elements)}</controlaccess>"


FIELDS_OF_ROLES = {
    "100 __": "Verfasser; Verfasserin; Verfasser/-in; Autor*in; VerfasserIn; Absender(in); auteur;"
    " autrice; Auteure; autore; author; auctor; aut; 070; http://id.loc.gov/vocabulary/relators/aut;"
    " Author (aut); Autoren; Auteurs; autori; Auteur de la lettre; Verf.; aut.",
    "901 9_": "Adressat; Adressatin; Adressat/in; Empfängerin; destinataire;"
    " Destinataire de lettres; destinatario/a; destinataria; addressee; recipient; rcp; 660;"
    " Adressaten; Destinataires; Recipients; Empfänger des Briefes; marcrelator:rcp",
    "901 6_": "Vorbesitzer; Vorbesitzerin; Frühere Eigentümerin; ancien possesseur; former owner;"
    " possessore precedente; possessor; fmo; 390",
    "901 2_": "Schreiberin; copiste; copista; scribe; scriptor; 700",
    "901 4_": "Widmungsempfängerin; dédicataire; dedicataria; 280",
    "901 5_": "Widmende; auteur de la dédicace; dédicatrice; 290",
    "901 A_": "Illustratorin; illustratrice; enlumineuse; 440",
    "901 P_": "Bestandsbildnerin; producteur; productrice; soggetto produttore",
    "600 __": "Erwähnte Person; Erwähnt; Behandelt; sujet; soggetto; subject",
}


@pytest.mark.parametrize("field", FIELDS_OF_ROLES)
def test_a_role_in_words_or_as_a_code_gives_the_field(item, field):
    for role in FIELDS_OF_ROLES[field].split("; "):
        name = f"<persname role='{role}'>Lenz, Ida</persname>"
        for record in item(more=indexed(name)), item(f"<origination>{name}</origination>"):
            assert lines(record, *NAME_TAGS) == [f"{field} $a Lenz, Ida"], role


@pytest.mark.parametrize(
    ("did", "expected"),
    [
        ("<origination><corpname role='660'>Rat</corpname></origination>", ["902 9_ $a Rat"]),
        ("<origination><corpname role='070'>Rat</corpname></origination>", ["710 __ $a Rat"]),
        ("<origination><famname role='390'>Lenz</famname></origination>", ["901 6_ $a Lenz"]),
        ("<origination label='Adressat'>Lenz</origination>", ["901 9_ $a Lenz"]),
        ("<origination label='pre'>Lenz</origination>", ["901 6_ $a Lenz"]),
        ("<origination label='creator'><name role='cre'>Lenz</name></origination>",
         ["100 __ $a Lenz"]),
        ("<origination><name role='aut rcp'>Lenz</name></origination>",
         ["100 __ $a Lenz", "901 9_ $a Lenz"]),
        ("<origination><name role='Schreiber/Vorbesitzer'>Lenz</name></origination>",
         ["901 2_ $a Lenz", "901 6_ $a Lenz"]),
        ("<origination><name role='730'>Lenz</name></origination>",
         ["500 __ $a Translator: Lenz", "700 __ $a Lenz"]),
        ("<origination><name role='dnr'>Lenz</name></origination>",
         ["500 __ $a Donor: Lenz", "901 6_ $a Lenz"]),
        ("<origination><name role='070'>Lenz [vermutlich]</name></origination>",
         ["100 __ $a Lenz", "500 __ $a Author: Lenz [vermutlich]"]),
        ("<origination><name role='Verfasser'>Lenz [fälschlich]</name></origination>",
         ["500 __ $a Verfasser: Lenz [fälschlich]", "600 __ $a Lenz"]),
    ],
)  # fmt: skip
def test_bodies_families_labels_and_several_roles(item, did, expected):
    assert lines(item(did), *NAME_TAGS) == expected


@pytest.mark.parametrize("role", ["Kläger", "Autorisierung", "auteur_description", "999", "xyz"])
def test_an_unknown_role_makes_no_author_and_keeps_its_word(read, role):
    for did in (
        f"<origination><persname role='{role}'>Lenz</persname></origination>",
        f"<origination label='{role}'>Lenz</origination>",
    ):
        outcome = read(aid(unit("Akte", did=did)))
        assert lines(outcome.records[1], *NAME_TAGS) == [
            f"500 __ $a {role}: Lenz",
            "600 __ $a Lenz",
        ]
        assert f"no field for the role “{role}”" in outcome.said


def test_a_place_is_the_origin_or_a_subject(item):
    places = {"Entstehungsort": "Thun", "lieu de production": "Sion", "Empfangsort": "Bern"}
    record = item(
        more=indexed(*(f"<geogname role='{r}'>{p}</geogname>" for r, p in places.items()))
    )
    assert lines(record, *NAME_TAGS) == [
        "500 __ $a Empfangsort: Bern",
        "651 _7 $a Bern",
        "752 __ $d Thun",
        "752 __ $d Sion",
    ]


@pytest.mark.parametrize(
    ("attributes", "number"),
    [
        ("source='GND' authfilenumber='11850553X'", "(DE-588)11850553X"),
        ("authfilenumber='(DE-588)4005728-8'", "(DE-588)4005728-8"),
        ("identifier='https://d-nb.info/gnd/118717030'", "(DE-588)118717030"),
        ("source='Sudoc' authfilenumber='026884410'", "(IDREF)026884410"),
        ("source='KPE' authfilenumber='186906'", ""),
    ],
)
def test_a_name_in_a_title_a_note_or_an_index_is_a_heading_with_its_number(
    item, attributes, number
):
    name = f"<persname normal='Lenz, Ida (1870-1950)' {attributes}>Ida Lenz</persname>"
    for record in (
        item(title=f"Über {name}"),
        item(more=f"<scopecontent><p>Über {name}</p></scopecontent>"),
        item(more=f"<index><indexentry>{name}</indexentry></index>{indexed(name)}"),
    ):
        (field,) = record.all("600")
        assert [field.get(code) for code in "ad0"] == ["Lenz, Ida", "1870-1950", number]


def test_the_author_of_a_cited_book_and_an_internal_name_are_no_headings(item):
    name = "<persname role='070' normal='Lenz, Ida'%s>Lenz</persname>"
    cited = (
        f"<bibliography><p>{name % ''}</p></bibliography><odd><bibref>{name % ''}</bibref></odd>"
    )
    assert facts.agents(item(more=cited)) == []
    assert "Lenz" not in everything(
        [public_view(item(title="An " + name % " audience='internal'"))]
    )


@pytest.mark.parametrize(
    ("attributes", "words", "field"),
    [
        ("label='Frühere Signatur'", "Ms 8", f"852 E_ {HELD} $d Ms 8"),
        ("type='ancienne_cote'", "Ms 8", f"852 E_ {HELD} $d Ms 8"),
        ("type='Altsignatur'", "Ms 8", f"852 E_ {HELD} $d Ms 8"),
        ("label='Weitere Signaturen'", "Ms 8", f"852 A_ {HELD} $d Ms 8"),
        ("label='Akquisitionsnummer'", "1999/4", "541 __ $e 1999/4"),
        ("localtype='accession'", "1999/4", "541 __ $e 1999/4"),
        ("label='Inventarnummer'", "77", "090 __ $a 77 $b Inventarnummer"),
        ("", "ark:/99999/a1", "090 __ $a ark:/99999/a1 $b ark"),
        ("type='ark'", "https://a.example/ark:/9/a", "856 __ $u https://a.example/ark:/9/a"),
    ],
)
def test_a_labelled_identifier_goes_to_its_field_wherever_it_stands(item, attributes, words, field):
    record = item(f"<unitid {attributes}>{words}</unitid><unitid type='cote'>7 J 1</unitid>")
    assert sorted(lines(record, "090", "541", "852", "856")) == sorted(
        [field, f"852 __ {HELD} $d 7 J 1"]
    )


@pytest.mark.parametrize(
    ("date", "wording", "sort_dates"),
    [
        ("normal='1908'>7 mars 1908", "7 mars 1908", ["1908.03.07"]),
        ("normal='1908-03-07'>1908", "1908", ["1908.03.07"]),
        ("normal='1914-01-01/1918-12-31'>1914-1918", "1914-1918", ["1914-1918"]),
        ("normal='1895/1905'>um 1900", "um 1900", ["1895-1905"]),
        ("normal='1900/1925'>1900-1910 und 1925", "1900-1910 und 1925", ["1900-1910", "1925"]),
        ("normal='1920'>1920 bis heute", "1920 bis heute", ["1920-uuuu"]),
        ("normal='1920/9999'>", "", ["1920-uuuu"]),
        ("normal='1912-05-00'>", "", ["1912.05"]),
        ("normal='1005-1012'>", "", ["1005-1012"]),
        ("certainty='approximate'>1900", "ca. 1900", ["1900"]),
        ("era='bce' normal='0350'>350", "350 BC", []),
        ("normal='-0349'>350 v. Chr.", "350 v. Chr.", []),
        ("calendar='islamic' normal='1250'>1250", "AH 1250", []),
        ("calendar='islamic' normal='1834/1835'>1250", "AH 1250", ["1834-1835"]),
    ],
)
def test_the_sort_date_is_the_more_exact_of_normal_and_wording(item, date, wording, sort_dates):
    record = item(f"<unitdate {date}</unitdate>")
    assert (facts.date_wording(record), facts.sort_dates(record)) == (wording, sort_dates)


def test_several_dates_give_a_593_each_and_one_span_in_008(item):
    record = item("<unitdate>1925</unitdate><unitdate>1900-1910</unitdate>")
    assert facts.sort_dates(record) == ["1925", "1900-1910"]
    assert record.control("008")[6:15] == "m19001925"


# By file and unit, lines that the record must have.
CASES = {
    "ead-roles": {
        1: ["100 __ $a Keller, Otto $d 1860-1930", "901 9_ $a Probst, Berta $d 1870-1950",
            "901 6_ $a Imhof, Karl", "600 __ $a Zwahlen, Ida",
            "600 __ $a Rochat, Jules $d 1850-1920",
            "610 __ $a Chorale de Bellerive", "752 __ $d Thun", "541 __ $e 1999/4",
            "852 __ … $d NL 12:1 $z Kasten 3", "852 E_ … $d Ms 88"],
        2: ["100 __ $a Favre, Louise", "600 __ $a Gerber, Hans $0 (DE-588)333333333",
            "651 _7 $a Spiez", "245 __ $a Lettres de Louise Favre"],
    },
    "ead-meaning": {
        1: ["901 9_ $a Empfang, Emil"],
        2: ["901 6_ $a Spender, Sam", "500 __ $a Donor: Spender, Sam"],
        3: ["600 __ $a Lenz, Ida"],
        4: ["245 __ $a Tagebuch von 1941", "593 __ $a 1941"],
        5: ["245 __ $a Protokolle", "593 __ $a 1901", "593 __ $a 1905"],
        6: ["300 __ $a 25 Fotos $a 3 Plakate (farbig)"],
        7: ["300 __ $c height 160 mm, width 120 mm"],
        8: ["500 __ $a Jahr | Briefe | Karten{U+000A}1901 | | 7"],
        9: ["245 __ $a Lagen IV⁸, 4²; “Sturm”"],
        12: ["260 __ $c 1900-1950 (bulk 1920-1930)", "593 __ $a 1900-1950"],
    },
    "ead-link-in-unitid": {
        1: ["852 __ … $d 7 J 1", "856 __ $u https://archives.example/ark:/99999/a1"],
    },
    "ead-dates": {
        1: ["593 __ $a 1908.03.07"],
        2: ["245 __ $a Quittances, 3 mai-8 juin 1731.", "593 __ $a 1731"],
        4: ["593 __ $a 1972-uuuu"],
    },
    "ead-ddb-wrapper": {
        0: ["245 __ $a Turnverein Musterau", "351 __ $c Bestand=Fonds", "852 __ … $d V 4"],
        1: ["245 __ $a Vorstand", "351 __ $c Serie=Series=Série", "852 __ … $d V 4"],
        3: ["245 __ $a Feste", "351 __ $c Serie=Series=Série"],
    },
    "ead-levels": {
        2: ["351 __ $c Dossier=File"],
        3: ["351 __ $c Serie=Series=Série"],
        4: ["852 __ … $d 7 J"],
    },
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_the_known_misreadings_are_mended(read, name):
    records = read(shared(f"cases/inputs/{name}.xml")).records
    held = "$a CH $b Stadtbibliothek Musterau $c Magazin"
    for at, expected in CASES[name].items():
        found = [format_field(field).replace(held, "…") for field in records[at]]
        assert [line for line in expected if line not in found] == []
    assert not any(each.is_error for r in records for each in validate(r, vocabularies()))


def test_a_division_is_the_numbering_and_no_shelfmark(item):
    record = item("<unitid type='division'>a</unitid>")
    assert (record.get("490", "v"), record.get("852", "d")) == ("a", "NL 1")


def test_a_wrapper_hides_its_fonds_and_gives_it_its_notes(read):
    fonds = unit("Verein", unit("Akte"), attributes=" level='collection'")
    top = "<did><repository>Archiv</repository></did><userestrict><p>CC0</p></userestrict>"
    xml = f"<ead><archdesc audience='internal'>{top}<dsc>{fonds}</dsc></archdesc></ead>"
    records = read(xml).records
    assert [facts.title(each) for each in records] == ["Verein", "Akte"]
    assert (facts.hides_itself(records[0]), records[0].get("540", "a")) == (True, "CC0")


@pytest.mark.parametrize("seed", range(20))
def test_any_stated_levels_give_a_tree_in_order(read, seed):
    chance, parents = random.Random(seed), [None]
    words = "collection recordgrp fonds subfonds subgrp series subseries class file item section "

    def components(parent, depth):
        xml = ""
        for _ in range(chance.randrange(4) if depth < 6 else 0):
            parents.append(parent)
            level = f" level='{chance.choice(words.split(' '))}'"
            xml += unit("Akte", components(len(parents) - 1, depth + 1), attributes=level)
        return xml

    levels = [facts.level(each).name for each in read(aid(components(0, 0))).records]
    for level, parent in list(zip(levels, parents, strict=True))[1:]:
        assert not any(each.is_error for each in check_levels(level, levels[parent]))


@pytest.mark.parametrize(
    ("header", "country"),
    [("<eadid>FRAD051_28</eadid>", "FR"), ("<eadid mainagencycode='DE-1958'>FRITZ</eadid>", "DE")],
)
def test_a_bare_finding_aid_gives_whole_records_and_says_what_was_supplied(read, header, country):
    top = "<did><unittitle>Fonds</unittitle><repository>Archiv</repository></did>"
    outcome = read(f"<ead><eadheader>{header}</eadheader><archdesc>{top}<c/></archdesc></ead>")
    assert [validate(each, vocabularies()) for each in outcome.records] == [[], []]
    assert [outcome.records[1].get("852", code) for code in "abc"] == [country, "Archiv", "Archiv"]
    assert [each.message.values["element"] for each in outcome.problems] == [
        "unitid",
        "unittitle",
        "physloc",
    ]


@pytest.mark.parametrize(
    ("did", "more", "expected"),
    [
        ("<physdesc><physfacet type='support'>Parchemin</physfacet></physdesc>", "",
         ["340 __ $a Pergament", "500 CA $a Parchemin"]),
        ("<physdesc><physfacet type='support'>Calque</physfacet></physdesc>", "",
         ["500 __ $a Support: Calque"]),
        ("<physdesc><dimensions unit='mm'>21 x 14 cm</dimensions></physdesc>", "",
         ["300 __ $c 21 x 14 cm"]),
        ("<physdesc><extent label='Métrage' unit='ml'>17</extent></physdesc>", "",
         ["300 __ $a Métrage: 17 ml"]),
        ("<langmaterial><language langcode='deu'/><language langcode='fr'/></langmaterial>", "",
         ["041 __ $a ger $a fre"]),
        ("<langmaterial><language langcode='gmh'>mhd.</language><language>latin</language>"
         "</langmaterial>", "", ["041 __ $a ger $a lat"]),
        ("", "<odd>&lt;p&gt;Eins &amp;amp; &lt;i&gt;zwei&lt;/i&gt;&lt;/p&gt;</odd>",
         ["500 __ $a Eins & zwei"]),
        ("", "<odd><p>&lt;p&gt;Text&lt;/p&gt;</p></odd>", ["500 __ $a <p>Text</p>"]),
    ],
)  # fmt: skip
def test_supports_sizes_languages_and_pasted_html_keep_their_meaning(item, did, more, expected):
    assert lines(item(did, more), "041", "300", "340", "500") == expected


def test_losses_are_summed_up_with_their_element_and_first_units(read):
    did = "<dao entityref='bild'/><unitdate normal='1955'>1957</unitdate>"
    outcome = read(aid("".join(unit(f"Akte {n}", did=did) for n in range(50))))
    assert [(each.position, each.lost) for each in outcome.problems] == [
        ("record 2, line 1", False)
    ] * 2
    assert "<dao>: the link to “bild” has no address" in outcome.said
    assert "<unitdate>: the standard form contradicts the wording" in outcome.said
    assert outcome.said.count("Units (50): “Akte 0”, “Akte 1”, “Akte 2”, …") == 2


@pytest.mark.parametrize(
    ("called", "field"),
    [
        ("Bisherige Signatur", "852 E_"),
        ("oldId", "852 E_"),
        ("Ex-cote", "852 E_"),
        ("Vorläufige Signatur", "852 A_"),
        ("Mikrofilm-Signatur", "852 A_"),
        ("Akz.-Nr.", "541 __"),
        ("internal_id", "090 __"),
    ],
)
def test_another_number_that_comes_first_is_not_the_shelfmark(item, called, field):
    record = item(f"<unitid type='{called}'>X 9</unitid><unitid label='Inv.'>S 2</unitid>")
    assert facts.active_shelfmark(record).text == "S 2"
    assert [line[:6] for line in map(format_field, record) if "X 9" in line] == [field]


@pytest.mark.parametrize("language", ["de", "fr", "it", "en"])
@pytest.mark.parametrize(
    "sort_date", ["1920-uuuu", "uuuu-1920.05", "19uu", "192u-193u", "1671.uu.15", "1920.05.03-uuuu"]
)
def test_a_sort_date_as_we_export_it_comes_back_without_a_wording(item, sort_date, language):
    span, text = parse_span(sort_date), readable_date(sort_date, language)
    record = item(
        f"<unitdate normal='{normal_form(span)}' encodinganalog='593$a'>{text}</unitdate>"
    )
    (read_back,) = facts.date_spans(record)
    assert (read_back.earliest, read_back.latest) == (span.earliest, span.latest)
    assert lines(record, "260") == []


def test_a_standard_date_that_cannot_be_read_is_kept_and_reported(read):
    outcome = read(aid(unit("Brief", "", "<unitdate normal='1930/1920'/>")))
    assert lines(outcome.records[1], "260", "593") == ["260 __ $c 1930/1920"]
    assert "“1930/1920” gives no sort date" in outcome.said


def test_an_escaped_line_break_is_no_extent(item):
    record = item("<physdesc>&lt;lb&gt;&lt;/lb&gt; <extent unit='ml'>15</extent></physdesc>")
    assert lines(record, "300") == ["300 __ $a 15 ml"]


@pytest.mark.parametrize(
    ("note", "warns"),
    [("Librement consultable.", False), ("Librement consultable dès 2040.", True)],
)
def test_free_access_is_not_taken_for_a_restriction(item, note, warns):
    record = item(more=f"<accessrestrict><p>{note}</p></accessrestrict>")
    rules = [each.rule for each in validate(record, vocabularies())]
    assert ("506-may-need-852-access" in rules) == warns
