from records.files import tagged
from tests.samples import fonds


def write_file(path, *descriptions):
    path.write_bytes(b"".join(tagged.write(descriptions, print)))


def test_a_port_that_does_not_exist_is_refused(han):
    done = han("serve", "--port", 99999)
    assert done.returncode == 2
    assert done.stderr == "han: there is no port 99999; the highest is 65535\n"


def test_a_record_too_long_for_iso_2709_counts_as_rejected(han, tmp_path):
    huge = fonds(*["520 __ $a " + "Wort " * 1500] * 15, number=1)
    write_file(tmp_path / "in", huge, fonds(number=2))
    converted = han("convert", "in", "--to", "marc", "-o", "out")
    assert converted.returncode == 1
    assert "Converted 1 of 2 records." in converted.stderr
    han("import", "in")
    exported = han("export", "--to", "marc", "-o", "out")
    assert exported.returncode == 1
    assert "as too long: 1." in exported.stderr


def test_converting_several_fonds_makes_the_folder(han, tmp_path):
    write_file(tmp_path / "in", fonds(number=1), fonds(number=2))
    assert han("convert", "in", "--to", "ead", "-o", "aids").returncode == 0
    names = sorted(path.name for path in (tmp_path / "aids").iterdir())
    assert names == ["000000001.xml", "000000002.xml"]


def test_a_refused_finding_aid_is_not_blamed_on_hidden_records(han, tmp_path):
    write_file(tmp_path / "in", fonds(number=1))
    done = han("convert", "in", "--to", "apeead")
    assert done.returncode == 2
    assert "Fonds refused: 1." in done.stderr
    assert done.stderr.endswith("han: nothing could be written; see above\n")
