"""Telling readers in plain words which embargoes apply to a record's documents."""

from datetime import date
from typing import NamedTuple

from django.utils import formats, timezone
from django.utils.translation import get_language, gettext

from archival.models import Embargo
from records.access import Viewer, paths
from records.cataloguing.vocabularies import load_vocabularies
from records.format.vocabulary import Vocabulary, term_key
from records.models import Record

CLOSED, ON_REQUEST = "sperrfrist", "schutzfrist"


class AccessCondition(NamedTuple):
    """One embargo as a sentence for readers."""

    text: str
    in_force: bool
    source: Record | None  # the unit above from which it is inherited


def conditions(viewer: Viewer, record: Record) -> list[AccessCondition]:
    """Return the embargoes on a record's documents: its own, then the inherited ones.

    Equal ones are listed once. Those that have ended are listed only if none is in force.
    """
    units = {unit.number: unit for unit in reversed(paths(viewer, [record.number])[record.number])}
    nearness = [record.number, *units]
    embargoes = Embargo.objects.filter(record__in=nearness, covers="document")
    today = timezone.localdate()
    found: dict[str, AccessCondition] = {}
    for embargo in sorted(embargoes, key=lambda each: nearness.index(each.record_id)):
        in_force = embargo.ends is None or embargo.ends >= today
        text = _worded(embargo, today)
        found.setdefault(text, AccessCondition(text, in_force, units.get(embargo.record_id)))
    running = [condition for condition in found.values() if condition.in_force]
    return running or list(found.values())


def embargo_kinds() -> Vocabulary | None:
    return load_vocabularies().get("embargo")


def kind_label(embargo: Embargo, kinds: Vocabulary | None) -> str:
    """Return an embargo's kind in the reader's language, or as typed if it is not in `kinds`."""
    if kinds and (term := kinds.find(embargo.kind)):
        return term.label.text(get_language())
    return embargo.kind or gettext("Embargo")


def _worded(embargo: Embargo, today: date) -> str:
    end = formats.date_format(embargo.ends) if embargo.ends else embargo.end_text
    values = {"end": end}
    kind = term_key(embargo.kind)
    if embargo.ends and embargo.ends < today:
        text = gettext("The embargo ended on %(end)s. Ask the archive about access.")
    elif kind == CLOSED and end:
        text = gettext("Closed until %(end)s. The documents cannot be consulted before then.")
    elif kind == CLOSED:
        text = gettext("Closed until further notice. The documents cannot be consulted.")
    elif kind == ON_REQUEST and end:
        text = gettext("Protected until %(end)s. The documents can be consulted on request.")
    elif kind == ON_REQUEST:
        text = gettext("Protected until further notice. The documents can be consulted on request.")
    else:
        values["kind"] = kind_label(embargo, embargo_kinds())
        if end:
            text = gettext("Access is restricted until %(end)s (%(kind)s). Ask the archive.")
        else:
            text = gettext("Access is restricted (%(kind)s). Ask the archive.")
    return text % values
