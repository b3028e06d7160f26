"""Maps a unit's conditions of access and use for the records below it, and names their source."""

from records.crosswalks.marc21.context import ExportContext, MarcCondition
from records.crosswalks.marc21.export import to_marc21
from records.crosswalks.marc21.titles import NO_TITLE
from records.format.conditions import condition_fields, source_name
from records.format.description import Description, Field, cached
from records.format.public import public_view

# They tie a field to others of the same record.
_LINKAGE = "68"


@cached
def handed_down(description: Description) -> list[MarcCondition]:
    """Return the public text of the unit's 355 0_, 506 and 540, as the units below state it."""
    public = public_view(description)
    stated = public.with_fields(condition_fields(public))
    name = source_name(public, NO_TITLE)
    # What the mapping has to report is reported with the unit's own record.
    marc = to_marc21(stated, ExportContext(), lambda number, message: None)
    return [MarcCondition(field, _with_source(field, name)) for field in condition_fields(marc)]


def _with_source(field: Field, name: str) -> Field:
    rest = [each for each in field.subfields if each[0] not in "3" + _LINKAGE]
    if field.tag == "355":  # has no $3
        return field.with_subfields((*rest, ("b", f"Gilt für: {name}")))
    return field.with_subfields((("3", ": ".join([name, *field.all("3")])), *rest))
