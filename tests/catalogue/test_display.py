"""Where the description places what the format document speaks of, and what a hit quotes."""

import pytest
from django.template.loader import render_to_string

from records.catalogue.display import display
from records.catalogue.snippets import SnippetChooser
from records.catalogue.tagged import tagged_lines
from records.format.public import public_view
from records.search.highlighting import Highlighter
from records.search.query import SearchTerm, Words
from tests.samples import described, fonds, manuscript, vocabularies


def shown(description, **options):
    return display(description, vocabularies=vocabularies(), **options)


def rows(description, area=None, **options):
    return [
        (row.element or row.label, [each.text for each in row.statements])
        for section in shown(description, **options).sections
        if area in (None, section.area)
        for row in section.rows
    ]


@pytest.mark.parametrize(
    ("lines", "head", "again"),
    [
        (["593 __ $a 1950.03"], "March 1950", []),
        (["260 __ $c 1950-1960", "593 __ $a 1950-1960"], "1950–1960", []),
        (["260 __ $c um 1700", "593 __ $a 1700"], "um 1700", []),
        (["260 __ $a Bern $c 4. März 1919", "593 __ $a 1919.03.04"], "4. März 1919", ["Bern"]),
        (["260 __ $c Kriegsjahre", "593 __ $a 1914-1918"], "Kriegsjahre", ["1914–1918"]),
        (["008 240115m19001910sz__________________ger__"], "1900–1910", []),
    ],
)
def test_the_date_stands_in_the_head_and_again_only_where_it_says_more(lines, head, again):
    record = manuscript(*lines, without=["852"])
    assert shown(record).date == head
    assert [text for _label, texts in rows(record, "identity") for text in texts] == again


def test_the_sort_date_stands_directly_below_the_origin():
    lines = ("250 __ $a Entwurf", "260 __ $a Olten $c um 1700", "593 __ $a 1700", "752 __ $d Olten")
    assert rows(manuscript(*lines))[:3] == [
        ("Production", ["Olten"]),
        ("Date", ["1700"]),
        ("Place of origin", ["Olten"]),
    ]


def test_the_title_keeps_the_order_of_entry():
    head = shown(fonds("245 __ $a Nachlass $n 1 $b Papiere $n 2 $p Briefe"))
    assert (head.title, head.subtitle) == ("Nachlass. 1", "Papiere. 2. Briefe")


def test_introductions_lead_an_event_names_itself_and_the_number_has_a_row():
    record = manuscript(
        "510 __ $a Katalog, S. 4 $i Beschrieben in",
        "581 __ $a Studie $i Ediert in: $3 1r",
        "913 __ $a Ausstellung = Exposition $b 1999 $c Olten",
        number=502,
    )
    assert rows(record)[-4:] == [
        ("Exhibition", ["1999, Olten"]),
        ("Descriptions", ["Beschrieben in: Katalog, S. 4"]),
        ("Bibliography", ["1r: Ediert in: Studie"]),
        ("Sys. No.", ["000000502"]),
    ]


def test_the_support_is_physical_description_except_in_the_view_by_isad():
    codex = manuscript("340 __ $a Pergament $i Nur mit Buchwiege")
    assert rows(codex, "codicology") == [("Support", ["Parchment"])]
    assert rows(codex, "access")[0] == ("Phys. charact.", ["Nur mit Buchwiege"])
    assert dict(rows(codex, by_isad=True))["3.4.4"] == ["Parchment", "Nur mit Buchwiege"]


def test_the_view_by_isad_follows_the_annex_of_the_format():
    lines = (
        "100 __ $a Euler",
        "583 1_ $b Bewertung = Appraisal = Evaluation $i Dubletten kassiert",
        "583 1_ $a Neu foliiert",
        "CAT __ $a PROBE $c 20240301",
        "CAT __ $a PROBE $c 20250113",
    )
    letter = dict(rows(manuscript(*lines), by_isad=True))
    assert "3.2.1" not in letter
    assert dict(rows(fonds(*lines), by_isad=True))["3.2.1"] == ["Euler"]
    assert "Dubletten kassiert" in letter["3.3.2"][0]
    assert letter["3.7.1"] == ["Neu foliiert"]
    assert letter["3.7.2"] == ["Depth of cataloguing: Normal"]
    assert letter["3.7.3"] == ["15 January 2024", "1 March 2024 – 13 January 2025"]
    assert dict(rows(public_view(fonds(*lines)), by_isad=True))["3.7.3"] == ["15 January 2024"]


def test_the_tagged_view_has_the_true_leader():
    (line,) = tagged_lines(public_view(described("LDR 00000npm_a22000007u_4500")))
    assert line.value[17] == "7"


@pytest.mark.parametrize(
    ("query", "label", "text"),
    [
        ("bernoulli", "Content", "Grüsse an Johann Bernoulli."),
        ("bernoulli komet", "Notes", "Mit Skizze: Komet"),
        ("lidos", "Old number", "32. LIDOS Bernoulli-Edition"),
        ("brief", "Content", "Grüsse an Johann Bernoulli."),
    ],
)
def test_a_hit_quotes_the_field_that_tells_most(query, label, text):
    letter = manuscript(
        "090 __ $a 32 $b LIDOS Bernoulli-Edition",
        "100 __ $a Bernoulli, Daniel",
        "500 __ $a Mit Skizze: Komet",
        "520 __ $a Grüsse an Johann Bernoulli.",
    )
    highlighter = Highlighter(SearchTerm("", tuple(Words(word, False) for word in query.split())))
    snippet = SnippetChooser(highlighter).of(letter, "Bernoulli, Daniel: Brief")
    assert (snippet.label, "".join(piece for piece, _ in snippet.text)) == (label, text)


def test_a_preview_has_the_date_that_the_rows_leave_to_the_head():
    context = {"display": shown(manuscript("593 __ $a 1950.03"))}
    assert render_to_string("catalogue/description.html", context).count("March 1950") == 1
