"""Writes what an EAD file says about itself: `eadheader`, or `control` in EAD3."""

from archival.findingaids import standards, wording
from archival.findingaids.aid import FindingAid
from archival.findingaids.ead.dialects import EAD3, EadDialect
from records.files.markup import escape_text
from records.format import codes, facts
from records.format.description import Description, format_number

_AGENT = "HAN"


def country_of(aid: FindingAid, top: Description) -> str:
    """Return the institution's country, else that of its ISIL, else that of the shelfmark."""
    shelfmark = facts.active_shelfmark(top)
    given = (
        aid.repository.country,
        aid.repository.isil.partition("-")[0],
        shelfmark.country if shelfmark else "",
    )
    return next(filter(None, map(standards.country_code, given)), "")


def header(aid: FindingAid, dialect: EadDialect, top: Description, archive: str) -> str:
    """Return the header. `archive` is the publisher if the finding aid has no repository."""
    shelfmark = facts.active_shelfmark(top)
    if top.number is not None:
        identifier = format_number(top.number)
    else:
        identifier = shelfmark.text if shelfmark else ""
    publisher = escape_text(aid.repository.name or archive)
    language = wording.LANGUAGE_CODES.get(aid.language, "eng")
    language_name = escape_text(codes.language_name(language, aid.language))
    language_element = f'<language langcode="{language}">{language_name}</language>'
    filedesc = _filedesc(aid, top, publisher)
    country, isil = country_of(aid, top), standards.isil(aid.repository.isil)
    if dialect is EAD3:
        return _control(aid, identifier, filedesc, publisher, country, language_element)
    eadid = {
        "countrycode": country,
        "mainagencycode": isil,
        "identifier": "_".join(filter(None, (isil, identifier))),
    }
    return (
        '<eadheader langencoding="iso639-2b" dateencoding="iso8601" countryencoding="iso3166-1"'
        ' repositoryencoding="iso15511" scriptencoding="iso15924">\n'
        f"{dialect.element('eadid', escape_text(identifier), **eadid)}\n{filedesc}"
        f'<profiledesc><creation>{_AGENT}, <date normal="{aid.made}">{aid.made}</date></creation>'
        f"<langusage>{language_element}</langusage>"
        f"<descrules>{wording.RULES.text(aid.language)}; ISAD(G)</descrules></profiledesc>\n"
        "</eadheader>\n"
    )


def _filedesc(aid: FindingAid, top: Description, publisher: str) -> str:
    repository = aid.repository
    title = wording.title_of(top, aid.language)
    lines = [*repository.address.splitlines(), repository.email, repository.url]
    if not standards.isil(repository.isil):
        lines.append(repository.isil)
    address = "".join(
        f"<addressline>{escape_text(line)}</addressline>" for line in lines if line.strip()
    )
    return (
        f"<filedesc><titlestmt><titleproper>{escape_text(title)}</titleproper>"
        f"<subtitle>{wording.FINDING_AID.text(aid.language)}</subtitle></titlestmt>\n"
        f"<publicationstmt>{publisher and f'<publisher>{publisher}</publisher>'}"
        f"{address and f'<address>{address}</address>'}"
        f'<date normal="{aid.made}">{aid.made}</date></publicationstmt></filedesc>\n'
    )


def _control(
    aid: FindingAid, identifier: str, filedesc: str, agency: str, country: str, language: str
) -> str:
    isil = standards.isil(aid.repository.isil)
    code = isil and f"<agencycode>{isil}</agencycode>"
    content = f"{code}<agencyname>{agency}</agencyname>"
    return (
        '<control langencoding="iso639-2b" dateencoding="iso8601" countryencoding="iso3166-1"'
        ' repositoryencoding="iso15511" scriptencoding="iso15924">\n'
        f"<recordid>{escape_text(identifier.strip()) or '-'}</recordid>\n{filedesc}"
        '<maintenancestatus value="derived"/>\n'
        f"{EAD3.element('maintenanceagency', content, countrycode=country)}\n"
        f'<languagedeclaration>{language}<script scriptcode="Latn"/></languagedeclaration>\n'
        f"<conventiondeclaration><citation>{wording.RULES.text(aid.language)}; ISAD(G)</citation>"
        "</conventiondeclaration>\n"
        '<maintenancehistory><maintenanceevent><eventtype value="derived"/>'
        f'<eventdatetime standarddatetime="{aid.made}">{aid.made}</eventdatetime>'
        f'<agenttype value="machine"/><agent>{_AGENT}</agent></maintenanceevent>'
        "</maintenancehistory>\n</control>\n"
    )
