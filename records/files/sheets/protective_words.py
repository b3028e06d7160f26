"""The words by which a table speaks of protection and publication, in headings and in cells."""

import re
from typing import Literal

from records.format.sorting import fold

Answer = Literal["yes", "no", "open", "protected"]

# All words are folded. "Open" and "protected" mean the same under any heading; "yes" does not.
_WORDS: dict[Answer, str] = {
    "yes": "x, 1, y, j, yes, ja, oui, si, true, wahr, vrai, vero, ✓, ✔",
    "no": "0, -, –, —, n, no, nein, non, false, falsch, faux, falso",
    "open": (
        "offentlich, oeffentlich, veroffentlicht, publiziert, frei, offen, keine, public, publique,"
        " publie, publiee, libre, aucun, aucune, pubblico, pubblica, pubblicato, pubblicata,"
        " libero, nessuno, nessuna, published, open, none"
    ),
    "protected": (
        "entwurf, intern, privat, vertraulich, geheim, gesperrt, verborgen, nicht offentlich,"
        " unveroffentlicht, nicht veroffentlicht, brouillon, ebauche, interne, prive, confidentiel,"
        " masque, non publie, non public, non communicable, incommunicable, bozza, interno,"
        " privato, riservato, nascosto, non pubblicato, non pubblico, draft, internal, private,"
        " confidential, hidden, closed, restricted, unpublished, not published, not public"
    ),
}
_ANSWERS = {word: answer for answer, words in _WORDS.items() for word in words.split(", ")}

_PROTECTIVE = re.compile(
    # German joins its words, so these may stand anywhere in one.
    r"schutz|schuetz|sperr|frist|verborg|verberg|versteck|geheim|vertraul|o?e?ffentlich|sichtbar"
    r"|freigabe|freigegeben|zuganglich|zugangs?(?:be|ein|recht|status)|zugriff|einseh|einsicht"
    r"|benutz(?:ung|bar)|[eb]\w\w?schrank|ausblend|ausgeblend|embargo|communicab|comunicab"
    r"|\b(?:(?:un)?publi(?!sher)|pubblic|prote[cgtz]|restri|confiden|riservat|se[cg]ret|sensi[bt]"
    r"|priva|prive|masqu|nascost|(?:in)?visib|consulta|delai|diffus|blocc|bloqu|suppress|releas"
    r"|clos(?:ed|ure)|hid(?:e|den)\b|cachee?s?\b|draft|entwurf|brouillon|bozza|online|audience"
    r"|(?:frei|offen) ab|open(?:ing)? (?:from|date|on)|libre|acc?es(?:s|so)?\b(?! points?)"
    r"|accessib|zugang\b|(?:verschluss|geschlossen|verschlossen|anzeigen|afficher|mostra(?:re)?)\b"
    r"|classified|sealed|withh[eo]ld|b?locked|chius[oa]\b|vincol|scadenza|echeance"
    r"|(?:fermee?|reservee?)s? jusqu|ouverte?s? (?:des|a partir)|apert[oa] dal"
    r"|display$|(?:staff|internal(?: use)?) only|nur intern|us(?:age|o) intern"
    r"|available (?:from|on)\b|i[mn] (?:internet|web)\b)"
)


def answer_in(text: str) -> Answer | None:
    """Return what a cell says, if it is one of the known words and nothing else."""
    return _ANSWERS.get(re.sub(r"(?<=\d)[.,]0+$|\.$", "", " ".join(fold(text).split())))


def speaks_of_protection(heading: str) -> bool:
    """Return whether a heading may be about who can see or use a unit, as `Datenschutz` is."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", heading[:200])
    return bool(_PROTECTIVE.search(fold(words)))
