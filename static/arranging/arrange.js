// The arranging page: handles its buttons and keys, sends moves and inserts to the server, and
// shows the outcome in the two trees.
import { SignedOut, post } from "../server.js";
import { enableDragging } from "./dragging.js";
import { enableFinder } from "./finder.js";
import { Pane, isUnit } from "./pane.js";

const byId = (id) => document.getElementById(id);
const [desk, said, undo, reveal, insert] = ["desk", "said", "undo", "reveal", "insert"].map(byId);
const selection = new Set();
const panes = [...desk.querySelectorAll(".tree")].map((tree) => new Pane(tree, selection, paint));
let active = panes[0];
let cut = [];
let queue = Promise.resolve();

function paint(pane = active) {
  active = pane;
  for (const row of desk.querySelectorAll(".unit[data-number]")) {
    row.ariaSelected = String(isUnit(row) && selection.has(row.dataset.number));
    row.classList.toggle("is-cut", isUnit(row) && cut.includes(row.dataset.number));
  }
  for (const button of desk.querySelectorAll("[data-pastes]")) button.disabled = !cut.length;
}

function say(message, kind = "", undoAddress = "") {
  said.textContent = message;
  said.className = kind && `is-${kind}`;
  undo.href = undoAddress;
  undo.hidden = !undoAddress;
}

const trouble = (error) => desk.dataset[error instanceof SignedOut ? "signedOut" : "unreachable"];

function remember() {
  const [main, beside] = panes.map((pane) => pane.landmark([]));
  history.replaceState(null, "", `/records/${main}/arrange/${beside ? `?beside=${beside}` : ""}`);
}

// One at a time, so that keys pressed in quick succession all count, in their order.
function operate(name, values, pane = active) {
  const units = values.units ?? [...selection];
  const sent = { ...values, units: units.join(" "), reveal: reveal.checked ? "ask" : "" };
  queue = queue.then(async () => {
    desk.classList.add("is-busy");
    say(desk.dataset.working);
    const failure = (error) => ({ done: false, message: trouble(error) });
    const send = (more) => post(`/arrange/${name}/`, { ...sent, ...more }).catch(failure);
    let answer = await send();
    while (answer.falls) {
      const choice = await askAboutFalls(answer.falls);
      answer = choice ? await send(choice) : { done: false, message: "" };
    }
    if (answer.undo) await redraw(pane, units, answer.units);
    desk.classList.remove("is-busy");
    say(answer.message, answer.done ? "done" : "refused", answer.undo);
    return answer;
  });
  return queue;
}

// Shows what a move would make public or usable. Resolves to the tick, or to null if cancelled.
function askAboutFalls(list) {
  const dialog = byId("falls");
  dialog.querySelector("[data-list]").innerHTML = list;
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
  grid: () => visit("grid/"),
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

enableFinder(
  byId("finder"),
  byId("found"),
  async (number) => {
    const row = await panes[1].show(number, { opened: true });
    if (!row) return;
    row.focus();
    panes[1].select(row);
    remember();
  },
  (error) => say(trouble(error), "refused"),
);

active.tabStop.focus({ preventScroll: true });
active.select(active.tabStop);
