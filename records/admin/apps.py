from django.contrib.admin import apps


class AdministrationConfig(apps.AdminConfig):
    """Stands in INSTALLED_APPS for `django.contrib.admin`."""

    default_site = "records.admin.site.Administration"
