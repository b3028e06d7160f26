"""The search app. It registers the mirror that keeps the indexes."""

from threading import Thread
from typing import Any

from django.apps import AppConfig
from django.db import DatabaseError, connection
from django.db.backends.signals import connection_created
from django.utils.translation import gettext_lazy as _

from records.signals import serving


class SearchConfig(AppConfig):
    name = "records.search"
    verbose_name = _("Public catalogue")

    def ready(self) -> None:
        from records.cataloguing.mirrors import register_mirror
        from records.search.mirror import SearchMirror
        from records.search.sql_lists import add_sql_functions

        register_mirror(SearchMirror())
        connection_created.connect(add_sql_functions)
        serving.connect(_load_in_background)


def _load_in_background(**_signal: Any) -> None:
    Thread(target=_load, name="search", daemon=True).start()


def _load() -> None:
    """Fill the memory that searches use, so that the first reader need not wait for it."""
    from records.access import PUBLIC
    from records.search.searching import Search
    from records.search.word_list import word_list

    try:
        Search(PUBLIC).counts()
        word_list()
    except DatabaseError:
        pass  # the first search tries again, and reports it
    finally:
        connection.close()
