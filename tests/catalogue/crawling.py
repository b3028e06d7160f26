"""A crawler that starts from every route of the URL configuration, and follows what it finds."""

import re
import zipfile
from collections import Counter, deque
from io import BytesIO
from itertools import product
from urllib.parse import parse_qsl, unquote_plus, urldefrag, urljoin, urlsplit

from django.urls import Resolver404, URLResolver, get_resolver, resolve
from django.utils.regex_helper import normalize
from lxml import html
from pypdf import PdfReader

_PARAMETER = re.compile(r"<(?:(\w+):)?\w+>")


def routes(patterns=None, prefix=""):
    """All routes but the admin's, which turns away anyone who is no administrator."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(each.pattern)
        if not isinstance(each, URLResolver) or each.app_name == "admin":
            yield route
        else:
            yield from routes(each.url_patterns, route)


def addresses(route, values):
    """The route with each combination of `values`, which are lists by the converter's name."""
    form = re.sub(r"%\((\w+)\)s", r"<\1>", normalize(route)[0][0]) if route[:1] == "^" else route
    kinds = sorted({kind or "str" for kind in _PARAMETER.findall(form)})
    found = []
    for choice in product(*(values[kind] for kind in kinds)):
        chosen = dict(zip(kinds, map(str, choice), strict=True))
        found.append("/" + _PARAMETER.sub(lambda m, chosen=chosen: chosen[m[1] or "str"], form))
    return [address for address in found if route_of(address) == route]


def route_of(address):
    try:
        return resolve(urlsplit(address).path).route
    except Resolver404:
        return None


def readable(content):
    """With compressed formats unpacked."""
    if content.startswith(b"%PDF"):
        document = PdfReader(BytesIO(content))
        return " ".join([str(document.metadata), *(p.extract_text() for p in document.pages)])
    if content.startswith(b"PK"):
        with zipfile.ZipFile(BytesIO(content)) as archive:
            return " ".join(name + readable(archive.read(name)) for name in archive.namelist())
    return content.decode(errors="replace")


def fetch(client, address):
    """The response, and all that it says, headers included."""
    response = client.get(address)
    return response, unquote_plus(str(response.headers)) + readable(response.getvalue())


def crawl(client, starts, follow=bool):
    """Yields address, response and text. Facets combine without end, so of the links that differ
    only in the values of their parameters, the first two are followed, and none with many.
    """
    waiting, seen, shapes = deque(dict.fromkeys(starts)), set(starts), Counter()
    while waiting:
        address = waiting.popleft()
        response, text = fetch(client, address)
        yield address, response, text
        if (
            response.streaming
            or "html" not in response["Content-Type"]
            or not response.text.strip()
        ):
            continue
        for found in html.fromstring(response.text).xpath("//a/@href | //form/@action"):
            target = urldefrag(urljoin(address, found)).url
            parts = urlsplit(target)
            names = frozenset(name for name, _ in parse_qsl(parts.query))
            shape = (route_of(target) if names else parts.path, names)
            if not parts.scheme and target not in seen and len(names) < 2 and shapes[shape] < 2:
                seen.add(target)
                shapes[shape] += 1
                waiting += [target] if follow(target) else []
