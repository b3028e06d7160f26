"""Findings, mends, look-ups and the preview."""

import lxml.html
import pytest

from records.access import PUBLIC
from records.editor.field_synonyms import field_words
from records.format.editions import definition
from records.models import Term
from records.search.browsing import lines_from
from tests.editor.pages import lines
from tests.samples import dossier, fonds, manuscript, series
from tests.store import record, store


def mend_for(editing, words):
    summary = lxml.html.fromstring(editing.ask("check")["summary"])
    (key,) = [b.get("data-mend") for b in summary.xpath("//*[@data-mend]") if words in b.text]
    return key


def looked_up(client, key, text, **more):
    return client.get("/editor/lookup/", {"key": key, "q": text, **more}).json()["options"]


@pytest.mark.parametrize("view", ["form", "text"])
def test_a_date_mend_fills_the_waiting_593_and_leaves_the_other_blanks(begun, view):
    editing = begun("Letter").set("written", "").type("260", "c", "15. Jan. 1789").redraw(show=view)
    before = editing.text
    after = editing.redraw(mend=mend_for(editing, "1789.01.15")).text
    assert [new for old, new in zip(before, after, strict=True) if old != new] == [
        "008 ______s1789____sz__________________ger_d",
        "593 __ $a 1789.01.15",
    ]


def test_a_mend_is_not_applied_unasked(opened):
    (number,) = store(manuscript("260 __ $c 1500"))
    opened(number).type("260", "c", "um 1500").save()
    assert lines(number, "593") == []


def test_a_mend_that_no_longer_fits_changes_nothing(begun):
    editing = begun("Letter").set("written", "").type("260", "c", "1789")
    key = mend_for(editing, "1789")
    answer = editing.type("260", "c", "1790").ask("redraw", mend=key)
    assert "no longer fits" in answer["message"]
    assert "html" not in answer


def test_a_finding_points_past_blank_subfields(begun):
    editing = begun("Fonds").type("351", "c", "Konvolut")
    assert 'data-subfield="1"' in editing.ask("check")["findings"][str(editing.row("351"))]


def test_a_shelfmark_in_use_earns_a_warning(begun):
    store(fonds(number=1))
    editing = begun("Fonds").type("852", "c", "Magazin").type("852", "d", "NL 1")
    assert "000000001 has this shelfmark" in editing.ask("check")["summary"]


def test_an_incomplete_path_can_be_filled_in(opened):
    store(fonds(number=1), series(number=2, parent=1), dossier(number=3, parent=2))
    editing = opened(3)
    editing.redraw(mend=mend_for(editing, "whole path")).save()
    assert lines(3, "490") == ["490 __ $a Nachlass Anna Muster ; Korrespondenz $w 2"]


def test_what_the_public_will_not_see_is_marked_and_missing_from_the_preview(opened):
    (number,) = store(manuscript("520 __ $a Offen", "520 X_ $a Intimum", "541 __ $a A $h Intimum"))
    editing = opened(number)
    assert editing.report["hidden"] == [editing.row("520", 1)]
    assert editing.html.xpath("//*[contains(@class, 'is-internal')]/@data-code") == ["h"]
    preview = editing.type("520", "a", "Noch <b>offener").ask("preview")["html"]
    assert "Noch &lt;b&gt;offener" in preview
    assert "Intimum" not in preview


def test_a_heading_replaces_the_name_and_keeps_role_and_part(opened, carla):
    store(manuscript("100 __ $a Euler, Leonhard $d 1707-1783"))
    (number,) = store(manuscript("901 9_ $a Eul $c falsch $3 1r $0 (DE-588)1"))
    (option,) = [o for o in looked_up(carla, "901", "Euler") if "heading" in o["action"]]
    editing = opened(number)
    editing.redraw(row=editing.row("901"), **option["action"]).save()
    assert lines(number, "901") == ["901 9_ $a Euler, Leonhard $d 1707-1783 $3 1r"]


def test_a_place_goes_into_the_subfield_that_the_field_has_for_it(opened, carla):
    store(manuscript("651 _7 $a Basel"))
    (number,) = store(manuscript("752 __ $d Bern"))
    editing = opened(number)
    editing.redraw(row=editing.row("752"), **looked_up(carla, "752", "Bas")[0]["action"]).save()
    assert lines(number, "752") == ["752 __ $d Basel"]


def test_a_title_goes_into_the_title_of_an_added_entry(opened, carla):
    store(manuscript("245 __ $a Vita Columbae"))
    (number,) = store(manuscript("700 __ $a Adamnanus $t V"))
    editing = opened(number)
    option = looked_up(carla, "700", "Vita", code="t")[0]
    editing.redraw(row=editing.row("700"), **option["action"]).save()
    assert lines(number, "700") == ["700 __ $a Adamnanus $t Vita Columbae"]


def test_a_parent_fills_in_its_number_and_the_whole_path(begun, carla):
    store(fonds(number=1), series(number=2, parent=1))
    editing = begun("File").type("490", "v", "B.4")
    (option,) = looked_up(carla, "490", "Korresp")
    editing.redraw(row=editing.row("490"), **option["action"])
    assert "490 __ $a Nachlass Anna Muster ; Korrespondenz $v B.4 $i 1 $w 000000002" in editing.text


def test_a_record_and_what_lies_below_it_are_not_offered_as_its_parent(carla):
    store(fonds(number=1), series(number=2, parent=1), dossier(number=3, parent=2))
    options = looked_up(carla, "490", "NL 1", number=2)
    assert [option["action"] for option in options] == [{"parent": "000000001"}]


def test_look_ups_show_another_institution_nothing_hidden(institution, stranger, client_of):
    store(fonds("100 __ $a Intimum, Ida", "245 __ $a Intimum", "909 __ $f hide_this", number=1))
    sven = client_of(stranger)
    for key in ("100", "245", "490"):
        assert [o for o in looked_up(sven, key, "Intim") if "Intimum" in str(o)] == []


def test_pick_lists_follow_the_admin_at_once_and_omit_the_levels_above_the_fonds(carla):
    def terms(key):
        offered = carla.get("/editor/format/").json()["vocabularies"][key]["terms"]
        return [term["name"] for term in offered]

    assert "Papier" in terms("support")
    Term.objects.filter(value="Papier").update(retired=True)
    assert "Papier" not in terms("support")
    assert "Bestand=Fonds" in terms("level")
    assert "Institution" not in terms("level")


def test_the_form_speaks_the_users_language(opened, carla):
    (number,) = store(manuscript())
    assert "852 Shelfmark" in opened(number).response.text
    carla.cookies["django_language"] = "de"
    assert "852 Signatur" in opened(number).response.text


@pytest.mark.parametrize(
    "address", ["000000001/edit/", "new/?copy=1", "new/?after=1", "new/?parent=1"]
)
def test_a_hidden_record_does_not_exist_for_another_institution(
    institution, stranger, client_of, address
):
    store(fonds("909 __ $f hide_this", number=1))
    assert client_of(stranger).get(f"/records/{address}").status_code == 404


def test_another_institution_can_neither_save_nor_learn_from_a_page(opened, stranger, client_of):
    store(fonds("520 X_ $a Intimum", number=1))
    editing = opened(1).type("520", "a", "Fremd")
    editing.client = sven = client_of(stranger)
    assert editing.submit().status_code == 403
    withheld = sven.get(editing.ask("draft")["url"])
    assert (withheld.status_code, "Intimum" in withheld.text) == (403, False)
    assert record(1).version == 1


@pytest.mark.parametrize("helper", ["check", "redraw", "preview", "draft", "templates"])
def test_a_request_that_no_page_sent_is_a_bad_request(carla, helper):
    assert carla.post(f"/editor/{helper}/", {"token": "x"}).status_code == 400


def test_f3_offers_the_special_indexes_and_each_further_title(opened, carla):
    entries = {"690 A1": "Ave maris", "690 A2": "Almechtiger", "690 A3": "Anbetung"}
    entries |= {"690 A4": "Analecta 7", "690 FJ": "Arie", "830": "Amerbach"}
    title = "245 __ $a Sommerlieder $i <<Die>> Winterreise $i Herbst $j Zwiegespräch"
    fields = (f"{key if key[3:] else key + ' __'} $a {text}" for key, text in entries.items())
    store(manuscript(title, *fields), manuscript("690 A3 $a X", number=1))
    for key, text in entries.items():
        assert [each["name"] for each in looked_up(carla, key, "a")] == [text]
    editing = opened(1)
    editing.redraw(row=editing.row("690"), **looked_up(carla, "690 A3", "Anb")[0]["action"])
    assert "690 A3 $a Anbetung" in editing.text
    assert [line.shown_text for line in lines_from(PUBLIC, "TIT", "d", 9)] == [
        "Herbst",
        "Sommerlieder",
        "Die Winterreise",
        "Zwiegespräch",
    ]


def test_everyday_words_in_four_languages_find_their_fields():
    for key, words in {
        "852": "Schachtel Magazin boîte magasin scatola magazzino box",
        "542": "Urheberrecht droits diritti copyright",
        "583": "Restaurierung restauration restauro conservation",
        "690 A1": "Initium incipit",
    }.items():
        known = field_words(definition("2012").fields[key], "en").split()
        assert set(words.split()) <= set(known)
