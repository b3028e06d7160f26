// Draws the grid as a table: its cells, the selected range, and the findings.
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
  constructor(table, sheet, known, words, offers) {
    Object.assign(this, { table, sheet, known, words, offers, body: table.tBodies[0], defaults: {} });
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
    const rows = [];
    for (let row = this.body.rows.length; row < this.sheet.height; row += 1) rows.push(this.#row(row));
    this.body.append(...rows);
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

  // The shelfmark, or its stem, that → puts into an empty cell of a new row.
  offer(row, column) {
    const { sheet, offers } = this;
    if (row < sheet.firstNew || sheet.columns[column] !== "shelfmark") return "";
    return (row === sheet.firstNew && offers.shelfmark) || offers.stem;
  }

  // Shows what empty cells stand for, and which cells of a stored unit are changed.
  refresh(row, cells = [...this.body.rows[row].cells].slice(1)) {
    const { sheet } = this;
    const isUsed = row >= sheet.firstNew && hasText(sheet.rows[row - sheet.firstNew]);
    cells.forEach((cell, column) => {
      const offer = (isUsed || row === sheet.firstNew) && this.offer(row, column);
      const key = sheet.columns[column];
      // A unit that has only a sort date must not look undated.
      const standsFor = isUsed ? this.defaults[key] : key === "date" && sheet.units[row]?.sortDate;
      cell.firstChild.placeholder = standsFor || (offer ? `→ ${offer}` : "");
      const isChanged = Boolean(sheet.change(row, column));
      cell.classList.toggle("is-changed", isChanged);
      cell.title = isChanged ? `${this.words.stored} ${sheet.stored(row, column) || "–"}` : "";
    });
  }

  // -1 for a finding on a stored unit of another page.
  rowOf({ row, unit }) {
    return unit ? this.sheet.units.findIndex(({ number }) => number === unit) : this.sheet.firstNew + row;
  }

  // A finding on the whole row stands at its title.
  columnOf({ column }) {
    return column ?? Math.max(0, this.sheet.columns.indexOf("title"));
  }

  mark(remarks) {
    const chosen = document.activeElement.closest(".choice")?.closest("td");
    for (const note of this.body.querySelectorAll("p, .choice")) {
      const cell = note.parentElement;
      cell.classList.remove("is-error", "is-warning", "is-note");
      for (const name of ["aria-invalid", "aria-describedby"]) cell.firstChild.removeAttribute(name);
      note.remove();
    }
    for (const remark of remarks) {
      const row = this.rowOf(remark);
      const cell = this.cell(row, this.columnOf(remark));
      if (!cell) continue;
      const id = `remark-${row}-${cell.cellIndex}`;
      const note = cell.querySelector("p") ?? cell.appendChild(make("p", { id }));
      note.title = note.textContent = `${note.textContent} ${remark.text}`.trim();
      cell.classList.add(`is-${remark.severity}`);
      cell.firstChild.setAttribute("aria-describedby", id);
      if (remark.severity === "error") cell.firstChild.ariaInvalid = "true";
      if (remark.theirs) cell.append(this.#choice(remark.theirs, id));
    }
    if (chosen) (chosen.querySelector("button") ?? chosen.firstChild).focus();
  }

  #choice(version, noteId) {
    const buttons = ["keepMine", "takeTheirs"].map((command) => {
      const className = "btn btn-outline-secondary btn-sm";
      const button = make("button", { type: "button", className }, this.words[command]);
      Object.assign(button.dataset, { command, version });
      button.setAttribute("aria-describedby", noteId);
      return button;
    });
    return make("div", { className: "choice" }, ...buttons);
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

  #row(row) {
    const { sheet } = this;
    const unit = sheet.units[row];
    const cells = sheet.columns.map((key, at) => {
      const vocabulary = this.known.get(key)?.vocabulary;
      const readOnly = Boolean(sheet.fixed(row, at));
      const input = make(vocabulary ? "input" : "textarea", { value: sheet.text(row, at), readOnly });
      if (vocabulary) input.setAttribute("list", `terms-${vocabulary}`);
      else input.rows = 1;
      input.setAttribute("aria-labelledby", `column-${at} ${unit ? "unit" : "row"}-label row-${row}`);
      if (key === "title" && unit?.depth) input.style.setProperty("--depth", Math.min(unit.depth, 6));
      return make("td", {}, input);
    });
    this.refresh(row, cells);
    const className = unit ? "is-stored" : "is-new";
    return make("tr", { className }, make("th", { scope: "row" }, ...this.#rowHead(row, unit)), ...cells);
  }

  #rowHead(row, unit) {
    const id = `row-${row}`;
    if (!unit) return ["+", make("span", { id }, row - this.sheet.firstNew + 1)];
    const title = [unit.sys, unit.status].filter(Boolean).join(" · ");
    const className = unit.status ? "is-hidden" : "";
    const link = { id, title, className, href: `/records/${unit.sys}/`, tabIndex: -1 };
    return [make("a", link, unit.place ?? unit.sys)];
  }
}
