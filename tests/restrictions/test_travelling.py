"""Protection survives a staff export and its import into another catalogue, to the day."""

from datetime import date
from itertools import product

import pytest
from django.db import transaction
from django.utils import timezone
from lxml import etree

from archival.embargoes.fields import lifted, unhidden
from records.access import PUBLIC, SYSTEM, show, viewer_of
from records.exports import EXPORT_FORMATS, Export
from records.exports.marc import pymarc_records
from records.files import aleph, marcxml, mrk, tagged
from records.files.pymarc_records import from_pymarc
from records.format import facts
from records.format.description import EDITIONS, Field
from records.format.protection import NO_END, WAITING_CODE, unit_of
from records.format.public import public_view
from records.harvest.deliveries.changes import changes_since
from records.models import Institution, Record
from records.protection import protection_of
from tests.crosswalks.dach_checker import faults
from tests.crosswalks.exporting import lines, records_in
from tests.outside import schema, shared
from tests.samples import described, dossier, fonds, manuscript, series
from tests.store import edit, import_files, record, run, store

pytestmark = pytest.mark.django_db

HIDE = "909 __ $f hide_this"
MARC = ["marcxml", "marc", "mrk"]
DAYS = ["2026-01-01", "2050-06-30", "2050-07-01", "2070-12-31", "2071-01-01", "2090-12-31",
        "2091-01-01", "2096-01-01"]  # fmt: skip


def hidden_until(end):
    return f"355 5_ $a Sperrfrist $h {end}", HIDE


def titled(title):
    return f"245 __ $a {title}"


def with_mark(description, line):
    """Tagged text would split a 583 at the subfield codes that it quotes."""
    quoting = Field("583", "0 ", (("x", line.removeprefix("583 0_ $x ")),))
    return description.with_added(quoting if line.startswith("583") else tagged.parse_field(line))


def archive(*on_fonds):
    closed = "355 0_ $a Sperrfrist $h 2050.06", "355 0_ $a Schutzfrist $h 2070"
    in_marc = described(
        "LDR 00000ntm_a2200000_c_4500",
        "035 __ $a (X)1",
        "245 10 $a Fremd",
        "355 0_ $a Schutzfrist $h 20951231",
        "773 0_ $w 000000002",
        number=900000007,
        edition="marc21",
    )
    return [
        fonds(titled("Bestand"), *closed, *on_fonds, number=1),
        series(titled("Serie"), number=2, parent=1),
        dossier(titled("Akte abgelaufen"), *hidden_until(2020), number=3, parent=2),
        dossier(titled("Akte endlos"), HIDE, "355 0_ $a Sperrfrist", number=4, parent=2),
        dossier(titled("Akte länger"), *hidden_until(2095), number=5, parent=2),
        manuscript(titled("Brief"), number=6, parent=3),
        in_marc,
    ]


def history():
    """By title: whether the record is public, and its protection, after each release."""
    found = {}
    for day in DAYS:
        assert run("release", "--on", day) == 0
        for each in Record.objects.live():
            state = day, each.is_public, protection_of(each.number).ends
            found.setdefault(each.title, []).append(state)
    return found


def in_a_catalogue(descriptions, work):
    with transaction.atomic():
        store(*descriptions)
        Institution.objects.update(isil="CH-000001-5")
        result = work()
        transaction.set_rollback(True)
    return result


def check_journey(descriptions, path, *export):
    def leave():
        assert run("export", "--staff", "-o", path, *export) == 0
        return history()

    at_home = in_a_catalogue(descriptions, leave)
    assert import_files(path).complete
    abroad = history()
    assert abroad
    assert abroad == {title: at_home[title] for title in abroad}


@pytest.mark.parametrize(
    ("form", "root"),
    [*product(["aleph", "marcxml", "ead"], [1, 2, 4, 6]), ("marc", 1), ("mrk", 2), ("ead3", 2)],
)
def test_a_part_of_a_hidden_fonds_is_released_abroad_on_the_same_days(form, root, tmp_path):
    check_journey(archive(*hidden_until(2090)), tmp_path / "out", "--to", form, "--root", root)


@pytest.mark.parametrize("form", ["aleph", "marcxml", "ead"])
@pytest.mark.parametrize(
    "on_fonds", [[HIDE], [f"909 __ $f {WAITING_CODE}"], ["355 5_ $a Sperrfrist $h 2020"]]
)
def test_hiding_without_an_end_stays_so(form, on_fonds, tmp_path):
    root = 4 if on_fonds[0].startswith("355") else 2
    check_journey(archive(*on_fonds), tmp_path / "out", "--to", form, "--root", root)


@pytest.mark.parametrize("form", ["aleph", "marcxml"])
def test_hits_are_marked_even_if_the_fonds_is_a_hit_but_the_units_between_are_not(form, tmp_path):
    query = "WTI=bestand OR WTI=brief OR WTI=fremd"
    check_journey(archive(*hidden_until(2090)), tmp_path / "out", "--to", form, "--query", query)


@pytest.mark.parametrize("language", ["de", "fr", "it", "en"])
@pytest.mark.parametrize("form", ["ead", "ead3", "apeead"])
def test_embargoes_on_documents_come_back_from_ead_in_any_language(form, language, tmp_path):
    units = [each for each in archive() if not facts.hides_itself(each) and each.number != 6]
    units.append(dossier(titled("Zu"), "355 0_ $a Sperrfrist", number=8, parent=2))
    check_journey(units, tmp_path / "out", "--to", form, "--root", 2, "--language", language)


def test_the_marks_keep_the_files_valid(tmp_path):
    store(*archive(*hidden_until(2090))[:-1])
    assert run("export", "--staff", "--to", "marcxml", "-o", tmp_path / "marc") == 0
    assert [fault for each in records_in(tmp_path / "marc") for fault in faults(each)] == []
    for form, name in ("ead", "ead.xsd"), ("ead3", "ead3.xsd"):
        assert run("export", "--staff", "--to", form, "--root", 2, "-o", tmp_path / form) == 0
        schema(name).assertValid(etree.parse(tmp_path / form))


def test_aleph_stays_as_stored_where_the_protecting_units_come_along():
    units = archive(*hidden_until(2090))
    store(*units)
    written = EXPORT_FORMATS["aleph"].write(Export.of_subtree(SYSTEM, record(1)))
    assert sorted(written) == sorted(aleph.write(units, print))


@pytest.mark.parametrize("form", ["aleph", "marcxml", "ead"])
def test_a_download_is_marked_below_another_institutions_hidden_fonds(
    form, cataloguer, client_of, tmp_path
):
    def download():
        assert viewer_of(cataloguer).records().count() == 1
        reply = client_of(cataloguer).get(f"/records/000000002/export/{form}?staff=1")
        return b"".join(reply.streaming_content)

    elsewhere = "852 __ $a CH $b Anderes Archiv $c Magazin $d X", "355 0_ $a Sperrfrist $h 2050"
    units = fonds(titled("Geheim"), *elsewhere, *hidden_until(2090), number=1)
    content = in_a_catalogue([units, series(number=2, parent=1)], download)
    assert b"Geheim" not in content
    (tmp_path / "out").write_bytes(content)
    import_files(tmp_path / "out")
    ends = protection_of(Record.objects.get().number).ends
    assert (ends.hidden, ends.closed) == (date(2090, 12, 31), date(2050, 12, 31))


def test_an_update_for_staff_brings_the_units_whose_hiding_has_changed():
    store(*archive(*hidden_until(2030)), fonds(HIDE, number=9))
    since = timezone.now()
    edit(archive(*hidden_until(2090))[0])
    changed, _ = changes_since(SYSTEM, since)
    assert [each.number for each in changed] == [1, 2, 3, 4, 5, 6, 900000007]


def test_each_pymarc_record_carries_its_own_protection():
    store(*archive(*hidden_until(2090)))
    for marc in pymarc_records(SYSTEM, Record.objects.all()):
        assert unit_of(from_pymarc(marc)).own.ends == protection_of(int(marc["001"].data)).ends


@pytest.mark.parametrize("form", MARC)
def test_a_conversion_for_staff_marks_each_record(form, tmp_path):
    units = archive(*hidden_until(2090))[:-1]
    (tmp_path / "in").write_bytes(b"".join(tagged.write(reversed(units), print)))
    assert run("convert", tmp_path / "in", "--staff", "--to", form, "-o", tmp_path / "out") == 0
    at_home = in_a_catalogue(units, history)
    import_files(tmp_path / "out")
    assert history() == at_home


def test_a_conversion_withholds_hidden_marc_records_and_their_parts(tmp_path):
    def marc(name, *more):
        leader = "LDR 00000ntm_a2200000_c_4500"
        return described(leader, f"001 {name}", "003 X", titled(name), *more, edition="marc21")

    units = [marc("Teil", "773 0_ $w (X)Zu"), marc("Zu", "900 __ $f HANhide_this"), marc("Offen")]
    (tmp_path / "in").write_bytes(b"".join(marcxml.write(units, print)))
    for options, expected in ([], [False]), (["--staff"], [True, True, False]):
        assert run("convert", tmp_path / "in", "--to", "mrk", "-o", tmp_path / "out", *options) == 0
        assert [facts.hides_itself(each) for each in records_in(tmp_path / "out")] == expected


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize(
    "mark",
    [
        "900 __ $f HANhide_this",
        "900 __ $a hanHIDE_THIS ubschimmel",
        "909 __ $f IDSBB-hide_this",
        "990 __ $f (HAN) hide_this",
        "990 1_ $f HAN hide_this",
        "583 0_ $x 909 $f hide_this",
        "583 0_ $x 900 1_ $f HANhide_this",
    ],
)
def test_the_marks_of_other_systems_hide_and_can_be_lifted(mark, edition):
    marked = with_mark(described(titled("Akte"), edition=edition), mark)
    assert facts.hides_itself(marked)
    assert unit_of(marked).own.ends.hidden == NO_END
    assert lines(unhidden(marked)) == [titled("Akte")]
    ending = with_mark(described(titled("Akte"), hidden_until(2090)[0], edition=edition), mark)
    assert lifted(ending, date(2090, 12, 31), None) == ending
    assert lines(lifted(ending, date(2091, 1, 1), None)) == [titled("Akte")]


@pytest.mark.parametrize(
    "line",
    ["900 __ $a HANunikat", "909 __ $f unhide_this", "909 __ $x hide_this", "500 __ $a hide_this",
     "583 0_ $x hide_this entfernt", "909 __ $f do not hide_this"],
)  # fmt: skip
def test_other_codes_hide_nothing(line):
    assert not facts.hides_itself(described(line))


def test_lifting_a_mark_keeps_the_codes_beside_it():
    marked = with_mark(
        described("900 __ $a X $f HANhide_this"), "583 0_ $x 909 $f gosteli $f hide_this"
    )
    assert lines(unhidden(marked)) == ["909 __ $f gosteli", "900 __ $a X"]


def test_a_record_that_alma_has_marked_is_hidden():
    import_files(shared("cases/inputs/alma-migrated.xml"))
    assert [each.title for each in Record.objects.filter(is_public=False)] == [
        "Krankenakten der Schwester"
    ]


@pytest.mark.parametrize("edition", EDITIONS)
def test_authorised_users_donors_addresses_and_prices_are_hidden_in_every_edition(edition):
    stated = ["506 __ $a Gesperrt", "540 __ $a Keine Kopien", "541 __ $a Erbin"]
    more = [" $d Quellbach", " $d Moosbrugger", " $b Gasse 1 $h 500 Fr."]
    whole = described(*map(str.__add__, stated, more), "542 __ $d Erbin", edition=edition)
    assert lines(public_view(whole)) == stated


def test_only_staff_see_or_find_the_authorised_users_of_a_marc_record(capsys):
    import_files(shared("cases/inputs/authorised-users.mrk"))
    seen = b"".join(mrk.write([show(PUBLIC, Record.objects.get())], print))
    assert b"Gesperrt" in seen
    for name in "Quellbach", "Moosbrugger":
        assert name.encode() not in seen
        for options in [], ["--staff"]:
            run("search", f"{name} OR WHI={name}" if options else name, *options)
            assert ("Probe" in capsys.readouterr().out) == bool(options)
