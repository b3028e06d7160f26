// Turns each input with `data-picker` into a combobox that finds a unit or a field by words. The
// input then holds the system number or tag, which can also just be typed, and a line below names it.
// A choice is announced by the event "picked", with the option as its `detail`.
import { debounced, get } from "../server.js";
import { Listbox } from "./listbox.js";
import { matching } from "./matching.js";

const texts = document.getElementById("pickers").dataset;
let fields;

const KINDS = {
  unit: {
    value: (option) => option.number,
    isCode: (text) => /^\d+$/.test(text),
    isMeant: (option, text) => Number(option.number) === Number(text),
    async find(source, q) {
      const { pathname, searchParams } = new URL(source, location.href);
      return (await get(pathname, [...searchParams, ["q", q]])).options;
    },
  },
  field: {
    value: (option) => option.code,
    isCode: (text) => /^([\d*$]|(fmt|ldr)\b)/i.test(text),
    isMeant: (option, text) => option.code.replaceAll(" ", "") === text.replaceAll(" ", ""),
    async find(source, q) {
      fields ??= (await get(source)).options;
      return matching(fields, q);
    },
  },
};

const enhanced = new WeakSet();
let count = 0;

class Picker {
  #shownFor = null;
  #searchSoon = debounced(() => this.#search(), 150);

  constructor(input) {
    const id = `picker-${++count}`;
    const box = Object.assign(document.createElement("div"), { className: "picker" });
    const list = Object.assign(document.createElement("div"), { id, className: "options", role: "listbox", hidden: true });
    Object.assign(list, { ariaLabel: texts.label, tabIndex: -1 });
    this.said = Object.assign(document.createElement("div"), { id: `${id}-said`, className: "picked", role: "status" });
    Object.assign(this, { input, kind: KINDS[input.dataset.picker], list: new Listbox(list, (option) => this.#choose(option)) });
    box.append(list, this.said);
    input.after(box);
    Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
    input.setAttribute("aria-controls", id);
    input.setAttribute("aria-describedby", `${input.getAttribute("aria-describedby") ?? ""} ${this.said.id}`.trim());
    input.addEventListener("input", this.#searchSoon);
    input.addEventListener("blur", () => this.#offer([]));
    input.addEventListener("keydown", (event) => this.#press(event));
    if (this.#text) this.#search();
  }

  get #text() {
    return this.input.value.trim();
  }

  // In a form, a typed number or tag is complete as it is, and Enter sends it.
  get #isComplete() {
    return Boolean(this.input.form) && (!this.#text || this.kind.isCode(this.#text));
  }

  #offer(options) {
    this.list.show(this.input, options, this.#isComplete ? -1 : 0);
    this.input.ariaExpanded = String(options.length > 0);
  }

  #name(option) {
    this.said.textContent = option ? [option.name, option.note].filter(Boolean).join(" · ") : "";
  }

  async #search(isAsked = false) {
    this.#searchSoon.cancel();
    const text = this.#text;
    let options;
    try {
      options = text || isAsked ? await this.kind.find(this.input.dataset.options, text) : [];
    } catch {
      this.said.textContent = texts.failed;
      return;
    }
    if (text !== this.#text) return;
    this.#shownFor = text;
    const meant = this.#isComplete && text && options.find((option) => this.kind.isMeant(option, text));
    this.#name(meant);
    if (!options.length && text && !this.#isComplete) this.said.textContent = texts.none;
    this.#offer(document.activeElement === this.input && (isAsked || !meant) ? options : []);
  }

  async #press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 }[event.key];
    const isOpen = this.list.options.length > 0;
    if (event.isComposing) return;
    if (step && (isOpen || step === 1)) {
      event.preventDefault();
      if (isOpen) this.list.move(step);
      else await this.#search(true);
    } else if (event.key === "Escape" && isOpen) {
      event.preventDefault();
      this.#offer([]);
    } else if (event.key === "Enter") {
      const isCurrent = isOpen && this.#shownFor === this.#text;
      if (this.#isComplete && !(isCurrent && this.list.active)) return;
      event.preventDefault();
      if (!isCurrent) await this.#search(); // a quick typist is ahead of the list
      if (this.list.active && this.#shownFor === this.#text) this.#choose(this.list.active);
    }
  }

  #choose(option) {
    this.#searchSoon.cancel();
    this.#offer([]);
    if (this.input.form) {
      this.input.value = this.kind.value(option);
      this.#name(option);
    }
    this.input.dispatchEvent(new CustomEvent("picked", { detail: option, bubbles: true }));
  }
}

function enhance() {
  for (const input of document.querySelectorAll("input[data-picker]")) {
    if (!enhanced.has(input)) new Picker(input);
    enhanced.add(input);
  }
}

enhance();
// For the rows that a page adds.
document.addEventListener("focusin", ({ target }) => target.matches("input[data-picker]") && enhance());
