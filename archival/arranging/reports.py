"""The messages that tell the user what an arranging operation did."""

from django.utils.translation import gettext, ngettext

from archival.arranging.rearrangement import Arranged
from records.cataloguing.protection_notices import protection_summary


def moved(outcome: Arranged) -> str:
    if outcome.change_set is None:
        return gettext("Nothing has moved.")
    count, parent = len(outcome.units), outcome.parent
    # Not ngettext: the forms of a plural must have the same placeholders.
    if count == 1 and parent is None:
        text = gettext("“%(title)s” now stands by itself.")
    elif count == 1:
        text = gettext("“%(title)s” has its new place in “%(parent)s”.")
    elif parent is None:
        text = gettext("%(count)s units now stand by themselves.")
    else:
        text = gettext("%(count)s units have their new place in “%(parent)s”.")
    title = outcome.units[0].shown_title
    return text % {"title": title, "count": count, "parent": parent and parent.shown_title}


def inserted(outcome: Arranged) -> str:
    return gettext("“%(title)s” has been inserted.") % {"title": outcome.units[0].shown_title}


def deleted(outcome: Arranged) -> str:
    return gettext("“%(title)s” has been deleted.") % {"title": outcome.units[0].shown_title}


def refreshed(outcome: Arranged) -> str:
    if not (count := len(outcome.changed)):
        return gettext("All paths below are up to date.")
    return ngettext(
        "The path has been refreshed in %(count)s record.",
        "The paths have been refreshed in %(count)s records.",
        count,
    ) % {"count": count}


def with_restrictions(text: str, outcome: Arranged) -> str:
    """Return `text`, followed by how many units kept their hiding or their embargo."""
    return " ".join([text, *protection_summary(outcome.events)])
