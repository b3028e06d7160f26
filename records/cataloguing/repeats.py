"""Telling a form that arrives twice from one that is sent again on purpose.

A page that changes a record may be sent again after the browser's Back button: with other text, or
with the same after the record has changed. Only a repeat of the record's latest change is a double.
"""

from hashlib import sha256
from uuid import UUID

from records.models import Record


def token_for(page: UUID, sent: str, record: Record) -> UUID:
    """Return the token for `writing`, which refuses it if `sent` made the record's present version.

    `page` identifies the form, and `sent` is what it asks for. Call this under the write lock.
    """
    latest = _token(page, sent, record.version - 1)
    if record.revisions.filter(version=record.version, change_set__token=latest).exists():
        return latest
    return _token(page, sent, record.version)


def is_changed_only_from(page: UUID, record: Record, since: int) -> bool:
    """Return whether this page has made every version of the record after the version `since`."""
    tokens = record.revisions.filter(version__gt=since).values_list("change_set__token", flat=True)
    return all(token and token.bytes[:8] == page.bytes[:8] for token in tokens)


def _token(page: UUID, sent: str, version: int) -> UUID:
    """The first half names the page, and the second what it did to which version."""
    digest = sha256(f"{page} {version} {sent}".encode(errors="surrogatepass")).digest()
    return UUID(bytes=page.bytes[:8] + digest[:8])
