"""The names of the elements of ISAD(G), second edition, for the record page's ISAD(G) view."""

from django.utils.translation import gettext_lazy as _

ELEMENTS = {
    "3.1.1": _("Reference code"),
    "3.1.2": _("Title"),
    "3.1.3": _("Dates"),
    "3.1.4": _("Level of description"),
    "3.1.5": _("Extent and medium"),
    "3.2.1": _("Name of creator"),
    "3.2.2": _("Administrative or biographical history"),
    "3.2.3": _("Archival history"),
    "3.2.4": _("Immediate source of acquisition or transfer"),
    "3.3.1": _("Scope and content"),
    "3.3.2": _("Appraisal, destruction and scheduling"),
    "3.3.3": _("Accruals"),
    "3.3.4": _("System of arrangement"),
    "3.4.1": _("Conditions governing access"),
    "3.4.2": _("Conditions governing reproduction"),
    "3.4.3": _("Language and scripts"),
    "3.4.4": _("Physical characteristics and technical requirements"),
    "3.4.5": _("Finding aids"),
    "3.5.1": _("Existence and location of originals"),
    "3.5.2": _("Existence and location of copies"),
    "3.5.3": _("Related units of description"),
    "3.5.4": _("Publication note"),
    "3.6.1": _("Note"),
    "3.7.1": _("Archivist’s note"),
    "3.7.2": _("Rules or conventions"),
    "3.7.3": _("Dates of description"),
}
_AREAS = ("identity", "context", "content", "access", "allied", "notes", "control")


def area_of(element: str) -> str:
    """Return the area that an element such as `3.2.1` belongs to."""
    return _AREAS[int(element[2]) - 1]
