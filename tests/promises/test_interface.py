"""All that a release offered to commands, browsers and scripts is still there.

`scripts/interface.py` describes a release and today's code, and today's may only have more.
"""

from inspect import signature

import pytest

from tests.promises.releases import TODAY, Catalogue, install

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
VARIABLE = ("VAR_POSITIONAL", "VAR_KEYWORD")
# Fields of a named tuple that scripts only receive. The former name must still read them.
RENAMED_FIELDS = {"records.access:Shown": {"includes_hidden": "whole"}}


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    return Catalogue(tmp_path_factory.mktemp("interface") / "data")


@pytest.fixture(scope="module")
def promised(release, catalogue):
    return release.script(catalogue, "interface.py", modules=release.stable_modules())


def broken_promises(promised, later, catalogue):
    offered = later.script(catalogue, "interface.py", names=promised["names"])["facts"]
    for name, former in RENAMED_FIELDS.items():
        for parameter in offered[name]["parameters"]:
            parameter[0] = former.get(parameter[0], parameter[0])
    return {
        key: f"was {fact}, and is {offered.get(key, 'gone')}"
        for key, fact in promised["facts"].items()
        if key not in offered or not holds(fact, offered[key])
    }


def holds(promised, offered):
    match promised, offered:
        case {"at least": old}, {"at least": new}:
            return all(each in new for each in old)
        case {"at most": old}, {"at most": new}:
            return all(each in old for each in new)
        case {"parameters": old}, {"parameters": new}:
            return takes_the_same_calls(old, new)
    return promised is True or promised == offered


def takes_the_same_calls(old, new):
    """Each parameter is its name, its kind, and its default or None."""
    added = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if name not in added:
            return False
        new_place, new_kind, new_default = added.pop(name)
        is_widened = new_kind == "POSITIONAL_OR_KEYWORD" and kind not in VARIABLE
        if (new_kind != kind and not is_widened) or default not in (None, new_default):
            return False
        if kind in (*POSITIONAL, "VAR_POSITIONAL") and new_place != place:
            return False
    return all(default is not None or kind in VARIABLE for _, kind, default in added.values())


def test_todays_code_offers_all_that_the_release_did(promised, catalogue):
    broken = broken_promises(promised, TODAY, catalogue)
    assert not broken, "\n".join(f"{key} {how}" for key, how in broken.items())


def test_the_manual_still_calls_stable_what_the_release_did(release):
    assert set(release.stable_modules()) <= set(TODAY.stable_modules())


# A promise, and what breaks it: a file of the first release, a text in it, and its replacement.
FAULTS = {
    "command serve --log-requests": ("han/management/commands/serve.py", "--log-requests", "--log"),
    "command serve --port": ("han/management/commands/serve.py", "default=8000", "default=80"),
    "setting HAN_PROXY": ("han/settings.py", "HAN_PROXY", "HAN_GATEWAY"),
    "route /sru": ("records/harvest/urls.py", 'path("sru", sru, name="sru"),', ""),
    "route /health named health": ("han/urls.py", 'name="health"', 'name="alive"'),
    "archival.models:Embargo field end_text": ("archival/models.py", "end_text = ", "# "),
    "records.models:Record field embargoes": ("archival/models.py", '"embargoes"', '"bans"'),
    "records.models:Record manager objects": ("records/models/record.py", "def fonds", "def tops"),
    "records.cataloguing.writing:save":
        ("records/cataloguing/writing.py", "    reveal: bool = False,\n) -> Record", ") -> Record"),
    "records.cataloguing.refusals:Invalid.errors":
        ("records/cataloguing/refusals.py", "self.errors =", "self.found ="),
    "records.cataloguing.refusals:Forbidden bases":
        ("records/cataloguing/refusals.py", "Forbidden(Refused)", "Forbidden(Exception)"),
    "records.access:Shown.whole": ("records/access.py", "    whole: bool", "    complete: bool"),
    "archival.arranging.rearrangement:Arranged.kept_embargo":
        ("archival/arranging/rearrangement.py", "kept_embargo: list", "kept: list"),
}  # fmt: skip


def test_a_removed_flag_route_field_or_parameter_would_be_noticed(promised, tmp_path, catalogue):
    faulty = install("0.1.0", tmp_path)
    for path, old, new in FAULTS.values():
        text = (faulty.root / path).read_text("utf-8")
        assert old in text
        (faulty.root / path).write_text(text.replace(old, new), "utf-8")
    broken = broken_promises(promised, faulty, catalogue)
    assert FAULTS.keys() - broken.keys() == set()


@pytest.mark.parametrize(
    ("later", "is_compatible"),
    [
        (lambda a, b=1, *, c=2: None, True),
        (lambda a, b=1, d=3, *, c=2, **more: None, True),
        (lambda a=0, b=1, c=2: None, True),
        (lambda a, b=1: None, False),
        (lambda x, b=1, *, c=2: None, False),
        (lambda a, d=3, b=1, *, c=2: None, False),
        (lambda a, *, b=1, c=2: None, False),
        (lambda a, b, *, c=2: None, False),
        (lambda a, b=5, *, c=2: None, False),
        (lambda a, b=1, *, c=2, d: None, False),
    ],
)
def test_a_signature_may_only_gain_optional_parameters(later, is_compatible):
    def parameters(function):
        found = signature(function).parameters.values()
        return [(p.name, p.kind.name, None if p.default is p.empty else p.default) for p in found]

    released = parameters(lambda a, b=1, *, c=2: None)
    assert takes_the_same_calls(released, parameters(later)) == is_compatible
