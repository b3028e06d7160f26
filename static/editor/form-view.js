// The editor's form view: a row for each field, grouped by area. The order in which the fields are
// stored is kept apart, in `order`.
import { firstStop, markStopAfter, stopAfter } from "./enter.js";
import { isWaiting, replaceText, tagOrder, termValue } from "./format.js";

const CONTROLS = "textarea, select, input:not([type=hidden])";
const GROWS_BY_ITSELF = CSS.supports("field-sizing", "content");

function fit(input) {
  if (GROWS_BY_ITSELF || !input.matches("textarea")) return;
  input.style.height = "auto";
  input.style.height = `${input.scrollHeight + 2}px`;
}

function fromHtml(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  return template.content.firstElementChild;
}

function renumber(row, id) {
  Object.assign(row, { id: `row-${id}` }).dataset.row = id;
  for (const control of row.querySelectorAll("[name]")) control.name = control.name.replace(/^f\d+/, `f${id}`);
  return row;
}

export class FormView {
  namesTerms = true;
  #removed = [];

  constructor(root, editor) {
    Object.assign(this, { root, editor, orderInput: root.querySelector("[name=order]") });
    this.lastRow = Math.max(0, ...this.#order.map(Number));
    this.tools = root.querySelector(".field-tools");
    root.addEventListener("focusin", ({ target }) => {
      if (!target.matches(CONTROLS)) return;
      // Tab would arrive before the text, and Enter after it. A click still sets the cursor itself.
      if (target !== this.input && target.matches("textarea") && !target.selectionEnd) {
        this.#placeCaret(target);
      }
      this.input = target;
      markStopAfter(root, target);
      this.#row.append(this.tools);
      editor.moved();
    });
    root.addEventListener("input", (event) => this.#typed(event));
    root.addEventListener("change", ({ target }) => target.matches("select[name$=-indicators]") && this.#relabel());
    root.addEventListener("keydown", (event) => this.#press(event));
    // The buttons act on the subfield that has the cursor, so they must not take it away.
    root.addEventListener("mousedown", (event) => {
      const part = event.target.closest(".field-tools, .subfield-list, .field-name");
      if (!part) return;
      event.preventDefault();
      if (part !== this.tools) part.closest(".subfield, .field").querySelector(".form-control, .subfield select")?.focus();
    });
    for (const input of root.querySelectorAll("textarea")) if (input.value.length > 12) fit(input);
  }

  get #row() {
    return this.input?.isConnected ? this.input.closest(".field") : null;
  }

  get #subfield() {
    return this.#row && this.input.closest(".subfield[data-code]");
  }

  get #order() {
    return this.orderInput.value.split(" ").filter(Boolean);
  }

  set #order(rows) {
    this.orderInput.value = rows.join(" ");
  }

  #byId = (id) => this.root.querySelector(`#row-${id}`);
  #subfields = (row) => [...row.querySelectorAll(".subfield[data-code]")];

  #indicators = (row) => [...row.querySelectorAll("[name$=-indicators]")].map(({ value }) => value).join("");
  #texts = (row) => this.#subfields(row).map((each) => [each.dataset.code, each.querySelector("textarea").value]);
  #entry = (row) => this.editor.format?.entry(row.dataset.tag, this.#indicators(row));

  cursor() {
    const row = this.#row;
    if (!row) return null;
    return {
      row: row.dataset.row,
      tag: row.dataset.tag,
      indicators: this.#indicators(row),
      subfield: this.#subfields(row).indexOf(this.#subfield),
      entry: this.#entry(row),
      code: this.#subfield?.dataset.code,
      subfields: this.#texts(row),
      vocabulary: this.input.dataset.vocabulary,
      text: this.input.value,
    };
  }

  focus({ row, subfield } = {}) {
    const element = this.#byId(row) ?? this.root;
    const inputs = [...element.querySelectorAll(".subfield[data-code] textarea")];
    const start = element === this.root ? firstStop(element) : null;
    this.#enter(inputs[subfield] ?? start ?? inputs[0] ?? element.querySelector(CONTROLS));
  }

  #enter(input) {
    input?.focus();
    if (input?.setSelectionRange) this.#placeCaret(input);
  }

  // The shelfmark of a new record is only an offer, which typing replaces.
  #placeCaret(input) {
    const isOffer = input.matches('[data-tag="852"] .is-main *') && input.value === input.defaultValue;
    const isNew = !this.editor.form.elements.number.value;
    input.setSelectionRange(isOffer && isNew ? 0 : input.value.length, input.value.length);
  }

  setText(text) {
    // The code may carry the stored text, which a chosen term replaces even if it reads the same.
    const code = this.#subfield?.querySelector("[type=hidden]");
    if (code) [code.value] = code.value.split(":");
    replaceText(this.input, text, 0, this.input.value.length);
  }

  // Puts the rows that the server has filled in the place of those with this tag.
  refill(tag, htmls) {
    const rows = this.#order.map(this.#byId).filter((row) => row.dataset.tag === tag);
    htmls.forEach((html, at) => {
      const fresh = renumber(fromHtml(html), rows[at]?.dataset.row ?? ++this.lastRow);
      if (!rows[at]) {
        const before = rows[at - 1];
        Object.assign(fresh, { className: before.className }).dataset.note = before.dataset.note;
        this.#order = this.#order.flatMap((id) => (id === before.dataset.row ? [id, fresh.dataset.row] : id));
        before.after(fresh);
        rows[at] = fresh;
        return;
      }
      const controls = () => [...rows[at].querySelectorAll(CONTROLS)];
      const focused = controls().indexOf(document.activeElement);
      rows[at].querySelector(".field-parts").replaceWith(fresh.querySelector(".field-parts"));
      // Whoever is just starting to type here wants their own text, and not both.
      controls()[focused]?.focus();
      controls()[focused]?.select?.();
    });
    this.showPins();
    return true;
  }

  addField(choice) {
    const entry = this.editor.format.fields.get(choice.key);
    const rows = this.#order.map(this.#byId);
    const typed = (row) => ({ tag: row.dataset.tag, indicators: this.#indicators(row), subfields: this.#texts(row) });
    const present = rows.find((row) => (entry.repeatable ? isWaiting(choice, typed(row)) : this.#entry(row) === entry));
    if (present) return this.focus({ row: present.dataset.row });
    const row = this.#blankRow(entry);
    const texts = new Map(choice.subfields);
    for (const each of this.#subfields(row)) {
      if (texts.has(each.dataset.code)) each.querySelector("textarea").value = texts.get(each.dataset.code);
      else each.remove();
    }
    let rest = choice.indicators;
    for (const control of row.querySelectorAll("[name$=-indicators]")) {
      const width = control.value.length;
      [control.value, rest] = [rest.slice(0, width), rest.slice(width)];
    }
    const rank = (tag, key) => tagOrder(tag) + (key ?? "").slice(3);
    const before = rows.findLastIndex((r) => rank(r.dataset.tag, this.#entry(r)?.key) <= rank(entry.tag, entry.key));
    const twin = rows.find((other) => other.dataset.tag === entry.tag && this.#indicators(other) === choice.indicators);
    this.#place(row, before + 1, twin?.closest(".area") ?? this.root.querySelector(`[data-area=${entry.area}]`));
  }

  repeatField() {
    const model = this.#row;
    const row = renumber(model.cloneNode(true), ++this.lastRow);
    row.querySelector(".field-tools").remove();
    row.querySelector(".is-next")?.classList.remove("is-next");
    const originals = model.querySelectorAll("[name]");
    row.querySelectorAll("[name]").forEach((control, at) => {
      control.value = control.matches("textarea") ? "" : originals[at].value;
    });
    this.#showFindings(row, "");
    this.#place(row, this.#order.indexOf(model.dataset.row) + 1, model.closest(".area"));
  }

  #blankRow(entry, id = ++this.lastRow) {
    return fromHtml(entry.html.replaceAll("__row__", id));
  }

  #place(row, at, area) {
    const order = this.#order;
    order.splice(at, 0, row.dataset.row);
    this.#order = order;
    const later = new Set(order.slice(at + 1));
    area.hidden = false;
    area.insertBefore(row, [...area.children].find((other) => later.has(other.dataset.row)) ?? null);
    this.focus({ row: row.dataset.row });
    this.editor.changed();
  }

  addSubfield(code, here = false) {
    const row = this.#row;
    const entry = this.#entry(row);
    const added = this.#subfields(this.#blankRow(entry, row.dataset.row)).find((s) => s.dataset.code === code);
    const rank = (each) => entry.subfields.findIndex((s) => s.code === each.dataset.code);
    const subfields = this.#subfields(row);
    const before = here ? this.#subfield : subfields.findLast((each) => rank(each) <= rank(added));
    if (before) before.after(added);
    else row.querySelector(".field-parts").insertBefore(added, subfields[0] ?? null);
    this.#enter(added.querySelector("textarea"));
    this.editor.changed();
  }

  moveField(step) {
    const row = this.#row;
    const other = step < 0 ? row.previousElementSibling : row.nextElementSibling;
    if (!other?.matches(".field")) return;
    const [mine, theirs] = [row.dataset.row, other.dataset.row];
    this.#order = this.#order.map((id) => (id === mine ? theirs : id === theirs ? mine : id));
    this.#pass(row, other, step);
  }

  moveSubfield(step) {
    const subfields = this.#subfields(this.#row);
    const other = this.#subfield && subfields[subfields.indexOf(this.#subfield) + step];
    if (other) this.#pass(this.#subfield, other, step);
  }

  // The neighbour is the one that moves, so that the cursor stays where it is.
  #pass(element, neighbour, step) {
    element[step < 0 ? "after" : "before"](neighbour);
    element.scrollIntoView({ block: "nearest" });
    this.editor.changed();
  }

  removeField() {
    const row = this.#row;
    const [at, area] = [this.#order.indexOf(row.dataset.row), row.closest(".area")];
    this.#order = this.#order.filter((id) => id !== row.dataset.row);
    this.#remove(row, () => this.#place(row, at, area));
  }

  removeSubfield() {
    const [row, subfield] = [this.#row, this.#subfield];
    if (!subfield) return;
    if (this.#subfields(row).length === 1) return this.removeField();
    const at = this.#subfields(row).indexOf(subfield);
    this.#remove(subfield, () => {
      row.querySelector(".field-parts").insertBefore(subfield, this.#subfields(row)[at] ?? null);
      this.#enter(subfield.querySelector("textarea"));
      this.editor.changed();
    });
  }

  #remove(element, putBack) {
    const inputs = [...this.root.querySelectorAll(CONTROLS)];
    const at = inputs.indexOf(this.input);
    const near = [...inputs.slice(0, at).reverse(), ...inputs.slice(at)].filter((i) => !element.contains(i));
    const row = this.#row;
    element.remove();
    this.#enter(near.find((input) => row.contains(input)) ?? near[0]);
    this.#removed.push(putBack);
    this.editor.changed();
    this.editor.say("removed");
  }

  putBack() {
    this.#removed.pop()?.();
  }

  // `following` has a note for each tag whose rows follow what is typed elsewhere.
  show({ findings, hidden }, following) {
    for (const row of this.root.querySelectorAll(".field")) {
      row.classList.toggle("is-internal", hidden.includes(Number(row.dataset.row)));
      row.classList.toggle("is-following", following.has(row.dataset.tag));
      row.dataset.note = following.get(row.dataset.tag) ?? "";
      this.#showFindings(row, findings[row.dataset.row] ?? "");
    }
    this.showPins();
  }

  showPins() {
    const { pins, texts } = this.editor;
    for (const row of this.root.querySelectorAll(".field")) {
      const place = { tag: row.dataset.tag, indicators: pins.heads.size ? this.#indicators(row) : "" };
      const boxes = this.#subfields(row);
      for (const box of boxes) box.classList.toggle("is-pinned", pins.has({ ...place, code: box.dataset.code }));
      const isPinned = boxes.some((box) => box.matches(".is-pinned"));
      const note = isPinned ? texts.pinned : row.dataset.note;
      const label = row.querySelector(".field-note");
      if (label.textContent !== note) label.textContent = note ?? "";
    }
    markStopAfter(this.root, this.input);
  }

  #showFindings(row, html) {
    const box = row.querySelector(".field-findings");
    if (!html && !box.firstChild) return;
    box.id = `findings-${row.dataset.row}`;
    if (box.shown !== html) box.innerHTML = box.shown = html;
    const inputs = row.querySelectorAll(".subfield[data-code] textarea");
    inputs.forEach((input, at) => {
      const own = box.querySelector(`[data-subfield="${at}"]`);
      const wrong = Boolean(box.querySelector(`.is-error[data-subfield="${at}"]`));
      input.classList.toggle("is-invalid", wrong);
      input.classList.toggle("is-doubtful", Boolean(own) && !wrong);
      input.setAttribute("aria-invalid", wrong);
      if (html) input.setAttribute("aria-describedby", box.id);
      else input.removeAttribute("aria-describedby");
    });
  }

  // Another kind of note has other names for its subfields.
  #relabel() {
    const entry = this.#entry(this.#row);
    const kind = this.#row.querySelector(".tag-kind");
    if (kind) kind.textContent = this.input.value.replaceAll("_", "");
    if (kind) this.#row.querySelector(".kind-name").textContent = this.input.selectedOptions[0].text;
    for (const subfield of this.#subfields(this.#row)) {
      const known = entry?.subfields.find(({ code }) => code === subfield.dataset.code);
      if (known) subfield.querySelector(".subfield-name").textContent = known.name;
    }
    this.editor.moved();
  }

  #typed(event) {
    const input = event.target;
    fit(input);
    if (input.matches("select")) return;
    if (event.data?.length === 1 && this.#subfield && this.#startsSubfield(input)) return;
    const { format, completion } = this.editor;
    const { vocabulary } = input.dataset;
    const hint = input.closest(".subfield").querySelector(".subfield-meaning");
    if (hint) hint.textContent = format?.vocabularies[vocabulary]?.terms.find((t) => t.code === input.value)?.name ?? "";
    const terms = format?.termsFor(vocabulary, input.value, true);
    if (!terms) return completion.close();
    const accept = (term) => this.setText(termValue(term));
    completion.offer(input, { ...terms, box: input.getBoundingClientRect(), accept });
  }

  // As in Aleph, `$$b` starts subfield b. It goes to an empty $b if the field has one waiting.
  #startsSubfield(input) {
    const [typed, code] = input.value.slice(0, input.selectionStart).match(/ ?\$\$(\w)$/) ?? [];
    if (!this.#entry(this.#row)?.subfields.some((subfield) => subfield.code === code)) return false;
    const rest = input.value.slice(input.selectionStart);
    replaceText(input, "", input.selectionStart - typed.length, input.value.length);
    const waiting = this.#subfields(this.#row)
      .filter((subfield) => subfield.dataset.code === code)
      .map((subfield) => subfield.querySelector("textarea"))
      .find((other) => !other.value);
    if (waiting) this.#enter(waiting);
    else this.addSubfield(code, true);
    replaceText(this.input, rest.trimStart());
    this.input.setSelectionRange(0, 0);
    return true;
  }

  // Enter goes on in every box, and Shift+Enter starts a new line. Neither ever saves by accident.
  #press(event) {
    const input = event.target;
    if (event.key !== "Enter" || event.defaultPrevented || event.isComposing) return;
    if (event.ctrlKey || event.metaKey || !input.matches(CONTROLS) || input.matches("select")) return;
    if (input.matches("textarea") && event.shiftKey) return;
    event.preventDefault();
    this.type("Enter");
  }

  type(key) {
    if (key !== "Enter" && key !== "Tab") return this.input.setSelectionRange && replaceText(this.input, key);
    const inputs = [...this.root.querySelectorAll(CONTROLS)];
    this.#enter(key === "Tab" ? inputs[inputs.indexOf(this.input) + 1] : stopAfter(this.root, this.input));
  }
}
