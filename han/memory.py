"""Keeping a server's memory small although it has many threads."""

import ctypes
import platform
from threading import current_thread
from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created

_M_ARENA_MAX = -8  # from glibc's malloc.h
_REQUEST_CACHE = 4000  # KiB


def limit_memory_per_thread() -> None:
    """Let the threads share one heap, and keep their caches small. Call it before they start."""
    # glibc would give each thread a heap of its own, which stays as large as its largest search.
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    connection_created.connect(_shrink_page_cache)


def _shrink_page_cache(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """SQLite's large cache is for imports. The system's own serves requests as well."""
    if connection.vendor == "sqlite" and current_thread().name.startswith("waitress"):
        connection.connection.execute(f"PRAGMA cache_size=-{_REQUEST_CACHE}")
