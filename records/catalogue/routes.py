"""The addresses by which the public pages lead to each other."""

from urllib.parse import urlencode

from django.urls import reverse


def search_address(**parameters: object) -> str:
    return f"{reverse('search')}?{urlencode(parameters)}"


def heading_address(index: str, text: str) -> str:
    """A name leads to its own page, and any other heading to its records."""
    if index == "PER":
        return f"{reverse('person')}?{urlencode({'name': text})}"
    return search_address(heading=f"{index}:{text}")
