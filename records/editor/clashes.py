"""Two versions of a field side by side, for the user to choose between."""

from typing import Any

from django.utils.translation import get_language

from records.editor.merging import Clash
from records.format.description import Description, Edition
from records.format.differences import differences
from records.format.editions import definition


def side_by_side(edition: Edition, clash: Clash) -> dict[str, Any]:
    mine = Description(clash.settled("mine"), None, edition)
    theirs = mine.with_fields(clash.settled("theirs"))
    found = differences(theirs, mine, get_language())
    entry = definition(edition).of(clash.mine) if clash.mine else None
    return {
        "may_keep_both": clash.mine and clash.theirs and (entry is None or entry.repeatable),
        "sides": [
            {
                "choice": "mine",
                "field": next(((d.heading, d.label) for d in found if d.after), None),
                "parts": [(part, part.after) for d in found for part in d.subfields if part.after],
            },
            {
                "choice": "theirs",
                "field": next(
                    (
                        (d.old_heading or d.heading, d.old_label or d.label)
                        for d in found
                        if d.before
                    ),
                    None,
                ),
                "parts": [
                    (part, part.before) for d in found for part in d.subfields if part.before
                ],
            },
        ],
        "name": found[0].label or found[0].heading,
    }
