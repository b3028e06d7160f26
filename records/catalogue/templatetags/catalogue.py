"""Template filters for the public pages."""

from django import template
from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from records.catalogue.dating import readable_date
from records.catalogue.facet_links import FacetLink
from records.search.highlighting import Marked

register = template.Library()
register.filter("dated", readable_date)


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
