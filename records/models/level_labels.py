"""The names of the levels of description and of roles, as administrators have them in the terms.

A list shows a level in each of its rows, so a request reads the names only once. They are not
kept any longer, so that a change in the admin works at once in every process.
"""

from contextvars import ContextVar

from django.core.signals import request_finished, request_started
from django.dispatch import receiver
from django.utils.translation import get_language

from records.format import labels, levels, vocabulary
from records.format.relators import ROLE_VOCABULARIES
from records.format.wording import LANGUAGES, Label
from records.models.vocabulary import Term

# By language and level. None outside a request.
_request_cache: ContextVar[dict[str, dict[str, str]] | None] = ContextVar(
    "level_labels", default=None
)
# Empty until a request asks for them. None outside a request.
_request_roles: ContextVar[list[labels.RoleNames] | None] = ContextVar("role_names", default=None)


def level_labels() -> dict[str, str]:
    """Return the label of each level in the active language, by its name, the highest first."""
    language, cache = get_language() or "en", _request_cache.get()
    if cache is None:
        return _load(language)
    if language not in cache:
        cache[language] = _load(language)
    return cache[language]


def stored_role_names() -> labels.RoleNames:
    """Return the names of the roles, for code that has not loaded all vocabularies anyway."""
    cache = _request_roles.get()
    if cache:
        return cache[0]
    names = labels.role_names(_vocabularies(*ROLE_VOCABULARIES.values()))
    if cache is not None:
        cache.append(names)
    return names


def _load(language: str) -> dict[str, str]:
    vocabularies = _vocabularies(labels.LEVEL_VOCABULARY)
    return {each.name: labels.level_label(each, vocabularies, language) for each in levels.LEVELS}


def _vocabularies(*keys: str) -> vocabulary.Vocabularies:
    """Return these vocabularies, with only the values, names and relator codes of their terms."""
    rows = Term.objects.filter(vocabulary__key__in=keys).values_list(
        "vocabulary__key", "value", "relator", *(f"label_{each}" for each in LANGUAGES)
    )
    terms: dict[str, list[vocabulary.VocabularyTerm]] = {key: [] for key in keys}
    for key, value, relator, *names in rows:
        label = Label(*(name or value for name in names))
        terms[key].append(vocabulary.VocabularyTerm(value, label, relator=relator))
    nameless = Label("", "", "", "")
    return {key: vocabulary.Vocabulary(key, nameless, True, terms[key]) for key in keys}


@receiver(request_started)
def _start_caching(**_signal: object) -> None:
    _request_cache.set({})
    _request_roles.set([])


@receiver(request_finished)
def _stop_caching(**_signal: object) -> None:
    _request_cache.set(None)
    _request_roles.set(None)
