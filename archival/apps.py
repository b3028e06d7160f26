from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ArchivalConfig(AppConfig):
    name = "archival"
    verbose_name = _("Archive")

    def ready(self) -> None:
        from archival.models import Embargo
        from archival.tree.queries import Tree
        from records.cataloguing.mirrors import TableMirror, register_mirror
        from records.format import facts
        from records.hierarchy import register_hierarchy

        register_hierarchy(Tree())
        register_mirror(
            TableMirror(
                Embargo,
                ("covers", "kind", "end_text", "ends"),
                lambda description: (embargo[:4] for embargo in facts.embargoes(description)),
            )
        )
