"""Small archives, and looking at them."""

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
