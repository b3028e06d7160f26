import pytest

from records.format.relations import check_relations, relative_of
from tests.samples import dossier, fonds, manuscript, series

PATH = "490 __ $a Nachlass Anna Muster ; Korrespondenz $w 2"
IN_FONDS = "490 __ $a Nachlass Anna Muster $w 1"
SUBSERIES = "351 __ $c Teilserie=Sub-series=Sous-série"

CATALOGUE = {
    each.number: relative_of(each)
    for each in (
        fonds(number=1),
        series(IN_FONDS, "690 FJ $a Lied", number=2),
        fonds("909 __ $f hide_this", number=3),
        manuscript(number=4),
        series(SUBSERIES, "351 __ $c Sottoserie=Sub-series", number=5),
    )
}


@pytest.mark.parametrize(
    ("rule", "passing", "failing"),
    [
        ("link-missing", dossier(PATH), dossier(parent=99)),
        ("link-missing", dossier(PATH), dossier("490 __ $a Nachlass $w eins")),
        ("link-cycle", series(IN_FONDS, number=2), fonds(number=1, parent=2)),
        ("link-cycle", series(IN_FONDS, number=2), series(number=2, parent=2)),
        ("link-to-hidden", dossier(PATH, IN_FONDS), dossier(PATH, "490 __ $a Sammlung $w 3")),
        ("level-order", dossier(IN_FONDS), fonds(PATH)),
        ("level-order", dossier(IN_FONDS), fonds(PATH, "351 __ $c Fondo=Fonds")),
        ("level-repeated", series(SUBSERIES, "490 __ $a Korrespondenz $w 5"), series(PATH)),
        (
            "level-repeated",
            manuscript("773 _A $t Chronik der Stadt $w 4"),
            manuscript("490 __ $a Chronik der Stadt $w 4"),
        ),
        ("490-path-incomplete", dossier(PATH), dossier("490 __ $a Korrespondenz $w 2")),
        ("690-repeated-below", dossier(PATH, "690 FJ $a Oper"), dossier(PATH, "690 FJ $a Lied")),
    ],
)
def test_each_rule_passes_and_fails(rule, passing, failing):
    def rules(description):
        return [f.rule for f in check_relations(relative_of(description), CATALOGUE.get)]

    assert rules(passing) == []
    assert rules(failing) == [rule]
