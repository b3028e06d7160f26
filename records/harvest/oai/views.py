"""The view at `/oai`, which wraps a verb's answer or error in the OAI-PMH envelope."""

from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods

from records.files.markup import escape_attribute, escape_text
from records.harvest import clock
from records.harvest.oai.arguments import OaiError, validated_arguments
from records.harvest.oai.formats import ServerBusy
from records.harvest.oai.verbs import VERBS, datestamp
from records.harvest.payloads import XSI, element, xml_response
from records.web import site_address

_NAMESPACE = "http://www.openarchives.org/OAI/2.0/"


@csrf_exempt
@gzip_page
@require_http_methods(["GET", "HEAD", "POST"])
def oai(request: HttpRequest) -> HttpResponse:
    """Answer an OAI-PMH request. Signed-in staff get the same answer as the public."""
    # Before any query, so that a harvest from this time on has all that this reply lacks.
    began = clock.now()
    site, arguments = site_address(request), {}
    try:
        arguments = validated_arguments(request.POST if request.method == "POST" else request.GET)
        verb = arguments["verb"]
        with translation.override("de"):  # a record must not vary with who asks
            content = f"<{verb}>\n{VERBS[verb](arguments, site)}\n</{verb}>"
    except ServerBusy:
        return HttpResponse(status=503, headers={"Retry-After": "10"})
    except OaiError as error:
        content = f'<error code="{error.code}">{escape_text(str(error))}</error>'
    repeated = "".join(f' {name}="{escape_attribute(text)}"' for name, text in arguments.items())
    return xml_response(
        f'<OAI-PMH xmlns="{_NAMESPACE}" {XSI}'
        f' xsi:schemaLocation="{_NAMESPACE} {_NAMESPACE}OAI-PMH.xsd">\n'
        f"{element('responseDate', datestamp(began))}\n"
        f"<request{repeated}>{escape_text(site + request.path)}</request>\n"
        f"{content}\n</OAI-PMH>"
    )
