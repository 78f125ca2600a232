"""The WSGI application."""

import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pressureguard.settings")
application = get_wsgi_application()
# With every page's code loaded now, the garbage collector need not go through it again in the middle of a request.
get_resolver().check()
gc.freeze()
