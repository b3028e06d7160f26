"""Settings. What an installation may choose comes from the environment; see docs/operation.md."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import dj_database_url

from han.folders import data_folder, secret_key, shipped

DATA_DIR = data_folder()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
FIXTURES_DIR = shipped("fixtures")
SITE_NAME = os.environ.get("HAN_SITE_NAME", "HAN")

SECRET_KEY = os.environ.get("HAN_SECRET_KEY") or secret_key(DATA_DIR)
DEBUG = False

# The address under which people reach the site, where that is not this machine's own.
SITE_URL = os.environ.get("HAN_URL", "").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if SITE_URL:
    _address = urlsplit(SITE_URL)
    if _address.scheme not in ("http", "https") or not _address.hostname or _address.path:
        raise ValueError(f"HAN_URL must look like https://catalogue.example.org, not {SITE_URL}")
    ALLOWED_HOSTS.append(_address.hostname)
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
# Harvesters know each record as oai:NAMESPACE:SYS, so this must outlast a change of address.
OAI_NAMESPACE = os.environ.get("HAN_OAI_NAMESPACE") or urlsplit(SITE_URL).hostname or "han.invalid"
CONTACT_EMAIL = os.environ.get("HAN_CONTACT_EMAIL", "")
# Only this address is believed when it says who asked, and that they used TLS.
TRUSTED_PROXY = os.environ.get("HAN_PROXY", "127.0.0.1") if SITE_URL else None
if SITE_URL.startswith("https:"):
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = ["^health$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "han",
    "records",
    "records.search",
    "records.jobs",
    "records.authorities",
    "records.editor",
    "records.batches",
    "records.history",
    "records.imports",
    "records.catalogue",
    "records.harvest",
    "archival",
    "records.admin.apps.AdministrationConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "axes",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "han.monitoring.request_log",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "han.headers.protective_headers",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "han.urls"
WSGI_APPLICATION = "han.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [shipped("templates")],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "records.web.page_context",
            ]
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

_database: dict[str, Any] = dict(
    dj_database_url.parse(os.environ["DATABASE_URL"])
    if os.environ.get("DATABASE_URL")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "catalogue.sqlite3"}
)
_database |= {"CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True}
if _database["ENGINE"].endswith("sqlite3"):
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
        "init_command": (
            "PRAGMA page_size=8192;"  # a record fills more than half of the usual page
            "PRAGMA journal_mode=WAL;"
            "PRAGMA synchronous=FULL;"  # a save that was acknowledged must outlive a power cut
            "PRAGMA cache_size=-32000"
        ),
    }
else:
    # A search hashes up to all system numbers, and no query runs long enough to repay compiling.
    _database["OPTIONS"] = {"options": "-c work_mem=32MB -c jit=off"} | _database.get("OPTIONS", {})
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
# By name and address together: a library shares one address, and a stranger must not be able to
# lock a cataloguer out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_VERBOSE = AXES_ENABLE_ADMIN = False
AXES_SENSITIVE_PARAMETERS: list[str] = []
AXES_LOCKOUT_TEMPLATE = "site/locked_out.html"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

# Mail serves to reset passwords. Without a server, the site does not offer that.
_mail = urlsplit(os.environ.get("HAN_MAIL_URL", ""))
_MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
if _mail.geturl() and (_mail.scheme not in _MAIL_PORTS or not _mail.hostname):
    raise ValueError("HAN_MAIL_URL must look like smtp+tls://user:password@mail.example.org")
EMAIL_HOST = _mail.hostname or ""
EMAIL_PORT = _mail.port or _MAIL_PORTS.get(_mail.scheme, 25)
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_mail.username or ""), unquote(_mail.password or "")
EMAIL_USE_TLS, EMAIL_USE_SSL = _mail.scheme == "smtp+tls", _mail.scheme == "smtps"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = (
    os.environ.get("HAN_MAIL_FROM") or f"han@{ALLOWED_HOSTS[-1 if SITE_URL else 0]}"
)
PASSWORD_RESET_TIMEOUT = 2 * 3600

# A record of some hundred fields is one form.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 20_000_000

LANGUAGE_CODE = "en"
LANGUAGES = [("de", "Deutsch"), ("fr", "Français"), ("it", "Italiano"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [Path(__file__).parent / "locale"]
FORMAT_MODULE_PATH = ["han.formats"]
TIME_ZONE = os.environ.get("HAN_TIME_ZONE", "Europe/Zurich")

STATIC_URL = "/static/"
STATICFILES_DIRS = [shipped("static")]
# Served from where they are installed, so that there is no collectstatic step.
WHITENOISE_USE_FINDERS = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
