"""The invented catalogue that `han serve --demo` shows."""

from django.conf import settings

from records.access import SYSTEM
from records.cataloguing.importing import Import, Sources
from records.models import Institution, Record

# Swiss ISILs are numbers, so these can be nobody's.
_INSTITUTIONS = {
    "Stadtbibliothek Musterau": {
        "isil": "CH-DEMO-1",
        "address": "Sternengasse 1\n9999 Musterau",
        "email": "handschriften@musterau.example",
    },
    "Archives de Val-Fictive": {
        "isil": "CH-DEMO-2",
        "address": "Rue de l’Observatoire 2\n1999 Val-Fictive",
        "email": "archives@val-fictive.example",
    },
}


def load_demo() -> None:
    """Import the demo records, unless the catalogue has records already."""
    if Record.objects.live().exists():
        return
    Import(SYSTEM).run(Sources(sorted((settings.FIXTURES_DIR / "demo").glob("*.txt"))))
    for name, details in _INSTITUTIONS.items():
        Institution.objects.filter(name=name).update(**details)
