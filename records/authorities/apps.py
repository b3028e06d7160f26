"""The app of the authority file. It registers the mirrors that find uses of names and terms."""

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AuthoritiesConfig(AppConfig):
    name = "records.authorities"
    verbose_name = _("Authority file")

    def ready(self) -> None:
        from records.authorities import heading_updates
        from records.authorities.lookup import variants_starting_with
        from records.authorities.models import AuthorityLink, TermUse
        from records.authorities.names import identifiers
        from records.authorities.terms import packed_terms
        from records.cataloguing.mirrors import TableMirror, register_mirror
        from records.jobs.kinds import register_job
        from records.search.variant_names import register_variants

        register_variants(variants_starting_with)
        register_mirror(TableMirror(AuthorityLink, ("identifier",), lambda d: zip(identifiers(d))))
        register_mirror(TableMirror(TermUse, ("terms",), packed_terms))
        register_job(
            heading_updates.JOB,
            _("Correction of headings or terms"),
            heading_updates.run_update_job,
        )
