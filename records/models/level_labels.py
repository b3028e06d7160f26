"""The names of the levels of description, as administrators have them in the level vocabulary.

A list shows a level in each of its rows, so a request reads the names only once. They are not
kept any longer, so that a change in the admin works at once in every process.
"""

from contextvars import ContextVar

from django.core.signals import request_finished, request_started
from django.dispatch import receiver
from django.utils.translation import get_language

from records.format import labels, levels, vocabulary
from records.format.wording import LANGUAGES, Label
from records.models.vocabulary import Term

# By language and level. None outside a request.
_request_cache: ContextVar[dict[str, dict[str, str]] | None] = ContextVar(
    "level_labels", default=None
)


def level_labels() -> dict[str, str]:
    """Return the label of each level in the active language, by its name, the highest first."""
    language, cache = get_language() or "en", _request_cache.get()
    if cache is None:
        return _load(language)
    if language not in cache:
        cache[language] = _load(language)
    return cache[language]


def _load(language: str) -> dict[str, str]:
    key = labels.LEVEL_VOCABULARY
    rows = Term.objects.filter(vocabulary__key=key).values_list(
        "value", *(f"label_{each}" for each in LANGUAGES)
    )
    terms = [
        vocabulary.VocabularyTerm(value, Label(*(name or value for name in names)))
        for value, *names in rows
    ]
    vocabularies = {key: vocabulary.Vocabulary(key, Label("", "", "", ""), True, terms)}
    return {each.name: labels.level_label(each, vocabularies, language) for each in levels.LEVELS}


@receiver(request_started)
def _start_caching(**_signal: object) -> None:
    _request_cache.set({})


@receiver(request_finished)
def _stop_caching(**_signal: object) -> None:
    _request_cache.set(None)
