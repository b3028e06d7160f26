"""The words of dates in German, French, Italian, English and Latin. The lists are model-made.

Words are in lower case and without accents. In a phrase, a space stands for any run of spaces, full
stops, apostrophes and hyphens, so `v chr` is also `v.Chr.`
"""

import re
from enum import StrEnum
from functools import lru_cache


class Kind(StrEnum):
    """What a token is. Each kind is one character, so that patterns can match a row of tokens."""

    YEAR = "Y"
    MONTH = "M"
    NUMBER = "n"  # of one or two digits, or an ordinal word
    ROMAN = "r"  # a numeral up to XXXIX
    SEASON = "S"  # also a semester or feast
    DECADE = "E"
    YEARS = "J"  # `années`, which makes a decade of a round year
    CENTURY = "C"
    SAECULUM = "s"  # `s.`, which is also a page
    NAMED_CENTURY = "K"
    PART = "P"
    FRACTION = "F"
    REPUBLIC = "R"  # `an`
    CHRISTIAN_ERA = "A"
    UNDATED = "U"
    NO_LIMIT = "N"  # `heute`, `Mittelalter`
    BEFORE = "<"
    AFTER = ">"
    NEXT_YEAR = "f"
    BETWEEN = "b"
    TO = "-"
    WEAK_TO = "a"  # joins two dates, but opens no end
    SLASH = "/"
    COMMA = ","
    SEMICOLON = ";"
    AND = "&"
    OR = "o"
    BRACKET = "k"
    BULK = "B"
    ROUGH = "~"
    QUERY = "q"
    WEEKDAY = "w"
    FILLER = "_"  # changes no date
    OTHER_CALENDAR = "z"
    REFUSED = "!"  # changes or denies a date, and is never part of a place's name
    UNKNOWN = "x"


# The value of BEFORE and AFTER, where the document's date is unknown and only has that limit.
PRESUMED = "presumed"
# Marks the value of a Republican year or month.
REPUBLICAN = "R"
# The value of a SEASON that runs into the next year.
TWO_YEARS = "two years"
LAST = "-1"

_PHRASES: dict[tuple[Kind, str], str] = {
    (
        Kind.FILLER,
        "",
    ): """der, die, das, den, dem, des, am, im, vom, von, aus, zum, zur, jahr, jahre,
        jahres, jahren, le, la, les, l, ce, de, du, d, en, annee, il, lo, li, gli, di, del, dell,
        della, dello, dei, degli, nel, nell, nella, negli, addi, the, of, on, in, at, year, years,
        anno, anno domini, ao, mense, mensis, datum, datiert, dat, dd, date, dated, datee, datato,
        data, actum, laufzeit, bestandslaufzeit, entstehungszeit, zeitraum, inclusive, inklusive,
        einschliesslich, inclus, kurz, bald, peu, poco, paulo, shortly, soon, just, s l, o o, n p,
        ohne ort, sans lieu, sine loco, poststempel, postmark, postmarked, cachet de la poste,
        cachet postal, timbro postale, erschlossen, inferred, mit lucken, lucken, luckenhaft,
        with gaps, lacunes, avec lacunes, con lacune, morgens, mittags, abends, nachts, st n,
        stilo novo, neuen stils, new style, de la republique, de la republique francaise,
        copyright, annee scolaire, anno scolastico, anno accademico, academic year, school year""",
    (Kind.CHRISTIAN_ERA, ""): """n chr, nach chr, nach christus, n u z, u z, a d, ap j c, apr j c,
        apres j c, apres jesus christ, de notre ere, d c, dopo cristo, c e, p chr n""",
    (
        Kind.ROUGH,
        "",
    ): """um, ca, circa, cca, zirka, etwa, gegen, ungefahr, wohl, vermutlich, vermutl,
        wahrscheinlich, vielleicht, evtl, vers, env, environ, autour, probablement, peut etre,
        sans doute, verso, intorno, intorno al, attorno al, forse, probabilmente, about, around,
        approx, approximately, probably, possibly, perhaps, circiter, circ, fere""",
    (Kind.TO, ""): """bis, bis und mit, bis mit, jusqu, jusque, fino, sino, to, up to, until, till,
        through, thru, usque""",
    (Kind.WEAK_TO, ""): "a, au, aux, al, all, alla, agli, ai, ad",
    (Kind.AND, ""): "und, u, sowie, et, e, ed, and",
    (Kind.OR, ""): "oder, od, ou, o, oppure, or, vel, aut",
    (Kind.BETWEEN, ""): "zwischen, zw, entre, tra, fra, between, betw, inter",
    (
        Kind.AFTER,
        "",
    ): """seit, ab, ff, und folgende, depuis, a partir, a compter, et suiv, et suivantes,
        dal, dall, dalla, dagli, dai, da, a partire dal, a partire dall, a partire da,
        a partire dagli, in poi, e seguenti, sgg, since, from, onward, onwards, sqq, et seq,
        und spater, and later, and after, et apres""",
    (Kind.AFTER, PRESUMED): """nach, nicht vor, fruhestens, oder spater, apres, pas avant,
        au plus tot, ou apres, ou plus tard, dopo, non prima, o dopo, after, not before, or later,
        or after, not earlier than, no earlier than, at the earliest, post, non ante,
        terminus post quem, posterieur a, posterieure a, posteriore al""",
    (Kind.BEFORE, PRESUMED): """vor, nicht nach, spatestens, oder fruher, und fruher, avant,
        pas apres, au plus tard, ou avant, prima del, prima dell, prima della, prima di, prima dei,
        prima degli, entro, non dopo, non oltre, al piu tardi, o prima, before, pre, by, prior to,
        not after, not later than, no later than, or earlier, and earlier, or before, at the latest,
        ante, non post, terminus ante quem, anterieur a, anterieure a, anteriore al""",
    (Kind.NEXT_YEAR, ""): "f, sq",
    (Kind.NO_LIMIT, "end"): """heute, jetzt, dato, gegenwart, laufend, lfd, fortlaufend, offen,
        aujourd hui, nos jours, ce jour, en cours, oggi, in corso, presente, present, present day,
        today, now, current, ongoing, continuing, hodie""",
    (Kind.NO_LIMIT, "start"): """mittelalter, spatmittelalter, antike, anfange, moyen age, origines,
        antiquite, medioevo, origini, middle ages, medieval, antiquity""",
    (Kind.UNDATED, ""): """o d, o j, od j, oj, o dat, undatiert, undat, ohne datum, ohne jahr,
        ohne datierung, ohne jahresangabe, nicht datiert, kein datum, unbekannt, k a, keine angabe,
        s d, sd, s l n d, slnd, sans date, sans dates, non date, non datee, non dates, non datees,
        inconnu, inconnue, indeterminee, senza data, senza anno, non datato, non datata, non datati,
        non datate, sconosciuta, ignota, n d, nd, n y, undated, no date, not dated, no year,
        unknown, undetermined, not identified, s a, sine anno, sine dato, sine die, sine data,
        z d""",
    (Kind.BULK, ""): """schwerpunkt, schwerpunktmassig, hauptsachlich, vorwiegend, uberwiegend, v a,
        vor allem, hauptteil, kernlaufzeit, surtout, principalement, essentiellement, soprattutto,
        prevalentemente, principalmente, bulk, bulk dates, mostly, mainly, chiefly, predominantly,
        predominant, praecipue""",
    (Kind.CENTURY, ""): """jh, jhs, jhd, jhds, jhdt, jhdts, jht, jahrh, jahrhundert, jahrhunderts,
        jahrhunderte, siecle, siecles, sec, secc, secolo, secoli, century, centuries, cent, saec,
        saeculum, saeculi, saeculo""",
    (Kind.SAECULUM, ""): "s, ss",
    (Kind.YEARS, ""): "annees, anni",
    (Kind.REPUBLIC, ""): "an",
    (Kind.PART, "early"): """anfang, anfangs, anf, beginn, zu beginn, fruh, fruhe, fruhes, fruhen,
        debut, inizio, inizi, principio, primi, early, beginning, ineunte, ineuntis, init,
        initio""",
    (Kind.PART, "mid"): "mitte, milieu, mi, mid, middle, med, medio, mediante",
    (
        Kind.PART,
        "late",
    ): """ende, spate, spates, spaten, ausgehendes, fin, fine, tardo, late, end, ex,
        exeunte, exeuntis""",
    (Kind.FRACTION, "2"): "halfte, haelfte, h, halbjahr, moitie, semestre, meta, half",
    (Kind.FRACTION, "3"): "drittel, tiers",
    (Kind.FRACTION, "4"): "viertel, quartal, quart, trimestre, quarter",
    (Kind.FRACTION, "10"): "jahrzehnt, decennie, decennio, decade",
    (Kind.MONTH, "uu"): "monat unbekannt, mois inconnu, mese ignoto, month unknown",
    (Kind.NUMBER, LAST): "letzte, letztes, letzten, dernier, derniere, ultimo, ultima, last",
    (Kind.SEASON, ""): """fruhling, fruhjahr, sommer, herbst, winter, spatsommer, spatherbst,
        printemps, ete, automne, hiver, primavera, estate, autunno, inverno, spring, summer, autumn,
        fall, sommersemester, sose, fruhjahrssemester, semestre d ete, semestre estivo, ostern,
        ostersonntag, pfingsten, paques, pentecote, pasqua, easter""",
    (Kind.SEASON, TWO_YEARS): """ws, wise, wintersemester, winter semester, winterhalbjahr,
        semestre d hiver, semestre invernale""",
    (Kind.SEASON, "12"): "weihnachten, weihnacht, noel, natale, christmas",
    (Kind.SEASON, "12.31"): "silvester, sylvester, new year s eve, new years eve",
    (Kind.SEASON, "01.01"): "neujahr, nouvel an, capodanno, new year s day, new years day",
    (Kind.WEEKDAY, ""): """montag, dienstag, mittwoch, donnerstag, freitag, samstag, sonnabend,
        sonntag, lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche, lunedi, martedi,
        mercoledi, giovedi, venerdi, sabato, domenica, monday, tuesday, wednesday, thursday, friday,
        saturday, sunday, tue, tues, wed, thu, thurs, fri, dominica""",
    (Kind.OTHER_CALENDAR, ""): """v chr, vor chr, vor christus, v u z, v d z, v z, vuz, a chr,
        ante christum, av j c, avant j c, avant jesus christ, av n e, avant notre ere, a c, ac,
        avanti cristo, a e v, b c, bc, b c e, bce, bp, ah, a h, d h, hegire, hegira, hegirae, egira,
        hidschra, hedschra, hijra, hijri, islamic, islamisch, mundi, a u c, auc, urbe, e f,
        era fascista, era, ara, ere, st v, stilo veteri, alten stils, alter stil, a st, old style,
        o s, vieux style, julianisch, julian, kal, kl, kalendas, kalendis, kalenden, id, idus,
        idibus, iden, nonas, nonis, nonen, pridie, muharram, safar, rajab, ramadan, shawwal, nisan,
        tishri, elul, adar, meiji, taisho, showa, heisei, saka, samvat""",
    (Kind.REFUSED, ""): """nicht, kein, keine, kaum, ohne, ausser, statt, recte, fruher, spater,
        wende, vigil, vigilia, not, non, pas, sans, sauf, senza, tranne, except, without, earlier,
        later, prior, turn, anterieur, anterieure, posterieur, posterieure, anteriore, posteriore,
        starting, following, preceding, beyond, past, til, oltre, bevor, vorher, nachher, danach,
        seither, beginnend, endend, mindestens, hochstens, weder, keinesfalls, never, jamais,
        ending, desde, hasta, antes, despues, depois, voor, vanaf, sinds, tot, na, przed, nr, no,
        nos, n, num, numero, number, bd, bde, band, bande, vol, vols, volume, tome, tomo, heft,
        teil, part, seite, seiten, page, pages, pagina, pag, p, pp, blatt, blatter, bl, fol, folio,
        feuillet, foglio, ms, mss, msc, hs, cod, codex, manuscript, manuscrit, manoscritto,
        handschrift, signatur, sign, sig, cote, segnatura, shelfmark, inv, inventar, inventaire,
        inventario, kat, cat, katalog, mappe, schachtel, karton, kasten, box, boite, carton, busta,
        scatola, cartella, folder, file, ordner, dossier, akte, akt, fasz, faszikel, fasc,
        fascicolo, liasse, piece, stuck, item, lot, los, konvolut, urkunde, serie, series, reel,
        film, foto, photo, negativ, plan, tafel, abb, fig, op, opus, art, artikel, paragraph, ref,
        reg, acc, accession, akzession, zugang, isbn, issn, tel, telefon, postfach, plz, zimmer,
        room, route, auflage, anzahl, umfang, total, preis, chf, fr, modell, model, typ, type,
        version, code, nachlass, bestand, depositum""",
}
_NUMBERED = {
    (Kind.MONTH, REPUBLICAN, 1): """vendemiaire; brumaire; frimaire; nivose; pluviose; ventose;
        germinal; floreal; prairial; messidor; thermidor; fructidor;
        jour complementaire, jours complementaires""",
    (Kind.NAMED_CENTURY, "", 13): """duecento; trecento; quattrocento; cinquecento; seicento;
        settecento; ottocento; novecento""",
    (
        Kind.DECADE,
        "",
        2,
    ): """zwanziger, twenties, vingt, venti; dreissiger, thirties, trente, trenta;
        vierziger, forties, quarante, quaranta; funfziger, fifties, cinquante, cinquanta;
        sechziger, sixties, soixante, sessanta; siebziger, seventies, settanta;
        achtziger, eighties, ottanta; neunziger, nineties, novanta""",
    (Kind.NUMBER, "", 1): """first, premier, premiere, primo, prima;
        second, seconde, deuxieme, secondo, seconda; third, troisieme, terzo;
        fourth, quatrieme, quarto; fifth, cinquieme; sixth, sixieme; seventh, septieme;
        eighth, huitieme; ninth, neuvieme; tenth, dixieme; eleventh, onzieme, undicesimo;
        twelfth, douzieme, dodicesimo; thirteenth, treizieme, tredicesimo;
        fourteenth, quatorzieme, quattordicesimo; fifteenth, quinzieme, quindicesimo;
        sixteenth, seizieme, sedicesimo; seventeenth, dix septieme, diciassettesimo;
        eighteenth, dix huitieme, diciottesimo; nineteenth, dix neuvieme, diciannovesimo;
        twentieth, vingtieme, ventesimo; twenty first, ventunesimo""",
}
_GERMAN_ORDINALS = """erst zweit dritt viert funft sechst siebt acht neunt zehnt elft zwolft
    dreizehnt vierzehnt funfzehnt sechzehnt siebzehnt achtzehnt neunzehnt zwanzigst"""
_MONTHS = [
    re.compile(words)
    for words in (
        r"[ji]an(v|vier|r|uar|uary|uari[io]?|uarius|uarij|ner)?|jaenner|jenner|genn?|gennaio",
        r"feb(r|ruar|ruary|ruari[io]?|ruarius|ruarij|b|braio|er)?|fevr?|fevrier|horn(ung)?",
        r"mar(z|zo|s|ch|t|ti[io]|tius|tij)?|maerz|merz|mrz|maart",
        r"apr(il|ile|ilis|ili|ill)?|avr(il)?",
        r"ma[iy]|ma[ij][io]|ma[ij]us|maij|magg?|maggio|mei",
        r"[ji]un(e|i|y|i[io]|ius|ij)?|juin|giu(gno)?|brachmonat",
        r"[ji]ul(i|y|i[io]|ius|ij)?|juill?|juillet|lug(l|lio)?|heumonat",
        r"aug(ust|usti|usto|ustus|st)?|aous?t|ago(sto)?",
        r"sept?|septemb(er|re|ris|ri)?|sett?|settembre",
        r"o[ck]t(ob|ober|obre|obris|obri)?|ott(obre)?|weinmonat",
        r"nov(emb|ember|embre|embris|embri|br)?",
        r"de[cz](emb|ember|embre|embris|embri|br)?|dic(embre)?|christmonat",
    )
]
# German compounds that label a number: `Inventarnummer`, `Sammelband`.
_LABEL = re.compile(r".+(nummer|nr|signatur|zeichen|band|heft|mappe|schachtel|kalender|rechnung)")

PHRASES: dict[str, tuple[Kind, str]] = {
    " ".join(phrase.split()): meaning
    for meaning, phrases in _PHRASES.items()
    for phrase in phrases.split(",")
}
PHRASES |= {
    " ".join(phrase.split()): (kind, f"{mark}{number}")
    for (kind, mark, first), groups in _NUMBERED.items()
    for number, group in enumerate(groups.split(";"), first)
    for phrase in group.split(",")
}
PHRASES |= {
    stem + ending: (Kind.NUMBER, str(number))
    for number, stem in enumerate(_GERMAN_ORDINALS.split(), 1)
    for ending in ("e", "es", "en", "er")
}
# The first words of each phrase, which tell the tokeniser whether to look further.
BEGINNINGS = {phrase[:at] for phrase in PHRASES for at, mark in enumerate(phrase) if mark == " "}


@lru_cache(maxsize=4096)
def look_up(word: str) -> tuple[Kind, str]:
    """Return the kind and value of a word or phrase."""
    if word in PHRASES:
        return PHRASES[word]
    for number, month in enumerate(_MONTHS, 1):
        if month.fullmatch(word):
            return Kind.MONTH, str(number)
    return Kind.REFUSED if _LABEL.fullmatch(word) else Kind.UNKNOWN, ""
