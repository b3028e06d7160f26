// A list of options that belongs to a text box, which keeps the focus.
export const SHOWN = 200;

export class Listbox {
  options = [];
  at = -1;

  constructor(element, onChoose) {
    this.element = element;
    element.addEventListener("mousedown", (event) => event.preventDefault());
    element.addEventListener("click", (event) => {
      const item = event.target.closest("[role=option]");
      if (item) onChoose(this.options[item.dataset.at]);
    });
  }

  get active() {
    return this.options[this.at];
  }

  show(input, options, at) {
    this.input?.removeAttribute("aria-activedescendant");
    Object.assign(this, { input, options: options.slice(0, SHOWN), at: -1 });
    this.element.replaceChildren(...this.options.map((option, n) => this.#item(option, n)));
    this.element.hidden = !options.length;
    this.#activate(at);
  }

  move(steps) {
    this.#activate(Math.max(0, Math.min(this.options.length - 1, this.at + steps)));
  }

  #activate(at) {
    this.element.children[this.at]?.setAttribute("aria-selected", "false");
    this.at = at;
    const item = this.element.children[at];
    if (!item) return;
    item.setAttribute("aria-selected", "true");
    this.input.setAttribute("aria-activedescendant", item.id);
    item.scrollIntoView({ block: "nearest" });
  }

  #item(option, at) {
    const item = Object.assign(document.createElement("div"), { id: `${this.element.id}-${at}` });
    item.setAttribute("role", "option");
    item.setAttribute("aria-selected", "false");
    item.dataset.at = at;
    for (const part of ["code", "name", "note"]) {
      if (!option[part]) continue;
      const span = document.createElement("span");
      item.append(Object.assign(span, { className: `option-${part}`, textContent: option[part] }), " ");
    }
    return item;
  }
}
