import pytest
from django.conf import settings

from records.editor.models import RecordTemplate
from records.editor.templates import install_templates
from tests.browsing import sign_in
from tests.editor.keyboard import Keyboard
from tests.editor.pages import Editing


@pytest.fixture
def carla(client_of, cataloguer):
    return client_of(cataloguer)


@pytest.fixture
def opened(carla):
    return lambda number: Editing(carla, f"/records/{number:09}/edit/")


@pytest.fixture
def begun(carla):
    """A new record from a shipped template."""
    install_templates(settings.FIXTURES_DIR / "templates")

    def begin(name, parent=None, edition="2012"):
        template = RecordTemplate.objects.get(name=name, edition=edition)
        below = f"&parent={parent}" if parent else ""
        return Editing(carla, f"/records/new/?template={template.pk}{below}")

    return begin


@pytest.fixture
def keys(page, cataloguer):
    install_templates(settings.FIXTURES_DIR / "templates")
    sign_in(page, cataloguer)
    return Keyboard(page)
