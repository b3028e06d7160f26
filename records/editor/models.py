"""What the editor keeps beside the records: templates, and typing that is not saved yet."""

from functools import cached_property
from typing import cast

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from records.cataloguing.refusals import worded
from records.files.tagged import parse_lines
from records.format.description import Description, Edition
from records.format.wording import Label
from records.models import Institution, Record
from records.models.staff_work import StaffWork


class RecordTemplate(models.Model):
    """The fields with which a new record starts."""

    name = models.CharField(_("name"), max_length=100)
    name_de = models.CharField(_("name in German"), max_length=100, blank=True)
    name_fr = models.CharField(_("name in French"), max_length=100, blank=True)
    name_it = models.CharField(_("name in Italian"), max_length=100, blank=True)
    institution = models.ForeignKey(
        Institution,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="record_templates",
        verbose_name=_("institution"),
        help_text=_("Leave this empty to offer the template to everyone."),
    )
    edition = models.CharField(
        _("edition"), max_length=6, default="2012", choices=[("2012", "2012"), ("2017", "2017")]
    )
    order = models.PositiveIntegerField(_("order"), default=1000)
    text = models.TextField(
        _("fields"),
        help_text=_("Tagged text, one field a line. A subfield without text is there to fill in."),
    )

    class Meta:
        ordering = ["edition", "order", "name"]
        verbose_name = _("record template")
        verbose_name_plural = _("record templates")

    def __str__(self) -> str:
        names = (self.name_de, self.name_fr, self.name_it, self.name)
        return Label(*names).text(get_language())

    @cached_property
    def description(self) -> Description:
        fields = [line.field for line in parse_lines(self.text).fields]
        return Description(fields, None, cast(Edition, self.edition))

    def clean(self) -> None:
        if problems := parse_lines(self.text).problems:
            wording = gettext("Line %(line)s: %(problem)s")
            raise ValidationError(
                {"text": [wording % {"line": at, "problem": worded(why)} for at, why in problems]}
            )


class Draft(StaffWork):
    """Unsaved work: an editor's page as it was last typed. Nobody but its author sees it."""

    token = models.UUIDField(primary_key=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="drafts")
    record = models.ForeignKey(Record, models.CASCADE, null=True, related_name="drafts")
    version = models.PositiveIntegerField(null=True)  # of the record, when it was opened
    # For a new record that is made from another: see `records.editor.sources.SourceRecord`.
    has_source = models.BooleanField(default=False)
    source = models.ForeignKey(Record, models.SET_NULL, null=True, related_name="+")
    source_version = models.PositiveIntegerField(null=True)
    edition = models.CharField(max_length=6)
    title = models.TextField(blank=True)
    text = models.TextField()  # tagged text, which need not be readable yet
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-changed_at"]

    def __str__(self) -> str:
        return self.title or gettext("[No title]")

    def get_absolute_url(self) -> str:
        return reverse("draft", args=[self.token])
