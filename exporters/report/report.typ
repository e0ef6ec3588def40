// The look of the PDF. The document's own text follows, always as strings and never as markup.
#let soft = rgb("#59636e")
#let rule = 0.4pt + rgb("#aab2bb")

#let report(title: "", author: "", lang: "en", body) = {
  set document(title: title, author: author, date: none)
  set text(font: "Libertinus Serif", size: 10.5pt, lang: lang, hyphenate: false)
  set page(
    paper: "a4",
    margin: (left: 25mm, right: 15mm, top: 18mm, bottom: 20mm),
    footer: context if counter(page).get().first() > 1 {
      set text(size: 8.5pt, fill: soft)
      grid(columns: (1fr, auto), gutter: 1em, title, counter(page).display("1 / 1", both: true))
    },
  )
  set par(spacing: 0.85em)
  show heading: set block(above: 1.4em, below: 0.8em)
  show math.equation: set text(size: 10pt)
  show math.equation: set align(left)
  show math.equation: set block(above: 0.6em, below: 0.6em, breakable: true)
  body
}

#let cover(title, subtitle) = align(center, {
  v(45mm)
  text(size: 14pt, subtitle)
  parbreak()
  v(4mm)
  text(size: 22pt, weight: "bold", title)
  v(22mm)
})

#let aside(body) = par(text(size: 9pt, fill: soft, body))

#let verdict(colour, body) = block(
  width: 100%,
  inset: (x: 7pt, y: 6pt),
  breakable: false,
  stroke: (left: 2.5pt + colour),
  fill: colour.lighten(92%),
  body,
)

#let rows(widths, aligns, head, ..cells) = {
  set text(size: 9pt)
  set par(leading: 0.5em)
  table(
    columns: widths,
    align: aligns,
    stroke: rule,
    inset: (x: 4pt, y: 3.5pt),
    fill: (_, row) => if row == 0 and head.len() > 0 { rgb("#eef1f4") },
    ..if head.len() > 0 { (table.header(..head.map(strong)),) },
    ..cells,
  )
}

#let picture(svg, width, caption) = block(width: 100%, breakable: false, above: 1.2em, align(center, {
  image(bytes(svg), format: "svg", width: width, alt: caption)
  text(size: 9.5pt, caption)
}))

#let step(title, source, colour) = block(sticky: true, above: 1em, below: 0.6em, grid(
  columns: (1fr, auto),
  gutter: 1em,
  text(size: 9.5pt, title),
  box(text(size: 8.5pt, fill: colour, source)),
))

