"""The invented catalogue that `han serve --demo` shows."""

from django.conf import settings

from records.access import SYSTEM
from records.cataloguing.importing import Import, Sources
from records.models import Record


def load_demo() -> None:
    if not Record.objects.live().exists():
        Import(SYSTEM).run(Sources(sorted((settings.FIXTURES_DIR / "demo").glob("*.txt"))))
