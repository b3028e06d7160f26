"""Shortens text from users and files, so that a message can quote it."""


def excerpt(text: str) -> str:
    """Return the first 80 characters of a text on one line, safe to print on a terminal."""
    shown = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text[:80])
    return shown.strip() + ("…" if len(text) > 80 else "")
