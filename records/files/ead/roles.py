"""Reads the role of a name in a finding aid: a word, a MARC relator code or URI, or UNIMARC's code.

The word lists are model-made.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from records.format.sorting import fold
from records.format.wording import Label

# A line has the MARC relator code, UNIMARC's codes, and the words in German, French, Italian,
# English and Latin. The first word of a language names the role. Feminine forms and plurals need no
# entry where `_stem` makes them equal.
_WITH_FIELD = """
aut 070 | Verfasser, Verf., Autor, Absender, Briefschreiber, Briefautor, Korrespondenzverfasser | auteur, autrice, auteure, expéditeur, auteur de lettres, auteur du texte | autore, mittente | author, writer, sender | auctor
cre | Aktenbildner, Bestandsbildner, Provenienz, Provenienzstelle, Registraturbildner, Nachlasser, Nachlassgeber | producteur, service producteur, producteur du fonds | soggetto produttore, produttore, ente produttore | records creator, provenance |
rcp 660 | Adressat, Adr., Empfänger, Empf., Briefempfänger | destinataire, destinataire de lettres | destinatario | addressee, addressed to, recipient, recipient of letters | destinatarius
fmo 390 | Vorbesitzer, Vorbesitz, Voreigentümer, ehemaliger Besitzer, früherer Eigentümer, frühere Eigentümerin, früherer Besitzer, Vorprovenienz, pre | ancien possesseur, possesseur précédent, ancien propriétaire, ancienne propriétaire, possesseur | possessore precedente, antico possessore, possessore | former owner, previous owner | possessor
scr 700 | Schreiber, Kopist, Abschreiber, Skriptorium | copiste, scripteur | copista, amanuense, scrivano | scribe, copyist, scriptorium | scriptor, scriba, librarius
ann 020 | Annotator, Annotator/Korrektor, Glossator | annotateur, glossateur | annotatore, postillatore | annotator |
bnd 110 | Buchbinder, Buchbinderei | relieur, atelier de reliure | legatore, legatoria | binder, bookbinder, bindery | ligator
dte 280 | Widmungsempfänger | dédicataire | dedicatario | dedicatee, dedicated to |
dto 290 450 | Widmungsverfasser, Widmender, Widmungsgeber | auteur de la dédicace, dédicateur, auteur de l’envoi | autore della dedica, dedicante | dedicator, dedicated by, inscriber |
ill 430 440 | Illustrator, Buchmaler, Illuminator | illustrateur, enlumineur | illustratore, miniatore | illustrator, illuminator |
pat 723 | Auftraggeber, Mäzen | commanditaire, mécène | committente | patron, commissioned by |
ppm 580 | Papierhersteller, Papiermacher | papetier, fabricant du papier | cartaio, cartiera | papermaker, paper manufacturer |
pra | Praeses, Präses | praeses | praeses | praeses |
rsp | Respondent | répondant | rispondente | respondent | respondens
dnr 320 | Schenker, Schenkgeber, Spender, Donator, Stifter | donateur | donatore | donor, source |
prp | Entstehungsort, Ausstellungsort, Absendeort, Schreibort, Herstellungsort, Aufnahmeort | lieu de production, lieu de création, lieu de rédaction, lieu d’expédition, lieu de copie | luogo di produzione, luogo di origine, luogo di redazione | place of origin, production place, place of creation, place of production, place of writing |
"""  # noqa: E501
_CONTRIBUTORS = """
ctb 205 | Mitwirkender, Mitarbeiter, Beiträger, Beteiligter | collaborateur, contributeur | collaboratore | contributor, collaborator |
crp | Korrespondenzpartner, Korrespondent, Briefpartner | correspondant | corrispondente | correspondent |
edt 340 651 | Herausgeber, Hrsg., Redaktor, Redakteur | éditeur scientifique, directeur de publication | curatore | editor |
adp 010 | Bearbeiter | adaptateur | adattatore | adapter |
trl 730 | Übersetzer | traducteur | traduttore | translator | interpres
com 220 | Kompilator, Zusammenstellender | compilateur | compilatore | compiler | compilator
cmm 210 212 | Kommentator | commentateur, auteur du commentaire | commentatore | commentator |
aui 080 | Verfasser eines Vorworts | préfacier | prefatore | author of introduction |
att 062 330 | Mutmasslicher Verfasser | auteur supposé, auteur présumé, auteur prétendu | autore presunto | attributed name, dubious author |
ant 100 | Verfasser der Vorlage | auteur adapté | autore dell’opera adattata | bibliographic antecedent |
rev 675 | Rezensent | critique | recensore | reviewer |
sgn 720 | Unterzeichner, Mitunterzeichner, Aussteller | signataire | firmatario | signer, signatory |
cmp 230 | Komponist | compositeur | compositore | composer |
arr 030 | Arrangeur | arrangeur | arrangiatore | arranger |
lyr 520 | Textdichter, Texter | parolier | paroliere | lyricist |
lbt 480 | Librettist | librettiste | librettista | librettist |
prf 005 545 590 721 | Interpret, Ausführender | interprète | interprete | performer |
art 040 705 | Künstler, Maler, Bildhauer, Grafiker | artiste, peintre, sculpteur | artista, pittore, scultore | artist, painter, sculptor | pictor
drm | Zeichner | dessinateur | disegnatore | draftsman |
egr 350 360 510 530 760 | Stecher, Kupferstecher, Lithograf | graveur, lithographe | incisore | engraver, lithographer |
pht 600 | Fotograf, Fotograph, Photograph | photographe | fotografo | photographer |
ctg 180 | Kartograf, Kartograph | cartographe | cartografo | cartographer |
arc | Architekt | architecte | architetto | architect |
drt 300 | Regisseur | réalisateur, metteur en scène | regista | film director |
cll 170 | Kalligraf | calligraphe | calligrafo | calligrapher |
ive 460 | Interviewter | personne interviewée | intervistato | interviewee |
ivr 470 | Interviewer | intervieweur | intervistatore | interviewer |
col 206 | Sammler | collectionneur, collecteur | collezionista | collector |
"""  # noqa: E501
# Neither makers nor subjects. They are listed so that a code gets its word.
_ASSOCIATES = """
own 920 | Eigentümer, Besitzer | propriétaire | proprietario | owner |
dpt | Deponent, Leihgeber | déposant | depositante | depositor |
sll 753 | Verkäufer | vendeur | venditore | seller |
bsl 160 | Buchhändler | libraire | libraio | bookseller |
pbl 650 | Verlag, Verleger | éditeur commercial | editore | publisher |
prt 610 620 750 | Drucker | imprimeur | stampatore, tipografo | printer | typographus
hnr 420 | Gefeierter | personne honorée | persona onorata | honoree |
cph 260 | Rechteinhaber | détenteur du copyright | titolare dei diritti | copyright holder |
dpc | Abgebildete Person, Abgebildet, Dargestellter | personne représentée | persona raffigurata | depicted |
asn 060 | Zugehöriger Name | nom associé | nome associato | associated name |
oth 570 | Sonstige | autre | altro | other |
"""  # noqa: E501
SUBJECT, MAKER = "subject", "maker"
# A maker is the creator of a fonds or the author of a letter, as the unit's level says.
_UNCODED = f"""
{SUBJECT} | Thema, Erwähnt, Erwähnte Person, Erwähnte Körperschaft, Erwähnter Ort, Behandelt, Behandelte Person, Behandelte Körperschaft, Dokumentiert, Dokumentierte Person, Genannt, Genannte Person, Beschriebene Person, Betreff, Schlagwort | sujet, cité, personne citée, mentionné, personne mentionnée, mot-clé | soggetto, citato, persona citata, menzionato | subject, mentioned, topic, about | subiectum
{MAKER} | Urheber, Geistiger Schöpfer, Herkunft | origine, créateur | creatore | creator, origination, originator |
"""  # noqa: E501

_SAME_CODES = {"ilu": "ill", "ins": "dto", "dub": "att", "wpr": "aui", "org": MAKER, "sub": SUBJECT}
_GENDER_MARK = re.compile(r"[/*:_·(]-?(?:in|innen|r|e|a|trice|rice|euse|ne)\b\)?")
_ENDINGS = (
    ("s", ""), ("innen", ""), ("en", ""), ("in", ""),
    ("trice", "tor"), ("teur", "tor"), ("trix", "tor"), ("euse", "eur"),
    ("nder", "nde"), ("erter", "erte"), ("ligter", "ligte"), ("llter", "llte"),
)  # fmt: skip
_WORD = re.compile(r"[a-z0-9]+")
_SEVERAL = re.compile(r"\s*(?:[,;/|+&]|\b(?:und|et|and|e)\b)\s*")
# `Auteur de la lettre` is an author, but `auteur de la préface` is not.
_OF_THE_DOCUMENT = re.compile(
    r" (?:de[rs]?|de la|du|della|delle|del|of|of the) "
    r"(?:brief|lettre|letter|do[ck]ument|manus[ck]ri|manoscritt|handschrift|text|test)\w{0,2}$"
)
_REMARK = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


class Role(NamedTuple):
    """A role. `code` is a MARC relator code, `SUBJECT` or `MAKER`, or empty if it is not known.

    `word` is what a note calls it: the finding aid's own word, or the name of a code.
    """

    code: str
    word: str

    @property
    def is_contribution(self) -> bool:
        """Whether the name had a part in making the documents."""
        return self.code in _contributions()


@lru_cache(maxsize=1024)
def read_roles(text: str, language: str) -> tuple[Role, ...]:
    """Return the roles in an attribute: `Verfasserin`, `070`, `aut rcp`, `Donor (dnr)`, a URI."""
    text = text.strip(" :")
    if not text:
        return ()
    if role := _one_role(text, language):
        return (role,)
    codes = [_coded(each, language) for each in text.split()]
    if all(codes):
        return tuple(filter(None, codes))
    parts = list(filter(None, _SEVERAL.split(_GENDER_MARK.sub("", text))))
    roles = [_one_role(part, language) for part in parts if "://" not in text]
    if not any(roles):
        return (Role("", text),)
    return tuple(role or Role("", part) for role, part in zip(roles, parts, strict=True))


def _one_role(text: str, language: str) -> Role | None:
    if role := _coded(text, language):
        return role
    plain = _GENDER_MARK.sub("", text)
    remarks = _REMARK.findall(plain)
    # `Donor (dnr)`; and Kalliope's `[Verfasser] [nicht dokumentiert]`.
    if len(remarks) == 1 and (role := _coded(remarks[0], language)):
        return Role(role.code, _REMARK.sub("", text).strip() or role.word)
    if remarks:
        plain = _REMARK.sub("", plain).strip() or remarks[0]
    code = _codes_by_word().get(_key(plain))
    return Role(code, text) if code else None


def _coded(text: str, language: str) -> Role | None:
    code = text.strip().rstrip("/").rpartition("/")[2] if "://" in text else text.strip()
    code = re.sub(r"^(?:marcrel\w*|relators?):|\.(?:html)?$", "", code.lower())
    code = _SAME_CODES.get(code, code)
    if found := _names_by_code().get(code):
        return Role(found[0], found[1].text(language))
    return None


def _key(words: str) -> str:
    return " ".join(map(_stem, _WORD.findall(_OF_THE_DOCUMENT.sub("", fold(words)))))


def _stem(word: str) -> str:
    """Return what the masculine, feminine and plural forms of a word have in common."""
    for ending, common in _ENDINGS:
        if word.endswith(ending) and len(word) > len(ending) + 1:
            word = word.removesuffix(ending) + common
    return word.rstrip("aeio") if len(word) > 4 else word


def _rows(table: str) -> list[tuple[list[str], list[list[str]]]]:
    cells = (line.split("|") for line in table.strip().splitlines())
    return [
        (codes.split(), [[word.strip() for word in cell.split(",")] for cell in languages])
        for codes, *languages in cells
    ]


@cache
def _all_rows() -> list[tuple[list[str], list[list[str]]]]:
    tables = _WITH_FIELD, _CONTRIBUTORS, _ASSOCIATES, _UNCODED
    return [row for table in tables for row in _rows(table)]


@cache
def _names_by_code() -> dict[str, tuple[str, Label]]:
    return {
        code: (codes[0], Label(*(words[0][:1].upper() + words[0][1:] for words in languages[:4])))
        for codes, languages in _all_rows()
        for code in codes
    }


@cache
def _codes_by_word() -> dict[str, str]:
    return {
        _key(word): codes[0]
        for codes, languages in reversed(_all_rows())
        for words in languages
        for word in words
        if word
    }


@cache
def _contributions() -> frozenset[str]:
    return frozenset({"ann", "pra", "rsp", *(codes[0] for codes, _ in _rows(_CONTRIBUTORS))})
