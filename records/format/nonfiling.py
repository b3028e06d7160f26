"""The indicators that count a title's characters to skip in sorting: `245 04 $a Die Amseln`."""

from records.format.conventions import conventions
from records.format.description import Edition, Field
from records.format.sorting import has_marks

# The fields that have such an indicator, and which of the two it is.
COUNTING_INDICATOR = {
    **dict.fromkeys(("130", "630", "730", "740"), 0),
    **dict.fromkeys(("222", "240", "242", "243", "245", "440", "830"), 1),
}


def counted_article(field: Field) -> str:
    """Return the start of $a that the field's indicator counts, without the space after it.

    MARC 21 counts an accent as a character of its own, so a count may run into the next word. Only
    whole words are returned.
    """
    which = COUNTING_INDICATOR.get(field.tag)
    count = "" if which is None else field.indicators[which : which + 1]
    title = field.get("a")
    if not "1" <= count <= "9" or int(count) >= len(title) or has_marks(title):
        return ""
    end = int(count)
    while end and title[end - 1].isalnum() and title[end].isalnum():
        end -= 1
    return title[:end].rstrip()


def with_marked_article(field: Field, edition: Edition) -> Field:
    """Return the field with what its indicator counts in marks: `<<Die>> Amseln`."""
    article = conventions(edition).counts_nonfiling and counted_article(field)
    if not article:
        return field
    return field.with_subfield("a", f"<<{article}>>{field.get('a')[len(article) :]}")
