"""The index names of CQL, such as `dc.title`, and the catalogue's indexes behind them."""

from typing import NamedTuple

from records.format.wording import Label
from records.harvest.sru.cql import Prefixes
from records.harvest.sru.diagnostics import Diagnostic
from records.search.indexes import BROWSE_INDEXES, STAFF_INDEXES, WORD_INDEXES

CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
    "han": "urn:x-han:cql-context-set:1",
}
_BY_URI = {uri: name for name, uri in CONTEXT_SETS.items()} | {
    "info:srw/cql-context-set/1/cql-v1.1": "cql"
}
EVERYTHING = "cql.allRecords"


class CqlIndex(NamedTuple):
    """An index that a CQL query can name, and how it is searched, scanned and sorted by."""

    name: str
    words: str | None = None  # the word index to search: "" for all words, None if there is none
    headings: str = ""  # the browse index for `==` and for scans
    order: str = ""  # the `Search.order` that sorting by this index gives

    @property
    def label(self) -> Label:
        if self.words is None and self.headings:
            return BROWSE_INDEXES[self.headings]
        return WORD_INDEXES[self.words or "WRD"]


_ORDERS = {"WTI": "title", "TIT": "title", "WLB": "shelfmark", "SIG": "shelfmark"}
_ORDERS |= dict.fromkeys(("WYR", "WDA", "DAT"), "date")

INDEXES = (
    *(
        CqlIndex(f"cql.{name}", "")
        for name in ("serverChoice", "anywhere", "allIndexes", "keywords")
    ),
    CqlIndex(EVERYTHING),
    CqlIndex("dc.title", "WTI", "TIT", "title"),
    CqlIndex("dc.creator", "WAU", "AUT"),
    CqlIndex("dc.contributor", "WPE", "PER"),
    CqlIndex("dc.subject", "WSU", "SUB"),
    CqlIndex("dc.date", "WYR", "DAT", "date"),
    CqlIndex("dc.language", "WLN"),
    CqlIndex("dc.identifier", "WLB", "SIG", "shelfmark"),
    CqlIndex("rec.identifier", "SYS"),
    *(
        CqlIndex(f"han.{name}", name, "", _ORDERS.get(name, ""))
        for name in WORD_INDEXES
        if name not in STAFF_INDEXES
    ),
    *(
        CqlIndex(f"han.{name}", None, name, _ORDERS.get(name, ""))
        for name in BROWSE_INDEXES
        if name not in WORD_INDEXES
    ),
)
_BY_NAME = {index.name.lower(): index for index in INDEXES}
_BY_NAME |= {"rec.id": _BY_NAME["rec.identifier"]}


def index_named(name: str, prefixes: Prefixes) -> CqlIndex:
    """Return the index that a query names, or raise a `Diagnostic`.

    A name without a prefix is sought in each context set, unless the query sets a default one.
    """
    prefix, _, own = name.rpartition(".")
    if prefix in prefixes:
        if prefixes[prefix] not in _BY_URI:
            raise Diagnostic(15, prefixes[prefix])
        prefix = _BY_URI[prefixes[prefix]]
    if prefix and prefix not in CONTEXT_SETS:
        raise Diagnostic(15, prefix)
    for context in [prefix] if prefix else CONTEXT_SETS:
        if index := _BY_NAME.get(f"{context}.{own}"):
            return index
    raise Diagnostic(16, name)
