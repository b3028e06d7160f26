"""A former import path or name gives the very object that the present one gives."""

import pickle
from importlib import import_module
from pkgutil import resolve_name, walk_packages

import pytest

from records.former_names import FORMER_NAMES
from tests.promises.releases import TODAY, Catalogue, table


@pytest.fixture
def python(tmp_path):
    return lambda *arguments: TODAY.python(Catalogue(tmp_path / "data"), *arguments)


@pytest.mark.parametrize(("former", "present"), FORMER_NAMES.items())
def test_a_former_name_gives_the_same_object(former, present):
    assert resolve_name(former) is resolve_name(present)


def test_a_former_package_has_all_modules_of_the_present_one_and_leaves_their_names():
    package = import_module("records.batches")
    for found in walk_packages(package.__path__, "records.batches."):
        module = import_module(found.name.replace("records.", "records.editor.", 1))
        assert module is import_module(found.name)
        assert module.__name__ == module.__spec__.name == found.name


def test_every_form_of_import_works():
    import records.editor.imports.models
    from records.editor.imports import models
    from records.editor.imports.models import Upload

    from records.editor import imports

    assert Upload is models.Upload is imports.models.Upload is records.editor.imports.models.Upload
    assert Upload is resolve_name("records.imports.models:Upload")


def test_a_pickle_with_a_former_name_loads():
    pickled = b"crecords.cataloguing.writing\nManner\n(Vimport\ntR."
    assert pickle.loads(pickled) is resolve_name("records.cataloguing.writing:WriteMode.IMPORT")


@pytest.mark.parametrize("name", ["records.editor.batches.nothing", "records.editor.batches_too"])
def test_a_module_that_never_existed_is_not_found(name):
    with pytest.raises(ModuleNotFoundError, match=name):
        import_module(name)


def test_the_former_names_may_be_imported_first(python):
    """In this process the present names always come first, since Django has loaded them."""
    python(
        "-W",
        "error::RuntimeWarning",  # as Django gives for a model that is registered twice
        "-c",
        "import os, sys\n"
        "from pkgutil import resolve_name\n"
        "from records.format.description import remembered\n"
        "import records.format.rules.reference\n"
        "assert 'django' not in sys.modules\n"
        "import records.editor.batches, records.editor.imports\n"
        "import django\n"
        "os.environ['DJANGO_SETTINGS_MODULE'] = 'han.settings'\n"
        "django.setup()\n"
        "from records.editor.batches.models import Batch\n"
        "assert Batch is django.apps.apps.get_model('batches.Batch')\n"
        f"for former, present in {FORMER_NAMES!r}.items():\n"
        "    assert resolve_name(former) is resolve_name(present), former",
    )


def test_python_m_runs_a_module_by_its_former_name(python):
    former = "records.format.rules.reference"
    assert python("-m", former) == python("-m", FORMER_NAMES[former]) != ""


def test_the_manual_lists_the_former_names():
    assert dict(table(TODAY.manual()["python.md"], "Former names")) == FORMER_NAMES
