"""Judges a MARC 21 record by the D-A-CH rules that one record can show, and by the Avram schema.

A rule has its number in the digest of the D-A-CH documents, ../shared/formats/dach/rules.md.
This module knows nothing of how the export is made.
"""

import re
from collections import defaultdict

from tests.crosswalks import avram

# The rules marked M that have no check here.
NOT_CHECKED = {
    11: "A HAN record describes the original. Nothing in a record shows that it is a reproduction.",
    53: "An archive's run of a serial is a closed unit, and 264 $c is the cataloguer's wording.",
}

FIELD_RULES = defaultdict(list)
RECORD_RULES = []

_NAMES = "100 110 111 700 710 711"
_SUBJECTS = "600 610 611 630 648 650 651"
_SERIES = ("800", "810", "811", "830")
_NUMBER = re.compile(r"\([A-Za-z][\w:/-]*\)\S")
_ISBD = (" :", " /", " ;", " =")
_NONSORT = re.compile("\x98[^\x98\x9c]*\x9c")
_MARKER = re.compile("<<[^<>]*>>|¬[^¬]*¬")


def faults(record):
    """What is wrong, as pairs of a rule and a place."""
    found = list(avram.faults(record))
    rda = any("rda" in field.all("e") for field in record.all("040"))
    for field in record.fields:
        for _, text in field.subfields:
            if text.endswith(_ISBD):
                found.append((2, field.tag))
            if ("\x98" in text or "\x9c" in text) and re.search(
                "[\x98\x9c]", _NONSORT.sub("", text)
            ):
                found.append((5, field.tag))
        for number, holds in FIELD_RULES.get(field.tag, ()):
            if not holds(field, rda):
                found.append((number, field.tag))
    return found + [(number, "record") for number, holds in RECORD_RULES if not holds(record)]


def checked_rules():
    by_field = {number for rules in FIELD_RULES.values() for number, _ in rules}
    return {2, 5} | by_field | {number for number, _ in RECORD_RULES}


def each(number, tags, holds):
    for tag in tags.split():
        FIELD_RULES[tag].append((number, holds))


def whole(number, holds):
    RECORD_RULES.append((number, holds))


def codes(field):
    return "".join([code for code, _ in field.subfields])


def once(field, single):
    return all(codes(field).count(code) <= 1 for code in single)


def shaped(indicators, allowed, single=""):
    """Indicators that match a pattern, only these subfields, and some of them at most once."""
    return lambda f, rda: (
        re.fullmatch(indicators, f.indicators)
        and set(codes(f)) <= set(allowed + "68")
        and once(f, single)
    )


def term_code(field):
    return "j" if field.tag[1:] == "11" else "e"


def is_gnd(field):
    return any(number.startswith("(DE-588)") for number in field.all("0"))


def part(record):
    return record.control("LDR")[19:20]


def has(record, *tags):
    return any(record.all(tag) for tag in tags)


def traced(record):
    return [field for tag in _SERIES for field in record.all(tag)]


def volume_links(record):
    return [field for field in record.all("773") if field.indicators == "08"]


def rda_type(source, pattern):
    return lambda f, rda: (
        f.indicators == "  " and f.get("a") and re.fullmatch(pattern, f.get("b"))
        and f.get("2") == source
    )  # fmt: skip


def from_gnd(allowed):
    return lambda f, rda: shaped("  ", allowed + "02", "2")(f, rda) and f.get("2") in ("", "gnd")


def chains_count_from_zero(record):
    chains = defaultdict(list)
    for field in record.all("689"):
        if field.ind2 != " ":
            chains[field.ind1].append(field.ind2)
    return all("0123456789".startswith("".join(run)) for run in (chains, *chains.values()))


def chains_are_closed(record):
    last = {field.ind1: field for field in record.all("689")}
    return all(field.ind2 == " " and field.get("5") for field in last.values())


def series_numbers_agree(record):
    stated = [field.get("v") for field in record.all("490") if field.ind1 == "1"]
    return part(record) != "b" or all(field.get("v") in stated for field in traced(record)[:1])


# fmt: off
whole(1, lambda r: r.control("LDR")[18:19] == "c")
each(3, "245", lambda f, rda: not any(text.endswith("=") for text in f.all("anph")))
each(4, "130 630 730 740", lambda f, rda: f.ind1 == "0")
each(4, "222 240 242 243 245 830", lambda f, rda: f.ind2 == "0")
each(5, f"{_NAMES} {_SUBJECTS} 130 240 245 246 490 689 730 773 830",
     lambda f, rda: not any(_MARKER.search(text) for _, text in f.subfields))
each(5, "505", lambda f, rda: not any(_MARKER.search(text) for text in f.all("t")))
whole(6, lambda r: part(r) in (" ", "a", "b", "c"))
whole(9, lambda r: len(r.all("007")) <= 1)
each(10, "007", lambda f, rda: f.value[:1] in tuple("acfhmoqstvgkz"))
whole(15, lambda r: len(r.all("040")) == 1)
each(15, "040", lambda f, rda: f.indicators == "  " and once(f, "abc")
     and avram.is_listed(f.get("b"), "languages"))

each(18, f"{_NAMES} 600 610 611", lambda f, rda: not re.search("<.*>", "".join(f.all("abcg"))))
each(19, f"{_NAMES} {_SUBJECTS} 130 240 655 689 730 751",
     lambda f, rda: all(_NUMBER.match(n) or n.startswith("http") for n in f.all("0")))
each(24, "100 700", lambda f, rda: f.get("t") or f.get("4"))
whole(27, lambda r: sum(len(r.all(tag)) for tag in ("100", "110", "111")) <= 1)
each(27, "100 110 111", lambda f, rda: f.get("4"))
each(28, _NAMES, lambda f, rda: all(
    avram.is_listed(code, "relators") or code.startswith("http") for code in f.all("4")))
each(28, "100 110 700 710", lambda f, rda: not f.get("j") or f.tag[1:] == "00")
each(29, "700 710 711", lambda f, rda: not rda or f.get("t")
     or (f.get(term_code(f)) and f.get("4")))
each(30, "700 710 711", lambda f, rda: not (f.get("t") and f.all(term_code(f) + "4")))

whole(34, lambda r: not has(r, "130") if has(r, "100", "110", "111") else not has(r, "240"))
whole(36, lambda r: part(r) != "c" or not has(r, "130", "240", "730"))
each(37, "210 240 242 245 246 247", lambda f, rda: f.ind1 == "1" or (f.tag, f.ind1) == ("246", "3"))
each(43, "246", lambda f, rda: f.ind1 in "13" and f.ind2 in " 039")
each(44, "246", lambda f, rda: not rda or f.ind2 != "9")
each(45, "246", lambda f, rda: once(f, "i") and not re.search("a.*i", codes(f)))
each(46, "247", lambda f, rda: not re.search("f.*a|g.*[af]", codes(f)))
each(47, "247", lambda f, rda: not rda or {g.lower() for g in f.all("g")} <= {"earliest title"})
whole(48, lambda r: len(r.all("249")) <= 1)
each(48, "249", lambda f, rda: once(f, "b") and not re.search("(?<!a)v", codes(f)))

whole(49, lambda r: not has(r, "260"))
each(54, "264", lambda f, rda: f.ind1 in " 23")
each(55, "264", lambda f, rda: f.ind2 in "01234")

each(56, "336", rda_type("rdacontent", "[a-z]{3}"))
each(57, "337", rda_type("rdamedia", "[a-z]"))
each(58, "338", rda_type("rdacarrier", "[a-z]{2}"))
each(59, "336 337 338", lambda f, rda: once(f, "23")
     and all(re.fullmatch(r"\d+\\x", link) for link in f.all("8")))
each(61, "380", from_gnd("a"))
each(62, "381", from_gnd("auv"))
each(63, "382", from_gnd("abdnpsv"))
each(64, "383", shaped("  ", "abcde2", "d2"))
whole(65, lambda r: len(r.all("384")) <= 1)
each(65, "384", shaped("[01] ", "a", "a"))
each(66, "385", shaped("  ", "a02", "2"))

each(67, "502", lambda f, rda: once(f, "abcd"))
each(68, "505", lambda f, rda: f.ind2 == "0" if f.all("tr")
     else f.ind2 == " " and codes(f).count("a") == 1)
each(69, "508", shaped("  ", "a", "a"))
each(70, "511", shaped("0 ", "a", "a"))
each(71, "521", lambda f, rda: f.indicators == "8 " and f.get("a"))

whole(77, lambda r: not has(r, "774"))
whole(82, lambda r: part(r) != "c" or volume_links(r))
whole(83, lambda r: part(r) != "c" or all(_NUMBER.match(f.get("w")) for f in volume_links(r)[:1]))
each(89, "245", lambda f, rda: "c" not in codes(f)[:-1])
each(91, "245", lambda f, rda: "n" not in codes(f) or "pp" not in codes(f))
each(94, "245", lambda f, rda: "n" not in codes(f) or not re.search("(?<!n)p", codes(f)))
whole(95, lambda r: part(r) != "b" or (has(r, "490") and traced(r)))
whole(96, lambda r: not has(r, "440"))
whole(98, lambda r: part(r) != "b" or all(_NUMBER.match(f.get("w")) for f in traced(r)[:1]))
whole(105, series_numbers_agree)

each(108, "770 775 776", lambda f, rda: not re.search("w[^w]", codes(f)))
each(109, "770 775 776", lambda f, rda: once(f, "adhitx"))
each(110, "770 773 775 776 830", lambda f, rda: all(map(_NUMBER.match, f.all("w"))))
each(111, "770 775 776",
     lambda f, rda: all(re.fullmatch(r"\d{4}-\d{3}[\dX]", x) for x in f.all("x")))
each(112, "776", lambda f, rda: "-" not in "".join(f.all("z")))
each(114, "770", lambda f, rda: f.get("i"))
each(116, "776", lambda f, rda: f.indicators in ("08", "0 "))
each(117, "780", lambda f, rda: f.ind2 in "01234567")
each(118, "785", lambda f, rda: f.ind2 in "012345678")

each(121, _SUBJECTS, lambda f, rda: (f.get("2") == "gnd") == is_gnd(f)
     and (f.ind2 == "7" or not is_gnd(f)))
whole(122, chains_count_from_zero)
each(123, "689", lambda f, rda: f.ind2 == " " or is_gnd(f) or f.get("A") in ("f", "z", "g"))
each(124, "689", lambda f, rda: not is_gnd(f) or f.get("D") in tuple("pbfugs"))
whole(125, chains_are_closed)
each(126, "655", lambda f, rda: once(f, "a2") and (f.ind2 == "7") == bool(f.get("2"))
     and f.get("2") in ("", "gnd-content", "gnd-carrier", "gnd-music", "gnd", "gatbeg"))
each(127, "689", lambda f, rda: not rda or f.get("A") != "f")
each(128, "084", lambda f, rda: f.get("2"))

whole(130, lambda r: len({f.get("b") for f in r.all("924")}) == len(r.all("924")))
each(131, "924", lambda f, rda: f.indicators in ("0 ", "1 "))
each(132, "924", shaped("..", "abcdefghijklmnopqrstuvwxyz"))
# fmt: on
