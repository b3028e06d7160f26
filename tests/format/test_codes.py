import html
import json

import pytest

from records.format import codes
from records.format.wording import LANGUAGES
from tests.outside import shared


def official(name):
    entries = json.loads(shared(f"data/codes/marc-{name}.json").read_text("utf-8"))
    current = {code: html.unescape(e["label"]) for code, e in entries.items() if code[0] != "-"}
    return current, {code[1:] for code in entries if code[0] == "-"} - set(current)


def test_the_codes_are_those_of_the_marc_lists():
    languages, withdrawn = official("languages")
    assert (set(languages), withdrawn) == (codes.LANGUAGES, codes.WITHDRAWN_LANGUAGES)
    countries, withdrawn = official("countries")
    assert (set(countries), withdrawn) == (codes.COUNTRIES, codes.WITHDRAWN_COUNTRIES)


def test_a_country_is_the_one_that_marc_means():
    renamed = {"br", "sq", "tu", "vc", "xr", "xx", "ch", "ca", "fs", "quc", "uik", "ji"}
    for code, label in official("countries")[0].items():
        name = codes.country_name(code, "en")
        assert code in renamed or any(word[:4] in name for word in label.split()), (code, name)


def test_names_are_in_the_readers_language():
    assert [codes.country_name("sz ", language) for language in LANGUAGES] == [
        "Schweiz", "Suisse", "Svizzera", "Switzerland",
    ]  # fmt: skip
    assert [codes.language_name("ger", language) for language in ("de-ch", "fr", "it", None)] == [
        "Deutsch", "Allemand", "Tedesco", "German",
    ]  # fmt: skip


def test_an_unknown_code_is_shown_as_it_is():
    assert (codes.language_name("deu", "de"), codes.country_name("CH", "de")) == ("deu", "CH")


def test_marc_countries_are_not_iso_countries():
    assert [codes.iso_country(code) for code in ("sz ", "ch", "enk", "xx")] == [
        "CH", "TW", "GB", "",
    ]  # fmt: skip


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_choice_has_a_name(language):
    for code, name in codes.language_choices(language) + codes.country_choices(language):
        assert name != code


def test_choices_are_in_the_order_of_their_names_and_lack_historical_stages():
    order = [code for code, _ in codes.country_choices("de")]
    assert order.index("ua") < order.index("aa") < order.index("au") < order.index("sz")
    assert "gmh" not in dict(codes.language_choices("de"))
