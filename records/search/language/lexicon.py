"""Short lists of words that rules cannot tell. They are model-made."""

from records.search.words import words_of


def _folded(words: str) -> frozenset[str]:
    return frozenset(words_of(words))


# A query does not depend on these.
SMALL_WORDS = _folded("""
    der die das des dem den ein eine einer eines einem einen und oder von vom zu zum zur an am auf
    aus bei beim für im in ins mit über um betreffend betr sowie
    le la les un une du de et ou au aux en dans sur pour par avec à
    il lo gli i uno una di del dello della dei degli delle da dal dalla al alla agli alle nel nella
    con su sul sulla per e ed o
    the of and to from for on at by with about
""")
# These belong to the date beside them, though it means the same without.
DATE_WORDS = _folded("""
    jahre jahren jahr années anni ca circa um etwa vers verso jh jahrhundert siècle secolo
    century
""")
AND_WORDS = _folded("und and et")
OR_WORDS = _folded("oder or ou o oppure")
NOT_WORDS = _folded("nicht ohne not without sans sauf non senza")

# Their last letters are no ending: Kurs is no form of Kur, nor Maria of Mario.
UNINFLECTED = _folded("""
    kurs hals mars fels gans puls vers zins preis kreis reis pays cours paris news
    anna anne anni maria marie mario martha marthe marta marti berta bertha berthe clara klara
    emma emilia emilie emilio elsa else elisa elise eva erna gerda ida julia julie lina luisa luise
    louis louise helene helena hanna hanni johanna johannes hans klaus paula paulo paola paolo
    carla carlo carli rosa sophia sophie susanna susanne theresa therese martina martine martino
    simone daniela daniele gabriele gabriella franca franco antonia antonio jeanne andrea andreas
""")

# The German nouns whose plural ends in -er, and short adjectives. In any other word -er makes
# a new word, or a name: Lehrer, Bauer, Müller.
PLURAL_IN_ER = tuple(
    _folded("""
    amt bad band bild blatt brett buch dach denkmal dorf fach fass feld geist geld glas glied gott
    grab gut haus holz huhn kind kleid kraut lamm land licht lied loch mann nest rad rind schild
    schloss schwert spital tuch tum volk wald weib wort geschlecht gesicht gehalt
""")
)
SHORT_ADJECTIVES = _folded("""
    alt neu jung gross klein frei rot weiss blau grün schwarz erst zweit dritt letzt ober unter
    inner offen eigen fremd arm krank privat deutsch divers intern extern modern allgemein
""")

# Parts of compounds that count even where the catalogue does not have them as words. No other
# part may be as short as three letters.
PARTS = _folded("""
    amt rat tag bau ehe eid art hof weg see tal ort not tod gut alt neu rot tee uhr zug bad akt bus
    gas rad tür zoo ski eis arm abo mut heu hut kuh ohr tor typ ruf uni
    welt rund haupt ober unter sonder gesamt gross klein hoch
    frau mann kind haus land stadt jahr buch heft zeit
""")
FIRST_PARTS = _folded("vor nach mit anti gegen ausser über zwischen")
# Before a short word these make another one: Ausland is no kind of Land.
VERB_PREFIXES = _folded("ab an auf aus bei ein um un zu")
# These stand alone in some records, as in `10-malig`, and yet are only the ends of words.
SUFFIXES = _folded("""
    schaft schaften heit heiten keit keiten lich liche isch ische ungen innen chen lein ling
    tion tions ment ments iert sche schen ende enden
""")
# These look like compounds of words that they have nothing to do with.
NO_COMPOUNDS = tuple(
    _folded("""
    ehemal fernseh beamt gesamt transport heirat vorrat verrat literat apparat referat inserat
    kommission schuld kartoffel porträt portrait stehen gehen sehen ziehen
""")
)
