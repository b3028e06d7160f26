"""Records and files for the tests of readers and writers."""

import io
import zipfile

from tests.samples import described

LEADER = "LDR 00000ntm_a22000004u_4500"


def titled(title, *lines, number=None):
    return described(LEADER, f"245 10 $a {title}", *lines, number=number)


def written(writer, *records, reports=None):
    def report(number, message):
        assert reports is not None, message.text()
        reports.append((number, message.text()))

    return b"".join(writer.write(records, report))


def titles(outcome):
    return [record.get("245", "a") for record in outcome.records]


def zipped(members, compression=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", compression) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()
