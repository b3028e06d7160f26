"""Typed rows that mirror fields, so that they can be queried. The fields stay the truth."""

from django.db import models

from records.models.columns import KeyField
from records.models.institution import Institution
from records.models.record import Record


class MirrorRow(models.Model):
    """The base of the models that a `TableMirror` keeps."""

    position = models.PositiveIntegerField()  # among the record's rows of this kind

    class Meta:
        abstract = True
        ordering = ["position"]


class Note(MirrorRow):
    """A note, from 500. `kind` is its indicators without blanks: empty, `A`, `CA` and so on.

    The codicological notes of the 2017 edition have the kinds that they had in 2012, and a note on
    the binding (563) has `EB`.
    """

    record = models.ForeignKey(Record, models.CASCADE, related_name="notes")
    kind = models.CharField(max_length=2, blank=True)
    text = models.TextField()
    part = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.text


class Shelfmark(MirrorRow):
    """A shelfmark with its archive and location, from field 852, without the hidden note."""

    class Kind(models.TextChoices):
        ACTIVE = "active"
        ALTERNATIVE = "alternative"
        FORMER = "former"

    record = models.ForeignKey(Record, models.CASCADE, related_name="shelfmarks")
    kind = models.CharField(max_length=11, choices=Kind)
    country = models.TextField(blank=True)
    archive = models.TextField(blank=True)
    location = models.TextField(blank=True)
    text = models.TextField(blank=True)
    key = KeyField(blank=True)
    access = models.TextField(blank=True)

    class Meta(MirrorRow.Meta):
        indexes = [models.Index(fields=["key"], name="shelfmark_key")]

    def __str__(self) -> str:
        return self.text


class SpecialEntry(MirrorRow):
    """A person or body in a role: a 901 or 902, or in later editions a 700 or 710 with $4."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="special_entries")
    kind = models.CharField(max_length=7)  # person, body or meeting
    relator = models.TextField(blank=True)
    name = models.TextField()
    gnd = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.name


class Link(MirrorRow):
    """A link upwards, from 490 or 773. That at position 0 is physical, the others virtual."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="links")
    tag = models.CharField(max_length=3)
    target = models.IntegerField(null=True, db_index=True)  # need not exist
    numbering = models.TextField(blank=True)
    sort_key = KeyField()

    def __str__(self) -> str:
        return f"{self.tag} {self.target}"


class LinkDigest(MirrorRow):
    """A record that some $w names, with a digest of the text that the link has from the tree."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="+")
    target = models.IntegerField(db_index=True)  # need not exist
    is_parent = models.BooleanField()
    has_path = models.BooleanField()  # a 490 names the units above the target too
    digest = models.BigIntegerField()

    def __str__(self) -> str:
        return str(self.target)


class DatesBelow(models.Model):
    """The whole years that the units below a unit span, at any depth, as yyyymmdd.

    A unit has one row for its public descendants, and one for the hidden ones of each institution.
    `records.dates_below` reads them for a viewer, and the tree keeps them.
    """

    record = models.ForeignKey(Record, models.CASCADE, related_name="dates_below")
    is_public = models.BooleanField()
    institution = models.ForeignKey(Institution, models.CASCADE, null=True, related_name="+")
    earliest = models.IntegerField()
    latest = models.IntegerField()

    def __str__(self) -> str:
        return f"{self.earliest}-{self.latest}"
