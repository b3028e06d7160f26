"""The concordance at the end of a printed finding aid: from former shelfmarks to present ones."""

from collections.abc import Sequence

import msgspec

from archival.findingaids import wording
from archival.findingaids.aid import FindingAidUnit
from archival.findingaids.printed.entries import InventoryEntry
from records.format import facts
from records.format.sorting import natural_key
from records.format.wording import Label

# The words that the layouts print with it.
WORDS = {
    "concordance": Label(
        "Konkordanz", "Table de concordance", "Tavola di concordanza", "Concordance"
    ),
    "former": wording.SHELFMARK_KINDS["former"],
    "present": Label("Heutige Signatur", "Cote actuelle", "Segnatura attuale", "Present shelfmark"),
}


class ConcordanceLine(msgspec.Struct):
    """A former shelfmark, and the entry that had it."""

    former: str
    present: str
    place: int
    internal: bool


def concordance(
    units: Sequence[FindingAidUnit], entries: Sequence[InventoryEntry]
) -> list[ConcordanceLine]:
    """Return a line for each former shelfmark, in their order. One of another archive names it.

    Units that have gone from one shelfmark to another together, as a volume and its parts do, have
    one line.
    """
    lines: dict[tuple[str, str], ConcordanceLine] = {}
    for unit, entry in zip(units, entries, strict=True):
        active = facts.active_shelfmark(unit.description)
        for former in facts.shelfmarks(unit.description):
            if former.kind != "former" or not former.text:
                continue
            is_elsewhere = former.archive and active and former.archive != active.archive
            text = f"{former.archive}, {former.text}" if is_elsewhere else former.text
            present = entry.shelfmark or entry.title
            if text != present:
                line = ConcordanceLine(text, present, entry.place, entry.internal)
                lines.setdefault((text, present), line)
    return sorted(lines.values(), key=lambda line: (natural_key(line.former), line.place))
