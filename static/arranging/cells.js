// Draws the rapid-entry grid as a table: its cells, the selected range, and the findings.
import { hasText } from "./sheet.js";

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

export const placeOf = (column) => `${column.tag} ${column.indicators.trim()} $${column.code}`;

export class Cells {
  row = 0;
  column = 0;
  anchor = 0; // the row at the other end of the selection

  // `known` has the columns by key; `words` are the page's translated texts.
  constructor(table, sheet, known, words) {
    Object.assign(this, { table, sheet, known, words, body: table.tBodies[0], defaults: {} });
  }

  get range() {
    return [Math.min(this.row, this.anchor), Math.max(this.row, this.anchor)];
  }

  cell(row, column) {
    return this.body.rows[row]?.cells[column + 1];
  }

  positionOf(input) {
    const cell = input.closest("td");
    return [cell.parentElement.sectionRowIndex, cell.cellIndex - 1];
  }

  draw() {
    const corner = make("th", {}, make("span", { className: "visually-hidden" }, this.words.row));
    this.table.tHead.replaceChildren(make("tr", {}, corner, ...this.sheet.columns.map(this.#head, this)));
    this.body.replaceChildren();
    this.extend();
  }

  // Draws the rows that the sheet has gained.
  extend() {
    const drawn = this.body.rows.length;
    this.body.append(...this.sheet.rows.slice(drawn).map((row, at) => this.#row(row, drawn + at)));
  }

  focus(row, column, selecting = false) {
    this.sheet.pad(row + 1);
    this.extend();
    const anchor = this.anchor;
    const place = [Math.max(0, row), Math.min(column, this.sheet.columns.length - 1)];
    const input = this.cell(...place).firstChild;
    input.focus();
    input.select();
    this.select(...place, selecting ? anchor : place[0]);
  }

  select(row, column, anchor) {
    Object.assign(this, { row, column, anchor });
    for (const cell of this.body.querySelectorAll(".is-selected")) cell.classList.remove("is-selected");
    const [from, to] = this.range;
    for (let at = from; from < to && at <= to; at += 1) this.cell(at, column).classList.add("is-selected");
  }

  showDefaults(row) {
    const used = hasText(this.sheet.rows[row]);
    this.sheet.columns.forEach((key, column) => {
      this.cell(row, column).firstChild.placeholder = (used && this.defaults[key]) || "";
    });
  }

  // A finding on the whole row stands at its title.
  columnOf({ column }) {
    return column ?? Math.max(0, this.sheet.columns.indexOf("title"));
  }

  mark(remarks) {
    for (const note of this.body.querySelectorAll("p")) {
      const cell = note.parentElement;
      cell.classList.remove("is-error", "is-warning");
      for (const name of ["aria-invalid", "aria-describedby"]) cell.firstChild.removeAttribute(name);
      note.remove();
    }
    for (const remark of remarks) {
      const cell = this.cell(remark.row, this.columnOf(remark));
      const id = `remark-${remark.row}-${cell.cellIndex}`;
      const note = cell.querySelector("p") ?? cell.appendChild(make("p", { id }));
      note.title = note.textContent = `${note.textContent} ${remark.text}`.trim();
      cell.classList.add(`is-${remark.severity}`);
      cell.firstChild.setAttribute("aria-describedby", id);
      if (remark.severity === "error") cell.firstChild.ariaInvalid = "true";
    }
  }

  #head(key, at) {
    const column = this.known.get(key);
    const place = column ? [placeOf(column), column.hidden && this.words.hidden] : [];
    const name = make("span", { id: `column-${at}` }, column?.label ?? this.words.unassigned);
    const detail = make("small", {}, place.filter(Boolean).join(" · "));
    const head = make("th", { scope: "col" }, make("button", { type: "button" }, name, detail));
    head.dataset.key = column ? key : "";
    return head;
  }

  #row(texts, row) {
    const cells = texts.map((value, at) => {
      const key = this.sheet.columns[at];
      const vocabulary = this.known.get(key)?.vocabulary;
      const placeholder = (hasText(texts) && this.defaults[key]) || "";
      const input = make(vocabulary ? "input" : "textarea", { value, placeholder });
      if (vocabulary) input.setAttribute("list", `terms-${vocabulary}`);
      else input.rows = 1;
      input.setAttribute("aria-labelledby", `column-${at} row-label row-${row}`);
      return make("td", {}, input);
    });
    return make("tr", {}, make("th", { scope: "row", id: `row-${row}` }, row + 1), ...cells);
  }
}
