// The arranging page: handles its buttons and keys, sends moves and inserts to the server, and
// shows the outcome in the two trees.
import { SignedOut, post } from "../server.js";
import { enableDragging } from "./dragging.js";
import { Pane, isUnit } from "./pane.js";

const byId = (id) => document.getElementById(id);
const [desk, said, journal, reveal, insert] = ["desk", "said", "journal", "reveal", "insert"].map(byId);
const selection = new Set();
const panes = [...desk.querySelectorAll(".tree")].map((tree) => new Pane(tree, selection, paint));
let active = panes[0];
let cut = [];
let queue = Promise.resolve();
// What can be undone, the latest last: the change set, and the units selected before and after.
const steps = [];

function paint(pane = active) {
  active = pane;
  for (const row of desk.querySelectorAll(".unit[data-number]")) {
    row.ariaSelected = String(isUnit(row) && selection.has(row.dataset.number));
    row.classList.toggle("is-cut", isUnit(row) && cut.includes(row.dataset.number));
  }
  for (const button of desk.querySelectorAll("[data-pastes]")) button.disabled = !cut.length;
  byId("undo").disabled = !steps.length;
}

function say(message, kind = "", journalAddress = "") {
  said.textContent = message;
  said.className = kind && `is-${kind}`;
  journal.href = `${journalAddress}?${new URLSearchParams({ next: location.pathname + location.search })}`;
  journal.hidden = !journalAddress;
}

const trouble = (error) => desk.dataset[error instanceof SignedOut ? "signedOut" : "unreachable"];

function remember() {
  const [main, beside] = panes.map((pane) => pane.landmark([]));
  history.replaceState(null, "", `/records/${main}/arrange/${beside ? `?beside=${beside}` : ""}`);
}

// One at a time, so that keys pressed in quick succession all count, in their order.
function inTurn(work) {
  queue = queue.then(async () => {
    desk.classList.add("is-busy");
    say(desk.dataset.working);
    const answer = await work();
    desk.classList.remove("is-busy");
    say(answer.message, answer.done ? "done" : "refused", answer.journal);
    paint();
    return answer;
  });
  return queue;
}

async function send(name, values) {
  const failure = (error) => ({ done: false, message: trouble(error) });
  const ask = (more) => post(`/arrange/${name}/`, { ...values, ...more }).catch(failure);
  let answer = await ask();
  while (answer.falls) {
    const choice = await askAboutFalls(answer.falls, name === "undo" ? "undo" : "move");
    answer = choice ? await ask({ ...choice, asked: "on" }) : { done: false, message: "" };
  }
  return answer;
}

function operate(name, values, pane = active) {
  const units = values.units ?? [...selection];
  const sent = { ...values, units: units.join(" "), reveal: reveal.checked ? "ask" : "" };
  return inTurn(async () => {
    const answer = await send(name, sent);
    if (answer.change) {
      steps.push({ change: answer.change, before: units, after: answer.units });
      await redraw(pane, units, answer.units);
    }
    return answer;
  });
}

function undo(chosen) {
  return inTurn(async () => {
    const step = chosen ?? steps.at(-1);
    if (!step) return { done: false, message: desk.dataset.nothingToUndo };
    const answer = await send("undo", { change: step.change });
    if ((answer.done || answer.journal) && steps.includes(step)) steps.splice(steps.indexOf(step), 1);
    if (answer.done) {
      step.notice?.remove();
      await redraw(panes[0], step.after, step.before);
    }
    return answer;
  });
}

// Shows what a step would make public or usable. Resolves to the tick, or to null if cancelled.
function askAboutFalls(list, action) {
  const dialog = byId("falls");
  dialog.querySelector("[data-list]").innerHTML = list;
  for (const button of dialog.querySelectorAll(".btn-primary")) button.hidden = button.value !== action;
  dialog.returnValue = "";
  dialog.showModal();
  const tick = dialog.querySelector("[name=reveal]");
  tick.focus();
  return new Promise((resolve) => {
    const closed = () => resolve(dialog.returnValue ? { reveal: tick.checked ? tick.value : "" } : null);
    dialog.addEventListener("close", closed, { once: true });
  });
}

async function redraw(pane, moved, shown) {
  const other = panes.find((each) => each !== pane);
  const landmark = other.landmark(moved);
  cut = cut.filter((number) => !moved.includes(number));
  selection.clear();
  for (const number of shown) selection.add(number);
  const opened = !moved.includes(shown[0]);
  if (landmark) await other.show(landmark);
  (await pane.show(shown[0], { opened }))?.focus();
  paint(pane);
  remember();
}

const current = () => active.tabStop?.dataset.number;
const visit = (page) => current() && location.assign(`/records/${current()}/${page}`);
const shift = (direction) => () => operate("shift", { direction });
const paste = (position) => () =>
  cut.length && operate("move", { units: cut, target: current() ?? "", position });

const commands = {
  ...Object.fromEntries(["up", "down", "out", "in"].map((name) => [name, shift(name)])),
  ...Object.fromEntries(["into", "before", "after"].map((name) => [name, paste(name)])),
  cut() {
    cut = [...selection];
    if (cut.length) say(desk.dataset.cut, "done");
    paint();
  },
  uncut() {
    if (cut.length) say("");
    cut = [];
    paint();
  },
  insert() {
    const form = insert.querySelector("form");
    form.reset();
    form.level.value = levelBetween(active.tabStop, [...form.level.options].map((o) => o.value));
    insert.querySelector("[role=alert]").textContent = "";
    insert.showModal();
  },
  top: () => operate("move", { position: "top" }),
  paths: () => operate("paths", {}),
  delete: () => visit("delete/?arranging"),
  undo: () => undo(),
  grid: () => visit("grid/"),
  correct: () => visit("grid/?page=1"),
  renumber: () => visit("renumber/"),
  find: () => byId("finder").select(),
  help: () => byId("help").showModal(),
};

// The usual level below the parent's, as far as the row's own level leaves room for it.
function levelBetween(row, levels) {
  const [own, upper] = [row.dataset.level, active.parentOf(row)?.dataset.level];
  if (!upper) return own === "fonds" ? "section" : "fonds";
  if (upper === "fonds") return own === "series" || own === "subfonds" ? "subfonds" : "series";
  if (upper === "subsubseries") return upper;
  return levels[Math.min(levels.indexOf(upper) + 1, levels.indexOf(own))] ?? upper;
}

const KEYS = {
  "Alt+arrowup": "up",
  "Alt+arrowdown": "down",
  "Alt+arrowleft": "out",
  "Alt+arrowright": "in",
  "Ctrl+x": "cut",
  "Ctrl+v": "into",
  "Ctrl+Shift+v": "after",
  "Ctrl+z": "undo",
  escape: "uncut",
  "+": "insert",
  delete: "delete",
  "/": "find",
  "?": "help",
};

for (const pane of panes) {
  pane.element.addEventListener("keydown", (event) => {
    const control = event.ctrlKey || event.metaKey;
    // Shift counts only with Ctrl: on Swiss keyboards + and / need it.
    const held = [event.altKey && "Alt", control && "Ctrl", control && event.shiftKey && "Shift"];
    const command = KEYS[[...held.filter(Boolean), event.key.toLowerCase()].join("+")];
    if (!command) return;
    event.preventDefault();
    active = pane;
    commands[command]();
  });
}

desk.addEventListener("click", (event) => {
  const button = event.target.closest("[data-command]");
  if (!button) return;
  button.closest("details")?.removeAttribute("open");
  active.tabStop?.focus({ preventScroll: true });
  commands[button.dataset.command]();
});

insert.addEventListener("submit", async (event) => {
  if (event.submitter.formMethod === "dialog") return;
  event.preventDefault();
  if (desk.classList.contains("is-busy")) return;
  const answer = await operate("insert", Object.fromEntries(new FormData(event.target)));
  insert.querySelector("[role=alert]").textContent = answer.done ? "" : answer.message;
  if (!answer.done) return;
  insert.close();
  active.tabStop.focus();
});

enableDragging(panes, selection, (pane, units, target, position) =>
  operate("move", { units, target, position }, pane),
);

byId("finder").addEventListener("picked", async ({ detail }) => {
  const row = await panes[1].show(detail.number, { opened: true });
  if (!row) return;
  row.focus();
  panes[1].select(row);
  remember();
});

// A deletion has a page of its own, which leads back here with a link that undoes it.
const link = document.querySelector(".alert a[href$='/undo/']");
if (link) {
  const change = link.pathname.split("/").at(-3);
  const step = { change, before: [current()], after: [], notice: link.closest(".alert") };
  steps.push(step);
  link.addEventListener("click", (event) => {
    event.preventDefault();
    undo(step);
  });
}

active.tabStop.focus({ preventScroll: true });
active.select(active.tabStop);
