"""Random dates in many wordings and languages. The writer here shares nothing with the reader."""

from calendar import monthrange
from datetime import date, timedelta
from random import Random

import pytest

from records.format.worded_dates import read_dates

MONTHS = {
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "fr": "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "it": "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre"
    " dicembre",
    "en": "January February March April May June July August September October November December",
    "la": "Januarii Februarii Martii Aprilis Maii Junii Julii Augusti Septembris Octobris"
    " Novembris Decembris",
}
# In these, {d} is the day, {m} the month's number, {M} its name, {b} its first letters, {r} its
# Roman numeral, {y} the year and {R} the year's Roman numeral.
DAYS = {
    "de": "{d}. {M} {y}|den {d}. {b}. {y}|{d}.{m}.{y}|{d:02}.{m:02}.{y}|{d}. {r}. {y}|{y} {M} {d}",
    "fr": "{d} {M} {y}|le {d} {M} {y}|{d:02}/{m:02}/{y}|ce {d}. {M} {y}",
    "it": "{d} {M} {y}|{y} {M} {d}|il {d} {M} {y}|{d}-{m}-{y}",
    "en": "{M} {d}, {y}|{d} {b}. {y}|{y} {M} {d}|{y}-{m:02}-{d:02}|{y}{m:02}{d:02}",
    "la": "die {d} {M} {y}|{d} {M} anno {R}|d. {d}. {M} {y}",
}
SPANS = {
    "de": "{}-{}|{} bis {}|von {} bis {}|zwischen {} und {}|{} – {}",
    "fr": "{} - {}|de {} à {}|entre {} et {}",
    "it": "{} - {}|dal {} al {}|tra {} e {}",
    "en": "{} - {}|{} to {}|from {} to {}|between {} and {}|{} through {}",
    "la": "{} - {}|ab {} usque ad {}|inter {} et {}",
}
SINCE = {
    "de": "seit {}|ab {}|nach {}|{} bis heute|nicht vor {}|{} ff.|frühestens {}",
    "fr": "depuis {}|après {}|{} à nos jours|à partir de {}|pas avant {}|{}-....",
    "it": "dal {}|dopo {}|{} - oggi|non prima del {}|{} in poi",
    "en": "since {}|after {}|{}-present|not before {}|{} onwards|{} or later",
    "la": "post {}|non ante {}",
}
UNTIL = {
    "de": "bis {}|vor {}|spätestens {}|nicht nach {}|?-{}",
    "fr": "avant {}|jusqu'en {}|au plus tard {}",
    "it": "fino al {}|prima del {}|entro {}|non dopo {}",
    "en": "before {}|until {}|not after {}|{} or earlier|up to {}",
    "la": "ante {}|usque ad {}",
}
DECADES = "{}er Jahre|{}er|années {}|les années {}|anni {}|{}s|the {}s"
CENTURIES = (
    "{n}. Jh.|{n}. Jahrhundert|{r}e siècle|{r}e s.|sec. {r}|{r} secolo|saec. {r}|{n}th century"
)
HARMLESS = """{}|{}|[{}]|({})|{}?|[{}?]|{}.|ca. {}|{} (Poststempel)|o.D. [{}]|Basel, {}|Genève, {}
    |Mar del Plata, {}|La Chaux-de-Fonds, {}|San Marino {}|Augsburg {}|{}, Roma|Maienfeld {}"""
# With these the date would be another, or none at all.
HARMFUL = """{} v. Chr.|{} av. J.-C.|{} a.C.|{} B.C.|{} BCE|AH {}|{} AH|Anno Mundi {}|Nr. {}|Bd. {}
    |Ms. {}|Cod. {}|Box {}|n° {}|Signatur {}|nicht {}|Except {}|{} Seiten|{} lettres|Desde {}
    |10 Jahre nach {}|drei Tage vor {}|two years after {}|{} minus 5|irgendwann um {} herum"""
OPEN_START, OPEN_END = date.min, date.max


def roman(number):
    text = ""
    signs = ["M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"]
    for sign, value in zip(
        signs, (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1), strict=True
    ):
        text += sign * (number // value)
        number %= value
    return text


class Writer:
    """Each method returns a wording, and the first and last day that it means."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.language = self.random.choice(list(MONTHS))

    def pick(self, choices):
        choices = choices[self.language] if isinstance(choices, dict) else choices
        return self.random.choice(choices.split("|")).strip()

    def some_day(self):
        return date(1100, 1, 1) + timedelta(self.random.randrange(320_000))

    def point(self, day=None):
        day = day or self.some_day()
        y, m = day.year, day.month
        name = MONTHS[self.language].split()[m - 1]
        match self.random.randrange(3):
            case 0:
                return str(y), date(y, 1, 1), date(y, 12, 31)
            case 1:
                return f"{name} {y}", date(y, m, 1), date(y, m, monthrange(y, m)[1])
        parts = {"d": day.day, "m": m, "M": name, "b": name[:3], "r": roman(m), "R": roman(y)}
        return self.pick(DAYS).format(y=y, **parts), day, day

    def span(self):
        day = self.some_day()
        one, other = self.point(day), self.point(day + timedelta(self.random.randrange(400, 9000)))
        return self.pick(SPANS).format(one[0], other[0]), one[1], other[2]

    def days_of_a_month(self):
        first = self.some_day().replace(day=self.random.randint(1, 14))
        last = first + timedelta(self.random.randint(1, 14))
        name = MONTHS[self.language].split()[first.month - 1]
        shape = self.pick("{a}.-{b}. {M} {y}|{a}-{b} {M} {y}|{M} {a}-{b}, {y}|{y} {M} {a}-{b}")
        return shape.format(a=first.day, b=last.day, M=name, y=first.year), first, last

    def short_years(self):
        first = self.some_day().year
        last = first + self.random.choice((1, 1, 2, 7, 15))
        mark = "/" if last == first + 1 or last % 100 < first % 100 else self.pick("-|/")
        if last % 100 <= 12 and last != first + 1:  # `1895/10` is also how October is written
            return f"{first}{mark}{last}", date(first, 1, 1), date(last, 12, 31)
        return f"{first}{mark}{last % 100:02}", date(first, 1, 1), date(last, 12, 31)

    def since(self):
        text, first, _ = self.point()
        return self.pick(SINCE).format(text), first, OPEN_END

    def until(self):
        text, _, last = self.point()
        return self.pick(UNTIL).format(text), OPEN_START, last

    def decade(self):
        year = self.some_day().year // 10 * 10
        return self.pick(DECADES).format(year), date(year, 1, 1), date(year + 9, 12, 31)

    def century(self):
        n = self.random.randint(6, 20)
        text = self.pick(CENTURIES).format(n=n, r=roman(n))
        return text, date(n * 100 - 100, 1, 1), date(n * 100 - 1, 12, 31)


KINDS = [
    Writer.point, Writer.span, Writer.days_of_a_month, Writer.short_years, Writer.since,
    Writer.until, Writer.decade, Writer.century,
]  # fmt: skip


def days_read(text):
    def day(number):
        year, month, day = number // 10_000, number // 100 % 100, number % 100
        return date(year, month, day) if year else OPEN_START

    return [(day(each.span.earliest), day(each.span.latest)) for each in read_dates(text).dates]


@pytest.mark.parametrize(("stray", "share"), [("{}", 0.99), (HARMLESS, 0.9)], ids=["bare", "stray"])
def test_a_random_date_is_read_rightly_or_not_at_all(stray, share):
    unread = []
    for seed in range(5000):
        writer = Writer(seed)
        text, *meant = writer.random.choice(KINDS)(writer)
        text = writer.pick(stray).format(text)
        found = days_read(text)
        assert found in ([], [tuple(meant)]), text
        unread += [] if found else [text]
    assert len(unread) <= 5000 * (1 - share), unread[:20]


def test_a_list_of_random_dates_gives_each_of_them():
    for seed in range(600):
        writer = Writer(seed)
        years = sorted(writer.random.sample(range(1100, 2020), 3))
        text = (
            f"{years[0]}-{years[1]}{writer.pick(',|;|,')} {writer.pick('|und|et|e|and')} {years[2]}"
        )
        assert days_read(text) == [
            (date(years[0], 1, 1), date(years[1], 12, 31)),
            (date(years[2], 1, 1), date(years[2], 12, 31)),
        ], text


def test_a_word_that_changes_the_meaning_is_never_passed_over():
    for seed in range(3000):
        writer = Writer(seed)
        text = writer.pick(HARMFUL).format(writer.random.choice(KINDS[:4])(writer)[0])
        assert read_dates(text).problem, text
