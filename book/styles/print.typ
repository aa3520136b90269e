// The look of the PDF. Numbers arrive as text from Sphinx; nothing here counts tables or figures.
#let sans = ("Source Sans Pro", "Libertinus Serif", "New Computer Modern Math")
#let accent = rgb("#123F5A")
#let horizontalrule = line(length: 100%, stroke: 0.4pt)

#let labelled(body, id) = if id == none { body } else [#body#label(id)]
// The lists at the front find the short title in the caption's metadata.
#let numbered(number, title, caption) = if number != none [#metadata((number, title))#strong(number + ".") #caption]
#let list-entry(exhibit) = {
  let (number, title) = exhibit.caption.body.children.first().value
  [#strong(number + ".") #title]
}

#let report-box(body) = block(
  width: 100%, inset: 9pt, fill: rgb("#FFF5DC"), stroke: (left: 3pt + rgb("#E69F00")), breakable: false,
  text(font: sans, size: 10pt, body),
)

#let report(title: "", authors: (), cover: (), paper: "us-letter", simulated: false, logo: none, piece: none, body) = {
  set document(title: title, author: authors, date: none)
  set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 11pt, lang: "en")
  set par(leading: 0.62em, spacing: 1.05em)
  set smartquote(enabled: false)
  set page(paper: paper, margin: 1in)
  set figure(numbering: none, gap: 7pt)
  set list(indent: 0.5em, spacing: 0.8em)
  set enum(indent: 0.5em, spacing: 0.8em)
  show heading: set text(font: sans, fill: accent, weight: "semibold")
  show heading: set block(below: 0.75em)
  show heading.where(level: 1): set text(size: 17pt)
  show heading.where(level: 1): set block(above: 2em)
  show heading.where(level: 2): set text(size: 13pt)
  show heading.where(level: 3): set text(size: 11pt)
  show figure: set block(above: 1.5em, below: 1.9em)
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.caption: it => block(width: 100%, sticky: it.kind == table, align(left, text(font: sans, size: 9.5pt, it.body)))
  show outline.entry: set block(above: 0.65em)

  if piece.first-page == 1 { page({
    set text(font: sans)
    block(height: 1.5in, if logo != none { image(logo.first(), alt: logo.last(), height: 0.9in) })
    line(length: 100%, stroke: 2pt + accent)
    std.title(text(size: 26pt, weight: "semibold", fill: accent, title))
    for (role, words) in cover {
      if role == "subtitle" { block(text(size: 16pt, words)) }
      else if role == "authors" { block(above: 2.6em, below: 1.4em, text(size: 13pt, words)) }
      else if role == "publisher" { block(above: 0.7em, text(size: 12pt, words)) }
      else { v(1fr); block(stroke: (top: 0.5pt + accent), inset: (top: 9pt), width: 100%, text(size: 10pt, words)) }
    }
  }) }
  let running = if simulated { "Simulated data · " + title } else { title }
  set page(numbering: "1", footer: context text(font: sans, size: 8.5pt, fill: luma(70), grid(
    columns: (1fr, auto), column-gutter: 2em, running, counter(page).display(),
  )))
  if piece.first-page > 1 { counter(page).update(piece.first-page) }
  body
  // For binding a long book's pieces: this one's length, and where its labels fell.
  context [#metadata((
    here().page(), piece.labels.map(id => locate(label(id)).position()).map(at => (at.page, at.y.pt())),
  )) <places>]
}

#let list-line(target, words, number) = block(above: 0.75em, breakable: false, link(target, grid(
  columns: (1fr, 2.4em), align: (left, right + bottom), words, number,
)))

// `later` describes the headings, tables and figures of a long book's other pieces.
#let front-lists(later) = {
  pagebreak(weak: true)
  context {
    let sections = heading.where(level: 2)
    if query(<appendices>).len() > 0 { sections = sections.before(<appendices>) }
    outline(title: "Contents", indent: 1.2em, target: heading.where(level: 1).or(sections))
  }
  for entry in later.filter(entry => entry.kind in ("h1", "h2")) {
    let words = [#entry.title #box(width: 1fr, pdf.artifact(repeat(gap: 0.15em)[.]))]
    list-line("place:" + entry.id, pad(left: if entry.kind == "h2" { 1.2em } else { 0em }, words), str(entry.page))
  }
  set text(size: 10pt)
  show outline.entry: it => list-line(it.element.location(), list-entry(it.element), it.page())
  for (kind, name) in ((table, "table"), (image, "figure")) {
    let target = figure.where(kind: kind, outlined: true)
    let more = later.filter(entry => entry.kind == name)
    context if query(target).len() + more.len() > 0 { outline(title: "List of " + name + "s", target: target) }
    for entry in more { list-line("place:" + entry.id, [#strong(entry.number + ".") #entry.title], str(entry.page)) }
  }
  pagebreak(weak: true)
}

#let report-table(
  widths: (), aligns: (), insets: (), spanners: (), headings: (), cells: (), totals: (), notes: (),
  size: 9.5pt, short: true, id: none, number: none, title: none, caption,
) = {
  // The first header row is empty, except where the header repeats on a later page.
  let continues = not short and id != none
  let header-rows = int(continues) + int(spanners.len() > 0) + int(headings.len() > 0)
  let continued = if continues {
    (table.cell(colspan: widths.len(), align: left, inset: 0pt, pdf.artifact(context {
      if here().page() > locate(label(id)).page() { block(inset: (bottom: 7pt), text(size: 9.5pt, number + ", continued.")) }
    })),)
  } else { () }
  let header = continued + spanners.map(((words, span)) => table.cell(
    colspan: span, align: center + bottom, inset: (x: 4pt, top: 4pt, bottom: 0pt),
    if words != "" { block(width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 3.5pt), text(weight: "semibold", words)) },
  )) + headings.zip(aligns).map(((words, side)) => table.cell(align: side + bottom, text(weight: "semibold", words)))
  let body = {
    set text(font: sans, size: size)
    set par(leading: 0.45em)
    set table.cell(breakable: false)
    table(
      columns: widths, align: aligns, inset: (x, _) => (left: insets.at(x), right: 4pt, y: 3.6pt),
      stroke: (_, y) => (top: if y == int(continues) { 0.9pt } else if y - header-rows in totals { 0.4pt }),
      ..if header-rows > 0 { (table.header(..header, table.hline(stroke: 0.5pt)),) },
      ..cells,
      table.hline(stroke: 0.9pt),
    )
    for note in notes { v(5pt, weak: true); block(width: 100%, align(left, text(size: 8.5pt, note))) }
  }
  show figure: set block(breakable: not short)
  let words = if number == none { caption } else { numbered(number, title, caption) }
  labelled(figure(body, kind: table, caption: if words != [] { words }, outlined: number != none), id)
}

// At its natural size, or smaller where that would not fit the page.
#let picture(file, alt) = layout(room => {
  let natural = measure(image(file, alt: alt))
  let shrink = calc.min(1, room.width / natural.width, 7.6in / natural.height)
  image(file, alt: alt, width: natural.width * shrink)
})

#let report-figure(file, alt, id: none, number: none, title: none, caption) = labelled(
  figure(picture(file, alt), kind: image, caption: numbered(number, title, caption), outlined: number != none), id,
)

#let report-equation(alt, number, id, body) = {
  set math.equation(alt: alt, numbering: if number != none { _ => number })
  labelled(block(width: 100%, body), id)
}

#let report-reference(id, body) = labelled(block(par(hanging-indent: 1.6em, body)), id)
