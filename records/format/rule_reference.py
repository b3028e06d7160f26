"""Generates the list of validation rules, docs/rules.md.

Run `python -m records.format.rule_reference > docs/rules.md`.
"""

import re
import sys
from collections.abc import Iterable

from records.format.relations import RELATION_RULES
from records.format.rules.base import ValidationRule
from records.format.validation import RULE_SETS

_OPENING = """\
# Validation and saving

<!-- Written by `python -m records.format.rule_reference > docs/rules.md`. -->

The editor, the import and `han validate` apply the same rules. What the format requires is an
**error**; what it recommends, or what a program can only guess at, is a **warning**. The editor
refuses a save that adds an error. The import keeps a faulty record and reports it.

Each record is held against its own edition. No document of the 2017 edition is at hand, so many of
its rules only warn, and it may lack 351 and FMT. A plain MARC 21 record is checked against the
field table, the lengths of leader and 008, and the code lists, and gets only warnings; its local
fields (any tag with a 9 or a letter) and $9 are not reported. CAT and SYS are the system's, and
are never missed. An 008 may lack its last two blanks.
"""

_CLOSING = """\
## What saving writes

| Where | What |
|---|---|
| Leader | In a new or changed leader, the positions that are the system's: all but 06, 07 and 17. |
| 008/00-05 | The day of first entry. An edit does not change it. |
| 593 or 046, 008/06-14 | The date of a [corrected wording](dates.md#correcting-a-date). |
| Terms | The vocabulary's spelling, for a term that was entered or changed. |
| 006, 007, 008 | The codes of the terms in 906 and 907 (not in plain MARC 21). |
| CAT | One more, with cataloguer, day and time. Earlier ones cannot be changed. |

A term's codes are part of its vocabulary entry, and are written as
`007/00=s 007/01=d 008/20=n`. A 906 sets 008; a 907 sets the same code in an 006, 17 positions
further left; both set 007. Only 008/18-34 can be set in this way. A book without the term
"Festschrift" gets 0 in 008/30. When a term is removed, so are its codes, but an 006 or 007 to which
a cataloguer has added anything stays. The import runs none of this.

## Mends

The editor offers these, and applies one only when asked.

| Fault | Mend |
|---|---|
| A date only in words | 593 (046 in the 2017 edition), and the years of an undated 008. |
| A sort date against its wording | The wording's date in 593 and 008, or the other way round. |
| A wording that cannot be read | The sort date in brackets after it, or no sort date. |
| 593 or 355 $h not in sort form | The sort form. Words from a 593 go to 260 $c if that is empty. |
| 008 undated, faulty, or apart from 593 | The years of 593. |
| A restriction or an embargo | The notice in 852. |
| 355 5_ on a record that is not hidden | 909 $f `hide_this`. |
| A repertory cited in 505 $v | The 690 A4. |
| FMT missing, or against the leader | The FMT that the leader calls for. |
| A misspelt, shortened or translated term | The term of the list. |
| A term in the wrong field | 250 to 300 $b; 906 to 907. |
| Abolished 909 $a and $b, 595, 711 $b | Their successors, where the format names one. |

Worded dates are read in German, French, Italian, English and Latin. Numbers are read day first.

| Wording | 593 $a | 008/06-14 |
|---|---|---|
| `15. Jan. 1789`, `15 Jan. [17]89`, `die 15 Ianuarii MDCCLXXXIX` | `1789.01.15` | `s1789` |
| `um 1500` | `1500` | `s1500` |
| `17. Jh.`, `XVIIe siècle`, `sec. XVII` | `16uu` | `s16uu` |
| `2. Hälfte 15. Jh.` | `1450-1499` | `q14501499` |
| `1914-18` | `1914-1918` | `m19141918` |

The beginning, middle and end of a century are taken as its years 00-25, 40-60 and 75-99. No date is
offered for an open end (`vor 1500`), a two-digit year, a year BC or a day of the Roman calendar.
"""

_EDITION_NAMES = {"2017": "2017", "marc21": "MARC 21"}


def page() -> str:
    """Return the text of docs/rules.md."""
    sections = [
        _section(rule_set.subject, "Fault", map(_row, rule_set.rules)) for rule_set in RULE_SETS
    ]
    relations = (
        (name, severity, re.sub(r"%\(\w+\)s", "…", message))
        for name, (severity, message) in RELATION_RULES.items()
    )
    sections.append(_section("Between records", "Message", relations))
    return "\n".join([_OPENING, *sections, _CLOSING])


def _row(rule: ValidationRule) -> tuple[str, str, str]:
    lenient = " and ".join(_EDITION_NAMES[edition] for edition in rule.lenient_in)
    return rule.name, f"error; warning in {lenient}" if lenient else rule.severity, rule.summary


def _section(title: str, column: str, rows: Iterable[tuple[str, str, str]]) -> str:
    lines = "".join(f"| `{name}` | {severity} | {text} |\n" for name, severity, text in rows)
    return f"## {title}\n\n| Rule | Severity | {column} |\n|---|---|---|\n{lines}"


if __name__ == "__main__":
    sys.stdout.write(page())
