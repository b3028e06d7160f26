"""The embargo page, the release buttons, and the list of what became public."""

from copy import copy
from datetime import date

import pytest
from django.utils import timezone
from lxml import html

from archival.embargoes.releasing import release
from archival.embargoes.watchlists import WATCHLISTS
from records.access import SYSTEM
from records.format import facts
from records.jobs.queue import run_pending, start_daily_jobs
from records.models import ChangeSet
from records.protection import protection_of
from tests.browsing import accessibility_faults, sign_in
from tests.samples import dossier, fonds, series
from tests.store import edit, public_numbers, record, run, store

PAGE = "/records/000000001/embargo/"
HIDE, WAITS = "909 __ $f hide_this", "909 __ $f hide_this parent-missing"
NOTICE = "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 $e Benutzung eingeschränkt"
ELSEWHERE = "852 __ $a CH $b Anderes archiv $c Magazin $d A 1"
CLOSED, ENDED = "355 0_ $a Sperrfrist $h 2148", "355 5_ $a Sperrfrist $h 2020"


class Visit:
    """A user on a page, who sends its forms as a browser without JavaScript does."""

    def __init__(self, client, address=PAGE):
        self.client = client
        self._read(client.get(address))

    def _read(self, response):
        assert response.status_code == 200
        self.address = response.request["PATH_INFO"]
        self.main = html.fromstring(response.text).find(".//main")
        self.text = " ".join(self.main.text_content().split())
        return self

    def follow(self, label):
        return self._read(self.client.get(self.main.xpath("//a[.=$t]/@href", t=label)[0]))

    def press(self, label, tick=False, **values):
        """A value of None takes the tick from a box."""
        button = self.main.xpath("//button[.=$label]", label=label)[0]
        form = next(button.iterancestors("form"))
        data = dict(form.form_values()) | {button.get("name", "button"): "1"} | values
        if tick:
            (data["reveal"],) = form.xpath(".//input[@name='reveal'][@required]/@value")
        data = {name: value for name, value in data.items() if value is not None}
        return self._read(self.client.post(form.get("action") or self.address, data, follow=True))


@pytest.fixture
def staff(cataloguer, client_of):
    return client_of(cataloguer)


def terms(number=1):
    return [f"{each.kind} {each.end_text}" for each in facts.embargoes(record(number).description)]


@pytest.mark.parametrize(
    ("first", "second"),
    [("Schutzfrist", "Schutzfrist"), ("Sperrfrist", "Schutzfrist"), ("Sperrfrist", "Sperrfrist")],
)
@pytest.mark.parametrize("hide", [None, "on"])
def test_a_shorter_embargo_replaces_the_longer_one_after_a_tick(staff, first, second, hide):
    store(fonds(number=1), series(number=2, parent=1))
    Visit(staff).press("Impose the embargo", kind=first, end="2148", hide=hide)
    asked = Visit(staff).press("Impose the embargo", kind=second, end="2130", hide=hide)
    assert "until 31.12.2148 →" in asked.text
    assert "1 unit below" in asked.text
    asked.press("Change the embargo")
    assert set(terms()) == {f"{first} 2148"}
    done = asked.press("Change the embargo", tick=True)
    assert terms() == [f"{second} 2130"] * (2 if hide else 1)
    assert "2148" not in done.text + Visit(staff).text


def test_a_closure_stands_beside_a_longer_time_on_request(staff):
    store(fonds("355 0_ $a Schutzfrist $h 2148", NOTICE, number=1))
    done = Visit(staff).press("Impose the embargo", kind="Sperrfrist", end="2130")
    assert "Closed until 31 December 2130." in done.text
    assert "After that, they can be consulted on request until 31 December 2148." in done.text


def test_a_tick_holds_only_for_the_list_that_was_shown(staff):
    store(fonds(CLOSED, NOTICE, number=1))
    asked = Visit(staff).follow("Change…").press("Change the embargo", end="2140")
    asked.press("Change the embargo", tick=True, end="2130")
    assert terms() == ["Sperrfrist 2148"]
    asked = Visit(staff).press("Lift")
    store(series(number=2, parent=1))
    assert "The list has changed" in asked.press("Lift the embargo", tick=True).text
    asked.press("Lift the embargo", tick=True)
    assert terms() == []


def test_changing_keeps_a_kind_of_the_archives_own_and_further_subfields(staff):
    store(fonds("355 0_ $a Hausfrist $h 2130 $j Vertrag", CLOSED, NOTICE, number=1))
    Visit(staff).follow("Change…").press("Change the embargo", end="2160")
    assert terms() == ["Hausfrist 2160", "Sperrfrist 2148"]
    assert record(1).description.get("355", "j") == "Vertrag"


def test_copies_below_are_changed_and_lifted_with_it_and_other_embargoes_stay(staff):
    longer = "355 0_ $a Sperrfrist $h 2190"
    store(fonds(number=1), series(number=2, parent=1), dossier(longer, NOTICE, number=3, parent=2))
    Visit(staff).press("Impose the embargo", kind="Sperrfrist", end="2148", each="on")
    changing = Visit(staff).follow("Change…")
    assert "Also in 1 record below that has the same" in changing.text
    changing.press("Change the embargo", end="2130").press("Change the embargo", tick=True)
    assert list(map(terms, (1, 2, 3))) == [["Sperrfrist 2130"]] * 2 + [["Sperrfrist 2190"]]
    Visit(staff).press("Lift").press("Lift the embargo", tick=True)
    assert list(map(terms, (1, 2, 3))) == [[], [], ["Sperrfrist 2190"]]
    notices = [bool(facts.active_shelfmark(record(n).description).access) for n in (1, 2, 3)]
    assert notices == [False, False, True]


@pytest.mark.parametrize("lines", [[HIDE], [WAITS], ["355 5_ $a Sperrfrist $h 2148", HIDE]])
def test_making_public_shows_the_list_first(staff, lines):
    store(fonds(*lines, number=1), series(number=2, parent=1))
    asked = Visit(staff).press("Make public now").press("Lift the hiding")
    assert ("→ public" in asked.text, public_numbers()) == (True, [])
    asked.press("Lift the hiding", tick=True)
    assert public_numbers() == [1, 2]


def test_giving_an_end_to_an_endless_hiding_needs_the_tick(staff):
    store(fonds(HIDE, number=1))
    asked = Visit(staff).follow("Change…").press("Change the embargo", end="2130")
    assert "hidden without end → hidden until 31.12.2130" in asked.text
    asked.press("Change the embargo", tick=True)
    assert protection_of(1).ends == (date(2130, 12, 31), None, None, None)


def test_what_comes_from_above_is_named_only_to_those_who_see_that_unit(staff, stranger, client_of):
    store(fonds(CLOSED, HIDE, number=2), series(number=1, parent=2))
    assert "This applies to all of Nachlass Anna Muster. Change it there" in Visit(staff).text
    done = Visit(staff).press("Impose the embargo", end="2130")
    assert "a longer one stays in force" in done.text
    store(dossier(ELSEWHERE, number=3, parent=1))
    foreign = Visit(client_of(stranger), "/records/000000003/embargo/")
    assert "Closed until 31 December 2148" in foreign.text
    assert "This comes from a unit above." in foreign.text
    assert "Anna Muster" not in foreign.text


@pytest.mark.parametrize(
    ("typed", "own", "below", "end"),
    [
        ("30 Jahre", "1990-2020", None, "2050"),
        ("30 ans", None, "2020.06.15", "2050.06.15"),
        ("110 anni", "1990-2000", "2005", "2115"),
        ("30 years", "2020.02.29", "1999", "2050.02"),
        ("30 Années", "1990-uuuu", "2020", "2050"),
    ],
)
def test_a_period_is_counted_from_the_last_date_and_shown_first(staff, typed, own, below, end):
    dates = [[f"593 __ $a {text}"] if text else [] for text in (own, below)]
    store(fonds(*dates[0], number=1), series(*dates[1], number=2, parent=1))
    shown = Visit(staff).press("Impose the embargo", end=typed)
    assert ("years from the last date" in shown.text, terms()) == (True, [])
    assert end[:4] in shown.text
    shown.press("Impose the embargo")
    assert terms() == [f"Schutzfrist {end}"]


@pytest.mark.parametrize(
    ("own", "below", "error"),
    [
        ([], [], "Neither this unit nor any below it has a last date"),
        (["593 __ $a 2020-uuuu"], ["593 __ $a 2010"], "has no end"),
        (["593 __ $a 2020"], ["593 __ $a 2010-uuuu"], "has no end"),
        (["593 __ $a 2000", "593 __ $a 2020-uuuu"], ["593 __ $a 2010"], "has no end"),
        (["593 __ $a 1950"], [], "until 31 December 1980. That day is past."),
    ],
)
def test_a_period_that_gives_no_coming_day_is_explained(staff, own, below, error):
    store(fonds(*own, number=1), series(*below, number=2, parent=1))
    assert error in Visit(staff).press("Impose the embargo", end="30 Jahre").text
    assert terms() == []


def test_a_period_that_shortens_shows_its_day_and_the_list_together(staff):
    store(fonds(CLOSED, NOTICE, "593 __ $a 2020", number=1))
    asked = Visit(staff).press("Impose the embargo", end="30 Jahre")
    asked.press("Change the embargo", tick=True)
    assert terms() == ["Schutzfrist 2050"]


def test_the_release_buttons_show_the_list_first(staff):
    store(fonds(ENDED, HIDE, number=1), series(number=2, parent=1))
    asked = Visit(staff, "/embargoes/").press("Lift all (1)").press("Lift the embargoes")
    assert ("1 unit below" in asked.text, public_numbers()) == (True, [])
    assert "1 unit is public now" in asked.press("Lift the embargoes", tick=True).text
    assert public_numbers() == [1, 2]


@pytest.mark.django_db
def test_the_command_says_what_becomes_public(capsys):
    store(fonds(ENDED, HIDE, number=1), series(number=2, parent=1))
    store(fonds(HIDE, number=3), series(ENDED, HIDE, number=4, parent=3))
    for flags, verb in (["--dry-run"], "Would become"), ([], "Became"):
        run("release", *flags)
        out, err = capsys.readouterr()
        assert out == "".join(
            f"00000000{n}\tSperrfrist 2020; no longer hides itself\n" for n in "14"
        )
        assert err.splitlines()[:-1] == [f"{verb} public: 000000001 Nachlass Anna Muster (1 below)"]


@pytest.mark.django_db
def test_records_that_wait_for_a_parent_have_a_list_of_their_own():
    store(series(WAITS, number=1, parent=9), dossier(number=2, parent=1), fonds(HIDE, number=3))
    for name, numbers in ("waiting", [1]), ("endless", [3]):
        listed = SYSTEM.records().filter(WATCHLISTS[name].condition(date(2026, 1, 1)))
        assert [each.number for each in listed] == numbers


def test_an_institution_lists_what_became_public_and_by_whose_word(
    staff, cataloguer, institution, stranger, client_of
):
    store(
        fonds("245 __ $a Von Hand", HIDE, number=1),
        fonds("245 __ $a Täglich", ENDED, HIDE, number=2),
        fonds("245 __ $a Benutzbar", "355 0_ $a Sperrfrist $h 2020", number=3),
        fonds("245 __ $a Fremd", ENDED, HIDE, ELSEWHERE, number=4),
        fonds("245 __ $a Kürzer", CLOSED, NOTICE, number=5),
    )
    staff.post("/records/000000001/unhide/")
    by_hand = ChangeSet.objects.latest("pk")
    institution.releases_daily = True
    institution.save()
    start_daily_jobs()
    run_pending()
    release(SYSTEM, SYSTEM.records(), timezone.localdate())
    edit(fonds("245 __ $a Kürzer", "355 0_ $a Sperrfrist $h 2130", NOTICE, number=5))

    def rows(client, query=""):
        found = Visit(client, f"/embargoes/opened/?{query}").main.xpath("//tbody/tr")
        return {row.findtext(".//a"): row for row in found}

    public = rows(staff)
    assert list(public) == ["Täglich", "Von Hand"]
    assert "Daily release" in public["Täglich"].text_content()
    assert cataloguer.username in public["Von Hand"].text_content()
    assert f"/journal/{by_hand.pk}/" in public["Von Hand"].xpath(".//@href")
    assert list(rows(staff, "show=usable")) == ["Benutzbar"]
    assert list(rows(staff, "show=sooner")) == ["Kürzer"]
    assert list(rows(client_of(stranger))) == ["Fremd"]
    today = timezone.localdate()
    assert len(rows(staff, f"since={today}&until={today}")) == 2
    for query in "since=&until=2020-01-01", "since=2999-01-01", "since=gestern":
        assert rows(staff, query) == {}


def test_a_period_is_shown_while_it_is_typed(page, cataloguer):
    store(fonds(CLOSED, NOTICE, "593 __ $a 2020", number=1), series(number=2, parent=1))
    sign_in(page, cataloguer)
    page.goto(PAGE)
    page.get_by_label("Last day").fill("30 Jahre")
    page.get_by_text("until 31 December 2050").wait_for()
    page.get_by_role("button", name="Impose the embargo").click()
    page.get_by_label("Lower the protection").check()
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Change the embargo").click()
    page.get_by_text("The embargo is in force.").wait_for()
    assert accessibility_faults(page) == []
    page.goto("/embargoes/opened/?show=usable")
    page.get_by_role("link", name="Nachlass Anna Muster").wait_for()
    assert accessibility_faults(page) == []


def test_a_form_that_is_changed_after_back_is_not_taken_for_a_double(staff):
    store(fonds(number=1))
    form = Visit(staff)
    for end, version in (("2130", 2), ("2130", 2), ("2148", 3)):
        copy(form).press("Impose the embargo", kind="Sperrfrist", end=end)
        assert (terms(), record(1).version) == ([f"Sperrfrist {end}"], version)
