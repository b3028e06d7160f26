"""Generates the tables of docs/marc21.md from the rule list.

Run `python -m records.crosswalks.marc21.reference docs/marc21.md`.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

from records.crosswalks.marc21.rule import MarcRule, MoveTo
from records.crosswalks.marc21.table import BOTH_EDITIONS, EDITION_2012, EDITION_2017, OMISSIONS
from records.format.description import Edition
from records.format.editions import definition

GENERATED = "<!-- The rest of this page is generated from records/crosswalks/marc21/table.py. -->"


def with_current_tables(page: str) -> str:
    """Return the page with its generated part renewed."""
    written, _, _ = page.partition(GENERATED)
    lines = [
        GENERATED,
        *_table("Both editions", "2017", BOTH_EDITIONS),
        *_table("The 2012 edition", "2012", EDITION_2012),
        *_table("The 2017 edition", "2017", EDITION_2017),
        *("", "### Left out", "", "| HAN | Why |", "|---|---|"),
        *(f"| {tag} | {reason} |" for tag, reason in OMISSIONS.items()),
    ]
    return written + "\n".join(lines) + "\n"


def _table(heading: str, edition: Edition, rules: Iterable[MarcRule]) -> list[str]:
    head = ["", f"### {heading}", "", "| HAN | | MARC 21 | Subfields | Remarks |", "|---" * 5 + "|"]
    return head + [_row(rule, edition) for rule in sorted(rules, key=lambda rule: rule.source)]


def _row(rule: MarcRule, edition: Edition) -> str:
    entries = definition(edition).fields
    entry = entries.get(rule.source) or entries[rule.source[:3]]
    kept = " ".join(f"${c}" for c in entry.subfields if c in rule.kept and c not in rule.move)
    moved = [_move(code, target) for code, target in rule.move.items() if code in entry.subfields]
    subfields = "; ".join(filter(None, (kept, *moved)))
    return f"| {rule.source} | {entry.label.en} | `{rule.target}` | {subfields} | {rule.remark} |"


def _move(code: str, target: MoveTo) -> str:
    return f"${code} → ${target.code}" + (f" after “{target.label}:”" if target.label else "")


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(with_current_tables(path.read_text("utf-8")), "utf-8")
