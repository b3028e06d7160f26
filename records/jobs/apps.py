"""The app of background jobs. It starts the workers when the site begins to serve."""

from django.apps import AppConfig

from records.signals import serving


class JobsConfig(AppConfig):
    name = "records.jobs"

    def ready(self) -> None:
        from records.jobs.workers import start_workers

        serving.connect(start_workers)
