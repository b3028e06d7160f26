"""For each rule, records that pass it and records that fail it and nothing else."""

from tests.samples import described, dossier, fonds, manuscript, series

SHELFMARK = "852 __ $a CH $b Testarchiv $c Magazin $d NL 1"
RESTRICTED = f"{SHELFMARK} $e Benutzung eingeschränkt"
GENERAL = "506 __ $a Es gelten die generellen Benutzungsregeln für den Sonderlesesaal"


def leader(kind="t", unit="m", completeness="4"):
    return f"LDR 00000n{kind}{unit}_a2200000{completeness}u_4500"


def fixed(dates="nuuuuuuuu", country="sz_", language="ger"):
    return f"008 240115{dates}{country}{'_' * 17}{language}__"


LETTERS = "906 __ $a Briefe = Correspondance"
OF_1610 = (fixed("s1610____"), "593 __ $a 1610")


def material(fmt, kind, term, *lines, unit="m"):
    return manuscript(f"FMT {fmt}", leader(kind, unit), f"245 __ $a Titel $h {term}", *lines)


def letter_2017(*lines):
    given = {line[:3] for line in lines}
    defaults = (
        "FMT BK",
        leader(),
        fixed(),
        "245 10 $a Brief an Daniel Bernoulli",
        "852 __ $n CH $a Basel UB $b Handschriften $p L Ia 676",
    )
    return described(*(d for d in defaults if d[:3] not in given), *lines, edition="2017")


def each(line, *values):
    return [manuscript(line.format(value)) for value in values]


def dated(*values):
    return [manuscript(fixed(dates)) for dates in values]


m = manuscript
AUTHOR = "100 __ $a Schoeck, Othmar"
SCORE = ("MU", "d", "Notenmanuskript")

CASES = {
    "field-missing": (
        [m(), fonds(), letter_2017()],
        [m(without=[tag]) for tag in ("FMT", "LDR", "008", "245", "351", "852")],
    ),
    "field-unknown": ([m("091 __ $a Vermerk")], [m("591 __ $a 1961"), m("595 A5 $a X")]),
    "field-not-used": ([m("001 0005734")], [m("072 __ $a Geschichte"), m("003 CH")]),
    "field-repeated": (
        [m("500 __ $a Eins", "500 __ $a Zwei")],
        [m("245 __ $a Eins", "245 __ $a Zwei"), m("FMT BK", "FMT BK")],
    ),
    "field-empty": ([m("500 __ $a Notiz")], [m("500 __")]),
    "indicators-unknown": (
        [m("520 X_ $a Intern"), m("535 __ $a Bern"), m("901 P_ $a Muster, Anna")],
        [m("520 9_ $a Intern"), m("690 __ $a Walther"), m("500 XY $a Notiz"), m("902 7_ $a Rat")],
    ),
    "subfield-missing": (
        [m("351 __ $a Chronologisch $c Dossier=File")],
        [m("351 __ $a Chronologisch"), m("852 __ $a CH $b Testarchiv $c Magazin")],
    ),
    "subfield-unknown": (
        [m("100 __ $a Lang, Robert $0 (DE-588)123")],
        [m("245 __ $a Titel $z Rest"), m("CAT $a HSIUD $i DSV05")],
    ),
    "subfield-repeated": (
        [m("340 __ $a Papier $a Pergament")],
        [m("245 __ $a Eins $a Zwei")],
    ),
    "subfield-empty": ([m("500 __ $a Notiz")], [m("500 __ $a"), m("340 __ $a"), m("593 __ $a")]),
    "term-unknown": (
        [
            *each("351 __ $c {}", "Abteilung=Section", "Dossier = File", "Fondo=Fonds"),
            m("655 __ $a Selbstzeugnis"),
            m("250 __ $a Reinschrift"),
            m("583 1_ $b Restauro = Restoration"),
            m("907 __ $e SR CD"),
            letter_2017("340 __ $a Vinyl"),
        ],
        [
            m("340 __ $a Tonband"),
            m("340 __ $a Vinyl"),
            m("351 __ $c Konvolut"),
            m("655 __ $a Tagebuch"),
            m("583 1_ $b Reinigung"),
            m("597 __ $a voll", "583 1_ $a Rekatalogisiert"),
            material("VM", "k", "Handschrift"),
            *each("907 __ $e {}", "CD", "CM Atlas"),
        ],
    ),
    "term-retired": (
        [m("907 __ $b Zeitung = Journal")],
        [m("907 __ $b Zeitung/Zeitschrift = Journal/revue")],
    ),
    "nonfiling-unclosed": ([m("245 __ $a <<Die>> Chronik")], [m("245 __ $a <<Die Chronik")]),
    "FMT-unknown": ([fonds("FMT MX")], [m("FMT AB")]),
    "FMT-against-leader": (
        [material("SE", "a", "Druckschrift", unit="s"), material("BK", "a", "Druckschrift")],
        [fonds("FMT BK"), material("BK", "a", "Druckschrift", unit="s")],
    ),
    "fixed-length": (
        [
            m("LDR -----ntm--22-----4u-4500"),
            m(fixed().replace("240115", "______")),
            m(fixed()[:-2]),
        ],
        [m("LDR 00000ntm--22000004u"), m(fixed() + "d"), m("008 ger")],
    ),
    "fixed-code-unknown": (
        [m(leader(unit="a")), m(leader(completeness="7")), m(leader(completeness="_"))],
        [m(leader("x")), m(leader(unit="d")), m(leader(completeness="2")), *dated("x1610____")],
    ),
    "leader-manuscript-level": ([m(leader(unit="a"))], [m(leader(unit="c"))]),
    "008-start-year": (dated("s19uu____"), dated("s19--____", "m____1965")),
    "008-single-year": (dated("s1610____"), dated("s16101612")),
    "008-end-year": (dated("m19611965", "q15uu16uu"), dated("m1961____", "q1961____")),
    "008-years-reversed": (dated("m195019uu", "m19uu1950"), dated("m19651961", "q17uu16uu")),
    "008-unknown-years": (dated("nuuuuuuuu"), dated("nuuuu____", "n1900uuuu")),
    "country-unknown": (
        [m(fixed(country="xx_")), m(fixed(country="xxk"))],
        [m(fixed(country="___")), m(fixed(country="de_")), m("044 __ $a sz $a CH")],
    ),
    "044-against-008": ([m("044 __ $a sz $a gw")], [m("044 __ $a gw $a sz")]),
    "044-single-country": ([m("044 __ $a sz $a gw")], [m("044 __ $a sz")]),
    "language-unknown": (
        [m(fixed(language="zxx")), m("041 __ $a lat $a grc $h heb")],
        [m(fixed(language="deu")), m(fixed(language="___")), m("041 __ $a ger $h fra")],
    ),
    "language-historical": (
        [m("546 __ $a deutsch, hochalemannisch")],
        [m(fixed(language="gmh")), m("041 __ $a lat $a fro")],
    ),
    "code-obsolete": (
        [m(fixed(country="xr_"))],
        [m(fixed(country="cs_")), m(fixed(language="scc"))],
    ),
    "240-needs-100": (
        [m(AUTHOR, "240 __ $a Vita Columbae"), fonds("240 __ $a Muster, Anna (Nachlass)")],
        [m("240 __ $a Vita Columbae")],
    ),
    "240-music-order": (
        [material(*SCORE, AUTHOR, "240 __ $a Sonaten $g 1910 $m Klavier $n op. 2 $r C-Dur")],
        [material(*SCORE, AUTHOR, "240 __ $a Sonaten $r C-Dur $m Klavier")],
    ),
    "material-for-music-only": (
        [material(*SCORE, AUTHOR, "240 __ $a Lieder $h Notenmanuskript")],
        [m(AUTHOR, "240 __ $a Briefe $h Mikroform"), m("700 __ $a Lang, Robert $h Mikroform")],
    ),
    "245-needs-material": (
        [material(*SCORE), m(), dossier("FMT VM", leader("k"))],
        [m("FMT VM", leader("k"))],
    ),
    "245-material-on-manuscript": ([m()], [m("245 __ $a Chronik $h Druckschrift")]),
    "245-letter-title": (
        [m("245 __ $a Brief von Heidi Faes an Adolf Hövelmann"), dossier("245 __ $a 12 Briefe")],
        each("245 __ $a {}", "1 Brief", "Lettre"),
    ),
    "250-physical-form": (
        [m("250 __ $a Abschrift", "300 __ $a 5 Bl. $b Fotokopie")],
        [m("250 __ $a Fotokopie")],
    ),
    "250-original-letter": (
        [
            m("245 __ $a Kaufbrief", "250 __ $a Original"),
            m("245 __ $a Brief an Anna Muster", "250 __ $a Entwurf", LETTERS),
            m("245 __ $a Urkunde des Abtes", "250 __ $a Original", LETTERS),
        ],
        [m("245 __ $a Brief an Anna Muster", "250 __ $a Original", LETTERS)],
    ),
    "254-on-sound-recording": (
        [material(*SCORE, "254 __ $a Orchester-Partitur")],
        [material("MU", "j", "Ton", "254 __ $a Orchester-Partitur")],
    ),
    "printed-works-only": (
        [material("BK", "a", "Druckschrift", "260 __ $b Schwabe")],
        [m("260 __ $b Schwabe"), m("509 __ $t Diss. Basel"), letter_2017("264 _1 $b Schwabe")],
    ),
    "300-form-in-extent": (
        [fonds("300 __ $a 350 vol., reliure toile, 10 m."), m("300 __ $a 44 Bl., 2 Taf.")],
        [m("300 __ $a 44 Bl., Typoskript")],
    ),
    "300-accompanying-count": ([m("300 __ $a 1 Bd. $e 2 Fotos")], [m("300 __ $a 1 Bd. $e Fotos")]),
    "340-above-file": (
        [m("340 __ $a Papier"), dossier("340 __ $a Papier")],
        [fonds("340 __ $a Papier"), series("340 __ $a Papier")],
    ),
    "340-usual-paper": (
        [
            m(fixed("s1393____"), "340 __ $a Papier", "593 __ $a 1393"),
            m(fixed("s15uu____"), "340 __ $a Papier", "593 __ $a 15uu"),
            m(*OF_1610, "340 __ $a Pergament"),
            m(*OF_1610, "340 __ $a Pergament", "340 __ $a Papier"),
            m(*OF_1610, "340 __ $a Papier", "500 CA $a Wasserzeichen Ochsenkopf"),
        ],
        [m(*OF_1610, "340 __ $a Papier")],
    ),
    "500CA-needs-340": (
        [m("340 __ $a Pergament", "500 CA $a Kalbspergament"), m("500 CB $a 3 IV")],
        [
            m("500 CA $a Kalbspergament"),
            m("340 __ $d Ritzung", "500 CA $a Kalbspergament"),
            letter_2017("592 __ $a Kalbspergament"),
        ],
    ),
    "sort-date-form": (
        [
            *each("593 __ $a {}", "1999", "1999.12.31- 2000.01.31", "19uu", "1615.uu.15"),
            letter_2017("046 __ $a m $c 1724.11.21 $e 1725", "593 __ $a Rubriziert"),
        ],
        [
            *each("593 __ $a {}", "31.12.1999", "19**", "1999 [Poststempel]", "1999.02.30"),
            letter_2017("046 __ $a s $c 21.11.1724"),
            letter_2017("046 __ $a m $c 1725 $e 1724"),
        ],
    ),
    "sort-date-missing": (
        [m("260 __ $c [17. Jh.]", "593 __ $a 16uu"), m("260 __ $c ohne Datum")],
        [*each("260 __ $c {}", "1610", "XVIIe siècle"), letter_2017("264 _0 $c 1610")],
    ),
    "sort-date-contradicts": (
        [m("260 __ $c 3. Mai 1901", "593 __ $a 1901"), m("260 __ $c um 1500", "593 __ $a 1495")],
        [m("260 __ $c 1700", "593 __ $a 1960"), letter_2017("264 _0 $c 1610", "046 __ $c 1724")],
    ),
    "date-wording-unreadable": (
        [m(f"260 __ $c {text}", "593 __ $a 1945") for text in ("o.D.", "Kriegsende [1945]")],
        [m("260 __ $c bei Kriegsende", "593 __ $a 1945")],
    ),
    "019-signature": (
        [m("019 __ $a Nicht visioniert $5 21.06.2009/A100/udi")],
        [m("019 __ $a Nicht visioniert $5 udi")],
    ),
    "505-mixed-forms": (
        [m("505 __ $g 1r-6v $t Vita Pauli"), m("505 __ $a Predigten $g 1r")],
        [m("505 __ $a Predigten $t Vita Pauli")],
    ),
    "505-quotation-order": (
        [m("505 __ $i >Incipit vita<. Advenientibus … >Explicit vita<")],
        [m("505 __ $i >Explicit vita<. Advenientibus … >Incipit vita<")],
    ),
    "505-needs-690A4": (
        [
            m("505 __ $v BHL Nr. 609", "690 A4 $a Bibliotheca hagiogr. Latina Nr. 609"),
            m("505 __ $v PL 73, Sp. 125-168"),
        ],
        [
            m("505 __ $v BHL Nr. 610", "690 A4 $a Bibliotheca hagiogr. Latina Nr. 609"),
            m("505 __ $v Schaller/Könsgen, Initia Nr. 17053"),
            m("505 __ $v BHL Nr. 609", "690 A4 $a Walther, Carmina Nr. 11780"),
            m("505 __ $v Käppeli, Thomas. – Scriptores ordinis Praedicatorum"),
        ],
    ),
    "annotator-needs-entry": (
        [
            m("500 Z_ $a Mit Kommentaren von Person Z", "901 3_ $a Person Z"),
            m("500 Z_ $a Korrekturen von späterer Hand"),
        ],
        [m("500 Z_ $a Mit handschriftlichen Kommentaren von Person Z")],
    ),
    "583-mixed-forms": ([m("583 1_ $a Hinweis")], [m("583 1_ $a Hinweis $c 2009")]),
    "583-needs-action": ([m("583 1_ $l brüchiges Papier")], [m("583 1_ $c 2009 $k W. Bitz")]),
    "597-needs-583": (
        [m("597 __ $a Rekata voll", "583 1_ $b Verzeichnung = Description = Inventaire")],
        [m("597 __ $a Rekata voll"), m("597 __ $a Rekata voll", "583 0_ $a Intern")],
    ),
    "852-none-active": (
        [m(SHELFMARK.replace("__", "E_"), SHELFMARK)],
        [m(SHELFMARK.replace("__", "E_"), SHELFMARK.replace("__", "A_"))],
    ),
    "506-needs-852-access": (
        [m("506 __ $c Brüchig", RESTRICTED)],
        [m("506 __ $c Brüchig"), fonds("506 __ $d Die Erben"), letter_2017("506 __ $c Brüchig")],
    ),
    "506-may-need-852-access": (
        [
            m(GENERAL),
            m(f"{GENERAL}."),
            m("506 __ $a Gesperrt bis 2010", RESTRICTED),
            letter_2017("506 __ $a Es gilt die Benutzungsordnung des Archivs."),
        ],
        [m("506 __ $a Nur für die Familie"), letter_2017("506 __ $a Gesperrt bis 2010")],
    ),
    "506-users-below-fonds": (
        [fonds("506 __ $d Die Erben", RESTRICTED)],
        [m("506 __ $d Die Erben", RESTRICTED)],
    ),
    "355-date-form": (
        [m(f"355 0_ $a Sperrfrist $h {end}", RESTRICTED) for end in ("2020", "2020.12.31")],
        [m("355 0_ $a Sperrfrist $h 31.12.2020", RESTRICTED)],
    ),
    "355-does-not-hide": (
        [m("355 5_ $a Sperrfrist $h 2020", "909 __ $f hide_this ubschimmel")],
        [m("355 5_ $a Sperrfrist $h 2020")],
    ),
    "906-907-one-term": (
        [m("907 __ $e SR CD", "907 __ $i VM Foto = Photo")],
        [m("907 __ $e SR CD $i VM Foto = Photo")],
    ),
    "906-against-FMT": (
        [material("MP", "e", "Kartenmaterial", "906 __ $c CM Karte = Carte")],
        [m("906 __ $c CM Karte = Carte"), dossier("906 __ $a Briefe = Correspondance")],
    ),
    "906-907-too-long": (
        [m("907 __ $g CF Elektron. Daten Fernzugriff=Fichier online")],
        [m("907 __ $c CM Fernerkundungsbild     =    Image télédétection")],
    ),
    "printed-music-needs-906": (
        [material("MU", "c", "Noten", "906 __ $d PM Andere Ausgabeform = Autre forme")],
        [material("MU", "c", "Noten")],
    ),
    "909-abolished": (
        [m("909 __ $a Tonträger")],
        [m("909 __ $a c"), m("909 __ $b Autograph")],
    ),
}
