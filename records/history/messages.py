"""The success message after a change, with a link that undoes it."""

from django.contrib import messages
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext

from records.models import ChangeSet


def undo_url(change_set: ChangeSet | None) -> str:
    return reverse("undo", args=[change_set.pk]) if change_set else ""


def announce(request: HttpRequest, text: str, change_set: ChangeSet | None) -> None:
    """Show `text` on the next page, followed by a link that undoes `change_set`."""
    if change_set:
        link = '{} <a class="alert-link" href="{}">{}</a>'
        text = format_html(link, text, undo_url(change_set), gettext("Undo"))
    messages.success(request, text)
