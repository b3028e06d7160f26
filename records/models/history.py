"""Who changed what: revisions, grouped into change sets."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from records.format.description import Description, format_number
from records.models.record import Record, stored_description


class ChangeSet(models.Model):
    """One action of a user or of the system, on one record or thousands. It can be undone."""

    class Kind(models.TextChoices):
        EDIT = "edit", pgettext_lazy("kind of change", "Edit")
        DELETE = "delete", _("Deletion")
        RESTORE = "restore", _("Restoration")
        MOVE = "move", _("Move")
        GRID = "grid", _("Rapid entry")
        RENUMBER = "renumber", _("Renumbering")
        EMBARGO = "embargo", _("Embargo")
        RELEASE = "release", _("Release")
        BATCH = "batch", _("Batch correction")
        AUTHORITY = "authority", _("Authority change")
        IMPORT = "import", _("Import")
        UNDO = "undo", pgettext_lazy("kind of change", "Undo")
        HAND_IN = "hand-in", pgettext_lazy("kind of change", "Handed in")
        SEND_BACK = "send-back", pgettext_lazy("kind of change", "Sent back")
        PUBLISH = "publish", pgettext_lazy("kind of change", "Publication")

    kind = models.CharField(max_length=12, choices=Kind)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    user_name = models.CharField(max_length=150)
    note = models.TextField(blank=True)
    made_at = models.DateTimeField(default=timezone.now)
    # False while work that takes several transactions runs, and after it was interrupted.
    finished = models.BooleanField(default=True)
    # Sent with a form, so that submitting it again does not write again.
    token = models.UUIDField(null=True, unique=True)
    undoes = models.ForeignKey("self", models.PROTECT, null=True, related_name="undone_by")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.pk}"


class Revision(models.Model):
    """The step that gave a record one of its versions.

    It keeps the fields from before the step. Those after it are the next revision's `previous`,
    or the record's own, so an import does not store the catalogue twice.
    """

    class Action(models.TextChoices):
        CREATE = "create", _("Created")
        UPDATE = "update", _("Changed")
        DELETE = "delete", _("Deleted")
        RESTORE = "restore", _("Brought back")

    record = models.ForeignKey(Record, models.PROTECT, related_name="revisions", db_index=False)
    change_set = models.ForeignKey(ChangeSet, models.PROTECT, related_name="revisions")
    version = models.PositiveIntegerField()
    action = models.CharField(max_length=7, choices=Action)
    previous = models.TextField(blank=True)
    previous_edition = models.CharField(max_length=6, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("record", "version", name="revision_version")]

    def __str__(self) -> str:
        return f"{format_number(self.record_id)}/{self.version}"

    @cached_property
    def before(self) -> Description | None:
        if not self.previous:
            return None
        return stored_description(self.record_id, self.previous_edition, self.previous)
