"""The record that a new one is made from, and whose protection it keeps.

That is a duplicate's original, or a draft's record that has since been deleted or given to
another institution.
"""

from typing import NamedTuple

from django.db.models import Q

from records.access import Viewer
from records.cataloguing.versions import version_of
from records.editor.models import Draft
from records.format.description import Description
from records.models import Record
from records.models.staff_work import open_to


class SourceRecord(NamedTuple):
    """The record whose protection a new one keeps, and the version that the user saw of it.

    `record` is None if `source_of` denies it to the user. The new one is then hidden without end.
    """

    record: Record | None
    version: int | None = None

    @property
    def fields(self) -> Description | None:
        """Return the fields that the user saw, if that is known."""
        return version_of(self.record, self.version) if self.record and self.version else None


def source_of(viewer: Viewer, number: int | None, version: int | None) -> SourceRecord:
    """Return the source that a form names.

    Saving tells how the source is protected. So it must be the viewer's own record, deleted or not,
    or have been theirs when they made a draft of it.
    """
    drafts = Draft.objects.filter(open_to(viewer), user=viewer.user_id)
    is_drafted = number and drafts.filter(Q(record=number) | Q(source=number)).exists()
    records = Record.objects.all() if is_drafted else Record.objects.filter(viewer.owns())
    record = records.filter(number=number).first() if number else None
    return SourceRecord(record, version if record and (version or 0) <= record.version else None)
