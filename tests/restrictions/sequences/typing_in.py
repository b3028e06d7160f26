"""Random fields, as cataloguers type them."""

from itertools import count

from records.format.description import Description, Field
from tests.restrictions.sequences.model import Unit
from tests.samples import series

ARCHIVES = ("Testarchiv", "Anderes Archiv", "Altes Archiv")
# This level may stand below itself, so that any unit can go below any other.
LEVEL = "Teilserie=Sub-series=Sous-série"
KINDS = ("Sperrfrist", "Schutzfrist")
ENDS = ("2020", "2030", "2030.06", "2030.06.15", "2048.02", "2090", "", "nach dem Tod")
HIDE = ("909", "  ", (("f", "hide_this"),), "")
TITLE = r"zq\d{4}x"

_BLANK = series(f"351 __ $c {LEVEL}", without=("245", "852"))


def described(unit, number=None):
    return Description([Field(*field) for field in unit.fields], number)


def unit_of(description):
    return Unit((f.tag, f.indicators, f.subfields, f.value) for f in description)


def changed(unit, without=(), *added):
    """The unit without the fields that are named, or have one of these tags, and with others."""
    kept = [f for f in unit.fields if f[0] not in without and f not in without]
    fields = [*kept, *(f for f in dict.fromkeys(added) if f not in kept)]
    return Unit(sorted(fields, key=lambda f: {"FMT": "0", "LDR": "00"}.get(f[0], f[0])))


def links(unit):
    return [field for field in unit.fields if field[0] == "490"]


def moved(unit, link):
    """The unit with another first link. Without one it keeps no virtual link either."""
    return changed(unit, ["490"], *([link, *links(unit)[1:]] if link else []))


class Typist:
    def __init__(self, random):
        self.random, self._titles = random, count(1)

    def title(self):
        """One word that no other title has, so that it can be found in any output."""
        return f"Zq{next(self._titles):04}x"

    def retitled(self, unit):
        return changed(unit, ["245"], ("245", "  ", (("a", self.title()),), ""))

    def new(self, archive, link=None):
        shelfmark = ("852", "  ", (("a", "CH"), ("b", archive), ("c", "Magazin"), ("d", "N")), "")
        unit = moved(self.retitled(changed(unit_of(_BLANK), (), shelfmark)), link)
        return self.reprotected(unit) if self.random.random() < 0.4 else unit

    def embargo(self, covers):
        kind, end = self.random.choice(KINDS), self.random.choice(ENDS)
        return "355", f"{covers} ", (("a", kind), ("h", end)) if end else (("a", kind),), ""

    def reprotected(self, unit):
        """The unit with some change to its 355 and 909."""
        choice, own = self.random.choice, [f for f in unit.fields if f[0] in ("355", "909")]
        if own and self.random.random() < 0.5:
            gone = choice([own, [choice(own)]])
            return changed(unit, gone, *choice([[], [], [self.embargo(choice("05"))]]))
        hiding, restricting = self.embargo("5"), self.embargo("0")
        added = [HIDE], [hiding], [hiding, HIDE], [hiding, HIDE], [restricting], [restricting]
        return changed(unit, (), *choice([*added, [hiding, restricting, HIDE]]))

    def link(self, catalogue, target, archive):
        """A 490 with a path of those titles that the archive's cataloguers can see."""
        line = [n for n in catalogue.line(target)[::-1] if catalogue.has(n)]
        titles = [
            catalogue.units[n].title
            for n in line
            if n in catalogue.public or catalogue.units[n].archive == archive
        ]
        path = self.random.choice([" ; ", " ; ", ". "]).join(titles) or "Nachlass"
        return "490", "  ", (("a", path), ("w", f"{target:09}")), ""
