"""Bringing a migrated catalogue up to date with this release's definition, code and fixtures.

Nothing here changes a record. An upgrade may be interrupted at any point: it notes a part as done
only after all records have been through it, so the next command starts on it again.
"""

import sys
import time
from collections.abc import Iterator

from django.conf import settings
from django.template.defaultfilters import pluralize

from archival.tree.verification import verify_tree
from records.cataloguing import derivations, shipped
from records.cataloguing.upgraded_links import keep_protection
from records.cataloguing.verifying import batches_of_numbers
from records.cataloguing.vocabularies import install_vocabularies, shipped_vocabulary_rows
from records.editor.templates import install_templates, shipped_template_rows
from records.models import Link, Record
from records.models.bulk import refresh_statistics

_REPORT_EVERY = 5  # seconds


def is_up_to_date() -> bool:
    return _has_shipped_data() and not derivations.outdated()


def upgrade() -> None:
    """Install what is newly shipped, and derive again what is out of date."""
    if not _has_shipped_data():
        _install_shipped_data()
    if not (outdated := derivations.outdated()):
        return
    if total := Record.objects.count():
        names = ", ".join(each.mirror.name for each in outdated)
        _say(
            f"Upgrading {total:,} record{pluralize(total)} ({names}). It is safe to interrupt this."
        )
        derivations.mark_begun(outdated)
        if any(each.mirror.key == Link._meta.label_lower for each in outdated):
            keep_protection()
        for numbers in _with_progress(total):
            for number in derivations.derive_again(outdated, numbers):
                _say(f"Record {number:09} cannot be read, and is skipped; see `han verify`.")
        _say("Upgrading: checking the tree.")
        for _mended in verify_tree(repair=True):
            pass
        refresh_statistics()
    derivations.mark_done(outdated)
    if total:
        _say("The upgrade is complete.")


def set_up_new_catalogue() -> None:
    """Give a catalogue without records its shipped data. It has nothing to derive."""
    if not Record.objects.exists():
        upgrade()


def _has_shipped_data() -> bool:
    return shipped.is_installed(
        [
            *shipped_vocabulary_rows(settings.FIXTURES_DIR / "vocabularies"),
            *shipped_template_rows(settings.FIXTURES_DIR / "templates"),
        ]
    )


def _install_shipped_data() -> None:
    install_vocabularies(settings.FIXTURES_DIR / "vocabularies")
    install_templates(settings.FIXTURES_DIR / "templates")


def _with_progress(total: int) -> Iterator[list[int]]:
    """Yield all system numbers in batches. Progress goes out as lines, which also suit a log."""
    done, reported = 0, time.monotonic()
    for numbers in batches_of_numbers():
        yield numbers
        done += len(numbers)
        if time.monotonic() - reported >= _REPORT_EVERY:
            reported = time.monotonic()
            _say(f"Upgrading: {done:,} of {total:,} records.")


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
