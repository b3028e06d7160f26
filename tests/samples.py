"""Records for tests, written in tagged text."""

from functools import cache

from han.folders import shipped
from records.files.tagged import parse_field
from records.format.description import Description, tag_order
from records.format.vocabulary import read_vocabularies


@cache
def vocabularies():
    return read_vocabularies(shipped("fixtures") / "vocabularies")


def described(*lines, number=None, edition="2012"):
    """Exactly these fields, in this order."""
    return Description([parse_field(line) for line in lines], number, edition)


def _completed(defaults, lines, number, parent, without):
    """A valid record: a given line takes the place of the default with its tag."""
    given = {line[:3] for line in lines} | set(without)
    if parent is not None and "490" not in given:
        lines = (f"490 __ $a Nachlass $w {parent}", *lines)
    whole = [*(line for line in defaults if line[:3] not in given), *lines]
    return described(*sorted(whole, key=lambda line: tag_order(line[:3])), number=number)


def _maker(fmt, kind, level, title):
    defaults = (
        f"FMT {fmt}",
        f"LDR 00000n{kind}_a22000004u_4500",
        "008 240115nuuuuuuuusz__________________ger__",
        f"245 __ $a {title}",
        f"351 __ $c {level}",
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1",
    )

    def make(*lines, number=None, parent=None, without=()):
        return _completed(defaults, lines, number, parent, without)

    return make


fonds = _maker("MX", "pm", "Bestand=Fonds", "Nachlass Anna Muster")
series = _maker("MX", "pm", "Serie=Series=Série", "Korrespondenz")
dossier = _maker("MX", "pm", "Dossier=File", "Briefe der Familie")
manuscript = _maker("BK", "tm", "Dokument=Item=Pièce", "Chronik der Stadt")
