"""The authority file, and the mirrors that find the records which use an authority or a term."""

import secrets

from django.db import models
from django.utils.translation import gettext_lazy as _

from records.authorities.names import GND_PREFIX, IDENTIFIER_LENGTH, LOCAL_PREFIX, Name
from records.format.sorting import without_marks
from records.models import Record
from records.models.columns import KeyField
from records.models.mirrors import MirrorRow


def local_identifier() -> str:
    # Not a counter: records travel between catalogues, and must not find a stranger there.
    return LOCAL_PREFIX + secrets.token_hex(6)


class Named(models.Model):
    """`text` and `key` are derived from `subfields`, by `records.authorities.keeping`."""

    subfields = models.JSONField(default=list)
    text = models.TextField(_("name"))
    key = KeyField(db_index=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return without_marks(self.text)

    @property
    def name(self) -> Name:
        return tuple((code, text) for code, text in self.subfields)


class Authority(Named):
    class Kind(models.TextChoices):
        PERSON = "person", _("Person")
        BODY = "body", _("Corporate body")
        MEETING = "meeting", _("Meeting")
        PLACE = "place", _("Place")
        SUBJECT = "subject", _("Subject")

    kind = models.CharField(_("kind"), max_length=7, choices=Kind)
    identifier = models.CharField(
        _("identifier in $0"), max_length=IDENTIFIER_LENGTH, unique=True, default=local_identifier
    )
    note = models.TextField(_("note"), blank=True, help_text=_("Is never shown in public."))

    class Meta:
        ordering = ["key", "pk"]
        verbose_name = _("authority")
        verbose_name_plural = _("authorities")

    @property
    def gnd(self) -> str:
        is_gnd = self.identifier.startswith(GND_PREFIX)
        return self.identifier.removeprefix(GND_PREFIX) if is_gnd else ""

    def known_identifiers(self) -> list[str]:
        """The present one first."""
        return [self.identifier, *(each.identifier for each in self.former_identifiers.all())]


class Variant(Named):
    authority = models.ForeignKey(Authority, models.CASCADE, related_name="variants")

    class Meta:
        ordering = ["key", "pk"]
        verbose_name = _("variant name")
        verbose_name_plural = _("variant names")


class FormerIdentifier(models.Model):
    """Old versions of records and old files still carry it."""

    authority = models.ForeignKey(Authority, models.CASCADE, related_name="former_identifiers")
    identifier = models.CharField(max_length=IDENTIFIER_LENGTH, unique=True)

    class Meta:
        verbose_name = _("former identifier")
        verbose_name_plural = _("former identifiers")

    def __str__(self) -> str:
        return self.identifier


class AuthorityLink(MirrorRow):
    """An identifier in a record's headings. Its authority need not be in the file."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="authority_links")
    identifier = models.CharField(max_length=IDENTIFIER_LENGTH, db_index=True)

    def __str__(self) -> str:
        return self.identifier


class TermUse(MirrorRow):
    """All that a record has in subfields with a vocabulary. See `records.authorities.terms`."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="+")
    terms = models.TextField()

    def __str__(self) -> str:
        return str(self.pk)
