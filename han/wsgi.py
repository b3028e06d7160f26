"""The WSGI application, for running HAN under a server other than `han serve`."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "han.settings")
application = get_wsgi_application()
