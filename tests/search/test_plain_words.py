"""What plain words find, and in which order. Each test stores once, and asks many queries."""

import pytest

from records.access import PUBLIC, SYSTEM, viewer_of
from records.authorities.models import Authority, Variant
from records.authorities.operations import set_name
from records.search.advice import advise
from records.search.browsing import all_lines
from records.search.suggestions import suggestions
from tests.outside import shared
from tests.samples import described, dossier, fonds, manuscript, series
from tests.search.asking import assert_finds, facets, hits, search
from tests.store import edit, import_files, store

pytestmark = pytest.mark.django_db

HIDE = "909 __ $f hide_this"


def titled(number, title, *lines, **more):
    return dossier(f"245 __ $a {title}", *lines, number=number, **more)


def store_titles(*titles):
    store(*(titled(number, title) for number, title in enumerate(titles, 1)))


def test_plain_words_find_forms_and_compounds_but_quotes_and_indexes_stay_exact():
    store_titles(
        "Stimmrecht", "Frauenstimmrechts", "Stimmrechtsfilm", "Le lettere", "Procès-verbaux",
        "Psalter des 15. Jahrhunderts", "Übernahme Bernoulli ehemalige Baur",
    )  # fmt: skip
    assert_finds(
        {
            "stimmrecht": [1, 2, 3],
            '"stimmrecht"': [1],
            "WTI=stimmrecht": [1],
            "*stimmrechts": [2],
            "WTI=*recht*": [1, 2, 3],
            "stimmrecht -stimmrechtsfilm": [1, 2],
            "Stimmrecht und Film oder Frauenstimmrecht": [2, 3],
            "lettera": [4],
            "procès-verbal": [5],
            "15. Jahrhundert": [6],
            "zum Psalter": [6],
            "Bern OR Ehe OR Bauer": [],
        }
    )


def test_names_are_not_stemmed():
    store(
        titled(1, "Brief an Anna Kinder", "901 9_ $a Kinder, Anna"),
        titled(2, "Das Kind"),
        titled(3, "Brief", "100 __ $a Rossi, Ugo"),
        titled(4, "Libro rosso"),
        titled(5, "Rossis Reise"),
        titled(6, "Akten", "710 __ $a Verband für Frauenstimmrecht"),
    )
    assert_finds({"kind": [2], "kinder": [1], "rossi": [3, 5], "rosso": [4], "stimmrecht": [6]})


def test_a_title_with_operators_in_it_is_found_when_pasted():
    titles = ["Sein oder Nichtsein", "Miete im OR 1976", "Lohn -Ausgleich", "Heft 2003 ->"]
    titles += ["AHV=Altersvorsorge", "Was NOT tut", "Wer? Wie?", "Sein", "Miete"]
    store_titles(*titles)
    assert [hits(title) for title in titles[:7]] == [[number] for number in range(1, 8)]


def test_marks_do_not_break_a_word():
    import_files(shared("cases/inputs/marks-in-titles.txt"))
    words = {
        10: ["Johann", "Bernoulli", '"Johann Bernoulli"', "Brief an Joh[ann] B[ernoulli]"],
        11: ["domini"], 12: ["Gesamtkonzept"], 13: ["Auflage"], 14: ["Ali", "Quran", "Qur'an"],
        15: ["Tsvetaeva", "Gorkii"], 16: ["Urgell", "d'Urgell"], 17: ["בראשית"], 18: ["كتاب"],
        19: ["百科事典"], 20: ["Protokolle (Kopien)."], 21: ["Foto Bern (?)"],
        22: ["a) Karten b) Pläne"], 23: ["Lehrer*innen"], 24: ['Platte 12" Schellack'],
        25: ["KRIEG UND NOT"],
    }  # fmt: skip
    assert_finds({query: [number] for number, some in words.items() for query in some})
    assert [line.text for line in all_lines(PUBLIC, "PER")] == ["ʿAbbās, Amin", "Zürcher, Cora"]


def test_roman_shelfmarks_sort_by_value():
    import_files(shared("cases/inputs/roman-shelfmarks.txt"))
    assert hits(sort="shelfmark") == [40, 44, 41, 42, 43]  # IV, the letter L, V, IX, X
    assert hits("A IX 1")[0] == hits("AIX1")[0] == 42


def test_the_units_above_count_and_the_archive_does_not():
    import_files(shared("cases/inputs/closed-fonds.txt"))
    store(manuscript("773 __ $t Band $w 900003", number=5))
    everything = [5, 900001, 900002, 900003, 900004]
    assert_finds(
        {
            "Turnverein Protokolle": [5, 900003],
            "Ortsarchiv OR Magazin": [],
            "WRD=Magazin": everything,
            "Stadtarchiv Vorderau": [900003],
            "Ortsarchiv Hinterwil, TV 2": [900004],
            "900004": [900004],
        }
    )
    advice = advise(search(q="Festplakat Ortsarchiv"), "Festplakat Ortsarchiv")
    assert (advice.missing, hits(advice.corrected)) == ([], [900004])


def test_dates_are_found_by_touching_them():
    store(
        fonds(number=1),
        titled(2, "Protokolle", "593 __ $a 1900-1910", "593 __ $a 1925", parent=1),
        titled(3, "Protokolle", "593 __ $a 1927.11.19", parent=1),
        titled(4, "Protokolle", "593 __ $a 1940-uuuu"),
        titled(5, "Protokolle", "593 __ $a uuuu-1890"),
        titled(6, "Protokolle von 1915"),
        titled(7, "Akten", "593 __ $a 1990", HIDE, parent=1),
    )
    assert_finds(
        {
            "Protokolle 1905": [2],
            "Protokolle 1915": [6],
            "Protokolle 1924-1930": [2, 3],
            "19.11.1927": [3],
            "20. November 1927": [],
            "WYR=1925": [2],
            "WYR=2020": [4],
            "WYR=1911->1924": [],
            '"1905"': [],
            "Protokolle -1925": [3, 4, 5, 6],
        }
    )
    assert sorted(hits(from_="1920er", to="18.11.1927")) == [1, 2]
    assert (hits(from_=1990, to=1990), hits("", SYSTEM, from_=1990)) == ([4], [1, 7, 4])
    assert (hits(sort="date"), hits(sort="-date")) == ([5, 2, 1, 3, 4, 6], [4, 3, 1, 2, 5, 6])
    bars = search().counts().periods
    assert (bars[0].first, bars[-1].last) == (1890, 1949)
    assert [bar.hits for bar in bars] == [len(hits(from_=b.first, to=b.last)) for b in bars]


def test_exact_forms_own_titles_and_large_series_come_first():
    store(
        titled(1, "Wahlrecht", "500 __ $a Stimmrecht"),
        titled(2, "Frauenstimmrecht"),
        titled(3, "Akten zum Stimmrecht"),
        series("245 __ $a Kommission für das Frauenstimmrecht", number=4),
        series("245 __ $a Kommission für das Stimmrecht", number=5),
        *(titled(number, "Akten", parent=4) for number in range(10, 80)),
        titled(6, "Notizen", "650 __ $a Stimmrecht"),
    )
    assert hits("stimmrecht")[:7] == [4, 5, 3, 2, 6, 1, 10]
    found = search(q="stimmrecht")
    assert (found.neighbours(4), found.neighbours(3)) == ((1, 76, None, 5), (3, 76, 5, 2))
    assert (found.neighbours(79).next, found.neighbours(7)) == (None, None)


def test_a_gnd_number_and_a_variant_name_find_the_linked_records():
    authority = Authority(kind="person", identifier="(DE-588)111111111")
    set_name(authority, "person", (("a", "Altmann, Alma"),)).save()
    set_name(Variant(authority=authority), "person", (("a", "Lédig, Almuth"),)).save()
    store(
        titled(1, "Briefe", "600 __ $a Altmann, Alma $0 (DE-588)111111111"),
        titled(2, "Fotos", "700 __ $a Altmann, Alma $0 https://d-nb.info/gnd/111111111"),
        titled(3, "Akten", "600 __ $a Altmann, Alma"),
        titled(4, "Akten", "600 __ $a Altmann, Alma $0 (DE-588)111111111", HIDE),
    )
    linked = ["Ledig Almuth", "Almuth Ledig", "Ledig", "111111111", "(DE-588)111111111"]
    assert_finds({q: [1, 2] for q in linked} | {"Ledig Almuth Briefe": [1], "Ledig Berta": []})


def test_a_phrase_is_found_beyond_the_positions_that_postgresql_keeps():
    store(manuscript(*(f"505 __ $t Brief von Absender{n}" for n in range(1, 301)), number=1))
    found = ['"von Absender257"', '"Brief von Absender300"', '"von Absender29"*']
    assert_finds({q: [1] for q in found} | {'"Absender257 Brief"': [], '"Brief Absender299"': []})


def test_scholars_look_inside_one_kind_of_note_and_for_a_name_in_one_role():
    later = ("245 __ $a Psalter", "593 __ $b Rote Initialen $e Textura", "700 __ $a Lauber $4 scr")
    store(
        manuscript("500 L_ $a 2 Spalten $b Textura", "563 __ $a Roter Ledereinband", number=1),
        manuscript("500 DB $a Initiale", "500 CA $a Ochsenkopf", "500 __ $a Textura", number=2),
        manuscript("901 2_ $a Lauber, Diebold", "901 2_ $a Ott, Hans", "500 CB $a VI", number=3),
        manuscript("901 6_ $a Lauber, Diebold", number=4),
        described(*later, number=5, edition="2017"),
    )
    assert_finds(
        {
            "NSCR=textura": [1, 5],
            "NDEC=initialen": [2, 5],
            "NWAT=ochsen*": [2],
            "NCOL=VI": [3],
            "NBIN=einband": [1],
            "NBIN=textura": [],
            "RSCR=lauber": [3, 5],
            "RFMO=diebold lauber": [4],
            "RSCR=hans lauber": [],
        }
    )


def test_staff_filter_by_work_status(cataloguer):
    store(titled(1, "Akten", "909 __ $f hide_this draft"), titled(2, "Akten"))
    staff = viewer_of(cataloguer)
    assert list(facets(staff)["status"].values()) == [1]
    assert (hits("", staff, status="draft"), hits(status="draft")) == ([1], [])
    assert "status" not in facets()


def test_hidden_words_change_nothing_that_others_get(cataloguer, stranger):
    store(
        series("245 __ $a Lohn A", number=1),
        series("245 __ $a Lohn B", number=2),
        titled(3, "Lohnskala"),
        titled(4, "Kinder und Müller"),
        titled(5, "Kind", "593 __ $a 1900"),
    )
    queries = ["lohn", "kind", "kinder", "Arcanun", "Müler", "*canum", "Lohn oder Kind", "arc", ""]

    def answers(viewer):
        return [
            (hits(q, viewer), found.counts(), advise(found, q), suggestions(viewer, q))
            for q in queries
            for found in [search(viewer, q=q)]
        ]

    before = answers(PUBLIC)
    secret = "Skala Arcanum Lohnarcanum Lohnes Mühler Müller"
    edit(titled(5, "Kind", "593 __ $a 1900", f"520 X_ $a {secret}"))
    store(
        *(titled(n, secret, HIDE, "593 __ $a 1500", parent=2) for n in range(10, 22)),
        titled(30, "Lohn oder Kind", "100 __ $a Kinder, Arcanum", HIDE),
    )
    assert answers(PUBLIC) == answers(viewer_of(stranger)) == before
    staff = viewer_of(cataloguer)
    assert {3, 5} <= set(hits("lohn", staff))
    assert advise(search(staff, q="Arcanun"), "Arcanun").corrected == "Arcanum"
    # The word counts once a record with it is public, however many hidden ones come before.
    store(titled(40, "Skala"))
    assert 3 in hits("lohn")


def test_a_list_of_the_admin_takes_the_same_truncation(administrator, institution, client_of):
    for typed in ("Test*", "*archiv", "Test?"):
        page = client_of(administrator).get("/admin/records/institution/", {"q": typed})
        assert list(page.context["cl"].result_list) == [institution]
