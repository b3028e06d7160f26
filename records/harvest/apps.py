from django.apps import AppConfig


class HarvestConfig(AppConfig):
    name = "records.harvest"

    def ready(self) -> None:
        from records.cataloguing.mirrors import TableMirror, register_mirror
        from records.harvest.mirror import HeaderMirror, mentions
        from records.harvest.models import Mention
        from records.harvest.surroundings import watch_surroundings

        register_mirror(TableMirror(Mention, ("target",), mentions))
        register_mirror(HeaderMirror())
        watch_surroundings()
