"""The names and labels of the indexes. The format's definition says what goes into each."""

from records.format.editions import index_names

WORD_INDEXES = index_names("word")
BROWSE_INDEXES = index_names("browse")
# These hold hidden text alone, so there is no use in offering them to the public.
STAFF_INDEXES = frozenset({"WHI", "WCAT", "WCO", "WTYP", "WART"})

# Two columns beside the format's own: text that WRD leaves out, for plain words to find all the
# same, and each shelfmark as a single word.
REST, MARK = "REST", "MARK"
COLUMNS = (*(name for name in WORD_INDEXES if name != "SYS"), REST, MARK)
# The columns in which a query without an index looks.
PLAIN = ("WRD", "WHI", REST)
