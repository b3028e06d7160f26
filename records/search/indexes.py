"""The names of the indexes. What goes into each stands in the format's definition."""

from django.utils.translation import gettext_lazy as _

WORD_INDEXES = {
    "WRD": _("All words"),
    "WTI": _("Title"),
    "WAU": _("Author"),
    "WPE": _("Person or body"),
    "WAD": _("Addressee"),
    "WKR": _("Correspondent"),
    "WSU": _("Subject"),
    "WMU": _("Musical genre"),
    "WDA": _("Date"),
    "WYR": _("Year"),
    "WLN": _("Language code"),
    "WCY": _("Country code"),
    "WVS": _("Level of description"),
    "WBG": _("Higher level"),
    "WSR": _("Bound volume or papers"),
    "WLB": _("Shelfmark"),
    "WSL": _("Archive"),
    "WCL": _("Location"),
    "WLD": _("Country of the archive"),
    "WUR": _("Web link"),
    "AKZ": _("Accession number"),
    "SYS": _("System number"),
    "090": _("Old system number"),
    "WDE": _("Date of entry"),
    "WHI": _("Internal text"),
    "WCAT": _("Cataloguer"),
    "WCO": _("Local code"),
    "WTYP": _("Old type of document"),
    "WART": _("Old form of document"),
}
# These hold hidden text alone, so there is no use in offering them to the public.
STAFF_INDEXES = frozenset({"WHI", "WCAT", "WCO", "WTYP", "WART"})

BROWSE_INDEXES = {
    "PER": _("Persons and bodies"),
    "AUT": _("Authors"),
    "TIT": _("Titles"),
    "ORT": _("Places of origin"),
    "SIG": _("Shelfmarks"),
    "DAT": _("Dates"),
    "SUB": _("All subjects"),
    "SUP": _("Persons and bodies as subjects"),
    "SWD": _("Topics"),
    "SWDG": _("Places as subjects"),
    "SWF": _("Forms and genres"),
    "INI": _("Incipits"),
    "GEB": _("Incipits of prayers"),
    "IKO": _("Iconography"),
    "REP": _("Repertories"),
    "MGA": _("Musical genres"),
    "BGR": _("Higher levels"),
    "SRS": _("Personal papers"),
    "KOR": _("Correspondents"),
    "ADR": _("Addressees"),
    "ABA": _("Scribes and annotators"),
    "ABC": _("Dedicatees"),
    "ABD": _("Dedicators"),
    "ABE": _("Former owners"),
    "ABF": _("Praesides"),
    "ABG": _("Respondents"),
    "ABH": _("Binders"),
    "ABJ": _("Papermakers"),
    "ACA": _("Illustrators"),
    "ACB": _("Patrons"),
    "ACC": _("Creators of records"),
    "SYS": _("System numbers"),
}

# Two columns beside the format's own: text that WRD leaves out, for plain words to find all the
# same, and each shelfmark as a single word.
REST, MARK = "REST", "MARK"
COLUMNS = (*(name for name in WORD_INDEXES if name != "SYS"), REST, MARK)
PLAIN = ("WRD", "WHI", REST)
