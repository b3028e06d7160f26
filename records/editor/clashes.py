"""Two versions of a field side by side, for the user to choose between."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import Any

from django.utils.translation import get_language

from records.editor.merging import Clash
from records.files.tagged import format_field
from records.format.description import Edition, Field
from records.format.editions import definition


def side_by_side(edition: Edition, clash: Clash) -> dict[str, Any]:
    field = clash.mine or clash.theirs
    assert field is not None
    entry = definition(edition).of(field)
    mine, theirs = _words(clash.mine), _words(clash.theirs)
    return {
        "tag": field.tag,
        "name": entry.label.text(get_language()) if entry else "",
        "may_keep_both": clash.mine and clash.theirs and (entry is None or entry.repeatable),
        "sides": [
            {"choice": "mine", "words": _marked(mine, theirs)},
            {"choice": "theirs", "words": _marked(theirs, mine)},
        ],
    }


def _words(field: Field | None) -> list[str]:
    if field is None:
        return []
    subfields = " ".join(f"${code} {text}" for code, text in field.subfields)
    return re.findall(r"\S+\s*", f"{format_field(field.with_subfields(()))} {subfields}")


def _marked(words: Sequence[str], other: Sequence[str]) -> list[tuple[str, bool]]:
    """Runs of words, each with whether the other version lacks it."""
    matcher = SequenceMatcher(None, [w.strip() for w in words], [w.strip() for w in other])
    return [
        ("".join(words[start:end]), kind != "equal")
        for kind, start, end, _, _ in matcher.get_opcodes()
        if end > start
    ]
