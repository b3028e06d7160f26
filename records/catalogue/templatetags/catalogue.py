"""Filters for the public pages."""

from django import template
from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from records.catalogue.dating import readable_date
from records.catalogue.narrowing import Choice
from records.search.highlighting import Marked

register = template.Library()
register.filter("dated", readable_date)


@register.filter
def marked(pieces: Marked) -> SafeString:
    tagged = (
        (SafeString("<mark>"), text, SafeString("</mark>")) if sought else ("", text, "")
        for text, sought in pieces
    )
    return format_html_join("", "{}{}{}", tagged)


@register.filter
def choices(offered: list[Choice]) -> SafeString:
    """A result page has hundreds of these, which a template loop takes too long over."""
    return format_html_join(
        "",
        '<li><a href="{}" rel="nofollow" aria-current="{}">{}</a> <span>{}</span></li>',
        (
            (link, "true" if chosen else "false", label, hits if hits < 1000 else intcomma(hits))
            for label, hits, link, chosen in offered
        ),
    )
