// The rapid-entry page: handles its buttons, keys and pasting, and has the server check and save
// the rows. sheet.js holds the data, and cells.js draws it.
import { SignedOut, debounced, get, post } from "../server.js";
import { Cells } from "./cells.js";
import { chooseColumn } from "./chooser.js";
import { cellsIn } from "./clipboard.js";
import { Sheet, hasText } from "./sheet.js";

const byId = (id) => document.getElementById(id);
const [entry, table, said, template] = ["entry", "cells", "said", "template"].map(byId);
const setup = JSON.parse(byId("setup").textContent);
const words = { ...entry.dataset, row: byId("row-label").textContent };
const known = new Map(setup.columns.map((column) => [column.key, column]));
const sheet = new Sheet(setup.storage, setup.token);
const cells = new Cells(table, sheet, known, words);
let remarks = [];
let edits = 0;
let isKept = true;
let typedSinceStep = false;
let triedToSave = false;

const say = (text = "") => (said.textContent = text);
const fail = (error) => void say(error instanceof SignedOut ? words.signedOut : words.unreachable);
const send = (more) => post(location.pathname, { typing: JSON.stringify(sheet.state), ...more });

function changed() {
  edits += 1;
  isKept = sheet.keep();
  byId("rows").textContent = sheet.rows.filter(hasText).length;
  entry.querySelector("[data-command=back]").disabled = !sheet.canTakeBack;
  checkSoon();
}

const checkSoon = debounced(async () => {
  const asked = edits;
  const answer = await send().catch(fail);
  if (answer && asked === edits) take(answer);
}, 400);

function take(answer) {
  if (answer.message) say(answer.message);
  remarks = answer.remarks ?? [];
  cells.defaults = answer.defaults ?? cells.defaults;
  for (const row of sheet.rows.keys()) cells.showDefaults(row);
  byId("errors").textContent = remarks.filter(({ severity }) => severity === "error").length;
  byId("warnings").textContent = remarks.filter(({ severity }) => severity !== "error").length;
  showRemarks();
}

// In the row that is being typed, an empty cell is not yet a fault.
function showRemarks() {
  const waits = ({ row, column }) => row === cells.row && !sheet.rows[row][column]?.trim();
  cells.mark(triedToSave ? remarks : remarks.filter((remark) => !waits(remark)));
}

function redraw() {
  sheet.pad();
  remarks = [];
  cells.draw();
  cells.focus(cells.row, cells.column);
  changed();
}

// A step changes many cells, and can be taken back.
function step(change) {
  say();
  sheet.note();
  typedSinceStep = false;
  change();
  redraw();
}

// The selected cells, or else this one and the empty ones below it, down to the last row in use.
function run() {
  const { column } = cells;
  let [from, to] = cells.range;
  if (from < to) return [from, to];
  while (to < sheet.lastUsed && !sheet.rows[to + 1][column].trim()) to += 1;
  if (from > 0 && !sheet.rows[from][column].trim()) from -= 1;
  return [from, to];
}

function fill(values, top, column) {
  step(() => sheet.put(values.map((value) => [value]), top, [column]));
}

function nextRemark(among) {
  const place = (remark) => [remark.row, cells.columnOf(remark)];
  const places = among.map(place).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const later = ([row, column]) => (row - cells.row || column - cells.column) > 0;
  if (places.length) cells.focus(...(places.find(later) ?? places[0]));
}

async function chooseFor(at) {
  const removable = at !== undefined && sheet.columns.length > 1;
  const key = await chooseColumn(setup.columns, { removable, hiddenWord: words.hidden });
  if (key === null) return;
  step(() => {
    if (at === undefined) cells.column = sheet.addColumn(key);
    else if (key) sheet.columns[at] = key;
    else sheet.removeColumn(at);
  });
}

const commands = {
  fill() {
    const [from, to] = run();
    const text = sheet.rows[from][cells.column];
    if (from === to) say(words.noRoom);
    else fill(Array(to - from).fill(text), from + 1, cells.column);
  },
  async count() {
    const [[from, to], { column }] = [run(), cells];
    const typed = sheet.rows[from][column].trim();
    const first = typed || setup.next[sheet.columns[column]];
    if (!first) return say(words.noCounter);
    if (typed && from === to) return say(words.noRoom);
    const answer = await get("/arrange/count/", { after: first, count: to - from }).catch(fail);
    if (!answer) return;
    fill([first, ...answer.values], from, column);
    if (answer.values.length < to - from) say(words.noCounter);
  },
  async save() {
    if (entry.inert) return;
    checkSoon.cancel();
    edits += 1;
    // Nothing can be typed between sending and leaving, where it would be lost.
    entry.inert = triedToSave = true;
    const answer = await send({ save: "" }).catch(fail);
    if (answer?.address) {
      sheet.rows.length = 0;
      isKept = sheet.keep();
      return location.assign(answer.address);
    }
    entry.inert = false;
    cells.focus(cells.row, cells.column);
    if (answer?.saved) {
      sheet.state.token = answer.token;
      sheet.state.rows = sheet.rows.filter((_, row) => !answer.saved.includes(row));
      sheet.forgetSteps();
      redraw();
    }
    if (answer) take(answer);
    const error = answer && remarks.find(({ severity }) => severity === "error");
    if (error) cells.focus(error.row, cells.columnOf(error));
  },
  back() {
    sheet.takeBack();
    typedSinceStep = false;
    redraw();
  },
  column: () => chooseFor(),
  next: () => nextRemark(remarks),
  insertRow: () => step(() => sheet.rows.splice(cells.row, 0, sheet.columns.map(() => ""))),
  removeRows() {
    const [from, to] = cells.range;
    cells.row = from;
    step(() => sheet.rows.splice(from, to - from + 1));
  },
  clear: () => step(() => (sheet.rows.length = cells.row = 0)),
};

// A first row that names columns says where each belongs.
function paste(block) {
  const named = (text) => {
    const name = text.trim().toLowerCase();
    const is = ({ key, label }) => [key, label].some((each) => each.toLowerCase() === name);
    return setup.columns.find(is)?.key ?? "";
  };
  const keys = block[0].map(named);
  const headed = block.length > 1 && keys.filter(Boolean).length > Math.max(1, keys.length / 2);
  const width = Math.max(...block.map((row) => row.length));
  const places = [];
  for (let across = 0; across < width; across += 1) {
    const key = (headed && keys[across]) || "";
    const free = (own, at) => key && own === key && !places.includes(at);
    const at = headed ? sheet.columns.findIndex(free) : cells.column + across;
    places.push(at in sheet.columns ? at : sheet.addColumn(key));
  }
  sheet.put(block.slice(headed ? 1 : 0), cells.range[0], places);
}

cells.body.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\n\r]/.test(text)) return;
  event.preventDefault();
  const block = cellsIn(text);
  if (block.flat().length > 1) step(() => paste(block));
  else document.execCommand("insertText", false, block[0][0]);
});

cells.body.addEventListener("input", ({ target }) => {
  const [row, column] = cells.positionOf(target);
  // Taking back a step must not take the typing after it along.
  if (!typedSinceStep && sheet.canTakeBack) sheet.note();
  typedSinceStep = true;
  sheet.rows[row][column] = target.value;
  sheet.pad();
  cells.extend();
  cells.showDefaults(row);
  changed();
});

cells.body.addEventListener("focusin", ({ target }) => {
  const [row, column] = cells.positionOf(target);
  const left = row !== cells.row;
  cells.select(row, column, row);
  if (left) showRemarks();
});

cells.body.addEventListener("mousedown", (event) => {
  const cell = event.target.closest("td");
  if (!cell || (event.target === cell.firstChild && !event.shiftKey)) return;
  event.preventDefault();
  cells.focus(...cells.positionOf(cell), event.shiftKey);
});

cells.body.addEventListener("keydown", (event) => {
  const { key, target, shiftKey } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const [before, after] = [target.selectionStart, target.selectionEnd];
  const [from, to] = cells.range;
  if (key === "Enter" && !shiftKey) cells.focus(cells.row + 1, cells.column);
  else if (key === "ArrowDown" && !target.value.slice(after).includes("\n")) {
    cells.focus(cells.row + 1, cells.column, shiftKey);
  } else if (key === "ArrowUp" && !target.value.slice(0, before).includes("\n")) {
    cells.focus(cells.row - 1, cells.column, shiftKey);
  } else if (key === "Delete" && from < to) fill(Array(to - from + 1).fill(""), from, cells.column);
  else if (key === "Escape") entry.querySelector("[data-command=save]").focus();
  else return;
  event.preventDefault();
});

entry.addEventListener("keydown", (event) => {
  const key = event.ctrlKey || event.metaKey ? `Ctrl+${event.key.toLowerCase()}` : event.key;
  const command = {
    "Ctrl+s": "save",
    "Ctrl+d": event.shiftKey ? "count" : "fill",
    "Ctrl+z": sheet.canTakeBack && !typedSinceStep && !event.shiftKey && "back",
    F8: "next",
  }[key];
  if (!command) return;
  event.preventDefault();
  commands[command]();
});

entry.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  button?.closest("details")?.removeAttribute("open");
  if (button?.closest("th")) chooseFor(button.closest("th").cellIndex - 1);
  else if (button) commands[button.dataset.command]();
});

template.addEventListener("change", () => {
  sheet.state.template = template.value;
  changed();
});

addEventListener("beforeunload", (event) => isKept || event.preventDefault());
// Going back must not bring up the frozen page of a grid that was saved.
addEventListener("pageshow", (event) => event.persisted && entry.inert && location.reload());

for (const [key, terms] of Object.entries(setup.terms)) {
  const list = Object.assign(document.createElement("datalist"), { id: `terms-${key}` });
  list.append(...terms.map((term) => new Option(term)));
  entry.append(list);
}
template.value = sheet.state.template;
cells.defaults = setup.defaults;
cells.column = Math.max(0, sheet.columns.indexOf("title"));
redraw();
if (sheet.lastUsed >= 0) say(words.restored);
