"""Running searches as the result page does."""

from django.http import QueryDict

from records.access import PUBLIC
from records.search.searching import Search


def search(viewer=PUBLIC, **parameters):
    query = QueryDict(mutable=True)
    query.update({name.rstrip("_"): str(value) for name, value in parameters.items()})
    return Search.from_parameters(viewer, query)


def hits(q="", viewer=PUBLIC, **parameters):
    """The hits in order, which a page and a download must agree on."""
    found = search(viewer, q=q, **parameters)
    numbers = list(found.in_order().values_list("number", flat=True))
    assert found.numbers(0, found.total + 1) == numbers
    return numbers


def facets(viewer=PUBLIC, **parameters):
    found = search(viewer, **parameters).counts().facets
    return {facet.name: {value.label: value.hits for value in facet.values} for facet in found}


def assert_finds(expected, viewer=PUBLIC):
    """Check the hits of several queries, in any order."""
    assert {query: sorted(hits(query, viewer)) for query in expected} == expected
