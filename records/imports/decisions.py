"""Takes what the user decides in the preview of a revised finding aid or list."""

from django.http import QueryDict
from django.utils.translation import pgettext_lazy

from records.cataloguing.importing.gone_units import GONE_ACTIONS
from records.cataloguing.importing.matching import NEW, SAME
from records.cataloguing.importing.reimport import ALL
from records.imports.models import Upload

GONE_LABELS = (
    ("keep", pgettext_lazy("gone units", "Keep")),
    ("hide", pgettext_lazy("gone units", "Hide")),
    ("delete", pgettext_lazy("gone units", "Delete")),
)


def take_decisions(upload: Upload, data: QueryDict) -> None:
    """Copy to the upload what becomes of gone units, and the answers to its preview's questions."""
    if (action := data.get("gone")) in GONE_ACTIONS:
        upload.gone = str(action)
    if (answer := data.get(ALL)) in (NEW, SAME):
        upload.answers[ALL] = answer
    for question in upload.previewing.result.get("questions", ()) if upload.previewing else ():
        answer = data.get(f"answer-{question['key']}")
        if answer in (NEW, *(each["sys"] for each in question["candidates"])):
            upload.answers[question["key"]] = answer
