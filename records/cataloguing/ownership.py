"""Which institution a record names in its active 852."""

from records.format import facts
from records.format.description import Description
from records.models import Institution, InstitutionName
from records.models.institution import name_key


class Owners:
    """Finds the institution for the archive name in a record. It reads all names once."""

    def __init__(self) -> None:
        self._by_key: dict[str, int] = dict(
            InstitutionName.objects.values_list("key", "institution")
        )

    def named(self, description: Description, create: bool = False) -> int | None:
        shelfmark = facts.active_shelfmark(description)
        key = name_key(shelfmark.archive) if shelfmark else ""
        if shelfmark and key and create and key not in self._by_key:
            country = shelfmark.country if len(shelfmark.country) == 2 else ""
            self._by_key[key] = add_institution(shelfmark.archive.strip(), country.upper()).pk
        return self._by_key.get(key)


def add_institution(name: str, country: str = "CH") -> Institution:
    institution = Institution.objects.create(name=name, country=country)
    InstitutionName.objects.create(institution=institution, name=name)
    return institution
