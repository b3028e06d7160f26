// The search box of the arranging page, which finds a unit to open in the second tree.
import { debounced, get } from "../server.js";

export function enableFinder(input, list, choose, failed) {
  let options = [];
  let active = 0;
  let shownFor = null;

  function draw(visible) {
    list.hidden = !visible;
    input.ariaExpanded = String(visible);
    const rows = options.length ? options : [{ name: list.dataset.none }];
    list.replaceChildren(...rows.map(optionElement));
    if (visible) input.setAttribute("aria-activedescendant", `found-${active}`);
    else input.removeAttribute("aria-activedescendant");
    list.children[active]?.scrollIntoView({ block: "nearest" });
  }

  function optionElement({ name, note = "" }, at) {
    const element = document.createElement("div");
    Object.assign(element, { id: `found-${at}`, role: "option", ariaSelected: at === active });
    element.append(name, Object.assign(document.createElement("small"), { textContent: note }));
    element.addEventListener("mousedown", (event) => {
      event.preventDefault();
      take(at);
    });
    return element;
  }

  function take(at) {
    if (!options[at]) return;
    draw(false);
    choose(options[at].number);
  }

  async function search() {
    const text = input.value;
    try {
      const answer = await get("/arrange/destinations/", { q: text });
      if (text !== input.value) return;
      [options, active, shownFor] = [answer.options, 0, text];
      draw(Boolean(text.trim()) && document.activeElement === input);
    } catch (error) {
      failed(error);
    }
  }

  const searchSoon = debounced(search, 200);
  input.addEventListener("input", searchSoon);
  input.addEventListener("blur", () => draw(false));
  input.addEventListener("keydown", async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      active = Math.max(0, Math.min(options.length - 1, active + step));
      draw(true);
    } else if (event.key === "Enter") {
      searchSoon.cancel();
      if (shownFor !== input.value) await search();
      if (shownFor === input.value) take(active);
    } else if (event.key === "Escape") draw(false);
  });
}
