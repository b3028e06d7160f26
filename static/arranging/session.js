// Keeps the grid in step with the server and the browser's storage: loads pages of stored units,
// has the typing checked, and saves it.
import { SignedOut, debounced, post } from "../server.js";
import { Cells } from "./cells.js";
import { Sheet, hasText } from "./sheet.js";

export const byId = (id) => document.getElementById(id);
export const entry = byId("entry");
export const setup = JSON.parse(byId("setup").textContent);
export const words = { ...entry.dataset, row: byId("row-label").textContent };
export const sheet = new Sheet(setup);
const known = new Map(setup.columns.map((column) => [column.key, column]));
export const cells = new Cells(byId("cells"), sheet, known, words, setup.offers);
let remarks = [];
let edits = 0;
let loads = 0;
let isKept = true;
let triedToSave = false;

export const say = (text = "") => (byId("said").textContent = text);
export const fail = (error) => void say(error instanceof SignedOut ? words.signedOut : words.unreachable);
const send = (more) => post(location.pathname, { typing: JSON.stringify(sheet.state), ...more });

export function changed({ keep = true } = {}) {
  edits += 1;
  if (keep) isKept = sheet.keep();
  byId("rows").textContent = sheet.rows.filter(hasText).length;
  byId("changed").textContent = Object.keys(sheet.changes).length;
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
  for (let row = sheet.firstNew; row < cells.body.rows.length; row += 1) cells.refresh(row);
  byId("errors").textContent = remarks.filter(({ severity }) => severity === "error").length;
  byId("warnings").textContent = remarks.filter(({ severity }) => severity === "warning").length;
  showRemarks();
}

// In the new row that is being typed, an empty cell is not yet a fault.
export function showRemarks() {
  const waits = ({ row, column, unit }) =>
    !unit && row === cells.row - sheet.firstNew && !sheet.rows[row][column]?.trim();
  cells.mark(triedToSave ? remarks : remarks.filter((remark) => !waits(remark)));
}

function draw() {
  sheet.pad();
  cells.draw();
  cells.focus(cells.row, cells.column);
  const { page, pages, size, total } = sheet.paging;
  const range = (_, at) => new Option(`${at * size + 1}–${Math.min(total, (at + 1) * size)}`, at + 1);
  byId("page").replaceChildren(...Array.from({ length: pages }, range));
  byId("page").value = page;
  byId("total").textContent = total;
  byId("pager").hidden = pages < 2;
  entry.querySelector("[data-command=previousPage]").disabled = page === 1;
  entry.querySelector("[data-command=nextPage]").disabled = page === pages;
}

export function redraw(options) {
  remarks = [];
  draw();
  changed(options);
  if (sheet.lacksCells) load();
}

// Reads a page of stored units again or anew: this one, another, or the one that has `unit`.
// `isQuiet` leaves the table to be drawn by the caller.
export async function load({ page = sheet.paging.page, unit = "", isQuiet = false } = {}) {
  loads += 1;
  const [asked, columns] = [loads, [...sheet.columns]];
  const answer = await send({ load: page, unit }).catch(fail);
  if (answer?.message) say(answer.message);
  if (!answer?.units || asked !== loads) return false;
  const isTurned = answer.page !== sheet.paging.page;
  const [{ number } = {}, inNew] = [sheet.units[cells.row], cells.row - sheet.firstNew];
  sheet.takeUnits(answer, columns);
  if (isTurned) {
    cells.row = 0;
    history.replaceState(null, "", `?page=${answer.page}`);
  } else cells.row = Math.max(0, cells.rowOf({ unit: number, row: inNew }));
  if (isQuiet) return true;
  // Typing goes on while the units are on their way, and must find the caret where it was.
  const { selectionStart, selectionEnd } = document.activeElement;
  draw();
  if (!isTurned && selectionStart >= 0) document.activeElement.setSelectionRange(selectionStart, selectionEnd);
  showRemarks();
  return true;
}

async function goTo(remark) {
  if (cells.rowOf(remark) < 0) await load({ unit: remark.unit });
  if (cells.rowOf(remark) >= 0) cells.focus(cells.rowOf(remark), cells.columnOf(remark));
}

// The next on this page, or else one on another page, or else the first.
export function nextRemark() {
  const down = (a, b) => cells.rowOf(a) - cells.rowOf(b) || cells.columnOf(a) - cells.columnOf(b);
  const isHere = (remark) => cells.rowOf(remark) >= 0;
  const isLater = (remark) => (cells.rowOf(remark) - cells.row || cells.columnOf(remark) - cells.column) > 0;
  const faults = remarks.filter(({ severity }) => severity !== "note");
  const here = faults.filter(isHere).sort(down);
  const seen = faults.findLastIndex((remark) => remark.unit && isHere(remark));
  const elsewhere = [...faults.slice(seen + 1), ...faults].find((remark) => !isHere(remark));
  const next = here.find(isLater) ?? elsewhere ?? here[0];
  if (next) goTo(next);
}

export async function save() {
  if (entry.inert) return;
  checkSoon.cancel();
  edits += 1;
  // Nothing can be typed between sending and leaving, where it would be lost.
  entry.inert = triedToSave = true;
  const answer = await send({ save: "", page: sheet.paging.page }).catch(fail);
  if (answer?.address) {
    Object.assign(sheet.state, { rows: [], changes: {} });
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
    load();
  }
  if (answer) take(answer);
  const error = answer && remarks.find(({ severity }) => severity === "error");
  if (error) goTo(error);
}

// The same grid in another tab has kept its typing. Going on from that, neither tab loses any.
addEventListener("storage", ({ key }) => {
  if (key !== sheet.storage || entry.inert) return;
  sheet.restore();
  sheet.forgetSteps();
  byId("template").value = sheet.state.template;
  redraw({ keep: false });
});

addEventListener("beforeunload", (event) => isKept || event.preventDefault());
// Going back must not bring up the frozen page of a grid that was saved.
addEventListener("pageshow", (event) => event.persisted && entry.inert && location.reload());
