"""Pages as a reader sees them."""

from lxml import html


def visit(client, address, status=200, **parameters):
    response = client.get(address, parameters or None, follow=True)
    assert response.status_code == status
    return html.fromstring(response.text)


def texts(page, path):
    return [" ".join(found.text_content().split()) for found in page.xpath(path)]


def link(page, text):
    (address,) = set(page.xpath("//main//a[normalize-space() = $text]/@href", text=text))
    return address


def statements(page):
    """The description, by label."""
    return {texts(row, "dt")[0]: texts(row, "dd") for row in page.xpath("//dl/div")}


def titles(page):
    """Of a result list."""
    return texts(page, "//ol[@class='hits']/li/h2/a")
