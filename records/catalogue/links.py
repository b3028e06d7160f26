"""Builds the URLs by which the public pages link to searches and headings."""

from urllib.parse import urlencode

from django.urls import reverse


def search_address(**parameters: object) -> str:
    return f"{reverse('search')}?{urlencode(parameters)}"


def heading_address(index: str, text: str) -> str:
    """Return the URL of a heading: a name's own page, or else a search for its records."""
    if index == "PER":
        return f"{reverse('person')}?{urlencode({'name': text})}"
    return search_address(heading=f"{index}:{text}")
