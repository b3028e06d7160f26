"""The advanced search form. It builds a CCL query, and redirects to the result page with it."""

from itertools import zip_longest

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from records.access import Viewer
from records.catalogue.holdings import HoldingCounts
from records.catalogue.links import search_address
from records.cataloguing.vocabularies import load_vocabularies
from records.format.codes import language_choices
from records.format.labels import role_names
from records.models.level_labels import level_labels
from records.search.ccl import build_ccl
from records.search.indexes import NOTE_INDEXES, ROLE_INDEXES, STAFF_INDEXES, WORD_INDEXES
from records.web import viewer_for

OPERATORS = {"AND": _("and"), "OR": _("or"), "NOT": _("but not")}
# Operator, index and words.
_DEFAULT_ROWS = (("AND", "", ""), ("AND", "WTI", ""), ("AND", "WPE", ""))
_MAX_ROWS = 12
_LIMITS = ("from", "to", "institution", "level", "language", "digitised")


@require_safe
def advanced_search(request: HttpRequest) -> HttpResponse:
    viewer, language, given = viewer_for(request), get_language(), request.GET
    groups = _index_groups(viewer, language)
    indexes = {name for group in groups.values() for name in group}
    typed = zip_longest(*map(given.getlist, ("operator", "index", "words")), fillvalue="")
    rows = [
        (operator if operator in OPERATORS else "AND", index if index in indexes else "", words)
        for operator, index, words in typed
    ]
    limits = {name: given[name] for name in _LIMITS if given.get(name)}
    if rows and "more" not in given:
        return redirect(search_address(q=build_ccl(rows), **limits))
    if rows:
        rows.append(_DEFAULT_ROWS[0])
    else:
        rows = [("AND", "", given.get("q", "")), *_DEFAULT_ROWS[1:]]
    context = {
        "rows": rows,
        "focus": len(rows) if "more" in given else 1,
        "may_add": len(rows) < _MAX_ROWS,
        "operators": OPERATORS,
        "index_groups": groups,
        "limits": limits,
        "institutions": [
            (str(h.institution.pk), h.institution) for h in HoldingCounts(viewer).holders()
        ],
        "levels": level_labels().items(),
        "languages": language_choices(language),
    }
    return render(request, "catalogue/advanced.html", context)


def _index_groups(viewer: Viewer, language: str) -> dict[str, dict[str, str]]:
    """Return the labels of the indexes to choose from, by the label of their group."""
    words = {
        name: label.text(language)
        for name, label in WORD_INDEXES.items()
        if viewer.is_staff or name not in STAFF_INDEXES
    }
    names = role_names(load_vocabularies())
    labels = {name: names.named(code) for name, code in ROLE_INDEXES.items()}
    roles = {name: label.text(language) for name, label in labels.items() if label}
    return {
        gettext("Indexes"): words,
        gettext("Notes on a manuscript"): {n: str(label) for n, (label, _) in NOTE_INDEXES.items()},
        gettext("A name in one role"): dict(sorted(roles.items(), key=lambda role: role[1])),
    }
