"""The lists on the embargo overview: what has ended, what ends soon, and what is inconsistent."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import F, Q
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from archival.models import Embargo
from records.format.protection import WAITING_CODE
from records.models import ChangeSet, Record, Revision, Shelfmark

SOON = timedelta(days=365)


class Watchlist(NamedTuple):
    """One list on the embargo overview, with the filter that selects its records."""

    label: Promise
    explanation: Promise
    condition: Callable[[date], Q]  # on records, for a given day


def _having(**filters: object) -> Q:
    return Q(number__in=Embargo.objects.filter(**filters).values("record"))


def _notice_left(_today: date) -> Q:
    """Match records whose last change was a release, and whose 852 still has an access notice."""
    released = Revision.objects.filter(
        change_set__in=ChangeSet.objects.filter(kind=ChangeSet.Kind.RELEASE),
        version=F("record__version"),
    )
    noticed = Shelfmark.objects.filter(record__in=released.values("record")).exclude(access="")
    return Q(number__in=noticed.values("record")) & ~_having(covers="document")


def _waiting(_today: date) -> Q:
    """Match records with the waiting code, and those hidden because their parent is gone."""
    marked = Record.objects.filter(hides=True, content__data__icontains=WAITING_CODE)
    orphans = Record.objects.filter(is_public=False, hides=False, node__level=0)
    return Q(number__in=marked.values("number")) | Q(number__in=orphans.values("number"))


WATCHLISTS = {
    "ended": Watchlist(
        _("Ended"),
        _("These embargoes have ended, and wait to be lifted."),
        lambda today: _having(ends__lt=today),
    ),
    "soon": Watchlist(
        _("Ending soon"),
        _("These embargoes end within a year."),
        lambda today: _having(ends__range=(today, today + SOON)),
    ),
    "all": Watchlist(_("All"), _("All records with an embargo of their own."), lambda _: _having()),
    "review": Watchlist(
        _("Notice to review"),
        _(
            "The embargo was lifted, but 852 still has a notice: its wording is your own, or"
            " another restriction remains. A record leaves this list when it is next changed."
        ),
        _notice_left,
    ),
    "visible": Watchlist(
        _("Not hidden"),
        _("355 5_ embargoes these records, but nothing hides them: the public sees them."),
        lambda _: _having(covers="record") & Q(is_public=True),
    ),
    "endless": Watchlist(
        _("Hidden with no end"),
        _("These records are hidden, and no 355 5_ says until when."),
        lambda today: (
            Q(hides=True, work_status="")
            & ~_having(covers="record", end_text__gt="")
            & ~_waiting(today)
        ),
    ),
    "waiting": Watchlist(
        _("Waiting for a parent"),
        _(
            "These records are hidden, because the unit above them was refused, lost or deleted."
            " Import that unit or bring it back."
        ),
        _waiting,
    ),
    "unreadable": Watchlist(
        _("Unreadable date"),
        _("The end in 355 $h is not a date in sort form, so these embargoes are never lifted."),
        lambda _: _having(ends=None, end_text__gt=""),
    ),
}
