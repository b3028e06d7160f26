"""Base classes and functions that the admin's pages share."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from django import forms
from django.contrib import admin, messages
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.text import capfirst
from django.utils.translation import gettext, gettext_lazy, ngettext

from records.authorities.heading_updates import HeadingUpdate, update_records
from records.cataloguing.refusals import Refused
from records.cataloguing.writing import locked
from records.jobs.models import Job
from records.models import Record
from records.web import viewer_for

M = TypeVar("M", bound=Model)

_EXAMPLES = 5
_MOST_MERGED = 50
_TRUNCATION = re.compile(r"(?<!\S)[*?]+|[*?]+(?!\S)")

if TYPE_CHECKING:
    _Admin = admin.ModelAdmin
    TypedModelForm = forms.ModelForm
else:  # Django's classes take no type argument

    class _Admin(admin.ModelAdmin, Generic[M]):
        pass

    class TypedModelForm(forms.ModelForm, Generic[M]):
        """A `ModelForm` that accepts its model as a type argument at run time too."""


class CatalogueAdmin(_Admin[M]):
    """The base of every model admin here.

    A change and what it does to records happen together, under the write lock, or not at all. If
    the write path refuses, the form comes back with the reason. A row that records use cannot be
    deleted.
    """

    show_facets = admin.ShowFacets.NEVER
    delete_confirmation_template = delete_selected_confirmation_template = (
        "admin/delete_or_explain.html"
    )

    def usage_count(self, row: M) -> int:
        """Return the number of records that use the row, and so prevent deleting it."""
        return 0

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        title = {"title": capfirst(self.opts.verbose_name_plural)}
        return super().changelist_view(request, title | (extra_context or {}))

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[M], search_term: str
    ) -> tuple[QuerySet[M], bool]:
        # A list finds any part of a word, so the catalogue's signs for truncation only have to go.
        return super().get_search_results(request, queryset, _TRUNCATION.sub("", search_term))

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method != "POST":
            return super().changeform_view(request, *args, **kwargs)
        try:
            with locked():
                return super().changeform_view(request, *args, **kwargs)
        except Refused as refusal:  # the form comes back as it was typed, with the reason
            vars(request)["han_refusal"] = refusal_message(refusal)
            return super().changeform_view(request, *args, **kwargs)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        # Django's titles put the name into a phrase, which goes wrong in French and Italian.
        context["title"] = capfirst(self.opts.verbose_name)
        return super().render_change_form(request, context, *args, **kwargs)

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form = super().get_form(request, *args, **kwargs)
        if refusal := vars(request).get("han_refusal"):
            return type(form.__name__, (form,), {"clean": lambda own: own.add_error(None, refusal)})
        return form

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        if obstacles := [
            reason for row in objs if (reason := self.deletion_obstacle(request, row))
        ]:
            return [], {}, set(), obstacles
        return super().get_deleted_objects(objs, request)

    def deletion_obstacle(self, request: HttpRequest, row: M) -> str:
        """Return why the row cannot be deleted, or an empty string if it can."""
        count = self.usage_count(row)
        reason = ngettext(
            "“%(name)s” is used by %(number)s record.",
            "“%(name)s” is used by %(number)s records.",
            count,
        )
        return reason % {"name": row, "number": count} if count else ""

    def render_page(self, request: HttpRequest, template: str, **context: Any) -> HttpResponse:
        """Render `admin/<template>.html` with the admin site's context."""
        shared = {**self.admin_site.each_context(request), "opts": self.opts}
        return TemplateResponse(request, f"admin/{template}.html", shared | context)


class MergeableAdmin(CatalogueAdmin[M]):
    """A model admin with an action that merges the selected rows into one.

    The action first shows a page that asks which of them stays.
    """

    actions = ["merge_selected"]
    merge_help: Any  # a sentence on what merging does, for the page that asks

    def merge(self, request: HttpRequest, kept: M, others: Sequence[M], note: str) -> None:
        """Merge `others` into `kept`, under the write lock. `note` is for a change set."""
        raise NotImplementedError

    def merge_details(self, row: M) -> str:
        """Return what tells the row from others, beside its name and record count."""
        raise NotImplementedError

    @admin.action(description=gettext_lazy("Merge the selected %(verbose_name_plural)s"))
    def merge_selected(self, request: HttpRequest, rows: QuerySet[M]) -> HttpResponse | None:
        if not 2 <= rows.count() <= _MOST_MERGED:
            advice = gettext("To merge, select between 2 and %(number)s lines.")
            messages.warning(request, advice % {"number": _MOST_MERGED})
            return None
        if "kept" not in request.POST:
            counts = {row: self.usage_count(row) for row in rows}
            most_used_first = sorted(counts, key=lambda row: -counts[row])
            return self.render_page(
                request,
                "merge",
                title=gettext("Which one stays?"),
                choices=[(row, self.merge_details(row), counts[row]) for row in most_used_first],
                explanation=self.merge_help,
            )
        try:
            with locked():
                others = {str(row.pk): row for row in rows}
                kept = others.pop(request.POST["kept"], None)
                if kept is None:
                    raise Refused(gettext("The one that was to stay no longer exists."))
                names = {"others": "; ".join(map(str, others.values())), "kept": kept}
                done = gettext("Merged “%(others)s” into “%(kept)s”.") % names
                self.log_change(request, kept, done)
                self.merge(request, kept, list(others.values()), done)
        except Refused as refusal:
            messages.error(request, refusal_message(refusal))
        else:
            messages.success(request, done)
        return None


def refusal_message(refusal: Refused) -> str:
    return gettext("Nothing was changed. %(reason)s") % {"reason": refusal}


def update_linked_records(request: HttpRequest, update: HeadingUpdate) -> None:
    """Update the records, or start a job for that, and tell the user in a message."""
    outcome = update_records(viewer_for(request), update)
    if isinstance(outcome, Job):
        text = gettext("The records are being corrected in the background.")
        messages.info(request, format_html('<a href="{}">{}</a>', outcome.get_absolute_url(), text))
    elif outcome:
        count = outcome.revisions.count()
        text = ngettext(
            "%(number)s record was corrected.", "%(number)s records were corrected.", count
        )
        messages.success(request, text % {"number": count})


def usage_summary(uses: QuerySet[Any]) -> str:
    """Return HTML with the number of these mirror rows, and links to their first records."""
    examples = Record.objects.filter(
        number__in=list(uses.values_list("record", flat=True)[:_EXAMPLES])
    )
    links = ((reverse("record", args=[each.number]), each) for each in examples.order_by("number"))
    items = format_html_join("", '<li><a href="{}">{}</a></li>', links)
    return format_html('{}<ul class="examples">{}</ul>', uses.count(), items)
