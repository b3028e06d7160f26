"""`han serve`: run the site on a production server."""

import logging
import secrets
import signal
import sys
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management.base import CommandError, CommandParser
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from han.demo import load_demo
from han.management.base import DONE, HanCommand
from han.memory import limit_memory_per_thread
from records.signals import serving


class Command(HanCommand):
    help = "Run the site."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, metavar="N", help="default: 8000")
        parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
        parser.add_argument("--log-requests", action="store_true", help="not only the slow ones")
        parser.add_argument(
            "--demo", action="store_true", help="serve invented records from a folder of their own"
        )

    def run(self, **options: Any) -> int:
        host, port = options["host"], options["port"]
        # The resolver would wrap a larger number round, and listen on some other port.
        if not 0 <= port <= 65535:
            raise CommandError(f"there is no port {port}; the highest is 65535")
        limit_memory_per_thread()
        try:
            server = create_server(get_wsgi_application(), host=host, port=port, **_adjustments())
        except (OSError, ValueError, OverflowError) as error:
            raise CommandError(f"cannot listen on {host}:{port}: {error}; try --port") from None
        if options["demo"]:
            load_demo()
        port = getattr(server, "effective_port", port)
        self.stdout.write(f"HAN is running at http://{host}:{port}/   (Ctrl+C stops it)")
        self.stdout.write(f"Data folder: {settings.DATA_DIR}")
        self._offer_administrator(options["demo"])
        self.stdout.flush()
        logging.getLogger("records").setLevel(logging.INFO)
        if options["log_requests"]:
            logging.getLogger("han").setLevel(logging.DEBUG)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(DONE))
        serving.send(sender=self)
        server.run()
        return DONE

    def _offer_administrator(self, demo: bool) -> None:
        if User.objects.exists():
            hint = "HAN_DATA_DIR=<data folder> han changepassword admin"
            if demo:
                self.stdout.write(f"Sign in as before. A lost password: {hint}")
            return
        password = secrets.token_urlsafe(12)
        User.objects.create_superuser("admin", password=password)
        self.stdout.write(f"Administrator: admin\nPassword: {password}   (shown only now)")


def _adjustments() -> dict[str, Any]:
    adjustments: dict[str, Any] = {"threads": 8, "connection_limit": 500, "ident": "HAN"}
    if settings.TRUSTED_PROXY:
        adjustments["trusted_proxy"] = settings.TRUSTED_PROXY
        adjustments["trusted_proxy_headers"] = "x-forwarded-for x-forwarded-proto"
    return adjustments
