"""The term lists that administrators keep."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from records.format.vocabulary import term_key
from records.format.wording import Label


class Labelled(models.Model):
    """The base of models that have a name in each language of the interface."""

    label_de = models.CharField(_("German"), max_length=300, blank=True)
    label_fr = models.CharField(_("French"), max_length=300, blank=True)
    label_it = models.CharField(_("Italian"), max_length=300, blank=True)
    label_en = models.CharField(_("English"), max_length=300, blank=True)

    class Meta:
        abstract = True

    @property
    def label(self) -> Label:
        return Label(self.label_de, self.label_fr, self.label_it, self.label_en)


class Vocabulary(Labelled):
    """A list of terms, which the format's definition assigns to subfields by its key."""

    key = models.SlugField(_("key"), unique=True)
    closed = models.BooleanField(
        _("closed"), help_text=_("A closed list is enforced. An open one only suggests.")
    )

    class Meta:
        ordering = ["key"]
        verbose_name = _("vocabulary")
        verbose_name_plural = _("vocabularies")

    def __str__(self) -> str:
        return self.label.text(get_language()) or self.key


class Term(Labelled):
    """One value of a vocabulary, with the codes that saving and exports derive from it."""

    vocabulary = models.ForeignKey(
        Vocabulary, models.CASCADE, related_name="terms", verbose_name=_("vocabulary")
    )
    value = models.CharField(_("term"), max_length=300, help_text=_("As it stands in records."))
    order = models.PositiveIntegerField(_("order"), default=0)
    listed = models.BooleanField(_("in pick lists"), default=True)
    retired = models.BooleanField(
        _("retired"), default=False, help_text=_("Stays in old records, and is no longer offered.")
    )
    codes = models.CharField(
        _("906/907 codes"),
        max_length=200,
        blank=True,
        help_text=_("The positions that saving sets, for example 007/00=s 007/01=d 008/20=n."),
    )
    relator = models.CharField(_("relator code"), max_length=3, blank=True)
    content_type = models.CharField(_("RDA content type"), max_length=8, blank=True)
    media_type = models.CharField(_("RDA media type"), max_length=8, blank=True)
    carrier_type = models.CharField(_("RDA carrier type"), max_length=8, blank=True)
    genre = models.CharField(_("GND form term"), max_length=100, blank=True)

    class Meta:
        ordering = ["order", "pk"]
        verbose_name = _("term")
        verbose_name_plural = _("terms")

    def __str__(self) -> str:
        return self.value

    def clean(self) -> None:
        others = Term.objects.filter(vocabulary=self.vocabulary_id).exclude(pk=self.pk)
        if term_key(self.value) in map(term_key, others.values_list("value", flat=True)):
            raise ValidationError({"value": _("This vocabulary has that term already.")})
