"""The view at `/sru`, which checks the parameters and wraps an operation's answer."""

import re

from django.http import HttpRequest, HttpResponse, QueryDict
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods

from records.harvest.payloads import element, xml_response
from records.harvest.sru.diagnostics import Diagnostic
from records.harvest.sru.operations import explain, scan, search_retrieve
from records.web import site_address

_LATEST = "1.2"
_OPERATIONS = {"explain": explain, "searchRetrieve": search_retrieve, "scan": scan}
# `resultSetTTL` is accepted and ignored: the protocol lets a server keep no result sets.
_PARAMETERS = {
    "explain": "recordPacking",
    "searchRetrieve": (
        "query startRecord maximumRecords recordPacking recordSchema sortKeys resultSetTTL"
    ),
    "scan": "scanClause responsePosition maximumTerms",
}
# Unsupported parameters that have a diagnostic of their own.
_REFUSED = {"stylesheet": 110, "recordXPath": 72}


@csrf_exempt
@gzip_page
@require_http_methods(["GET", "HEAD", "POST"])
def sru(request: HttpRequest) -> HttpResponse:
    """Answer an SRU request. Signed-in staff get the same answer as the public."""
    given = request.POST if request.method == "POST" else request.GET
    site, name = site_address(request), given.get("operation", "")
    if name not in _OPERATIONS:
        name = "searchRetrieve" if "query" in given else "explain"
    version = "1.1" if given.get("version") == "1.1" else _LATEST
    try:
        content = _OPERATIONS[name](_validated_parameters(given, name) | {"version": version}, site)
    except Diagnostic as diagnostic:
        # The schema demands these elements even in a reply that reports an error.
        content = element("numberOfRecords", 0) if name == "searchRetrieve" else ""
        content += explain({"version": version}, site) if name == "explain" else ""
        content += diagnostic.xml()
    response = xml_response(
        f'<{name}Response xmlns="http://www.loc.gov/zing/srw/">\n'
        f"{element('version', version)}\n{content}\n</{name}Response>"
    )
    response["Access-Control-Allow-Origin"] = "*"
    return response


def _validated_parameters(given: QueryDict, operation: str) -> dict[str, str]:
    """Return the operation's own parameters, or raise a `Diagnostic`.

    An empty parameter counts as none, and a bare address as a request to explain.
    """
    parameters = {}
    for name, values in given.lists():
        if len(values) > 1:
            raise Diagnostic(6, name)
        if values[0] and not name.startswith("x-"):
            parameters[name] = values[0]
    for name in ("operation", "version") if parameters else ():
        if name not in parameters:
            raise Diagnostic(7, name)
    if parameters.pop("operation", operation) != operation:
        raise Diagnostic(4, given["operation"])
    # The client names the highest version that it can read.
    version = parameters.pop("version", _LATEST)
    if not re.fullmatch(r"[1-9]\.[0-9]", version) or version < "1.1":
        raise Diagnostic(5, _LATEST)
    for name in parameters:
        if name not in _PARAMETERS[operation].split():
            raise Diagnostic(_REFUSED.get(name, 8), name)
    return parameters
