"""The German terms of RDA for MARC's codes, as the D-A-CH catalogues write them."""

CONTENT_TYPES = {
    "cod": "Computerdaten", "cop": "Computerprogramm", "crd": "kartografischer Datensatz",
    "crf": "kartografische dreidimensionale Form", "cri": "kartografisches Bild",
    "ntm": "Noten", "ntv": "Bewegungsnotation", "prm": "aufgeführte Musik", "snd": "Geräusche",
    "spw": "gesprochenes Wort", "sti": "unbewegtes Bild", "tct": "taktiler Text",
    "tdf": "dreidimensionale Form", "tdi": "zweidimensionales bewegtes Bild",
    "tdm": "dreidimensionales bewegtes Bild", "txt": "Text", "xxx": "Sonstige",
    "zzz": "nicht spezifiziert",
}  # fmt: skip

MEDIA_TYPES = {
    "c": "Computermedien", "e": "stereografisch", "g": "projizierbar", "h": "Mikroform",
    "n": "ohne Hilfsmittel zu benutzen", "p": "mikroskopisch", "s": "audio", "v": "video",
    "x": "Sonstige", "z": "nicht spezifiziert",
}  # fmt: skip

CARRIER_TYPES = {
    "ca": "Magnetbandcartridge", "cb": "Computerchip-Cartridge", "cd": "Computerdisk",
    "ce": "Computerdisk-Cartridge", "cf": "Magnetbandkassette", "ch": "Magnetbandspule",
    "ck": "Speicherkarte", "cr": "Online-Ressource", "cz": "Sonstige Computermedien",
    "gf": "Filmstreifen", "gs": "Dia", "gt": "Overheadfolie",
    "ha": "Mikrofilmlochkarte", "hb": "Mikrofilm-Cartridge", "hc": "Mikrofilmkassette",
    "hd": "Mikrofilmspule", "he": "Mikrofiche", "hf": "Mikrofichekassette",
    "hh": "Mikrofilmstreifen", "hj": "Mikrofilmrolle", "hz": "Sonstige Mikroformen",
    "mc": "Filmdose", "mf": "Filmkassette", "mo": "Filmrolle", "mr": "Filmspule",
    "mz": "Sonstige projizierbare Bilder",
    "na": "Rolle", "nb": "Blatt", "nc": "Band", "nn": "Flipchart", "no": "Karte",
    "nr": "Gegenstand", "nz": "Sonstige Datenträger, die ohne Hilfsmittel zu benutzen sind",
    "sd": "Audiodisk", "se": "Phonographenzylinder", "sg": "Audiocartridge", "sq": "Notenrolle",
    "ss": "Audiokassette", "st": "Tonbandspule", "sz": "Sonstige Tonträger",
    "vc": "Videocartridge", "vd": "Videodisk", "vf": "Videokassette", "vr": "Videobandspule",
    "vz": "Sonstige Videodatenträger", "zu": "nicht spezifiziert",
}  # fmt: skip

RDA_TYPES = {
    "336": (CONTENT_TYPES, "rdacontent"),
    "337": (MEDIA_TYPES, "rdamedia"),
    "338": (CARRIER_TYPES, "rdacarrier"),
}

# GND form terms that name a carrier or a form of notated music. All others name a content.
GENRE_SOURCES = {
    **dict.fromkeys(
        ["Arbeitstransparent", "Blu-Ray-Disc", "CD", "CD-ROM", "Dia", "Diskette", "DVD-Audio",
         "DVD-ROM", "DVD-Video", "Medienkombination", "Schallplatte", "Tonbildreihe"],
        "gnd-carrier",
    ),
    **dict.fromkeys(
        ["Chorbuch", "Chorpartitur", "Klavierauszug", "Particell", "Partitur", "Stimme"],
        "gnd-music",
    ),
}  # fmt: skip
