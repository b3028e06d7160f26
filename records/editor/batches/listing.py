"""A batch in words: its steps, and for each record what it would change."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import get_language, gettext

from records.cataloguing.corrections.conditions import Condition
from records.cataloguing.corrections.steps import Step
from records.cataloguing.vocabularies import load_vocabularies
from records.editor.batches.forms import MATCHINGS, TESTS
from records.editor.batches.models import Batch, Item
from records.format.differences import FieldDifference, differences
from records.format.routine import prepare_for_saving


class StepWords(NamedTuple):
    sentence: str
    matching: str
    only: str


def step_words(step: Step) -> StepWords:
    template = {
        "replace": gettext("In %(spot)s, replace “%(find)s” with “%(text)s”"),
        "set": gettext("Set %(spot)s to “%(text)s”"),
        "add-field": gettext("Add the field %(text)s"),
        "add-subfield": gettext("Add the subfield %(spot)s “%(text)s”"),
        "remove": gettext("Remove %(spot)s"),
        "move": gettext("Change %(spot)s to %(target)s"),
    }[step.action]
    values = {"spot": step.spot, "find": step.find, "text": step.text, "target": step.target}
    spot = f"${step.only_code}" if step.only_code else step.spot
    return StepWords(
        template % values,
        "" if step.matching == "exact" else str(MATCHINGS[step.matching]),
        condition_words(Condition(spot, step.only_test, step.only_text)) if step.only_test else "",
    )


def condition_words(condition: Condition) -> str:
    """As the three inputs of the form read."""
    text = "" if condition.test in ("exists", "missing") else f" “{condition.text}”"
    return f"{condition.spot} {TESTS[condition.test]}{text}"


def with_differences(
    batch: Batch, items: Iterable[Item]
) -> Iterator[tuple[Item, list[FieldDifference] | None]]:
    """What saving would store. None for a record that is no longer as it was previewed."""
    vocabularies = load_vocabularies()
    correct = batch.correction.corrector(vocabularies)
    for item in items:
        if item.record.version != item.version:
            yield item, None
            continue
        before = item.record.description
        after = correct(before).description
        if after != before:
            after = prepare_for_saving(
                after, vocabularies, previous=before, cataloguer="", now=timezone.localtime()
            )
        yield item, differences(before, after, get_language())
