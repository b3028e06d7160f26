"""The admin pages of the authority file."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.contrib import admin, messages
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Count, Q, QuerySet, prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.admin.authority_forms import AuthorityForm, GndUploadForm
from records.admin.base import MergeableAdmin, update_linked_records, usage_summary
from records.authorities import operations
from records.authorities.heading_updates import HeadingUpdate
from records.authorities.loading import GndLoader
from records.authorities.models import Authority, AuthorityLink, Variant
from records.authorities.names import GND_PREFIX
from records.cataloguing.refusals import Refused, worded
from records.files.reading import UnreadableFile
from records.search.browsing import start_key


@admin.register(Authority)
class AuthorityAdmin(MergeableAdmin[Authority]):
    """Edits and merges authorities, and loads them from GND files.

    A rename or a merge reaches the linked records as one change set.
    """

    form = AuthorityForm
    change_list_template = "admin/authorities.html"
    list_display = ["__str__", "kind", "identifier", "record_count"]
    list_filter = ["kind"]
    search_fields = ["key"]
    search_help_text = _("Words of a name or of a variant name, or a GND number.")
    merge_help = _(
        "The others become its variant names. Their records get its name and its identifier, as"
        " one change set."
    )

    def get_fields(self, request: HttpRequest, obj: Authority | None = None) -> Any:
        own = ["kind", "heading", "variant_names", "gnd_number", "note"]
        former = ["given_up"] if obj and obj.former_identifiers.exists() else []
        return [*own, "identifier", *former, "used_by"] if obj else own

    def get_readonly_fields(self, request: HttpRequest, obj: Authority | None = None) -> list[str]:
        return ["kind", "identifier", "used_by"] if obj else []

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Authority], search_term: str
    ) -> tuple[QuerySet[Authority], bool]:
        if not (text := search_term.strip()):
            return queryset, False
        words = Q(*(("key__contains", start_key(word)) for word in text.split()[:10]))
        numbered = operations.with_identifiers([text, GND_PREFIX + text])
        variants = Variant.objects.filter(words).values("authority")
        return queryset.filter(words | Q(pk__in=variants) | Q(pk__in=numbered)), False

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        listing = super().get_changelist_instance(request)
        prefetch_related_objects(list(listing.result_list), "former_identifiers")
        known = [each for row in listing.result_list for each in row.known_identifiers()]
        links = AuthorityLink.objects.filter(identifier__in=known).order_by()
        counts = Counter(dict(links.values_list("identifier").annotate(n=Count("*"))))
        for row in listing.result_list:
            row.record_count = sum(counts[each] for each in row.known_identifiers())
        return listing

    @admin.display(description=_("records"))
    def record_count(self, authority: Authority) -> int:
        return int(vars(authority)["record_count"])

    @admin.display(description=_("records"))
    def used_by(self, authority: Authority) -> str:
        return usage_summary(operations.links_to(authority))

    def usage_count(self, row: Authority) -> int:
        return operations.links_to(row).values("record").distinct().count()

    def merge_details(self, row: Authority) -> str:
        return f"{row.get_kind_display()}, {row.identifier}"

    def save_model(self, request: HttpRequest, obj: Authority, form: Any, change: bool) -> None:
        old = str(obj)
        form.store()
        if "heading" in form.changed_data:
            _warn_of_namesakes(request, obj)
        if {"heading", "gnd_number"} & set(form.changed_data):
            note = gettext("Renamed “%(old)s” to “%(new)s”.") % {"old": old, "new": obj}
            note = note if old not in ("", str(obj)) else f"{obj}: {obj.identifier}"
            update_linked_records(request, HeadingUpdate(note, [obj.identifier]))

    def merge(
        self, request: HttpRequest, kept: Authority, others: Sequence[Authority], note: str
    ) -> None:
        if any(other.kind != kept.kind for other in others):
            raise Refused(gettext("Only authorities of the same kind can be merged."))
        operations.merge(kept, others)
        update_linked_records(request, HeadingUpdate(note, [kept.identifier]))

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.load_from_gnd)
        return [path("gnd/", view, name="load_gnd"), *super().get_urls()]

    def load_from_gnd(self, request: HttpRequest) -> HttpResponse:
        form = (
            GndUploadForm(request.POST, request.FILES)
            if request.method == "POST"
            else GndUploadForm()
        )
        loader = GndLoader()
        if form.is_valid():
            try:
                _load(loader, form.cleaned_data["file"])
            except UnreadableFile as error:
                form.add_error("file", worded(error.message))
            else:
                messages.success(request, loader.summary)
            try:
                update_linked_records(request, loader.heading_update)
            except Refused as refusal:
                reason = gettext("The records could not be corrected. %(reason)s")
                messages.error(request, reason % {"reason": refusal})
        title = gettext("Load from the GND")
        return self.render_page(request, "gnd", title=title, form=form, problems=loader.problems)


def _warn_of_namesakes(request: HttpRequest, authority: Authority) -> None:
    """Two people may have one name, so it is saved. But more often it is a slip."""
    variants = Variant.objects.filter(key=authority.key).values("authority")
    others = Authority.objects.filter(Q(key=authority.key) | Q(pk__in=variants))
    if other := others.filter(kind=authority.kind).exclude(pk=authority.pk).first():
        text = gettext(
            "“%(name)s” (%(identifier)s) has this name too. If they are the same, merge them. If"
            " not, add what tells them apart, such as dates."
        ) % {"name": other, "identifier": other.identifier}
        query = urlencode({"q": str(authority)})
        address = f"{reverse('admin:authorities_authority_changelist')}?{query}"
        link = format_html('{} <a href="{}">{}</a>', text, address, gettext("Show both"))
        messages.warning(request, link)


def _load(loader: GndLoader, upload: UploadedFile) -> None:
    with TemporaryDirectory() as folder:
        copy = Path(folder) / "upload"
        with copy.open("wb") as file:
            file.writelines(upload.chunks())
        loader.load(copy, upload.name or "")
