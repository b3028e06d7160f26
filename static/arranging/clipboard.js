// Parses cells that are pasted from a spreadsheet into the grid.

// The text that spreadsheets put on the clipboard: tabs between cells, and quotes round a cell
// that holds a line break. Other quotes are the cell's own, as in a title that starts with one.
const CELL = /"((?:[^"]|"")*)"(?=\t|\n|$)|[^\t\n]*/y;

export function cellsIn(pasted) {
  const text = pasted.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows = [[]];
  for (let at = 0; ; at += 1) {
    CELL.lastIndex = at;
    const [whole, quoted] = CELL.exec(text);
    rows.at(-1).push(/[\t\n]/.test(quoted ?? "") ? quoted.replaceAll('""', '"') : whole);
    at += whole.length;
    if (at >= text.length) return rows;
    if (text[at] === "\n") rows.push([]);
  }
}
