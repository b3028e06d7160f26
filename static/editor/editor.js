// The editor's main script: connects keys, commands and drafts to the form or the text view.
// Parsing, validating and rendering the record are left to the server.
import { Following, Pins } from "./carrying.js";
import { COMMANDS } from "./commands.js";
import { closeDialog } from "./dialogs.js";
import { Draft, leftovers } from "./drafts.js";
import { FormView } from "./form-view.js";
import { Format } from "./format.js";
import { Completion, Picker } from "./lists.js";
import { SignedOut, Unreachable, csrfToken, debounced, get, post } from "../server.js";
import { TextView } from "./text-view.js";
import "./tree-links.js";

const byId = (id) => document.getElementById(id);

// `Alt+Shift+F`. A letter goes by its key, because Alt gives it another meaning on a Mac.
function chord(event) {
  const letter = event.altKey && !/^[a-z]$/i.test(event.key) && event.code.match(/^Key(.)$/)?.[1];
  const key = letter || (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  return [...held.filter(Boolean), key].join("+");
}

class Editor {
  #edits = 0;
  #checked = 0;
  #typedAhead = null; // keys pressed while the record is being drawn again
  // A term that is being completed is not wrong yet.
  #checkSoon = debounced(() => (this.completion.isOpen ? this.#checkSoon() : this.check()), 450);
  #hush = debounced(() => byId("said").replaceChildren(), 6000);

  constructor(form, { urls, texts, commands, pins, report, focus }) {
    Object.assign(this, { form, urls, texts, commands, body: byId("editor-body") });
    this.following = new Following(form.elements.written);
    this.pins = new Pins(form.elements.pinned, pins);
    this.picker = new Picker(byId("picker"));
    this.completion = new Completion(byId("completion"));
    this.draft = new Draft(form, () => this.values(), (send) => this.attempt(send), (answer) => this.#kept(answer));
    this.#attach(report, focus);
    this.#loadFormat();
    form.addEventListener("input", () => this.changed());
    form.addEventListener("beforeinput", (event) => this.#isBusy && event.preventDefault());
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.save("");
    });
    document.addEventListener("keydown", (event) => this.#press(event), true);
    document.addEventListener("click", (event) => this.#click(event));
    byId("template").querySelector("form").addEventListener("submit", (event) => this.#saveTemplate(event));
    byId("discard")?.addEventListener("submit", (event) => this.#discard(event));
    addEventListener("focus", () => this.draft.isPending && this.draft.soon());
    addEventListener("pageshow", (event) => event.persisted && this.#setBusy(false));
  }

  get #isBusy() {
    return this.body.getAttribute("aria-busy") === "true";
  }

  #setBusy(busy) {
    this.body.setAttribute("aria-busy", busy);
  }

  #loadFormat() {
    this.loading = this.attempt(async () => {
      this.format = new Format(await get(this.urls.format, { edition: this.form.elements.edition.value }));
      this.form.classList.add("is-ready");
      this.moved();
    });
    return this.loading;
  }

  values(more = {}) {
    const values = new URLSearchParams(new FormData(this.form));
    for (const [name, value] of Object.entries(more)) values.set(name, value);
    return values;
  }

  // Runs a request. If the server is out of reach, the page says so and the typing stays.
  async attempt(request) {
    let trouble = null;
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof SignedOut || error instanceof Unreachable)) throw error;
      trouble = error;
    } finally {
      byId("signed-out").hidden = !(trouble instanceof SignedOut);
      byId("unreachable").hidden = !(trouble instanceof Unreachable);
    }
  }

  say(text) {
    byId("said").textContent = this.texts[text] ?? text;
    this.#hush();
  }

  async run(name, argument) {
    if (!this.format) await this.loading;
    if (!this.format) await this.#loadFormat();
    // Saving must not depend on anything but the form itself.
    if (!this.#isBusy && (this.format || name === "save")) await COMMANDS[name](this, argument);
  }

  changed() {
    this.#edits += 1;
    byId("refusal")?.remove();
    byId("draft-state").textContent = this.texts.unsaved;
    this.draft.changed();
    this.#checkSoon();
  }

  moved() {
    const entry = this.view?.cursor()?.entry;
    const help = byId("field-help");
    if (!entry || help.dataset.key === entry.key) return;
    help.dataset.key = entry.key;
    help.querySelector("h2").textContent = `${entry.key} ${entry.name}`;
    help.querySelector("p").textContent = entry.help;
  }

  async check() {
    this.#checkSoon.cancel();
    const edits = this.#edits;
    if (edits === this.#checked) return;
    const report = await this.attempt(() => post(this.urls.check, this.values()));
    if (!report || edits !== this.#edits || this.#isBusy) return;
    this.#show(report);
    this.following.refill(this.view, report);
  }

  // Has the server draw the record again: in the other view, or with a mend or a heading.
  async redraw(action) {
    const { row = "", subfield = "" } = this.view.cursor() ?? {};
    const typedAhead = [];
    this.#typedAhead = typedAhead;
    this.#setBusy(true);
    const answer = await this.attempt(() => post(this.urls.redraw, this.values({ row, subfield, ...action })));
    this.#setBusy(false);
    this.#typedAhead = null;
    if (answer?.html) {
      this.body.innerHTML = answer.html;
      this.following.written = answer.written;
      // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS
      if (action.show) document.cookie = `editor_view=${action.show}; path=/; max-age=31536000; samesite=lax`;
      if (!action.show) this.changed();
      this.#edits += 1;
      this.#attach(answer.report, answer.focus);
    } else if (answer) {
      this.#show(answer.report);
      this.view.focus(answer.focus);
    }
    if (answer?.message) this.say(answer.message);
    for (const key of typedAhead) this.view.type(key);
  }

  // The draft goes first. It proves that the sign-in still holds, before the page is left.
  async save(then) {
    if (this.#isBusy) return;
    this.#setBusy(true);
    this.#checkSoon.cancel();
    if (!(await this.attempt(() => this.draft.send().then(() => true)))) return this.#setBusy(false);
    this.form.elements.then.value = then;
    this.form.elements.csrfmiddlewaretoken.value = csrfToken();
    this.form.submit();
  }

  #attach(report, focus) {
    const name = this.form.elements.view.value;
    this.view = new (name === "text" ? TextView : FormView)(this.body.firstElementChild, this);
    this.form.dataset.view = name;
    for (const button of this.form.querySelectorAll("[data-command=switchView]")) {
      button.setAttribute("aria-pressed", button.dataset.argument === name);
    }
    this.#show(report);
    this.view.focus(focus ?? undefined);
  }

  #show(report) {
    this.#checked = this.#edits;
    byId("findings").innerHTML = report.summary;
    if (byId("tally").textContent !== report.tally) byId("tally").textContent = report.tally;
    this.#showProtection(report.protection);
    byId("concealed").hidden = !report.concealed;
    byId("editor-title").textContent = report.title;
    const notes = Object.keys(report.following).map((tag) => [tag, this.texts[tag.startsWith("7") ? "followsPlace" : "follows"]]);
    this.view.show(report, new Map(notes));
  }

  // The tick keeps its state and the focus for as long as it stands beside the same list.
  #showProtection(html) {
    const panel = byId("protection");
    const fresh = document.createElement("div");
    fresh.innerHTML = html;
    const [old, tick] = [panel, fresh].map((each) => each.querySelector("[name=reveal]"));
    if (panel.textContent === fresh.textContent && old?.value === tick?.value) return;
    const hadFocus = old && old === document.activeElement;
    if (tick) tick.checked = tick.value === old?.value && old.checked;
    panel.replaceChildren(...fresh.childNodes);
    panel.parentElement.scrollTop = 0;
    if (hadFocus) tick?.focus();
  }

  #kept({ url }) {
    if (!this.draft.isPending) byId("draft-state").textContent = url ? this.texts.kept : "";
    // Reloading, or reopening the tab, then continues the draft.
    history.replaceState(null, "", url || this.urls.start);
  }

  #press(event) {
    if (event.isComposing || !event.key || this.completion.press(event)) return;
    const command = this.commands.find(({ keys }) => keys.some((key) => key.chord === chord(event)));
    if (command?.name === "list" && event.target.matches("select")) return;
    if (command) {
      event.preventDefault();
      if (!document.querySelector("dialog[open]")) this.run(command.name);
    } else if (this.#typedAhead && /^(Enter|Tab|(Shift\+|Ctrl\+Alt\+)?.)$/u.test(chord(event))) {
      event.preventDefault();
      this.#typedAhead.push(event.key);
    }
  }

  #click(event) {
    if (event.target.matches("dialog")) {
      const { left, right, top, bottom } = event.target.getBoundingClientRect();
      const { clientX: x, clientY: y } = event;
      if (x < left || x > right || y < top || y > bottom) closeDialog(event.target);
    }
    const button = event.target.closest("button");
    if (!button) return;
    const { command, argument, mend, row, field } = button.dataset;
    if ("close" in button.dataset) return closeDialog(button.closest("dialog"));
    if (!(command || mend || row || field)) return;
    event.preventDefault();
    button.closest("details")?.removeAttribute("open");
    if (row) return this.view.focus(button.dataset);
    // So that a dialog hands the cursor back to where it was, and not to the button.
    if (command !== "addField") this.view.input?.focus({ preventScroll: true });
    if (command) this.run(command, argument);
    else if (mend) this.redraw({ mend });
    else this.view.addField(this.format.choices.find((choice) => choice.key === field));
  }

  async #saveTemplate(event) {
    event.preventDefault();
    const name = event.target.elements.name.value;
    const answer = await this.attempt(() => post(this.urls.template, this.values({ name })));
    closeDialog(byId("template"));
    if (answer) this.say(answer.message);
  }

  async #discard(event) {
    event.preventDefault();
    await this.draft.abandon();
    event.target.elements.csrfmiddlewaretoken.value = csrfToken();
    event.target.submit();
  }
}

const form = byId("editor");
const editor = new Editor(form, JSON.parse(byId("editor-settings").textContent));

// What a closed tab left of this very record should be offered here.
const same = (values, name) => values.get(name) && values.get(name) === form.elements[name].value;
if ((await leftovers).some((values) => same(values, "number") || same(values, "token"))) {
  if (!editor.draft.isTouched) location.reload();
}
