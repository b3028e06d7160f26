"""Monitoring for operators: the `/health` view, and middleware that logs slow requests."""

import logging
import time

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.views.decorators.cache import never_cache

from han.headers import View
from records.models import Vocabulary

SLOW = 3.0  # seconds

logger = logging.getLogger(__name__)


@never_cache
def health(_request: HttpRequest) -> JsonResponse:
    """Answer 200 if the database can be read, and 503 if not."""
    try:
        Vocabulary.objects.exists()
    except DatabaseError:
        logger.exception("The database does not answer")
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})


def request_log(get_response: View) -> View:
    """Log each request with its duration: as a warning if it was slow, else for debugging."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        started = time.monotonic()
        response = get_response(request)
        seconds = time.monotonic() - started
        # No query string and no link that resets a password: a log is read by many.
        match = request.resolver_match
        path = match.route if match and "token" in match.kwargs else request.path
        level = logging.WARNING if seconds > SLOW else logging.DEBUG
        logger.log(level, "%s %r %d in %.2f s", request.method, path, response.status_code, seconds)
        return response

    return middleware
