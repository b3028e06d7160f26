"""The mapping from HAN to MARC 21: one `MarcRule` for each HAN field.

    MarcRule("541", "541 1_", "a c d e f 3")  # new indicators, and these subfields as they are
    MarcRule("090", "024 8_", "a", {"b": MoveTo("q")})  # a new tag, and $b becomes $q
    _note("500 CB", "Lagen")  # a general note that starts with "Lagen: "

To map a new field, add its rule to `BOTH_EDITIONS`, `EDITION_2012` or `EDITION_2017`, and renew the
tables of docs/marc21.md with `reference`. Records in the `marc21` edition go through `passthrough`
instead.
"""

from records.crosswalks.marc21 import dates, forms, headings, hierarchy, holdings, titles
from records.crosswalks.marc21.rule import MarcRule, MoveTo
from records.format.conventions import conventions
from records.format.description import Edition

# Fields that no rule takes, because `control.py` and `forms.py` read them.
CONTROL = frozenset({"LDR", "001", "003", "005", "006", "007", "008", "040"})

# What is left out on purpose, and why. Everything else that is left out is reported.
OMISSIONS = {
    "FMT": "Leader/06 and /07 say the same.",
    "SYS": "It is the record's number, in 001 and 035.",
    "CAT": "It names Aleph's users. 005 has the time of the last change.",
}

_PERSON = "a b c+ d q g+"
_BODY = "a b+ c+ d+ g+ n+"
_MEETING = "a c+ d e+ g+ n+"
_WORK = "f g+ h k+ l m+ n+ o p+ r s+"
_SUBDIVISIONS = "v+ x+ y+ z+"
_NAMED = "The role goes to $e and $4: `aut` in 1XX and `oth` in 7XX where none is given."


def _note(source: str, label: str) -> MarcRule:
    """Return a rule that makes a general note, whose text starts with `label`."""
    return MarcRule(source, "500 __", "3", {"a": MoveTo("a", label)})


def _notes(source: str, **labels: str) -> MarcRule:
    """Return a rule that makes a labelled general note of each of these subfields."""
    move = {code: MoveTo("a", label) for code, label in labels.items()}
    return MarcRule(source, "500 __", "3", move, apart=True)


def _name(source: str, target: str, keep: str) -> MarcRule:
    reads = "01" + headings.role_codes(source)
    return MarcRule(source, target, keep, reads=reads, finish=headings.name, remark=_NAMED)


def _subject(source: str, target: str, keep: str) -> MarcRule:
    return MarcRule(source, target, f"{keep} {_SUBDIVISIONS}", reads="012", finish=headings.subject,
                    remark="`7` and `$2 gnd` with a GND number, and then also in 689.")  # fmt: skip


def _work(source: str, target: str) -> MarcRule:
    return MarcRule(source, target, f"a {_WORK}", reads="01",
                    finish=headings.heading_without_role)  # fmt: skip


def _location(edition: Edition) -> MarcRule:
    """Return the rule for 852, whose subfield codes differ between the editions."""
    codes = conventions(edition).shelfmark_codes
    move = {
        codes.archive: MoveTo("a"),
        codes.location: MoveTo("b"),
        codes.text: MoveTo("j"),
        codes.access: MoveTo("z"),
        "f": MoveTo("z", "Fremder Standort"),
    }
    move.setdefault("c", MoveTo("b"))  # in 2017, an outside location
    return MarcRule("852", "852 4_", "x+ z+", move, reads=codes.country, finish=holdings.shelfmark,
                    remark="The country goes to $n as a MARC code. An alternative or former "
                    "shelfmark says so in $z; the others also make 924.")  # fmt: skip


# fmt: off
BOTH_EDITIONS = (
    MarcRule("034", "034 [013][_01]", "a b+ c+ d e f g"),
    MarcRule("041", "041 [_01]_", "a+ h+"),
    MarcRule("044", "044 __", "a+"),
    MarcRule("090", "024 8_", "a", {"b": MoveTo("q")}),
    MarcRule("091", "024 8_", "a", {"b": MoveTo("q")}),
    _name("100", "100 [103]_", _PERSON),
    _work("240", "240 10"),
    MarcRule("245", "245 10", reads="abcdhijnp6", finish=titles.title,
             remark="$d follows ` = `, $i ` ; ` and $j `. `, in $b, or in $c once that has begun."),
    MarcRule("246", "246 13", "i a n+ p+", finish=titles.variant_title, remark="`1_` with $i."),
    MarcRule("250", "250 __", "a b"),
    MarcRule("254", "254 __", "a"),
    MarcRule("300", "300 __", "a+ b c+ e 3"),
    MarcRule("340", "340 __", "a+ d+ i+"),
    MarcRule("351", "351 __", "a+ c"),
    MarcRule("355", "355 [05]_", "a", reads="h", finish=dates.embargo,
             remark="$h becomes the last day, as yyyymmdd."),
    MarcRule("490", "490 0_", "a+ v+", reads="iw", finish=hierarchy.series,
             remark="With $w: `490 1_` and 830, with $i in $9; for a dependent volume `773 08`."),
    MarcRule("500", "500 __", "a 3"),
    MarcRule("505", "505 00", "g+ r+ t+",
             {"a": MoveTo("g"), "n": MoveTo("g"), "i": MoveTo("g"), "s": MoveTo("g"),
              "v": MoveTo("g", "Textnachweis")},
             finish=titles.contents, remark="Without $t or $r: `0_`, and all in one $a."),
    MarcRule("506", "506 __", "a c+"),
    MarcRule("509", "500 __", "",
             {"t": MoveTo("a", "Originaltitel", ". "), "n": MoveTo("a", mark=". "),
              "p": MoveTo("a", mark=". "), "r": MoveTo("a", mark=" / "),
              "i": MoveTo("a", mark=". ")},
             finish=titles.title_in_note),
    MarcRule("510", "510 3_", "a u+ 3", reads="i", finish=titles.citation, remark="$i opens $a."),
    MarcRule("520", "520 __", "a b 3"),
    MarcRule("533", "533 __", "a b+ c+ d n+"),
    MarcRule("540", "540 __", "a"),
    MarcRule("541", "541 1_", "a c d e f 3"),
    MarcRule("544", "544 [_01]_", "n+"),
    MarcRule("545", "545 __", "a b"),
    MarcRule("546", "546 __", "a"),
    MarcRule("555", "555 __", "a u+"),
    MarcRule("561", "561 1_", "a u+ 3"),
    MarcRule("563", "563 __", "a"),
    MarcRule("581", "581 __", "a 3", reads="i", finish=titles.citation, remark="$i opens $a."),
    MarcRule("583", "583 1_", "c+ f+ h+ i+ k+ l+ z+ 3", {"b": MoveTo("a"), "a": MoveTo("z")}),
    MarcRule("584", "584 __", "a+"),
    MarcRule("585", "585 __", "a 3"),
    _note("596 A5", "Bezug zur gedruckten Bernoulli-Werkausgabe"),
    _note("596 A6", "Bezug zu Werken der Bernoulli"),
    _subject("600", "600 [103]4", f"{_PERSON} t {_WORK} e+ 4+"),
    _subject("610", "610 [201]4", f"{_BODY} t e+ 4+"),
    _subject("611", "611 [201]4", f"{_MEETING} t j+ 4+"),
    _subject("650", "650 _4", "a g+"),
    _subject("651", "651 _4", "a g+"),
    MarcRule("655", "655 _4", "a", finish=forms.genre,
             remark="Also `655 _7` with the GND's term, where the vocabulary has one."),
    MarcRule("690 A1", "246 1_", "a", finish=titles.introduced_title("Initium"),
             remark="With `$i Initium`."),
    MarcRule("690 A2", "246 1_", "a", finish=titles.introduced_title("Gebetsinitium"),
             remark="With `$i Gebetsinitium`."),
    MarcRule("690 A3", "650 _4", "a"),
    MarcRule("690 A4", "510 3_", "a"),
    MarcRule("690 FJ", "655 _4", "a v+ x+ y+ z+",
             {"q": MoveTo("x", "Besetzung"), "b": MoveTo("x", "Bearbeitet für"), "c": MoveTo("v"),
              "t": MoveTo("y"), "o": MoveTo("z"), "x": MoveTo("v")}),
    _name("700", "700 [103][_2]", f"{_PERSON} t {_WORK}"),
    _name("710", "710 [201][_2]", f"{_BODY} t 3"),
    _name("711", "711 [201][_2]", f"{_MEETING} t 3"),
    _work("730", "730 0[_2]"),
    MarcRule("773", "773 0_", "i+ t d g+", {"j": MoveTo("q")}, reads="w", finish=hierarchy.host,
             remark="`08` with $i, and for a dependent volume."),
    _note("830", "Nachlass/Briefwechsel"),
    MarcRule("856", "856 4[_012]", "u+ z+", finish=holdings.electronic_location),
    MarcRule("903", "720 1_", "a", finish=headings.correspondent, remark="With `$4 crp`."),
    MarcRule("906", "655 _4", reads="abcdefghij", finish=forms.aspect,
             remark="Also `655 _7`, 007, 008 and 336 to 338, from the vocabulary."),
    MarcRule("907", "655 _4", reads="abcdefghij", finish=forms.aspect,
             remark="Also `655 _7`, and further 336 to 338, linked by $8."),
    MarcRule("913", "655 _4", "a y+", {"b": MoveTo("y"), "c": MoveTo("z")}, finish=forms.event,
             remark="`_7` with the GND's term, where the vocabulary has one."),
)

EDITION_2012 = (
    MarcRule("260", "264 _0", "a+ b+ c+", finish=dates.imprint, remark="`_1` for printed matter."),
    MarcRule("500 A_", "525 __", "a"),
    MarcRule("500 B_", "561 1_", "3", {"a": MoveTo("a", "Vorbesitz")}),
    _note("500 CA", "Beschreibstoff"),
    _note("500 CB", "Lagen"),
    _note("500 CC", "Zählungen"),
    _note("500 DA", "Überschriften, Rubrizierung, Anfangsbuchstaben"),
    _note("500 DB", "Initialen"),
    _note("500 DC", "Miniaturen"),
    _notes("500 L_", a="Einrichtung", b="Schrift"),
    _note("500 M_", "Musik"),
    MarcRule("500 O_", "561 1_", "3", {"a": MoveTo("a", "Entstehung")}),
    _note("500 Z_", "Zusätze"),
    MarcRule("530", "530 __", "a b c"),
    MarcRule("535", "535 [12]_", "a"),
    MarcRule("593", "046 __", reads="a", finish=dates.coded_date,
             remark="$a the kind of date, $c start, $e end. Not in sort form: a 500."),
    MarcRule("752", "751 __", "", {"d": MoveTo("a")}, reads="01", finish=headings.place_of_origin,
             remark="With `$4 prp`."),
    _location("2012"),
    MarcRule("901", "700 1_", f"{_PERSON} t 3", reads="01", finish=headings.special_entry,
             remark="The first indicator gives $e and $4. $t makes a second entry, for the work."),
    MarcRule("902", "710 2_", f"{_BODY} t 3", reads="01", finish=headings.special_entry,
             remark="As 901."),
)

EDITION_2017 = (
    MarcRule("024", "024 7_", "a 2"),
    MarcRule("035", "035 __", "a"),
    MarcRule("046", "046 __", "a b c d e"),
    _name("110", "110 [201]_", _BODY),
    _name("111", "111 [201]_", _MEETING),
    _work("130", "130 0_"),
    MarcRule("255", "255 __", "a b c"),
    MarcRule("264", "264 [_23][01234]", "a+ b+ c+"),
    MarcRule("525", "525 __", "a"),
    MarcRule("534", "534 __", "n+"),
    MarcRule("542", "542 1_", "d+ e+ l"),
    MarcRule("588", "588 __", "a"),
    _notes("592", a="Beschreibstoff", b="Lagen", c="Zählungen"),
    _notes("593", a="Überschriften, Rubrizierung, Anfangsbuchstaben", b="Initialen",
           c="Miniaturen", d="Einrichtung", e="Schrift", f="Zusätze"),
    _note("594", "Musik"),
    _subject("630", "630 04", f"a {_WORK}"),
    MarcRule("690 W1", "653 __", "a+"),
    MarcRule("690 W2", "653 __", "a+"),
    MarcRule("690 W3", "653 __", "a+"),
    MarcRule("751", "751 __", "a g+ e+ 4+ 2", {"x": MoveTo("g"), "z": MoveTo("g")}, reads="01",
             finish=headings.place_of_origin, remark="With `$4 prp` where no role is given."),
    _location("2017"),
)
# fmt: on

RULES: dict[Edition, dict[str, MarcRule]] = {
    "2012": {rule.source: rule for rule in (*BOTH_EDITIONS, *EDITION_2012)},
    "2017": {rule.source: rule for rule in (*BOTH_EDITIONS, *EDITION_2017)},
}
