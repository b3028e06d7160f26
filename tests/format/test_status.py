from datetime import date

import pytest

from records.format.conditions import standing_alone
from records.format.protection import NO_END, Protections, unit_of
from records.format.status import with_work_status, work_status
from records.format.validation import validate
from tests.samples import described, dossier, fonds, vocabularies


@pytest.mark.parametrize(
    ("lines", "status"),
    [
        ([], ""),
        (["909 __ $f hide_this"], ""),
        (["909 __ $f draft"], ""),
        (["909 __ $f hide_this draft"], "draft"),
        (["909 __ $f lokal $f Hide_This Review"], "review"),
        (["909 __ $f hide_this review", "909 __ $f hide_this draft"], "draft"),
    ],
)
def test_the_status_is_read_from_the_record(lines, status):
    assert work_status(described(*lines)) == status


def test_a_change_of_status_leaves_other_codes_alone():
    others = "909 __ $f lokal $f hide_this"
    draft = described(f"{others} $f hide_this draft")
    assert with_work_status(draft, "review") == described(others, "909 __ $f hide_this review")
    assert with_work_status(draft, "") == described(others)


def test_a_draft_is_hidden_without_end_and_remembers_its_embargo():
    lines = "355 5_ $a Sperrfrist $h 2030", "909 __ $f hide_this $f hide_this draft"
    ends = unit_of(described(*lines)).own.ends
    assert (ends.hidden, ends.hiding) == (NO_END, date(2030, 12, 31))


def test_a_unit_exported_without_the_draft_above_it_is_a_draft():
    above = Protections({1: unit_of(fonds("909 __ $f hide_this draft", number=1))}.get)
    alone = standing_alone(dossier(number=2, parent=1), above, ())
    assert [field.get("f") for field in alone.all("909")] == ["hide_this draft"]


def test_a_draft_whose_embargo_would_not_hide_it_once_published_is_warned_of():
    def warned(code):
        record = fonds("355 5_ $a Sperrfrist $h 2030", f"909 __ $f {code}")
        return "355" in [finding.tag for finding in validate(record, vocabularies())]

    assert (warned("hide_this draft"), warned("hide_this draft $f hide_this")) == (True, False)
