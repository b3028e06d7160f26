"""The suggestions of the search box, as JSON for static/search/suggest.js."""

from django.contrib.humanize.templatetags.humanize import intcomma
from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_safe

from records.catalogue.links import heading_address
from records.models import Record
from records.search.browsing import BrowseLine
from records.search.query import LONGEST_QUERY
from records.search.suggestions import suggestions
from records.web import viewer_for


@require_safe
def suggest(request: HttpRequest) -> JsonResponse:
    text = request.GET.get("q", "")[:LONGEST_QUERY].replace("\0", " ")
    found = suggestions(viewer_for(request), text)
    groups = {
        gettext("Names"): [_name(line) for line in found.names],
        gettext("Holdings"): [_unit(record) for record in found.fonds],
        gettext("Titles"): [_unit(record) for record in found.titles],
    }
    return JsonResponse(
        {"groups": [{"label": label, "options": each} for label, each in groups.items() if each]}
    )


def _name(line: BrowseLine) -> dict[str, str]:
    count = ngettext("%(number)s record", "%(number)s records", line.records)
    return {
        "text": line.shown_text,
        "detail": count % {"number": intcomma(line.records)},
        "url": heading_address("PER", line.text),
    }


def _unit(record: Record) -> dict[str, str]:
    details = (record.author, record.shelfmark, "" if record.is_public else gettext("Hidden"))
    return {
        "text": record.shown_title,
        "detail": " · ".join(filter(None, details)),
        "url": record.get_absolute_url(),
    }
