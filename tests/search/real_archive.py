"""What readers must find in the Gosteli archive. tests/commands/test_real_archive.py imports it."""

import random
import re
from statistics import median

from records.format.sorting import fold, without_marks
from records.models import Record
from records.search.advice import advise
from tests.outside import IS_LONG
from tests.search.asking import search

# A unit is relevant to the query if its title contains the pattern.
PATTERNS = {
    "Stimmrecht": "stimmrecht", "Protokoll": "protokoll", "Jahresbericht": "jahresbericht",
    "Briefe": "brief", "Mutterschaft": "mutterschaft", "Krieg": "krieg", "Alkohol": "alkohol",
    "Flüchtlinge": "fluchtling", "Bäuerin": "bauerin", "Landfrauen": "landfrauen", "Lohn": "lohn",
    "femme": "femme", "procès-verbal": "proces-verba",
}  # fmt: skip


def found(query):
    return search(q=query).numbers(0, 100_000)


def check_searching():
    records = Record.objects.order_by("number").values_list("number", "title")
    titles = {number: without_marks(title) for number, title in records}
    _check_word_forms({number: fold(title) for number, title in titles.items()})
    _check_queries_as_typed(titles)
    _check_pasted_titles(titles)


def _check_word_forms(titles):
    shares = {}
    for query, pattern in PATTERNS.items():
        relevant = {number for number, title in titles.items() if pattern in title}
        shares[query] = len(relevant.intersection(found(query))) / len(relevant)
    assert median(shares.values()) >= 0.9, shares
    assert min(shares.values()) >= 0.6, shares
    strangers = {"Bern": "ubernahme|bernoulli", "Ehe": "ehemal|fernseh", "Bauer": "baur$|bau$"}
    for query, pattern in strangers.items():
        (word,) = search(q=query).words
        assert [form for form in word.forms if re.match(pattern, form.words[0])] == []
    assert 93142 in found("Stimmrecht")[:20]
    assert 93142 in found("Frauenstimmrecht")[:20]
    assert found("Schweizerische Gemeinnützige Frauenverein")[0] == 54362
    assert any("tagebucher" in titles[number] for number in found("Tagebuch"))
    assert any("jahrhunderts" in titles[number] for number in found("15. Jahrhundert"))


def _check_queries_as_typed(titles):
    def touching(first, last):
        dated = Record.objects.filter(earliest__lte=last, latest__gte=first)
        return set(dated.values_list("number", flat=True))

    assert set(found("Protokolle 1950")) >= set(found("Protokolle")) & touching(19500101, 19501231)
    assert set(found("WYR=1950")) == touching(19500101, 19501231)
    war = set(found("Korrespondenz")) & touching(19390101, 19451231)
    assert set(found("Korrespondenz 1939-1945")) >= war
    assert set(found("19.11.1927")) >= touching(19271119, 19271119)
    for word in ("Gosteli", "Bern", "Magazin"):
        assert len(found(word)) < len(titles) / 5
        assert len(found(f"WRD={word}")) == len(titles)
    either = {*found("Abtreibung"), *found("Schwangerschaftsabbruch")}
    assert set(found("Abtreibung oder Schwangerschaftsabbruch")) == either
    both = set(found("Saffa Korrespondenz"))
    assert set(found("Saffa and Korrespondenz")) == set(found("Korrespondenz zur Saffa")) == both
    assert len(both) > 20
    without = found("Saffa -1958")
    assert len(without) > 20
    assert not any("1958" in titles[number] for number in without)
    ending = {n for n, title in titles.items() if re.search(r"stimmrecht\b", title.lower())}
    assert set(found("*stimmrecht")) >= ending
    for typed, meant in ("Frauenstimrecht", "Frauenstimmrecht"), ("Gostelli", "Gosteli"):
        advice = advise(search(q=typed), typed)
        assert (advice.missing, advice.corrected) == ([typed], meant)
    assert found("93437") == [93437]


def _check_pasted_titles(titles):
    """Paste every title in the long form. Otherwise those with operators, and a sample."""
    numbers = list(titles)
    if not IS_LONG:
        odd = [n for n in numbers if re.search(r"=|->|\bOR\b|\*", titles[n])]
        signs = [n for n in numbers if re.search(r' -\w|[?"\[]| oder ', titles[n])]
        pick = random.Random(15).sample
        longest = max(numbers, key=lambda number: len(titles[number]))
        numbers = [longest, *odd, *pick(signs, 20), *pick(numbers, 20)]
    assert [titles[n] for n in numbers if not search(q=titles[n]).neighbours(n)] == []
