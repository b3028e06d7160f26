"""The WSGI application, for servers other than `han serve`. It upgrades the database first."""

from django.core.wsgi import get_wsgi_application
from django.db import connections

import han

han.setup()
connections.close_all()  # a server may fork now, and processes must not share a connection
application = get_wsgi_application()
