"""The differences between two versions of a record, as a page shows them."""

from django.utils.translation import get_language

from records.format.description import Description
from records.format.differences import FieldDifference, differences
from records.models.level_labels import stored_role_names


def shown_differences(
    before: Description | None, after: Description | None, unchanged: bool = False
) -> list[FieldDifference]:
    """Return `differences` in the active language, with roles named as the admin has them."""
    roles = stored_role_names()
    return differences(before, after, get_language(), unchanged=unchanged, roles=roles)
