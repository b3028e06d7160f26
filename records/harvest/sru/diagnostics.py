"""SRU's error reports, with the numbers and messages of its standard list of diagnostics."""

from records.format.excerpts import excerpt
from records.harvest.payloads import element

MESSAGES = {
    4: "Unsupported operation",
    5: "Unsupported version",
    6: "Unsupported parameter value",
    7: "Mandatory parameter not supplied",
    8: "Unsupported parameter",
    10: "Query syntax error",
    12: "Too many characters in query",
    13: "Invalid or unsupported use of parentheses",
    14: "Invalid or unsupported use of quotes",
    15: "Unsupported context set",
    16: "Unsupported index",
    19: "Unsupported relation",
    20: "Unsupported relation modifier",
    22: "Unsupported combination of relation and index",
    27: "Empty term unsupported",
    28: "Masking character not supported",
    29: "Masked words too short",
    31: "Anchoring character not supported",
    36: "Term in invalid format for index or relation",
    38: "Too many boolean operators in query",
    39: "Proximity not supported",
    46: "Unsupported boolean modifier",
    49: "Masking character in unsupported position",
    61: "First record position out of range",
    66: "Unknown schema for retrieval",
    71: "Unsupported record packing",
    72: "XPath retrieval unsupported",
    82: "Unsupported sort sequence",
    84: "Too many sort keys to sort",
    88: "Unsupported path for sort",
    90: "Unsupported direction",
    110: "Stylesheets not supported",
    120: "Response position out of range",
    121: "Too many terms requested",
}


class Diagnostic(Exception):  # noqa: N818
    """An error to report to the SRU client. `number` is a key of `MESSAGES`."""

    def __init__(self, number: int, details: object = "") -> None:
        super().__init__(MESSAGES[number])
        self.number = number
        self.details = excerpt(str(details))

    def xml(self) -> str:
        return (
            '<diagnostics><diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">'
            + element("uri", f"info:srw/diagnostic/1/{self.number}")
            + (self.details and element("details", self.details))
            + element("message", self)
            + "</diagnostic></diagnostics>"
        )
