"""The kinds of job. Apps register theirs from `ready`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise

    from records.jobs.running import Run


class Kind(NamedTuple):
    label: "_StrOrPromise"
    work: Callable[["Run"], object]
    stoppable: bool = False
    daily: bool = False


KINDS: dict[str, Kind] = {}


def register_job(
    name: str, label: "_StrOrPromise", work: Callable[["Run"], object], *, stoppable: bool = False
) -> None:
    """`work` is called again from the top after a crash, so it must know what it has done."""
    KINDS[name] = Kind(label, work, stoppable)


def register_daily(name: str, label: "_StrOrPromise", work: Callable[["Run"], object]) -> None:
    """Work that the site does by itself, once on each day on which it runs."""
    KINDS[name] = Kind(label, work, daily=True)
