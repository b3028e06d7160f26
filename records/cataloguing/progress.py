"""How long work reports its progress to its caller."""

from typing import Any

from records.models import ChangeSet


class ProgressListener:
    """Receives the progress of an import, batch or undo.

    This base class ignores it. `records.jobs.running.Run` shows it on a page.
    """

    def progress(self, done: int, total: int = 0, stage: str = "") -> None:
        """Report how far the work is. Called between transactions."""

    def checkpoint(self, change_set: ChangeSet | None = None, **result: Any) -> None:
        """Note what is done, inside the transaction that does it, so that work can resume."""
