"""The registry of job kinds. Apps register theirs in `AppConfig.ready`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise

    from records.jobs.running import Run


class JobKind(NamedTuple):
    """A kind of job: its label, the function that does it, and how it is started and stopped."""

    label: "_StrOrPromise"
    work: Callable[["Run"], object]
    stoppable: bool = False
    daily: bool = False


KINDS: dict[str, JobKind] = {}


def register_job(
    name: str, label: "_StrOrPromise", work: Callable[["Run"], object], *, stoppable: bool = False
) -> None:
    """Register `work` as the function that does the jobs of the kind `name`.

    After a crash it is called again from the top, so it must know what it has done: see
    `Run.checkpoint`.
    """
    KINDS[name] = JobKind(label, work, stoppable)


def register_daily(name: str, label: "_StrOrPromise", work: Callable[["Run"], object]) -> None:
    """Register a job that the site starts by itself, once on each day on which it runs."""
    KINDS[name] = JobKind(label, work, daily=True)
