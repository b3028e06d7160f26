"""The models of search. The word index is no model: `engines` keeps it in tables of its own."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from records.format.facts import is_hiding
from records.models import Record
from records.models.columns import KeyField
from records.models.vocabulary import Labelled


class Entry(models.Model):
    """A record's sort keys and facet values, for result lists.

    `traits` and `names` hold the facet values, packed as `records.search.facet_values` describes.
    """

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="entry")
    weight = models.IntegerField()  # among equal hits, high levels and short titles come first
    title_key = KeyField()
    shelfmark_key = KeyField()
    traits = models.TextField()
    names = models.TextField()
    parent = models.IntegerField(default=0)  # the system number in its link upwards, if any
    spans = models.TextField(default="")  # all its dates
    title_digest = models.IntegerField(default=0)  # tells that a query is the whole title

    def __str__(self) -> str:
        return str(self.pk)


class Word(models.Model):
    """A folded word that the word index has, or once had. Searches draw candidates from these.

    It may come from hidden text. So a search uses a word only after it has found it in the index,
    in text that its viewer may see.
    """

    text = KeyField(unique=True)

    def __str__(self) -> str:
        return self.text


class IndexChange(models.Model):
    """The records that one write changed, by which each process renews what it has in memory."""

    token = models.BigIntegerField()  # random, as a key comes again after a rollback or a restore
    numbers = models.TextField()

    def __str__(self) -> str:
        return str(self.pk)


class Heading(models.Model):
    """One record under one heading of a browse index."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="headings")
    index = models.CharField(max_length=4)
    key = KeyField()
    text = models.TextField()
    kind = models.CharField(max_length=7, blank=True)
    position = models.PositiveIntegerField()  # of the field that it comes from
    hidden = models.BooleanField()

    class Meta:
        indexes = [models.Index(fields=["index", "key", "record", "hidden"], name="heading_order")]

    def __str__(self) -> str:
        return self.text


class Collection(Labelled):
    """A code in 909 $f by which the public may filter and harvest.

    The public sees the collection's name and slug, and never the code.
    """

    slug = models.SlugField(_("short name"), unique=True, help_text=_("Appears in addresses."))
    code = models.CharField(
        _("code in 909 $f"), max_length=200, unique=True, help_text=_("Is never shown in public.")
    )

    class Meta:
        ordering = ["slug"]
        verbose_name = _("collection")
        verbose_name_plural = _("collections")

    def __str__(self) -> str:
        label = self.label
        return label.text(get_language()) or label.fr or label.it or self.slug

    def clean(self) -> None:
        if is_hiding(self.code):
            raise ValidationError({"code": _("A code that hides records is no collection.")})
