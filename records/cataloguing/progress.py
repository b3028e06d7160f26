"""How long work tells its caller where it is. `records.jobs.running.Run` is such a watcher."""

from typing import Any

from records.models import ChangeSet


class ProgressListener:
    """This one takes no notice."""

    def progress(self, done: int, total: int = 0, stage: str = "") -> None:
        """Called between transactions."""

    def checkpoint(self, change_set: ChangeSet | None = None, **result: Any) -> None:
        """Called inside the transaction whose work it notes."""
