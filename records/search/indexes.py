"""The names and labels of the indexes. The format's definition says what goes into each."""

from django.utils.translation import gettext_lazy as _

from records.format.editions import index_names
from records.format.facts import SPECIAL_ROLES
from records.format.notes import BINDING

WORD_INDEXES = index_names("word")
BROWSE_INDEXES = index_names("browse")
# These hold hidden text alone, so there is no use in offering them to the public.
STAFF_INDEXES = frozenset({"WHI", "WCAT", "WCO", "WTYP", "WART"})

# Columns beside the format's own: text that WRD leaves out, for plain words to find all the same;
# each shelfmark as a single word; the names of persons; and the identifiers of authorities.
REST, MARK, PERSON, IDS = "REST", "MARK", "PERSON", "IDS"
COLUMNS = (*(name for name in WORD_INDEXES if name != "SYS"), REST, MARK, PERSON, IDS)
# The columns in which a query without an index looks.
PLAIN = ("WRD", "WHI", REST)
# Where a record is kept. All records of an archive share these words, so they lie outside the
# column WRD, and only a query that names that index looks in them too.
CUSTODY = ("WLD", "WSL", "WCL")
# Where a word makes a hit more relevant.
TITLE, HEADINGS = ("WTI",), ("WPE", "WSU")

# Indexes that look inside notes: their labels, and the kinds of `Note` that they read.
NOTE_INDEXES = {
    "NSCR": (_("Script and layout"), ("L",)),
    "NDEC": (_("Decoration"), ("DA", "DB", "DC")),
    "NCOL": (_("Collation"), ("CB",)),
    "NWAT": (_("Support and watermarks"), ("CA",)),
    "NBIN": (_("Binding"), (BINDING,)),
}
# Indexes for a name in one role: the relator code of the `SpecialEntry` rows that each reads.
ROLE_INDEXES = {f"R{code.upper()}": code for code in sorted(SPECIAL_ROLES)}
