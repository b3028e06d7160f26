import lxml.html
import pytest
from django.urls import reverse


class Admin:
    """An administrator who fills in the admin's forms as a browser would send them."""

    def __init__(self, client):
        self.client = client

    def address(self, row, page):
        arguments = [] if isinstance(row, type) else [row.pk]
        return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_{page}", args=arguments)

    def send(self, row, page, **typed):
        address = self.address(row, page)
        html = lxml.html.fromstring(self.client.get(address).content.decode())
        values = {}
        for name, value in html.xpath("//main//form")[0].form_values():
            values.setdefault(name, []).append(value.removeprefix("\n"))
        return self.post(address, values | typed)

    def change(self, row, **typed):
        return self.send(row, "change", **typed)

    def add(self, model, **typed):
        return self.send(model, "add", **typed)

    def delete(self, row):
        return self.post(self.address(row, "delete"), {"post": "yes"})

    def act(self, action, rows, **more):
        sent = {"action": action, "_selected_action": [row.pk for row in rows], **more}
        return self.post(self.address(type(rows[0]), "changelist"), sent)

    def post(self, address, values):
        """The words of the page that answers."""
        response = self.client.post(address, values, follow=True)
        assert response.status_code == 200
        main = lxml.html.fromstring(response.content.decode()).xpath("//main")[0]
        return " ".join(main.text_content().split())

    def column(self, model, name, query=""):
        page = self.client.get(f"{self.address(model, 'changelist')}?{query}").content.decode()
        rows = lxml.html.fromstring(page).xpath("//table[@id='result_list']/tbody/tr")
        return {
            row.find("th").text_content(): row.find_class(f"field-{name}")[0].text_content()
            for row in rows
        }


@pytest.fixture
def ada(client_of, administrator):
    return Admin(client_of(administrator))
