"""A corrected wording takes its sort date along on every way of saving, and the user sees it."""

from tests.batches.pages import previewed, words
from tests.format.rule_cases import fixed
from tests.samples import dossier, fonds
from tests.store import record, run, store

NOTE = "The sort date follows the corrected wording: 1901.05.03 becomes 1910.05.03."


def store_letter():
    lines = "260 __ $c 3. Mai 1901", "593 __ $a 1901.05.03", fixed("s1901____")
    store(fonds(number=1), dossier(*lines, number=2, parent=1))


def has_followed():
    stored = record(2)
    dates = stored.description.get("593", "a"), stored.description.control("008")[6:11]
    return (*dates, stored.earliest) == ("1910.05.03", "s1910", 1910_0503)


def test_in_the_editor(carla, opened):
    store_letter()
    page = opened(2).type("260", "c", "3. Mai 1910")
    report = page.ask("check")
    assert NOTE in report["findings"][str(page.row("260"))]
    assert "Correct one of them" not in report["summary"]
    assert NOTE in carla.get(page.submit().url).text
    assert has_followed()


def test_in_a_batch(carla):
    store_letter()
    address = previewed(carla, {"action": "replace", "spot": "260 $c", "find": "01", "text": "10"})
    assert "1910.05.03" in words(carla.get(address))
    carla.post(f"{address}apply")
    assert has_followed()


def test_in_an_exported_sheet(institution, tmp_path, capsys):
    store_letter()
    path = tmp_path / "sheet.csv"
    run("export", "--to", "csv", "-o", path)
    path.write_bytes(path.read_bytes().replace(b"3. Mai 1901", b"3. Mai 1910"))
    assert run("import", path) == 0
    assert NOTE in "".join(capsys.readouterr())
    assert has_followed()


def test_a_record_s_years_cover_all_its_dates(institution):
    store(fonds("593 __ $a 1925", "593 __ $a 1900-1910", number=1))
    assert (record(1).earliest, record(1).latest) == (1900_0101, 1925_1231)
