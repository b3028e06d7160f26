"""What the catalogue remembers of the release that last opened it, so as to upgrade itself."""

from django.db import models


class Derivation(models.Model):
    """What one mirror was last derived from. See `records.cataloguing.derivations`."""

    mirror = models.CharField(max_length=200, primary_key=True)
    # The version of the code under "code", and a digest of the definition for each edition and tag.
    inputs = models.JSONField()

    def __str__(self) -> str:
        return self.mirror


class ShippedDigest(models.Model):
    """A vocabulary, term or template as HAN last shipped it. See `records.cataloguing.shipped`."""

    key = models.CharField(max_length=400, primary_key=True)
    digest = models.CharField(max_length=16)

    def __str__(self) -> str:
        return self.key
