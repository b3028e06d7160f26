"""The libraries and archives that own records."""

from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from records.format.vocabulary import term_key


class Institution(models.Model):
    """A library or archive. It owns the records whose active 852 has one of its names."""

    name = models.TextField(_("name"))
    isil = models.CharField(
        "ISIL", max_length=16, blank=True, help_text=_("For example CH-000004-7.")
    )
    country = models.CharField(
        _("country code"), max_length=2, default="CH", help_text=_("As in 852, for example CH.")
    )
    address = models.TextField(_("address"), blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    url = models.URLField(_("website"), blank=True)
    default_location = models.CharField(
        _("usual location"), max_length=200, blank=True, help_text=_("Offered in new records.")
    )
    releases_daily = models.BooleanField(
        _("lift ended embargoes every day"),
        default=False,
        help_text=_("Otherwise they wait until staff review them."),
    )
    cataloguers = models.ManyToManyField(
        settings.AUTH_USER_MODEL,
        related_name="institutions",
        blank=True,
        verbose_name=_("cataloguers"),
    )
    trainees = models.ManyToManyField(
        settings.AUTH_USER_MODEL,
        related_name="trainee_institutions",
        blank=True,
        verbose_name=_("trainees"),
        help_text=_("Trainees make and change drafts, and hand them in. They cannot publish."),
    )
    starts_drafts = models.BooleanField(
        _("new records start as drafts"),
        default=False,
        help_text=_("Otherwise a cataloguer’s new record is published when it is saved."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("institution")
        verbose_name_plural = _("institutions")

    def __str__(self) -> str:
        return self.name


class InstitutionName(models.Model):
    """A spelling of an institution in the archive subfield of 852."""

    institution = models.ForeignKey(Institution, models.CASCADE, related_name="names")
    name = models.TextField(_("name in 852"))
    key = models.TextField(unique=True, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("name in 852")
        verbose_name_plural = _("names in 852")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.key = name_key(self.name)
        super().save(*args, **kwargs)


def name_key(name: str) -> str:
    # PostgreSQL cannot index a key of any length.
    return term_key(name)[:500]
