"""The records of a person or body, by the role that the name has in them."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Count, Q
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.cataloguing.vocabularies import load_vocabularies
from records.format import facts
from records.format.labels import RoleNames, role_names
from records.format.sorting import without_marks
from records.models import SpecialEntry
from records.models.record import RecordQuerySet
from records.search.browsing import headings
from records.search.words import heading_key

AUTHOR, CORRESPONDENT, SUBJECT, OTHER = "aut", "crp", "subject", "other"
# The browse index that lists the names in each role, in the order of a person's page.
ROLE_INDEXES = {
    "cre": "ACC", AUTHOR: "AUT", "rcp": "ADR", CORRESPONDENT: "KOR", "scr": "ABA", "ann": "ABA",
    "ill": "ACA", "bnd": "ABH", "ppm": "ABJ", "pat": "ACB", "dto": "ABD", "dte": "ABC",
    "fmo": "ABE", "pra": "ABF", "rsp": "ABG", SUBJECT: "SUP",
}  # fmt: skip
# The roles that no vocabulary names.
_LABELS = {
    AUTHOR: _("As author"),
    CORRESPONDENT: _("As correspondent"),
    "edt": _("As editor"),
    "trl": _("As translator"),
    "cmp": _("As composer"),
    "pht": _("As photographer"),
    SUBJECT: _("As subject"),
    OTHER: _("In another role"),
}


class Role(NamedTuple):
    """One role of a name, with its records. `code` is a relator code, `subject` or `other`."""

    code: str
    label: str
    records: RecordQuerySet
    total: int


def roles_of(viewer: Viewer, key: str) -> Iterator[Role]:
    """Yield the roles of the name with this heading key.

    `SpecialEntry` has the roles that a field states. Authors, correspondents and subjects need
    state none, and come from their indexes.
    """
    entries = SpecialEntry.objects.order_by().filter(
        record__in=headings(viewer, "PER").filter(key=key).values("record")
    )
    found = entries.values_list("name", "kind").distinct()
    own = {name: kind for name, kind in found if _is_heading(name, kind, key)}
    entries = entries.filter(name__in=own)
    totals = dict(entries.values_list("relator").annotate(Count("record", distinct=True)))
    names, is_person = role_names(load_vocabularies()), set(own.values()) <= {"person"}
    labels = {code: _label(code, names, is_person) for code in totals}

    def stating(*codes: str) -> Q:
        return Q(number__in=entries.filter(relator__in=codes).values("record"))

    unindexed = sorted(totals.keys() - ROLE_INDEXES.keys())
    named = [code for code in unindexed if labels[code]]
    unnamed = [code for code in unindexed if not labels[code]]
    for code in dict.fromkeys([*(c for c in ROLE_INDEXES if c != SUBJECT), *named, OTHER, SUBJECT]):
        if code in (AUTHOR, CORRESPONDENT, SUBJECT):
            listed = headings(viewer, ROLE_INDEXES[code]).filter(key=key).values("record")
            chosen = (
                Q(number__in=listed) | stating(code) if code in totals else Q(number__in=listed)
            )
            if code == AUTHOR and (others := totals.keys() - facts.SPECIAL_ROLES - {AUTHOR}):
                chosen &= ~stating(*others) | stating(AUTHOR)  # the index has translators too
        elif code in totals or (code == OTHER and unnamed):
            chosen = stating(*unnamed) if code == OTHER else stating(code)
        else:
            continue
        records = viewer.records().filter(chosen)
        if total := records.count():
            yield Role(code, _label(code, names, is_person), records, total)


def _is_heading(name: str, kind: str, key: str) -> bool:
    forms = [name, without_marks(name)]
    if kind == "meeting":  # whose heading ends before its number and date
        parts = name.split(". ")
        forms += [". ".join(parts[:end]) for end in range(1, len(parts))]
    return any(heading_key(form) == key for form in forms)


def _label(code: str, names: RoleNames, is_person: bool) -> str:
    """Return the heading for a role, or an empty string if it has no name."""
    language, label = get_language(), names.named(code, is_person)
    if code in (AUTHOR, CORRESPONDENT) or label is None:
        return str(_LABELS.get(code, ""))
    name = label.text(language)
    # Only German keeps a noun's capital within a phrase.
    role = name if language.startswith("de") else name[:1].lower() + name[1:]
    return gettext("As %(role)s") % {"role": role}
