"""The MARC code lists for languages and countries, with names in the reader's language."""

import gettext
from functools import cache

import pycountry

from records.format import wording
from records.format.sorting import fold
from records.format.wording import Label

# MARC's languages are those of ISO 639-2/B, which pycountry names but does not list.
_LANGUAGES = """
    aar abk ace ach ada ady afa afh afr ain aka akk alb ale alg alt amh ang anp apa ara arc arg
    arm arn arp art arw asm ast ath aus ava ave awa aym aze bad bai bak bal bam ban baq bas bat
    bej bel bem ben ber bho bih bik bin bis bla bnt bos bra bre btk bua bug bul bur byn cad cai
    car cat cau ceb cel cha chb che chg chi chk chm chn cho chp chr chu chv chy cmc cop cor cos
    cpe cpf cpp cre crh crp csb cus cze dak dan dar day del den dgr din div doi dra dsb dua dum
    dut dyu dzo efi egy eka elx eng enm epo est ewe ewo fan fao fat fij fil fin fiu fon fre frm
    fro frr frs fry ful fur gaa gay gba gem geo ger gez gil gla gle glg glv gmh goh gon gor got
    grb grc gre grn gsw guj gwi hai hat hau haw heb her hil him hin hit hmn hmo hrv hsb hun hup
    iba ibo ice ido iii ijo iku ile ilo ina inc ind ine inh ipk ira iro ita jav jbo jpn jpr jrb
    kaa kab kac kal kam kan kar kas kau kaw kaz kbd kha khi khm kho kik kin kir kmb kok kom kon
    kor kos kpe krc krl kro kru kua kum kur kut lad lah lam lao lat lav lez lim lin lit lol loz
    ltz lua lub lug lui lun luo lus mac mad mag mah mai mak mal man mao map mar mas may mdf mdr
    men mga mic min mis mkh mlg mlt mnc mni mno moh mon mos mul mun mus mwl mwr myn myv nah nai
    nap nau nav nbl nde ndo nds nep new nia nic niu nno nob nog non nor nqo nso nub nwc nya nym
    nyn nyo nzi oci oji ori orm osa oss ota oto paa pag pal pam pan pap pau peo per phi phn pli
    pol pon por pra pro pus que raj rap rar roa roh rom rum run rup rus sad sag sah sai sal sam
    san sas sat scn sco sel sem sga sgn shn sid sin sio sit sla slo slv sma sme smi smj smn smo
    sms sna snd snk sog som son sot spa srd srn srp srr ssa ssw suk sun sus sux swa swe syc syr
    tah tai tam tat tel tem ter tet tgk tgl tha tib tig tir tiv tkl tlh tli tmh tog ton tpi tsi
    tsn tso tuk tum tup tur tut tvl twi tyv udm uga uig ukr umb und urd uzb vai ven vie vol vot
    wak wal war was wel wen wln wol xal xho yao yap yid yor ypk zap zbl zen zha znd zul zun zxx
    zza
"""
_WITHDRAWN_LANGUAGES = """
    ajm cam esk esp eth far fri gae gag gal gua int iri kus lan lap max mla mol sao scc scr sho
    snh sso swz tag taj tar tru tsw
"""
# MARC's countries are not ISO's: `sz` is Switzerland, and `ch` is Taiwan.
_COUNTRIES_IN_ISO = """
    aa:AL abc:CA-AB aca:AU-ACT ae:DZ af:AF ag:AR ai:AM aj:AZ aku:US-AK alu:US-AL am:AI an:AD
    ao:AO aq:AG aru:US-AR as:AS at:AU au:AT aw:AW ay:AQ azu:US-AZ ba:BH bb:BB bcc:CA-BC bd:BI
    be:BE bf:BS bg:BD bh:BZ bi:IO bl:BR bm:BM bn:BA bo:BO bp:SB br:MM bs:BW bt:BT bu:BG bv:BV
    bw:BY bx:BN ca:BQ cau:US-CA cb:KH cc:CN cd:TD ce:LK cf:CG cg:CD ch:TW ci:HR cj:KY ck:CO
    cl:CL cm:CM co:CW cou:US-CO cq:KM cr:CR ctu:US-CT cu:CU cv:CV cw:CK cx:CF cy:CY dcu:US-DC
    deu:US-DE dk:DK dm:BJ dq:DM dr:DO ea:ER ec:EC eg:GQ em:TL enk:GB-ENG er:EE es:SV et:ET fa:FO
    fg:GF fi:FI fj:FJ fk:FK flu:US-FL fm:FM fp:PF fr:FR fs:TF ft:DJ gau:US-GA gb:KI gd:GD gh:GH
    gi:GI gl:GL gm:GM go:GA gp:GP gr:GR gs:GE gt:GT gu:GU gv:GN gw:DE gy:GY hiu:US-HI hm:HM
    ho:HN ht:HT hu:HU iau:US-IA ic:IS idu:US-ID ie:IE ii:IN ilu:US-IL inu:US-IN io:ID iq:IQ
    ir:IR is:IL it:IT iv:CI ja:JP ji:UM-67 jm:JM jo:JO ke:KE kg:KG kn:KP ko:KR ksu:US-KS ku:KW
    kyu:US-KY kz:KZ lau:US-LA lb:LR le:LB lh:LI li:LT lo:LS ls:LA lu:LU lv:LV ly:LY mau:US-MA
    mbc:CA-MB mc:MC mdu:US-MD meu:US-ME mf:MU mg:MG miu:US-MI mj:MS mk:OM ml:ML mm:MT mnu:US-MN
    mo:ME mou:US-MO mp:MN mq:MQ mr:MA msu:US-MS mtu:US-MT mu:MR mv:MD mw:MW mx:MX my:MY mz:MZ
    nbu:US-NE ncu:US-NC ndu:US-ND ne:NL nfc:CA-NL ng:NE nhu:US-NH nik:GB-NIR nju:US-NJ nkc:CA-NB
    nl:NC nmu:US-NM nn:VU no:NO np:NP nq:NI nr:NG nsc:CA-NS ntc:CA-NT nu:NR nuc:CA-NU nvu:US-NV
    nw:MP nx:NF nyu:US-NY nz:NZ ohu:US-OH oku:US-OK onc:CA-ON oru:US-OR ot:YT pau:US-PA pc:PN
    pe:PE pg:GW ph:PH pic:CA-PE pk:PK pl:PL pn:PA po:PT pp:PG pr:PR pw:PW py:PY qa:QA qea:AU-QLD
    quc:CA-QC rb:RS re:RE rh:ZW riu:US-RI rm:RO ru:RU rw:RW sa:ZA sc:BL scu:US-SC sd:SS
    sdu:US-SD se:SC sf:ST sg:SN si:SG sj:SD sl:SL sm:SM sn:SX snc:CA-SK so:SO sp:ES sq:SZ sr:SR
    ss:EH st:MF stk:GB-SCT su:SA sw:SE sx:NA sy:SY sz:CH ta:TJ tc:TC tg:TG th:TH ti:TN tk:TM
    tl:TK tma:AU-TAS tnu:US-TN to:TO tr:TT ts:AE tu:TR tv:TV txu:US-TX tz:TZ ua:EG ug:UG un:UA
    up:UM utu:US-UT uv:BF uy:UY uz:UZ vau:US-VA vb:VG vc:VA ve:VE vi:VI vm:VN vra:AU-VIC
    vtu:US-VT wau:US-WA wea:AU-WA wf:WF wiu:US-WI wk:UM-79 wlk:GB-WLS ws:WS wvu:US-WV wyu:US-WY
    xa:CX xb:CC xc:MV xd:KN xe:MH xf:UM-71 xh:NU xj:SH xk:LC xl:PM xm:VC xn:MK xna:AU-NSW xo:SK
    xoa:AU-NT xr:CZ xra:AU-SA xs:GS xv:SI xxc:CA xxk:GB xxu:US ye:YE ykc:CA-YT za:ZM
"""
_WITHDRAWN_COUNTRIES = """
    ac air ajr bwr cn cp cs cz err ge gn gsr hk iu iw jn kgr kzr lir ln lvr mh mvr na nm pt rur
    ry sb sk sv tar tkr tt ui uk unr ur us uzr vn vs wb xi xxr ys yu
"""

# Places and languages that ISO lacks, or names in a way that no cataloguer would look for.
_OWN_COUNTRIES = {
    "xx": Label("Unbekannt", "Inconnu", "Sconosciuto", "Unknown"),
    "vp": Label("Verschiedene Länder", "Divers pays", "Diversi paesi", "Various countries"),
    "gz": Label("Gazastreifen", "Bande de Gaza", "Striscia di Gaza", "Gaza Strip"),
    "iy": Label("Neutrale Zone Irak–Saudi-Arabien", "Zone neutre Irak–Arabie saoudite",
                "Zona neutrale Iraq–Arabia Saudita", "Iraq–Saudi Arabia Neutral Zone"),
    "kv": Label("Kosovo", "Kosovo", "Kosovo", "Kosovo"),
    "pf": Label("Paracel-Inseln", "Îles Paracels", "Isole Paracelso", "Paracel Islands"),
    "sh": Label("Spanisch-Nordafrika", "Afrique du Nord espagnole", "Nordafrica spagnolo",
                "Spanish North Africa"),
    "uc": Label("Karibikinseln der USA", "Îles caraïbes des États-Unis",
                "Isole caraibiche degli Stati Uniti", "United States Caribbean islands"),
    "uik": Label("Übrige britische Inseln", "Autres îles britanniques", "Altre isole britanniche",
                 "Other British islands"),
    "wj": Label("Westjordanland", "Cisjordanie", "Cisgiordania", "West Bank"),
    "xga": Label("Korallenmeerinseln", "Îles de la mer de Corail", "Isole del Mar dei Coralli",
                 "Coral Sea Islands"),
    "xp": Label("Spratly-Inseln", "Îles Spratleys", "Isole Spratly", "Spratly Islands"),
}  # fmt: skip
_OWN_LANGUAGES = {
    "und": Label("Unbestimmt", "Indéterminée", "Indeterminata", "Undetermined"),
    "mul": Label("Mehrere Sprachen", "Plusieurs langues", "Più lingue", "Several languages"),
    "zxx": Label("Ohne Text", "Sans texte", "Senza testo", "No text"),
    "grc": Label("Altgriechisch", "Grec ancien", "Greco antico", "Ancient Greek"),
    "gre": Label("Neugriechisch", "Grec moderne", "Greco moderno", "Modern Greek"),
    "gsw": Label("Schweizerdeutsch", "Suisse allemand", "Svizzero tedesco", "Swiss German"),
    "roh": Label("Rätoromanisch", "Romanche", "Romancio", "Romansh"),
    "him": Label("West-Pahari", "Pahari occidental", "Pahari occidentale", "Western Pahari"),
}

_ISO_PLACES = dict(pair.split(":") for pair in _COUNTRIES_IN_ISO.split())

LANGUAGES = frozenset(_LANGUAGES.split())
WITHDRAWN_LANGUAGES = frozenset(_WITHDRAWN_LANGUAGES.split())
COUNTRIES = frozenset((*_ISO_PLACES, *_OWN_COUNTRIES))
WITHDRAWN_COUNTRIES = frozenset(_WITHDRAWN_COUNTRIES.split())
# HAN codes the modern language in place of these. Ancient Greek, like Latin, stays.
HISTORICAL_STAGES = {
    "goh": "ger", "gmh": "ger", "fro": "fre", "frm": "fre", "ang": "eng", "enm": "eng",
    "dum": "dut", "sga": "gle", "mga": "gle", "pro": "oci",
}  # fmt: skip


def language_name(code: str, ui_language: str | None) -> str:
    """Return the name of a MARC language code. Any other text is returned unchanged."""
    if code in _OWN_LANGUAGES:
        return _OWN_LANGUAGES[code].text(ui_language)
    if code not in LANGUAGES:
        return code
    language = pycountry.languages.get(bibliographic=code) or pycountry.languages.get(alpha_3=code)
    if language:
        return _translated("iso639-3", language.name, ui_language)
    family = pycountry.language_families.get(alpha_3=code)
    return _translated("iso639-5", family.name, ui_language) if family else code


def country_name(code: str, ui_language: str | None) -> str:
    """Return the name of a MARC country code. Any other text is returned unchanged."""
    code = code.rstrip()
    if code in _OWN_COUNTRIES:
        return _OWN_COUNTRIES[code].text(ui_language)
    iso = _ISO_PLACES.get(code, "")
    country = pycountry.countries.get(alpha_2=iso[:2])
    if country is None:
        return code
    name = _translated("iso3166-1", getattr(country, "common_name", country.name), ui_language)
    if "-" in iso and (part := pycountry.subdivisions.get(code=iso)):  # type: ignore[no-untyped-call]
        # ISO adds the Welsh name of Wales in square brackets.
        return f"{_translated('iso3166-2', part.name, ui_language).split(' [')[0]} ({name})"
    return name


def iso_country(code: str) -> str:
    """Return the ISO 3166-1 code of the country in which a MARC place lies, or an empty string."""
    return _ISO_PLACES.get(code.rstrip(), "")[:2]


def language_choices(ui_language: str | None) -> list[tuple[str, str]]:
    """Return the language codes that HAN uses with their names, sorted by name."""
    codes = LANGUAGES - HISTORICAL_STAGES.keys()
    return _by_name({code: language_name(code, ui_language) for code in codes})


def country_choices(ui_language: str | None) -> list[tuple[str, str]]:
    """Return the country codes with their names, sorted by name."""
    return _by_name({code: country_name(code, ui_language) for code in COUNTRIES})


def _by_name(names: dict[str, str]) -> list[tuple[str, str]]:
    return sorted(names.items(), key=lambda pair: (fold(pair[1]), pair[0]))


def _translated(domain: str, name: str, ui_language: str | None) -> str:
    language = (ui_language or "en")[:2]
    text = _catalogue(domain, language if language in wording.LANGUAGES else "en").gettext(name)
    return text[:1].upper() + text[1:]


@cache
def _catalogue(domain: str, language: str) -> gettext.NullTranslations:
    return gettext.translation(domain, pycountry.LOCALES_DIR, [language], fallback=True)
