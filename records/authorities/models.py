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
    """Return a new identifier for an authority that has no GND number."""
    # Not a counter: records travel between catalogues, and must not find a stranger there.
    return LOCAL_PREFIX + secrets.token_hex(6)


class Named(models.Model):
    """The base of authorities and variants: a name as subfields, with its text and sort key.

    Set the name with `records.authorities.operations.set_name`, which derives `text` and `key`.
    """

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
    """The standard name of a person, body, meeting, place or subject.

    A heading field links to it by having its `identifier` in $0. Renames and merges reach records
    through that link, never through the spelling.
    """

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
        """Return the present identifier, followed by the former ones."""
        return [self.identifier, *(each.identifier for each in self.former_identifiers.all())]


class Variant(Named):
    """Another form of an authority's name, which leads to it in look-ups and browse indexes."""

    authority = models.ForeignKey(Authority, models.CASCADE, related_name="variants")

    class Meta:
        ordering = ["key", "pk"]
        verbose_name = _("variant name")
        verbose_name_plural = _("variant names")


class FormerIdentifier(models.Model):
    """An identifier that an authority had before a merge or a change of number.

    It is kept because old revisions and old files still carry it.
    """

    authority = models.ForeignKey(Authority, models.CASCADE, related_name="former_identifiers")
    identifier = models.CharField(max_length=IDENTIFIER_LENGTH, unique=True)

    class Meta:
        verbose_name = _("former identifier")
        verbose_name_plural = _("former identifiers")

    def __str__(self) -> str:
        return self.identifier


class AuthorityLink(MirrorRow):
    """A mirror of the identifiers in a record's headings, even those that no authority has."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="authority_links")
    identifier = models.CharField(max_length=IDENTIFIER_LENGTH, db_index=True)

    def __str__(self) -> str:
        return self.identifier


class TermUse(MirrorRow):
    """A mirror of the vocabulary terms in a record, packed by `records.authorities.terms`."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="+")
    terms = models.TextField()

    def __str__(self) -> str:
        return str(self.pk)
