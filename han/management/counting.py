"""Counts things in the summaries of commands."""


def counted(number: int, one: str, many: str = "") -> str:
    """Return `1 record` or `1,200 records`. `many` is needed where adding an s will not do."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"
