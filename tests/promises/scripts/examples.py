"""Add to the demo the records that a manual's examples name, run these, and report the outcome."""

import gzip
from pathlib import Path

from running import answer, import_records, output_of, set_up, tagged

set_up()

from archival.arranging import operations  # noqa: E402
from records.access import SYSTEM  # noqa: E402
from records.models import Record  # noqa: E402

PARENTS = {1: None, 2: 1, 3: 2, 11: 1, 12: 1, 13: 1, 14: 1, 83787: None, 83788: 83787, 90157: 1}


def run_examples(examples):
    import_records(
        *(
            tagged(number, "Nachlass", "Dossier=File" if parent else "Bestand=Fonds", parent=parent)
            for number, parent in PARENTS.items()
        )
    )
    output_of("export", "--to", "aleph", "-o", "export.seq")
    Path("export.seq.gz").write_bytes(gzip.compress(Path("export.seq").read_bytes()))
    for page, code in examples:
        # The examples on arranging name their module and viewer in the text around them.
        given = vars(operations) | {"viewer": SYSTEM} if page == "arranging.md" else {}
        exec(compile(code, page, "exec"), given)
    output_of("verify")
    in_order = Record.objects.order_by("node__lft").values_list("number", flat=True)
    return {
        "notes": [field.get("a") for field in Record.objects.get(pk=101).description.all("500")],
        "children": {top: list(in_order.filter(node__parent=top)) for top in (1, 83787)},
    }


answer(run_examples)
