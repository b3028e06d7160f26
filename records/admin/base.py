"""What the admin's pages share."""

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

from records.authorities.heading_updates import HeadingUpdate, follow
from records.cataloguing.refusals import Refused
from records.cataloguing.writing import locked
from records.jobs.models import Job
from records.models import Record
from records.web import viewer_for

M = TypeVar("M", bound=Model)

_EXAMPLES = 5
_MOST_MERGED = 50

if TYPE_CHECKING:
    _Admin = admin.ModelAdmin
    RowForm = forms.ModelForm
else:  # Django's classes take no type argument

    class _Admin(admin.ModelAdmin, Generic[M]):
        pass

    class RowForm(forms.ModelForm, Generic[M]):
        pass


class CatalogueAdmin(_Admin[M]):
    """A change and what it does to records happen together, under the write lock, or not at all."""

    show_facets = admin.ShowFacets.NEVER
    delete_confirmation_template = delete_selected_confirmation_template = "admin/stays.html"

    def uses(self, row: M) -> int:
        """The number of records that stand in the way of deleting it."""
        return 0

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        title = {"title": capfirst(self.opts.verbose_name_plural)}
        return super().changelist_view(request, title | (extra_context or {}))

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method != "POST":
            return super().changeform_view(request, *args, **kwargs)
        try:
            with locked():
                return super().changeform_view(request, *args, **kwargs)
        except Refused as refusal:  # the form comes back as it was typed, with the reason
            vars(request)["han_refusal"] = not_done(refusal)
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
        if obstacles := [reason for row in objs if (reason := self.why_it_stays(request, row))]:
            return [], {}, set(), obstacles
        return super().get_deleted_objects(objs, request)

    def why_it_stays(self, request: HttpRequest, row: M) -> str:
        count = self.uses(row)
        reason = ngettext(
            "“%(name)s” is used by %(number)s record.",
            "“%(name)s” is used by %(number)s records.",
            count,
        )
        return reason % {"name": row, "number": count} if count else ""

    def own_page(self, request: HttpRequest, template: str, **context: Any) -> HttpResponse:
        shared = {**self.admin_site.each_context(request), "opts": self.opts}
        return TemplateResponse(request, f"admin/{template}.html", shared | context)


class Merging(CatalogueAdmin[M]):
    """Has the action that makes one of several rows. The next page asks which of them stays."""

    actions = ["merge_selected"]
    merging_explained: Any

    def merge(self, request: HttpRequest, kept: M, others: Sequence[M], note: str) -> None:
        raise NotImplementedError

    def told_apart(self, row: M) -> str:
        """What helps to choose, beside the name and the number of records."""
        raise NotImplementedError

    @admin.action(description=gettext_lazy("Merge the selected %(verbose_name_plural)s"))
    def merge_selected(self, request: HttpRequest, rows: QuerySet[M]) -> HttpResponse | None:
        if not 2 <= rows.count() <= _MOST_MERGED:
            advice = gettext("To merge, select between 2 and %(number)s lines.")
            messages.warning(request, advice % {"number": _MOST_MERGED})
            return None
        if "kept" not in request.POST:
            choices = [(row, self.told_apart(row), self.uses(row)) for row in rows]
            return self.own_page(
                request,
                "merge",
                title=gettext("Which one stays?"),
                choices=sorted(choices, key=lambda choice: -choice[2]),
                explanation=self.merging_explained,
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
            messages.error(request, not_done(refusal))
        else:
            messages.success(request, done)
        return None


def not_done(refusal: Refused) -> str:
    return gettext("Nothing was changed. %(reason)s") % {"reason": refusal}


def let_records_follow(request: HttpRequest, following: HeadingUpdate) -> None:
    outcome = follow(viewer_for(request), following)
    if isinstance(outcome, Job):
        text = gettext("The records are being corrected in the background.")
        messages.info(request, format_html('<a href="{}">{}</a>', outcome.get_absolute_url(), text))
    elif outcome:
        count = outcome.revisions.count()
        text = ngettext(
            "%(number)s record was corrected.", "%(number)s records were corrected.", count
        )
        messages.success(request, text % {"number": count})


def some_records(uses: QuerySet[Any]) -> str:
    """The number of records in these rows of a mirror, and links to the first of them."""
    examples = Record.objects.filter(
        number__in=list(uses.values_list("record", flat=True)[:_EXAMPLES])
    )
    links = ((reverse("record", args=[each.number]), each) for each in examples.order_by("number"))
    items = format_html_join("", '<li><a href="{}">{}</a></li>', links)
    return format_html('{}<ul class="examples">{}</ul>', uses.count(), items)
