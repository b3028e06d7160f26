"""Seeking hidden titles in what HAN gives to the public, and to other institutions."""

import re
from collections import defaultdict

from records.access import PUBLIC
from records.exports.registry import EXPORT_FORMATS, Export
from records.models import Record
from records.models.bulk import chunks
from records.search.ccl import parse_ccl
from records.search.indexes import BROWSE_INDEXES
from records.search.searching import Search
from tests.catalogue.crawling import fetch
from tests.restrictions.sequences.typing_in import TITLE


def titles_in(text):
    return set(re.findall(TITLE, text.lower()))


class Titles:
    """Who has had which titles, and which of them were ever hidden or public."""

    def __init__(self):
        self._once_hidden, self._once_public, self._public = set(), set(), set()
        self._of_archive = defaultdict(set)

    def note(self, catalogue):
        self._public = {catalogue.units[n].title.lower() for n in catalogue.public}
        self._once_public |= self._public
        for number, row in catalogue.rows.items():
            self._of_archive[row.unit.archive].add(row.unit.title.lower())
            if row.state != "deleted" and number not in catalogue.public:
                self._once_hidden.add(row.unit.title.lower())

    def secret(self):
        """Those that a record has or had while it was hidden, and that no public record has."""
        return self._once_hidden - self._public

    def secret_from(self, archives):
        """Staff get their own records as stored, with the paths that were public when typed."""
        own = (self._of_archive[archive] for archive in archives)
        return self.secret().difference(self._once_public, *own)


def _exported(viewer, name):
    export = Export(viewer, Record.objects.order_by("number"))
    return b"".join(EXPORT_FORMATS[name].write(export)).decode()


def leaks_in_exports(secret):
    for name in "aleph", "mrk":
        if found := titles_in(_exported(PUBLIC, name)) & secret:
            yield f"the public {name} export has {sorted(found)}"
    for words in chunks(sorted(secret), 15):  # a longer query is refused
        if hits := list(Search(PUBLIC, parse_ccl(" OR ".join(words))).records()):
            yield f"the public finds {hits} by one of {words}"


def leaks_to_staff(viewer, secret):
    if found := titles_in(_exported(viewer, "aleph")) & secret:
        yield f"{viewer.name} sees {sorted(found)} of another institution"


def addresses(catalogue, random):
    """Lists and protocols, and the pages and finding aids of a few records, public or not."""
    yield from ("/fonds/", "/search/?q=zq*", f"/browse/{random.choice(sorted(BROWSE_INDEXES))}/")
    yield "/browse/TIT/"
    yield f"/oai?verb=ListRecords&metadataPrefix={random.choice(['marc21', 'oai_dc', 'ead'])}"
    schema = random.choice(["marcxml", "dc"])
    yield f"/sru?operation=searchRetrieve&query=zq*&maximumRecords=50&recordSchema={schema}"
    linking = [n for n in sorted(catalogue.public) if catalogue.units[n].links]
    for number in random.sample(linking, min(2, len(linking))):
        yield f"/records/{number:09}/{random.choice(['', '?view=tagged', '?view=isad', 'tree/'])}"
        yield f"/records/{catalogue.line(number)[-1]:09}/export/{random.choice(['ead', 'ead3'])}"
    yield f"/records/{random.choice(list(catalogue.rows)):09}/"


def leaks_on_the_site(client, addresses, secret):
    for address in addresses:
        response, text = fetch(client, address)
        if response.status_code != 200 and not address.startswith("/records/"):
            yield f"{address} answers {response.status_code}"
        if found := titles_in(text) & secret:
            yield f"{address} has {sorted(found)}"
