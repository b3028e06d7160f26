"""The app that sets up the Django admin with HAN's own site."""

from importlib import import_module

from django.contrib.admin import apps


class AdministrationConfig(apps.AdminConfig):
    """Stands in INSTALLED_APPS for `django.contrib.admin`."""

    default_site = "records.admin.site.HanAdminSite"

    def ready(self) -> None:
        super().ready()
        # The package itself is imported before there are models, so it cannot register them.
        for module in (
            "vocabularies",
            "authorities",
            "institutions",
            "users",
            "collections",
            "record_templates",
        ):
            import_module(f"records.admin.{module}")
