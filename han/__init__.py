"""HAN: a catalogue for manuscripts, archives and personal papers."""

import os

__version__ = "0.2.0"


def setup() -> None:
    """Prepare a script to use the catalogue: set Django up, and create or upgrade the database.

    Call it before importing any model. It reads the same environment as the `han` command.
    """
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "han.settings")
    django.setup()

    from han.database import prepare_database

    prepare_database()
