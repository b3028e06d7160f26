"""Random work on a tree of drafts and embargoes, without a tick, and then publishing all of it."""

from contextlib import suppress
from random import Random
from uuid import uuid4

import pytest

from archival.arranging import operations as arranging
from archival.workflow.operations import hand_in, publish
from records.access import SYSTEM
from records.cataloguing.refusals import Refused
from records.cataloguing.undoing import undo
from records.cataloguing.writing import Edit, save
from records.format.status import with_work_status
from records.history.restoring import restore
from records.models import ChangeSet, Record
from tests.editor.pages import lines
from tests.restrictions.days import HIDE, hidden_until
from tests.samples import fonds, series
from tests.store import edit, public_numbers, record, store
from tests.workflow.made import DRAFT, REVIEW, statuses

MARKS = [(), (), (DRAFT,), (REVIEW,), hidden_until(2030), (DRAFT, *hidden_until(2090))]


def some_work(random):
    one, other = random.sample(sorted(Record.objects.live().values_list("pk", flat=True)), 2)
    stored = record(one)
    version = random.randint(1, stored.version)
    options = {"seen": stored.version, "token": uuid4(), "reveal": False, "with_below": True}
    changes = list(ChangeSet.objects.order_by("pk")[1:])
    work = [
        lambda: arranging.move(SYSTEM, [one], other),
        lambda: arranging.move(SYSTEM, [one], 1),
        lambda: one > 1 and arranging.delete(SYSTEM, one, "keep"),
        lambda: save(SYSTEM, Edit(series(parent=other), source=one)),
        lambda: edit(with_work_status(stored.description, "")),
        lambda: edit(with_work_status(stored.description, "draft")),
        lambda: hand_in(SYSTEM, one),
        lambda: restore(SYSTEM, one, version, **options),
        lambda: changes and undo(SYSTEM, random.choice(changes)),
    ]
    with suppress(Refused):
        random.choice(work)()


@pytest.mark.django_db
@pytest.mark.parametrize("seed", range(3))
def test_a_draft_is_never_published_unasked_nor_hidden_for_ever(seed):
    random = Random(seed)
    below = (
        series(*random.choice(MARKS), number=n, parent=random.randrange(1, n)) for n in range(2, 12)
    )
    store(fonds(number=1), *below)
    for _ in range(30):
        unpublished, live = statuses().keys(), Record.objects.live()
        hidden = set(live.filter(is_public=False).values_list("pk", flat=True))
        some_work(random)
        assert hidden.isdisjoint(public_numbers())
        assert not live.filter(number__in=unpublished, work_status="").exists()
    publish(SYSTEM, 1, reveal=True)
    assert statuses() == {}
    for number in Record.objects.live().values_list("pk", flat=True):
        marks = lines(number, "355", "909")
        assert HIDE not in marks or any("$h" in line for line in marks)
        assert all("$h" in line for line in marks if line.startswith("355"))
