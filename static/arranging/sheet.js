// The data of the rapid-entry grid: its columns and rows. The browser stores it until it is saved.
const USUAL = ["numbering", "title", "date", "extent", "shelfmark", "level"];
const LEAST_ROWS = 12;

export const hasText = (row) => row.some((text) => text.trim());

export class Sheet {
  #earlier = [];

  constructor(storageKey, token) {
    this.storageKey = storageKey;
    this.state = { token, template: "", columns: [...USUAL], rows: [], ...this.#stored() };
    this.pad();
  }

  get columns() {
    return this.state.columns;
  }

  get rows() {
    return this.state.rows;
  }

  get lastUsed() {
    return this.rows.findLastIndex(hasText);
  }

  get canTakeBack() {
    return this.#earlier.length > 0;
  }

  // There is always a free row at the end.
  pad(least = 0) {
    const wanted = Math.max(LEAST_ROWS, this.lastUsed + 2, least);
    while (this.rows.length < wanted) this.rows.push(this.columns.map(() => ""));
  }

  addColumn(key) {
    for (const row of this.rows) row.push("");
    return this.columns.push(key) - 1;
  }

  removeColumn(at) {
    for (const list of [this.columns, ...this.rows]) list.splice(at, 1);
  }

  // `places` are the columns that the block's columns go to.
  put(block, top, places) {
    this.pad(top + block.length);
    block.forEach((cells, down) => {
      for (const [across, text] of cells.entries()) this.rows[top + down][places[across]] = text;
    });
  }

  // Before a step that overwrites cells.
  note() {
    this.#earlier.push(structuredClone({ columns: this.columns, rows: this.rows }));
  }

  takeBack() {
    Object.assign(this.state, this.#earlier.pop());
  }

  forgetSteps() {
    this.#earlier = [];
  }

  // False where the browser has no room for it, or forbids it.
  keep() {
    try {
      if (this.lastUsed >= 0) localStorage.setItem(this.storageKey, JSON.stringify(this.state));
      else localStorage.removeItem(this.storageKey);
      return true;
    } catch {
      return this.lastUsed < 0;
    }
  }

  #stored() {
    try {
      return JSON.parse(localStorage.getItem(this.storageKey));
    } catch {
      return null;
    }
  }
}
