"""Users' text, quoted in a message."""


def excerpt(text: str) -> str:
    """The beginning of a text on one line, safe to print on a terminal."""
    shown = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text[:80])
    return shown.strip() + ("…" if len(text) > 80 else "")
