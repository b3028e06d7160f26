"""Template filters for the public pages."""

from django import template
from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from records.catalogue.facet_links import FacetLink
from records.catalogue.marked import MOST_MARKS
from records.catalogue.neighbours import search_parameter
from records.models import Record
from records.search.highlighting import Marked

register = template.Library()
register.simple_tag(lambda: MOST_MARKS, name="most_marks")


@register.simple_tag(takes_context=True)
def hit_address(context: template.RequestContext, record: Record) -> str:
    """Return the address of a hit, which carries the present search."""
    return f"{record.get_absolute_url()}?{search_parameter(context.request.GET)}"


@register.filter
def marked(pieces: Marked) -> SafeString:
    """Render a text with the words that were searched for in `<mark>`."""
    tagged = (
        (SafeString("<mark>"), text, SafeString("</mark>")) if sought else ("", text, "")
        for text, sought in pieces
    )
    return format_html_join("", "{}{}{}", tagged)


@register.filter
def choices(offered: list[FacetLink]) -> SafeString:
    """Render a facet's values. A page has hundreds, for which a template loop is too slow."""
    return format_html_join(
        "",
        '<li><a href="{}" rel="nofollow" aria-current="{}">{}</a> <span>{}</span></li>',
        (
            (link, "true" if chosen else "false", label, hits if hits < 1000 else intcomma(hits))
            for label, hits, link, chosen in offered
        ),
    )
