// The printed finding aid, box list and folder labels. All text comes from `aid`, as strings.
#let aid = json(bytes(sys.inputs.inventory))
#let words = aid.words
#let accent = rgb("#6b1f2a")
#let muted = luma(85)
#let rule = 0.4pt + luma(170)
#let long-shelfmarks = {
  let entries = aid.entries + aid.shelves.map(shelf => shelf.entries).flatten()
  entries.filter(entry => entry.shelfmark.len() > 20).len() * 10 > entries.len()
}
#let margin-column = if long-shelfmarks { 41mm } else { 30mm }
#let date-column = 21mm
#let gutter = 4mm

#set document(title: aid.top.title + " – " + aid.name, author: aid.repository)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: aid.language, region: "CH", dir: ltr)
#set par(leading: 0.55em, spacing: 0.7em)
#set page(paper: "a4", margin: (x: 22mm, top: 28mm, bottom: 24mm))

#let anchor(place) = label("u" + str(place))
#let spaced(body) = text(tracking: 0.08em, smallcaps(body))
#let internal = text(fill: accent, size: 8.5pt, weight: "regular", "[" + words.internal + "] ")
#let marked(entry) = { if entry.internal { internal }; entry.title }
#let shortened(string, most) = {
  let letters = string.clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { string }
}

#let row-text(row, between) = {
  if row.internal { internal }
  let body = row.paragraphs.join(between)
  if row.link != "" { link(row.link, body) } else { body }
}

#let details(entry) = {
  set text(size: 9.2pt)
  set par(spacing: 0.55em, leading: 0.5em, hanging-indent: 1em)
  if entry.extent != "" { par(entry.extent) }
  for row in entry.rows {
    par({ text(fill: muted, style: "italic", row.label + words.colon); row-text(row, "\n") })
  }
  if entry.restriction != "" { par(text(fill: accent, weight: "semibold", entry.restriction)) }
}

#let has-details(entry) = entry.extent != "" or entry.restriction != "" or entry.rows.len() > 0

#let running-head(right-side) = {
  set text(size: 8.5pt, fill: muted)
  block(width: 100%, inset: (bottom: 4pt), stroke: (bottom: rule), {
    shortened(aid.top.title, 55)
    h(1fr)
    emph(shortened(right-side, 60))
  })
}

#let foot = context {
  set text(size: 8.5pt, fill: muted)
  aid.repository
  if aid.staff { " · "; text(fill: accent, words.staff_only) }
  h(1fr)
  text(size: 10pt, fill: black, counter(page).display())
}

#let title-page = page(margin: (x: 28mm, y: 30mm), {
  set par(spacing: 0pt)
  text(size: 15pt, spaced(aid.repository))
  v(3mm)
  line(length: 100%, stroke: 1.2pt + accent)
  v(1fr)
  if aid.context.len() > 0 {
    block(text(size: 12pt, fill: muted, words.part_of + words.colon + aid.context.join(" › ")))
    v(8mm)
  }
  let long = aid.top.title.len() > 120
  block(text(size: if long { 18pt } else { 30pt }, shortened(aid.top.title, 500)))
  v(8mm)
  block(text(size: 16pt, fill: muted, shortened(aid.top.dates, 150)))
  v(16mm)
  block(text(size: 16pt, fill: accent, spaced(aid.name)))
  v(4mm)
  block(text(size: 13pt, shortened(aid.top.shelfmark, 150)))
  if aid.staff { v(8mm); block(text(size: 13pt, fill: accent, emph(words.staff_only))) }
  v(2fr)
  line(length: 100%, stroke: rule)
  v(3mm)
  set text(size: 9.5pt, fill: muted)
  grid(columns: (1fr, auto), aid.address.join("\n"), words.as_of + " " + aid.made)
})

#let unit(entry) = block(
  above: 1.15em, below: 1.15em,
  breakable: entry.rows.len() > 6 or json.encode(entry, pretty: false).len() > 1200,
  grid(
    columns: (margin-column, 1fr, date-column), column-gutter: gutter,
    [#metadata(none)#anchor(entry.place)#text(size: 9.2pt, entry.shelfmark)],
    pad(left: calc.min(entry.indent, 5) * 4mm, {
      block(sticky: has-details(entry), below: 0.6em, marked(entry))
      details(entry)
    }),
    align(right, text(size: 9.2pt, entry.dates)),
  ),
)

#let division(entry) = {
  // These travel as the supplement, for margins, running head and table of contents.
  let margins = metadata((shelfmark: entry.shelfmark, title: entry.title, dates: entry.dates))
  [#heading(level: entry.depth + 1, supplement: margins, marked(entry))#anchor(entry.place)]
  if has-details(entry) {
    let inset = (left: margin-column + gutter, right: date-column + gutter)
    block(above: 0.7em, below: 1.1em, inset: inset, details(entry))
  }
}

#let is-short(index) = index.terms.len() <= 24

#let index(terms, short) = columns(2, gutter: 8mm, {
  set text(size: 9.5pt)
  set par(hanging-indent: 1.2em, spacing: 0.55em)
  let (letter, balanced) = ("", not short)
  for (at, term) in terms.enumerate() {
    if term.letter != letter {
      letter = term.letter
      if not balanced and at * 2 >= terms.len() { balanced = true; colbreak() }
      block(above: 1.3em, sticky: true, text(fill: accent, weight: "bold", letter))
    }
    par({
      term.name
      h(0.7em)
      context {
        let spots = term.references.map(it => locate(anchor(it.first()))).dedup(key: at => at.page())
        spots.map(at => link(at, str(at.page()))).join(", ")
      }
    })
  }
})

#let concordance(lines) = {
  set text(size: 9.2pt)
  let listed = table(
    columns: (1fr, 1fr), inset: (x: 3pt, y: 3pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt + accent } else { rule }),
    table.header(strong(words.former), strong(words.present)),
    ..lines.map(line => (
      line.former,
      { if line.internal { internal }; link(anchor(line.place), line.present) },
    )).flatten(),
  )
  // Long shelfmarks need the width of the page.
  let long = lines.filter(line => calc.max(line.former.len(), line.present.len()) > 26)
  if long.len() * 10 > lines.len() { listed } else { columns(2, gutter: 8mm, listed) }
}

#let inventory() = {
  let chapter(name) = { pagebreak(weak: true); heading(level: 1, name) }
  show heading: it => {
    set text(weight: "regular")
    if it.level == 1 {
      block(below: 1.2em, sticky: true, text(size: 20pt, fill: accent, it.body))
    } else if not it.outlined {
      block(above: 1.7em, below: 0.9em, sticky: true, text(size: 11.5pt, fill: accent, spaced(it.body)))
    } else {
      let step = calc.min(it.level - 2, 2)
      let ruled = if step == 0 { (inset: (top: 7pt), stroke: (top: 0.7pt + accent)) } else { (:) }
      let beside(body) = pad(top: (3pt, 1.6pt, 0.8pt).at(step), text(size: 9.2pt, weight: "semibold", body))
      block(above: (24pt, 18pt, 14pt).at(step), below: 9pt, sticky: true, ..ruled, grid(
        columns: (margin-column, 1fr, date-column), column-gutter: gutter, align: (left, left, right),
        beside(it.supplement.value.shelfmark),
        text(
          size: (14pt, 12pt, 10.5pt).at(step), weight: "semibold",
          fill: if step == 0 { accent } else { black }, it.body,
        ),
        beside(it.supplement.value.dates),
      ))
    }
  }
  show outline.entry: it => block(above: (1.3em, 0.9em, 0.55em).at(it.level - 1), link(
    it.element.location(),
    grid(
      columns: (1fr, 9mm), align: (left, right + bottom),
      pad(left: (it.level - 1) * 5mm, {
        text(weight: if it.level == 1 { "semibold" } else { "regular" }, it.body())
        if it.level > 1 { h(0.6em); text(size: 8.5pt, fill: muted, it.element.supplement.value.shelfmark) }
        box(width: 1fr, inset: (left: 0.5em), text(fill: muted, repeat(gap: 0.3em, ".")))
      }),
      it.page(),
    ),
  ))

  title-page
  set page(footer: foot, header: context {
    let divisions = heading.where(level: 1).or(heading.where(level: 2, outlined: true))
    let next = query(divisions.after(here())).at(0, default: none)
    let at-top = next != none and next.location().page() == here().page() and next.location().position().y < 35mm
    let current = if at-top { next } else { query(divisions.before(here())).at(-1, default: none) }
    if current != none and not (at-top and current.level == 1) {
      running-head(if current.level == 1 { current.body.text } else { current.supplement.value.title })
    }
  })

  heading(level: 1, outlined: false, bookmarked: true, words.contents)
  outline(title: none, depth: 3)

  chapter(words.description)
  [#metadata(none)#anchor(0)]
  for section in aid.sections {
    heading(level: 2, outlined: false, bookmarked: true, section.heading)
    for row in section.rows {
      block(above: 0.9em, grid(
        columns: (42mm, 1fr), column-gutter: gutter,
        text(size: 9.5pt, fill: muted, style: "italic", hyphenate: true, row.label),
        row-text(row, parbreak()),
      ))
    }
  }

  if aid.entries.len() > 0 { chapter(words.inventory) }
  for entry in aid.entries {
    if entry.is_heading { division(entry) } else { unit(entry) }
  }

  for (at, each) in aid.indexes.enumerate() {
    if at > 0 and is-short(each) {
      v(14mm, weak: true)
      heading(level: 1, each.heading)
    } else {
      chapter(each.heading)
    }
    index(each.terms, is-short(each))
  }

  if aid.concordance.len() > 0 {
    chapter(words.concordance)
    concordance(aid.concordance)
  }
}

#let box-list() = {
  set page(footer: foot, header: context if here().page() > 1 { running-head(aid.name) })
  text(size: 12pt, fill: accent, spaced(aid.name))
  block(text(size: 20pt, aid.top.title))
  block(text(fill: muted, (aid.top.shelfmark, words.as_of + " " + aid.made).filter(it => it != "").join(" · ")))
  set text(size: 9.2pt)
  for shelf in aid.shelves {
    if shelf.location != "" { heading(level: 1, shelf.location) }
    let count = if shelf.entries.any(entry => entry.extent != "") { 5 } else { 4 }
    table(
      columns: (6mm, margin-column, 1fr, 22mm, 24mm).slice(0, count), inset: (x: 3pt, y: 5pt),
      stroke: (x, y) => (bottom: if y == 0 { 0.7pt + accent } else { rule }),
      table.header([], ..(words.shelfmark, words.title, words.dates, words.extent).slice(0, count - 1).map(strong)),
      ..shelf.entries.map(entry => (
        square(size: 2.6mm, stroke: 0.4pt),
        entry.shelfmark,
        {
          marked(entry)
          if entry.restriction != "" { linebreak(); text(fill: accent, entry.restriction) }
        },
        entry.dates,
        entry.extent,
      ).slice(0, count)).flatten(),
    )
  }
}

// Fourteen labels of 99.1 × 38.1 mm on an A4 sheet.
#let labels() = {
  set page(margin: (x: 4.65mm, top: 15.15mm, bottom: 10mm))
  set par(spacing: 0.55em, leading: 0.42em)
  let one(entry) = block(width: 100%, height: 38.1mm, inset: (x: 5mm, y: 3.5mm), clip: true, {
    text(size: 8pt, fill: muted, shortened(aid.repository + " · " + aid.top.title, 68))
    parbreak()
    text(size: 14pt, weight: "bold", entry.shelfmark)
    parbreak()
    text(size: 9.5pt, { if entry.internal { internal }; shortened(entry.title, 150) })
    parbreak()
    text(size: 9.5pt, shortened(entry.dates, 50))
    place(bottom, text(size: 8.5pt, fill: accent, weight: "semibold", shortened(entry.restriction, 68)))
  })
  for sheet in aid.shelves.map(shelf => shelf.entries).flatten().chunks(14) {
    pagebreak(weak: true)
    grid(columns: (99.1mm, 99.1mm), column-gutter: 2.5mm, ..sheet.map(one))
  }
}

#(inventory: inventory, boxlist: box-list, labels: labels).at(aid.kind)()
