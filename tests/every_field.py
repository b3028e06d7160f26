"""Records that use the whole definition, with a text in each subfield that can be traced."""

from itertools import count, product
from typing import NamedTuple

from records.format.description import Description, Field
from records.format.editions import definition
from records.format.public import hidden_codes
from tests.samples import described, vocabularies

NUMBER, PARENT = 2, 1

_CONTROL = (
    "FMT BK",
    "LDR 00000ntm_a22000004u_4500",
    "007 tu",
    "008 240115m15101520sz__________________ger__",
)
# Subfields whose content has a form, by tag and code; a key with the edition wins.
_FORMED = {
    "041a": "lat", "041h": "gre", "044a": "sz", "046a": "m", "046c": "1510.03.04",
    "046e": "1520.05.06", "355h": "2031.07.08", "490w": str(PARENT), "773w": str(PARENT),
    "2012 593a": "1510.03.04-1520.05.06", "2012 852a": "CH", "2017 852n": "CH",
    "351c": "Dokument=Item=Pièce", "0242": "doi",
}  # fmt: skip


class Sample(NamedTuple):
    """One subfield of the definition, and the text that it has in `field`."""

    key: str  # of the field's entry, such as `500 CA`
    code: str
    text: str
    hidden: bool
    field: Field


def samples(edition="2012"):
    """Each subfield of each data field in use, once for each value of each indicator.

    Free text is a word that occurs nowhere else. A closed vocabulary gives its first term.
    """
    serial = count(1)
    for entry in definition(edition).fields.values():
        if entry.control or entry.status == "not_used" or entry.tag == "880":
            continue
        for indicators in _indicators(entry):
            subfields = [
                (code, _text(edition, entry, each, next(serial)))
                for code, each in entry.subfields.items()
                if code not in "68"  # they tie fields together, and are no text
            ]
            field = Field(entry.tag, indicators, tuple(subfields))
            hidden = hidden_codes(edition, field)
            for code, text in subfields:
                yield Sample(entry.key, code, text, code in hidden, field)


def with_only(field, edition="2012"):
    """A record with this field, and a title if it is none."""
    title = () if field.tag == "245" else ("245 __ $a Titel",)
    return described(*_CONTROL, *title, number=NUMBER, edition=edition).with_added(field)


def every_field(edition="2012"):
    """One record, below PARENT, with all of `samples`; a field that cannot repeat comes once.

    It keeps to the field table, but not to the rules that forbid some subfields side by side.
    """
    entries = definition(edition).fields
    chosen = {}
    for sample in samples(edition):
        chosen.setdefault(sample.field if entries[sample.key].repeatable else sample.key, sample)
    fields = sorted((sample.field for sample in chosen.values()), key=lambda field: field.tag)
    return Description((*described(*_CONTROL).fields, *fields), NUMBER, edition)


def _indicators(entry):
    first, second = list(entry.ind1) or [" "], list(entry.ind2) or [" "]
    pairs = [*product(first, second[:1]), *product(first[:1], second[1:])]
    return ["".join(pair) for pair in pairs]


def _text(edition, entry, subfield, serial):
    place = entry.tag + subfield.code
    if formed := _FORMED.get(f"{edition} {place}") or _FORMED.get(place):
        return formed
    vocabulary = vocabularies().get(subfield.vocabulary)
    if vocabulary and vocabulary.closed:
        return vocabulary.terms[0].value
    word = f"Wort{entry.tag}{subfield.code}{serial:04}"
    if subfield.code == "u" and entry.tag[0] in "58":
        return f"https://example.org/{word}"
    if entry.heading and subfield.code in "01":
        return f"(DE-588){serial:04}-{entry.tag}"
    return "aut" if subfield.code == "4" else word
