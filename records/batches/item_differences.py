"""Working out, for the batch's page, what a batch would change in each record."""

from collections.abc import Iterable, Iterator

from django.utils import timezone

from records.batches.models import Batch, Item
from records.cataloguing.comparing import shown_differences
from records.cataloguing.vocabularies import load_vocabularies
from records.format.differences import FieldDifference
from records.format.routine import prepare_for_saving


def with_differences(
    batch: Batch, items: Iterable[Item]
) -> Iterator[tuple[Item, list[FieldDifference] | None]]:
    """Yield each item with what saving would change, or None if its record has changed since."""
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
        yield item, shown_differences(before, after)
