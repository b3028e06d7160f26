// One of the two trees on the arranging page. Its rows can be selected, and redrawn after a move.
import { Tree } from "./tree.js";

export const isUnit = (row) => Boolean(row?.matches(".unit[data-number]:not(.unit-virtual)"));

export class Pane extends Tree {
  // `selection` is a Set of system numbers that the panes share; `changed` paints it.
  constructor(element, selection, changed) {
    super(element);
    Object.assign(this, { selection, changed });
    this.anchor = this.tabStop;
    element.ariaMultiSelectable = "true";
    element.addEventListener("dblclick", (event) => {
      const row = event.target.closest(".unit[data-number]");
      if (row && !event.target.matches(".unit-twisty")) location.assign(row.href);
    });
    new MutationObserver(() => changed()).observe(element, { childList: true });
  }

  rowOf(number) {
    return this.rows.find((row) => isUnit(row) && row.dataset.number === number);
  }

  select(row, { shiftKey, ctrlKey, metaKey } = {}) {
    const number = row.dataset.number;
    const toggles = ctrlKey || metaKey;
    if (!toggles) this.selection.clear();
    if (shiftKey && this.anchor?.isConnected) {
      const rows = this.rows;
      const [from, to] = [rows.indexOf(this.anchor), rows.indexOf(row)].sort((a, b) => a - b);
      for (const each of rows.slice(from, to + 1).filter(isUnit)) this.selection.add(numberOf(each));
      // A range means the units in it that are not shown yet, too.
      const gap = rows.slice(from + 1, to).find((each) => each.dataset.gap);
      if (gap) this.#widen(gap, row);
    } else {
      this.anchor = row;
      if (isUnit(row) && !this.selection.delete(number)) this.selection.add(number);
    }
    this.changed(this);
  }

  async #widen(gap, row) {
    const size = this.element.childElementCount;
    await this.fill(gap, { focus: false });
    if (this.element.childElementCount === size || !this.selection.has(numberOf(row))) return;
    row.scrollIntoView({ block: "nearest" });
    this.select(row, { shiftKey: true, ctrlKey: true });
  }

  clicked(event) {
    super.clicked(event);
    const row = event.target.closest(".unit");
    // Enter makes a click without a pointer, which opens the record.
    if (!row || event.defaultPrevented || !event.detail) return;
    event.preventDefault();
    row.focus();
    this.select(row, event);
  }

  pressed(event) {
    const row = event.target.closest(".unit");
    const step = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" }[event.key];
    if (!row || event.altKey) return;
    if (event.key === " ") this.select(row, { ctrlKey: true });
    else if (step && (event.ctrlKey || event.metaKey)) row[step]?.focus();
    else {
      super.pressed(event);
      if (event.defaultPrevented) this.select(this.tabStop, event);
      return;
    }
    event.preventDefault();
  }

  // Draws the way down to a unit. What was open stays open, and the view stays where it was.
  async show(number, { opened = false } = {}) {
    const wasOpen = new Set(this.rows.filter((row) => row.dataset.open === "true").map(numberOf));
    const rows = await this.fetchRows(this.element, number, { outline: "" });
    if (!rows) return null;
    const { scrollTop } = this.element;
    const hadFocus = this.element.contains(document.activeElement);
    this.element.replaceChildren(...rows);
    const current = this.rowOf(number);
    this.anchor = current;
    this.makeTabStop(current);
    if (hadFocus) current.focus({ preventScroll: true });
    if (current.dataset.open && !opened && !wasOpen.has(number)) this.close(current);
    for (const each of wasOpen) if (this.rowOf(each)) await this.open(this.rowOf(each));
    this.element.scrollTop = scrollTop;
    current.scrollIntoView({ block: "nearest" });
    return current;
  }

  // A unit that stays in this tree when these leave it.
  landmark(leaving) {
    let row = this.tabStop?.isConnected ? this.tabStop : this.rows[0];
    for (let above = row; above; above = this.parentOf(above)) {
      if (leaving.includes(numberOf(above)) || !isUnit(above)) row = this.parentOf(above) ?? above;
    }
    return row && numberOf(row);
  }
}

const numberOf = (row) => row.dataset.number;
