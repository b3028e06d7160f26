"""Small archives, and looking at them."""

from archival.arranging.renumbering import Pattern
from records.format import facts
from records.models import Revision
from tests.samples import dossier
from tests.store import record

HIDE = "909 __ $f hide_this"


def unit(number, parent, order="", *lines, make=dossier, title=None):
    link = f"490 __ $a Alt $v Nr. {number}{f' $i {order}' if order != '' else ''} $w {parent}"
    return make(link, f"245 __ $a {title or f'Einheit {number}'}", *lines, number=number)


def link(number):
    return facts.parent_link(record(number).description)


def touched(outcome):
    revisions = Revision.objects.filter(change_set=outcome.change_set)
    return sorted(set(revisions.values_list("record", flat=True)))


def shelved(text, archive="Testarchiv"):
    return f"852 __ $a CH $b {archive} $c Magazin $d {text}"


def random_pattern(random, with_roman=True):
    counters = ["1", "0", "01", "098", "A", "a", "y", *(["I", "i"] if with_roman else [])]
    running = random.random() < 0.25
    parts = random.choices(counters, k=1 if running else random.randint(1, 4))
    return Pattern(
        stem=random.choice(["N 7 : ", "N 7", "Neu/", "N.IX."]),
        first=random.choice([".", "-", "/", " "]).join(parts),
        running=running,
        levels=random.choice([None, {"file"}, {"file", "item"}, {"series", "file"}]),
        include_top=random.random() < 0.5,
        numbering=random.random() < 0.5,
    )
