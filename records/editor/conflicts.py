"""Preparing a merge conflict for the page on which the user chooses between two versions."""

from typing import Any

from records.cataloguing.comparing import shown_differences
from records.editor.merging import MergeConflict
from records.format.description import Description, Edition
from records.format.editions import definition


def side_by_side(edition: Edition, conflict: MergeConflict) -> dict[str, Any]:
    """Return the template context for one conflict: both versions, with differences marked."""
    mine = Description(conflict.resolved("mine"), None, edition)
    theirs = mine.with_fields(conflict.resolved("theirs"))
    found = shown_differences(theirs, mine)
    entry = definition(edition).of(conflict.mine) if conflict.mine else None
    return {
        "may_keep_both": conflict.mine and conflict.theirs and (entry is None or entry.repeatable),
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
