// Makes each search box with `data-suggest` a combobox that suggests names, fonds and titles.
// Enter searches for what was typed, unless a suggestion has been chosen with the arrow keys.
import { debounced, get } from "../server.js";

const PAUSE = 150; // milliseconds without typing
const SHORTEST = 2;

function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

class Suggestions {
  #options = [];
  #chosen = -1;

  constructor(input, id) {
    this.input = input;
    this.list = element("div", {
      id,
      class: "suggestions",
      role: "listbox",
      tabindex: "-1",
      "aria-label": input.getAttribute("aria-label"),
    });
    // Not last in its group, where Bootstrap would square the corners of the button.
    input.after(this.list);
    input.setAttribute("role", "combobox");
    input.setAttribute("aria-autocomplete", "list");
    input.setAttribute("aria-controls", id);
    input.autocomplete = "off";
    this.#setOpen(false);

    this.askSoon = debounced(() => this.#ask(), PAUSE);
    input.addEventListener("input", () => {
      this.#choose(-1);
      this.askSoon();
    });
    input.addEventListener("keydown", (event) => this.#onKey(event));
    input.addEventListener("blur", () => this.#close());
    // The box keeps the focus, or the list would close before the click.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
    this.list.addEventListener("click", (event) => {
      this.#open(event.target.closest("[role=option]"));
    });
  }

  async #ask() {
    const text = this.input.value;
    // The box works without suggestions, so a failure needs no message.
    const answer =
      text.trim().length < SHORTEST
        ? null
        : await get(this.input.dataset.suggest, { q: text }).catch(() => null);
    if (text === this.input.value && document.activeElement === this.input) {
      this.#show(answer?.groups ?? []);
    }
  }

  #show(groups) {
    this.#options = [];
    const made = groups.map(({ label, options }) =>
      element(
        "div",
        { role: "group", "aria-label": label },
        element("div", { class: "eyebrow", "aria-hidden": "true" }, label),
        ...options.map((option) => this.#option(option)),
      ),
    );
    this.list.replaceChildren(...made);
    this.#choose(-1);
    this.#setOpen(groups.length > 0);
  }

  #option({ text, detail, url }) {
    const option = element(
      "div",
      { id: `${this.list.id}-${this.#options.length}`, role: "option", "data-url": url },
      element("span", { dir: "auto" }, text),
      " ",
      element("small", {}, detail),
    );
    this.#options.push(option);
    return option;
  }

  #onKey(event) {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.list.hidden) {
      this.#ask();
    } else if (step) {
      // The box itself is one of the stops.
      const stops = this.#options.length + 1;
      this.#choose(((this.#chosen + 1 + step + stops) % stops) - 1);
    } else if (event.key === "Enter" && this.#chosen >= 0) {
      this.#open(this.#options[this.#chosen]);
    } else if (event.key === "Escape" && !this.list.hidden) {
      this.#close();
    } else {
      return;
    }
    event.preventDefault();
  }

  #choose(at) {
    this.#chosen = at;
    const chosen = this.#options[at];
    for (const option of this.#options) option.setAttribute("aria-selected", option === chosen);
    if (chosen) this.input.setAttribute("aria-activedescendant", chosen.id);
    else this.input.removeAttribute("aria-activedescendant");
    chosen?.scrollIntoView({ block: "nearest" });
  }

  #open(option) {
    if (option) location.assign(option.dataset.url);
  }

  #close() {
    this.askSoon.cancel();
    this.#choose(-1);
    this.#setOpen(false);
  }

  #setOpen(isOpen) {
    this.list.hidden = !isOpen;
    this.input.setAttribute("aria-expanded", isOpen);
  }
}

for (const [at, input] of document.querySelectorAll("input[data-suggest]").entries()) {
  new Suggestions(input, `suggestions-${at}`);
}
