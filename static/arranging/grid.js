// The grid's page: handles its buttons, keys and pasting. sheet.js holds the data, cells.js draws
// it, and session.js talks to the server.
import { get } from "../server.js";
import { chooseColumn } from "./chooser.js";
import { cellsIn } from "./clipboard.js";
import { placed } from "./pasting.js";
import {
  byId,
  cells,
  changed,
  entry,
  fail,
  load,
  nextRemark,
  redraw,
  save,
  say,
  setup,
  sheet,
  showRemarks,
  words,
} from "./session.js";

let typedSinceStep = false;

function beginStep() {
  say();
  sheet.note();
  typedSinceStep = false;
}

// A step changes many cells, and can be taken back.
function step(change) {
  beginStep();
  change();
  redraw();
}

const sayFixed = (reason) => reason && say(reason === true ? words.fixed : reason);

// The selected cells, or else this one and the empty ones below it, down to the last row in use.
// Unless selected, these are either stored units or new rows.
function run() {
  const { column } = cells;
  let [from, to] = cells.range;
  if (from < to) return [from, to];
  const [first, last] = from < sheet.firstNew ? [0, sheet.firstNew - 1] : [sheet.firstNew, sheet.lastUsed];
  while (to < last && !sheet.text(to + 1, column).trim()) to += 1;
  if (from > first && !sheet.text(from, column).trim()) from -= 1;
  return [from, to];
}

function fill(values, top, column) {
  step(() => sayFixed(sheet.put(values.map((value) => [value]), top, [column])));
}

async function chooseFor(at) {
  const removable = at !== undefined && sheet.columns.length > 1;
  const key = await chooseColumn(setup.columns, { removable, hiddenWord: words.hidden });
  if (key === null) return;
  if (at !== undefined && sheet.wouldMisplace(at, key)) return say(words.columnInUse);
  step(() => {
    if (at === undefined) cells.column = sheet.addColumn(key);
    else if (key) sheet.columns[at] = key;
    else sheet.removeColumn(at);
  });
}

// Settles a cell that somebody else has changed too. `change` gives what becomes of the user's text.
async function settle(button, change) {
  const [row, column] = cells.positionOf(button);
  const { number } = sheet.units[row];
  cells.focus(row, column);
  step(() => sheet.setChange(number, column, change(sheet.change(row, column))));
  await load();
}

const inNewRows = (action) => () => {
  const [from, to] = cells.range.map((row) => row - sheet.firstNew);
  if (from < 0) say(words.onlyNew);
  else step(() => action(from, to));
};

function turn(by) {
  const page = sheet.paging.page + by;
  if (page >= 1 && page <= sheet.paging.pages) load({ page });
}

const commands = {
  fill() {
    const [from, to] = run();
    if (from === to) say(words.noRoom);
    else fill(Array(to - from).fill(sheet.text(from, cells.column)), from + 1, cells.column);
  },
  async count() {
    const [[from, to], { column }] = [run(), cells];
    const typed = sheet.text(from, column).trim();
    const first = typed || (from >= sheet.firstNew && setup.offers[sheet.columns[column]]);
    if (!first) return say(words.noCounter);
    if (typed && from === to) return say(words.noRoom);
    const answer = await get("/arrange/count/", { after: first, count: to - from }).catch(fail);
    if (!answer) return;
    fill([first, ...answer.values], from, column);
    if (answer.values.length < to - from) say(words.noCounter);
  },
  save,
  back() {
    sheet.takeBack();
    typedSinceStep = false;
    redraw();
  },
  column: () => chooseFor(),
  next: nextRemark,
  newRow: () => cells.focus(sheet.lastUsed + 1, Math.max(0, sheet.columns.indexOf("title"))),
  insertRow: inNewRows((from) => sheet.rows.splice(from, 0, sheet.columns.map(() => ""))),
  removeRows: inNewRows((from, to) => {
    cells.row = sheet.firstNew + from;
    sheet.rows.splice(from, to - from + 1);
  }),
  clear() {
    cells.row = Math.min(cells.row, sheet.firstNew);
    step(() => (sheet.rows.length = 0));
  },
  discard() {
    const [from, to] = cells.range;
    step(() => {
      for (const { number } of sheet.units.slice(from, to + 1)) delete sheet.changes[number];
    });
  },
  discardAll: () => step(() => (sheet.state.changes = {})),
  keepMine: (button) => settle(button, (mine) => mine && { ...mine, version: Number(button.dataset.version) }),
  takeTheirs: (button) => settle(button, () => null),
  previousPage: () => turn(-1),
  nextPage: () => turn(1),
};

async function paste(block) {
  const top = cells.range[0];
  const isInUnits = top < sheet.firstNew;
  beginStep();
  const [rows, places] = placed(block, sheet, setup.columns, cells.column);
  sheet.pad();
  // What runs over the end of a page is meant for the next one's units, and not for new ones.
  if (isInUnits && top + rows.length > sheet.firstNew && sheet.paging.page < sheet.paging.pages) {
    sheet.takeBack();
    return void say(words.pastPage);
  }
  if (isInUnits && sheet.lacksCells) {
    entry.inert = true;
    await load({ isQuiet: true });
    entry.inert = false;
  }
  sayFixed(sheet.put(rows, top, places));
  redraw();
}

cells.body.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\n\r]/.test(text)) return;
  event.preventDefault();
  const block = cellsIn(text);
  if (block.flat().length > 1) paste(block);
  else document.execCommand("insertText", false, block[0][0]);
});

cells.body.addEventListener("input", ({ target }) => {
  const [row, column] = cells.positionOf(target);
  // Taking back a step must not take the typing after it along.
  if (!typedSinceStep && sheet.canTakeBack) sheet.note();
  typedSinceStep = true;
  sheet.set(row, column, target.value);
  sheet.pad();
  cells.extend();
  cells.refresh(row);
  changed();
});

const isCell = (element) => element.matches("input, textarea");

cells.body.addEventListener("focusin", ({ target }) => {
  if (!isCell(target)) return;
  const [row, column] = cells.positionOf(target);
  const left = row !== cells.row;
  cells.select(row, column, row);
  if (left) showRemarks();
});

cells.body.addEventListener("mousedown", (event) => {
  const cell = event.target.closest("td");
  if (!cell || event.target.closest("button")) return;
  if (event.target === cell.firstChild && !event.shiftKey) return;
  event.preventDefault();
  cells.focus(...cells.positionOf(cell), event.shiftKey);
});

cells.body.addEventListener("keydown", (event) => {
  const { key, target, shiftKey } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || !isCell(target)) return;
  const [before, after] = [target.selectionStart, target.selectionEnd];
  const [from, to] = cells.range;
  const offer = !target.value && cells.offer(cells.row, cells.column);
  if (key === "Enter" && !shiftKey) cells.focus(cells.row + 1, cells.column);
  else if (key === "ArrowDown" && !target.value.slice(after).includes("\n")) {
    cells.focus(cells.row + 1, cells.column, shiftKey);
  } else if (key === "ArrowUp" && !target.value.slice(0, before).includes("\n")) {
    cells.focus(cells.row - 1, cells.column, shiftKey);
  } else if (key === "ArrowRight" && offer) document.execCommand("insertText", false, offer);
  else if (key === "Delete" && from < to) fill(Array(to - from + 1).fill(""), from, cells.column);
  else if (key === "Escape") entry.querySelector("[data-command=save]").focus();
  else if (target.readOnly && /^(.|Backspace|Delete)$/u.test(key)) sayFixed(sheet.fixed(cells.row, cells.column));
  else return;
  event.preventDefault();
});

entry.addEventListener("keydown", (event) => {
  const held = event.ctrlKey || event.metaKey ? "Ctrl+" : event.altKey ? "Alt+" : "";
  const command = {
    "Ctrl+s": "save",
    "Ctrl+d": event.shiftKey ? "count" : "fill",
    "Ctrl+z": sheet.canTakeBack && !typedSinceStep && !event.shiftKey && "back",
    "Ctrl+enter": "newRow",
    "Alt+pageup": "previousPage",
    "Alt+pagedown": "nextPage",
    f8: "next",
  }[held + event.key.toLowerCase()];
  if (!command) return;
  event.preventDefault();
  commands[command]();
});

entry.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  button?.closest("details")?.removeAttribute("open");
  if (button?.closest("th")) chooseFor(button.closest("th").cellIndex - 1);
  else if (button) commands[button.dataset.command](button);
});

byId("page").addEventListener("change", async ({ target }) => {
  // Arrow keys change the choice at once, and must be able to go on.
  if (await load({ page: target.value })) target.focus();
});

byId("template").addEventListener("change", ({ target }) => {
  sheet.state.template = target.value;
  changed();
});

for (const [key, terms] of Object.entries(setup.terms)) {
  const list = Object.assign(document.createElement("datalist"), { id: `terms-${key}` });
  list.append(...terms.map((term) => new Option(term)));
  entry.append(list);
}
byId("template").value = sheet.state.template;
cells.defaults = setup.defaults;
// A page in the address is there to be corrected. Without one, the user has come to add units.
cells.row = new URLSearchParams(location.search).has("page") ? 0 : sheet.firstNew;
cells.column = Math.max(0, sheet.columns.indexOf("title"));
redraw();
if (sheet.hasTyping) say(words.restored);
