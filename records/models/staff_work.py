"""The base of drafts, uploads, batches and jobs, which remember for whom they were made."""

from typing import TYPE_CHECKING

from django.db import models

from records.models.institution import Institution

if TYPE_CHECKING:
    from records.access import Viewer


class StaffWork(models.Model):
    """A draft, upload, batch or job, which may hold hidden text of its `institutions`.

    Its author can open it only while they are staff of all of these; nothing is deleted meanwhile.
    Work that is `by_admin` may hold any institution's text, and opens only for administrators.
    """

    institutions = models.ManyToManyField(Institution, related_name="+", blank=True)
    by_admin = models.BooleanField(default=False)

    class Meta:
        abstract = True

    def remember_rights(self, viewer: "Viewer") -> None:
        """Note that the work may now hold whatever this viewer can see."""
        self.institutions.add(*viewer.institutions)
        if viewer.is_admin and not self.by_admin:
            self.by_admin = True
            self.save(update_fields=["by_admin"])

    def is_open_to(self, viewer: "Viewer") -> bool:
        return (
            viewer.is_admin or type(self)._base_manager.filter(open_to(viewer), pk=self.pk).exists()
        )


def open_to(viewer: "Viewer") -> models.Q:
    """Return a filter for the work whose hidden text the viewer may see, whoever has made it."""
    if viewer.is_admin:
        return models.Q(pk__isnull=False)
    others = Institution.objects.exclude(pk__in=viewer.institutions)
    return models.Q(by_admin=False) & ~models.Q(institutions__in=others)
