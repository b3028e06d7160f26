// The editor's pick lists: in a dialog with a search box, or below the cursor while typing.
// An option is {code, name, note, words}; whatever else it holds is for its receiver.
import { closeDialog, openDialog } from "./dialogs.js";
import { Listbox, SHOWN } from "../pickers/listbox.js";
import { matching } from "../pickers/matching.js";

export class Picker {
  #loading = Promise.resolve();

  constructor(dialog) {
    this.dialog = dialog;
    this.input = dialog.querySelector("input");
    this.list = new Listbox(dialog.querySelector("[role=listbox]"), (option) => this.#choose(option));
    this.input.addEventListener("input", () => this.#load());
    this.input.addEventListener("keydown", (event) => this.#press(event));
  }

  // `options` is a list, or a function from the typed text to the promise of one.
  open({ title, options, choose, query = "", hint = "", current, grid = false }) {
    Object.assign(this, { source: options, choose, current, grid });
    this.dialog.querySelector("h2").textContent = title;
    this.dialog.querySelector(".picker-hint").textContent = hint;
    this.list.element.classList.toggle("is-grid", grid);
    this.list.show(this.input, [], -1);
    this.dialog.querySelector(".empty").hidden = true;
    this.input.value = query;
    openDialog(this.dialog);
    this.input.select();
    this.#load();
  }

  #load() {
    const typed = this.input.value;
    const show = (options) => {
      const current = typed ? -1 : options.slice(0, SHOWN).findIndex((o) => o.name === this.current);
      // Enter alone must not take an option that makes something. The user has to go down to it.
      this.list.show(this.input, options, options[0]?.deliberate ? -1 : Math.max(current, 0));
      this.input.setAttribute("aria-expanded", options.length > 0);
      this.dialog.querySelector(".empty").hidden = options.length > 0;
    };
    if (Array.isArray(this.source)) {
      this.#loading = null;
      return show(matching(this.source, typed));
    }
    const loading = this.source(typed).then((options) => {
      if (this.#loading === loading) show(options ?? []);
    });
    this.#loading = loading;
  }

  async #press(event) {
    const columns = this.grid ? getComputedStyle(this.list.element).gridTemplateColumns.split(" ").length : 1;
    const steps = { ArrowDown: columns, ArrowUp: -columns, PageDown: 8 * columns, PageUp: -8 * columns };
    if (this.grid) Object.assign(steps, { ArrowRight: 1, ArrowLeft: -1 });
    if (event.key in steps) {
      event.preventDefault();
      this.list.move(steps[event.key]);
    } else if (event.key === "Enter" && !event.isComposing) {
      event.preventDefault();
      if (this.#loading) await this.#loading; // a quick typist is ahead of the list
      if (this.dialog.open && this.list.active) this.#choose(this.list.active);
    }
  }

  #choose(option) {
    closeDialog(this.dialog);
    this.choose(option);
  }
}

export class Completion {
  constructor(element) {
    this.list = new Listbox(element, (option) => this.#accept(option));
    document.addEventListener("focusout", () => this.close());
    document.addEventListener("pointerdown", (event) => element.contains(event.target) || this.close());
  }

  // With `eager`, Enter and Tab take the first option. Without, the user has to go down to one.
  offer(input, { options, box, eager, accept }) {
    this.accept = accept;
    input.setAttribute("aria-controls", this.list.element.id);
    this.list.show(input, options.slice(0, 8), eager ? 0 : -1);
    const { style, offsetWidth, offsetHeight } = this.list.element;
    const fitsBelow = box.bottom + offsetHeight < innerHeight;
    style.left = `${Math.max(0, Math.min(box.left, innerWidth - offsetWidth))}px`;
    style.top = `${fitsBelow ? box.bottom + 2 : box.top - offsetHeight - 2}px`;
  }

  get isOpen() {
    return this.list.options.length > 0;
  }

  close() {
    if (this.isOpen) this.list.show(this.list.input, [], -1);
  }

  // Whether the key was meant for the list.
  press(event) {
    if (!this.isOpen || event.key === "Shift") return false;
    const plain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
    if (plain && (event.key === "ArrowDown" || event.key === "ArrowUp")) {
      this.list.move(event.key === "ArrowDown" ? 1 : -1);
    } else if (plain && (event.key === "Enter" || event.key === "Tab") && this.list.active) {
      this.#accept(this.list.active);
    } else {
      this.close();
      if (event.key !== "Escape") return false;
    }
    event.preventDefault();
    return true;
  }

  #accept(option) {
    this.close();
    this.accept(option);
  }
}
