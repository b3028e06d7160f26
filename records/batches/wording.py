"""Translated labels and sentences for the steps and conditions of a batch."""

from typing import NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from records.cataloguing.corrections.conditions import CorrectionCondition
from records.cataloguing.corrections.steps import CorrectionStep

TESTS = {
    "contains": _("contains"),
    "lacks": _("does not contain"),
    "is": _("is"),
    "is-not": _("is not"),
    "starts": _("starts with"),
    "matches": _("matches the regular expression"),
    "exists": _("is there"),
    "missing": _("is missing"),
}
ACTIONS = {
    "replace": _("Replace text"),
    "set": _("Set a subfield or position"),
    "add-field": _("Add a field"),
    "add-subfield": _("Add a subfield"),
    "remove": _("Remove a field or subfield"),
    "move": _("Change tag, indicators or code"),
}
MATCHINGS = {
    "exact": _("Exactly as typed"),
    "any-case": _("In upper or lower case"),
    "words": _("As whole words"),
    "pattern": _("As a regular expression"),
}


class StepWords(NamedTuple):
    """A step in words: what it does, how it finds text, and the test that limits it."""

    sentence: str
    matching: str
    only: str


def step_words(step: CorrectionStep) -> StepWords:
    template = {
        "replace": gettext("In %(spot)s, replace “%(find)s” with “%(text)s”"),
        "set": gettext("Set %(spot)s to “%(text)s”"),
        "add-field": gettext("Add the field %(text)s"),
        "add-subfield": gettext("Add the subfield %(spot)s “%(text)s”"),
        "remove": gettext("Remove %(spot)s"),
        "move": gettext("Change %(spot)s to %(target)s"),
    }[step.action]
    values = {"spot": step.spot, "find": step.find, "text": step.text, "target": step.target}
    tested = f"${step.only_code}" if step.only_code else step.spot
    return StepWords(
        template % values,
        "" if step.matching == "exact" else str(MATCHINGS[step.matching]),
        condition_words(CorrectionCondition(tested, step.only_test, step.only_text))
        if step.only_test
        else "",
    )


def condition_words(condition: CorrectionCondition) -> str:
    """Return a condition in words, in the order of the form's three inputs."""
    text = "" if condition.test in ("exists", "missing") else f" “{condition.text}”"
    return f"{condition.spot} {TESTS[condition.test]}{text}"
