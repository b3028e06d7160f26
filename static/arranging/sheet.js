// The data of the grid: its columns, one page of stored units, the changes to stored units on any
// page, and the new rows. The browser keeps what was typed until it is saved.
//
// Rows are counted through: first the page's stored units, then the new rows.
const LEAST_ROWS = 12;
const LEAST_ROWS_AFTER_UNITS = 4;

export const hasText = (row) => row.some((text) => text.trim());

// A repeated column stands for a further field, so a column is known by its key and its count.
const idsOf = (columns) =>
  columns.map((key, at) => `${key}#${columns.slice(0, at).filter((own) => own === key).length}`);

export class Sheet {
  #earlier = [];
  #loaded = []; // the ids of the columns that `units` have cells for
  #places = []; // for each column its index among those, or -1
  units = [];

  constructor({ storage, token, usual, stored }) {
    Object.assign(this, { storage, usual, token });
    this.restore();
    this.takeUnits(stored, usual);
  }

  get columns() {
    return this.state.columns;
  }

  get rows() {
    return this.state.rows;
  }

  // By system number, for each column null or {text, version}: the version that the user saw.
  get changes() {
    return this.state.changes;
  }

  get firstNew() {
    return this.units.length;
  }

  get height() {
    return this.firstNew + this.rows.length;
  }

  get lastUsed() {
    return this.firstNew + this.rows.findLastIndex(hasText);
  }

  get hasTyping() {
    return this.rows.some(hasText) || Object.keys(this.changes).length > 0;
  }

  get canTakeBack() {
    return this.#earlier.length > 0;
  }

  get lacksCells() {
    return this.units.length > 0 && this.#places.includes(-1);
  }

  takeUnits({ units, ...paging }, columns) {
    Object.assign(this, { units, paging });
    this.#loaded = idsOf(columns);
    this.pad();
  }

  stored(row, column) {
    return this.units[row].cells?.[this.#places[column]] ?? "";
  }

  change(row, column) {
    return this.changes[this.units[row]?.number]?.[column] ?? null;
  }

  text(row, column) {
    if (row >= this.firstNew) return this.rows[row - this.firstNew][column];
    return this.change(row, column)?.text ?? this.stored(row, column);
  }

  // Falsy if the cell can be typed in. Otherwise the reason, or true where there is none to give.
  fixed(row, column) {
    const unit = this.units[row];
    return Boolean(unit) && (unit.fixed?.[this.#places[column]] ?? true);
  }

  set(row, column, text) {
    if (row >= this.firstNew) this.rows[row - this.firstNew][column] = text;
    else {
      const { number, version } = this.units[row];
      const change = { version, ...this.change(row, column), text };
      this.setChange(number, column, text === this.stored(row, column) ? null : change);
    }
  }

  setChange(number, column, change) {
    this.changes[number] ??= this.columns.map(() => null);
    this.changes[number][column] = change;
    if (!this.changes[number].some(Boolean)) delete this.changes[number];
  }

  // There is always a free row at the end.
  pad(least = 0) {
    this.#places = idsOf(this.columns).map((id) => this.#loaded.indexOf(id));
    const free = this.firstNew ? LEAST_ROWS_AFTER_UNITS : LEAST_ROWS;
    const wanted = Math.max(this.firstNew + free, this.lastUsed + 2, least);
    while (this.height < wanted) this.rows.push(this.columns.map(() => ""));
  }

  addColumn(key) {
    for (const row of this.rows) row.push("");
    for (const row of Object.values(this.changes)) row.push(null);
    return this.columns.push(key) - 1;
  }

  removeColumn(at) {
    for (const number of Object.keys(this.changes)) this.setChange(number, at, null);
    for (const list of [this.columns, ...this.rows, ...Object.values(this.changes)]) list.splice(at, 1);
  }

  // Whether giving a column this key, or removing it for "", would put changed cells into other
  // fields of their units.
  wouldMisplace(at, key) {
    const [before, after] = [this.columns, this.columns.with(at, key)].map(idsOf);
    const isChanged = (column) => Object.values(this.changes).some((row) => row[column]);
    return this.columns.some(
      (own, column) => own && (key || column !== at) && before[column] !== after[column] && isChanged(column),
    );
  }

  // `places` are the columns that the block's columns go to. Returns why cells were left out.
  put(block, top, places) {
    this.pad(top + block.length);
    let left = "";
    block.forEach((cells, down) => {
      for (const [across, text] of cells.entries()) {
        const place = [top + down, places[across]];
        if (!this.fixed(...place)) this.set(...place, text);
        else if (text !== this.text(...place)) left = this.fixed(...place);
      }
    });
    return left;
  }

  // Before a step that overwrites cells.
  note() {
    this.#earlier.push(structuredClone({ columns: this.columns, rows: this.rows, changes: this.changes }));
  }

  takeBack() {
    Object.assign(this.state, this.#earlier.pop());
  }

  forgetSteps() {
    this.#earlier = [];
  }

  // False where the browser has no room for it, or forbids it. The choice of columns outlasts a save.
  keep() {
    try {
      const columns = this.columns.filter(Boolean);
      const isUsual = !columns.length || String(columns) === String(this.usual);
      if (!this.hasTyping && isUsual) localStorage.removeItem(this.storage);
      else localStorage.setItem(this.storage, JSON.stringify(this.hasTyping ? this.state : { columns }));
      return true;
    } catch {
      return !this.hasTyping;
    }
  }

  restore() {
    const empty = { token: this.token, template: "", columns: [...this.usual], rows: [], changes: {} };
    try {
      this.state = { ...empty, ...JSON.parse(localStorage.getItem(this.storage)) };
    } catch {
      this.state = empty;
    }
  }
}
