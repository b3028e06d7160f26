"""The archival app. It registers the tree, finding aids and embargoes with `records`."""

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ArchivalConfig(AppConfig):
    name = "archival"

    def ready(self) -> None:
        from archival.embargoes.releasing import release_daily
        from archival.findingaids.exports import register_finding_aids
        from archival.models import Embargo
        from archival.tree.queries import Tree
        from records.cataloguing.mirrors import TableMirror, register_mirror
        from records.format import facts
        from records.hierarchy import register_hierarchy
        from records.jobs.kinds import register_daily

        register_hierarchy(Tree())
        register_finding_aids()
        register_mirror(
            TableMirror(
                Embargo,
                ("covers", "kind", "end_text", "ends"),
                lambda description: (embargo[:4] for embargo in facts.embargoes(description)),
                ["355"],
            )
        )
        register_daily("release", _("Daily release of embargoes"), release_daily)
