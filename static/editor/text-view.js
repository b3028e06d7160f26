// The editor's tagged-text view: a plain text area over a coloured copy, whose lines show the findings.
import { isWaiting, replaceText, subfieldOptions, tagOrder, termValue } from "./format.js";
import { matching } from "../pickers/matching.js";

const CODE = /(?<!\S)\$\$?(\w)(?!\S)|\$\$(\w)/g;
const HEAD = /^([0-9A-Z]{3})(?: *([0-9A-Za-z_#]{1,2})(?= |\$|$))?/;

function parsed(line) {
  const [head = "", tag, indicators = ""] = line.match(HEAD) ?? [];
  const marks = [...line.matchAll(CODE)];
  const subfields = marks.map((mark, at) => {
    const [start, from, end] = [mark.index, mark.index + mark[0].length, marks[at + 1]?.index ?? line.length];
    return { code: mark[1] ?? mark[2], start, from, end, text: line.slice(from, end).trim() };
  });
  return { head, tag, indicators: indicators.replaceAll("#", "_").padEnd(2, "_"), subfields };
}

const span = (className, textContent) => Object.assign(document.createElement("span"), { className, textContent });

function coloured(line) {
  const { head, subfields } = parsed(line);
  const text = span("line-text", "");
  text.setAttribute("aria-hidden", "true");
  text.append(span("line-tag", head), line.slice(head.length, subfields[0]?.start));
  for (const { start, from, end } of subfields) text.append(span("line-code", line.slice(start, from)), line.slice(from, end));
  const element = Object.assign(document.createElement("div"), { className: "line" });
  element.append(text);
  return element;
}

const escaped = (text) =>
  text.replaceAll("$", "{dollar}").replace(/\r\n|[\r\n\v\f\u2028\u2029]/g, "{U+000A}").replaceAll("\t", " ");

export class TextView {
  #lines = [];
  #following = new Map();

  constructor(root, editor) {
    Object.assign(this, { editor, input: root.querySelector("textarea"), copy: root.querySelector(".lines") });
    this.#mirror();
    root.classList.add("is-mirrored");
    root.style.setProperty("--internal", JSON.stringify(editor.texts.internal));
    this.input.addEventListener("input", (event) => {
      this.#mirror();
      if (event.data?.length === 1 || event.inputType === "deleteContentBackward") this.#complete();
    });
    for (const kind of ["keyup", "click"]) this.input.addEventListener(kind, () => editor.moved());
    this.input.addEventListener("paste", (event) => this.#paste(event));
  }

  // Only the lines that differ are drawn again, so the others keep their findings.
  #mirror() {
    const [old, lines] = [this.#lines, this.input.value.split("\n")];
    const most = Math.min(old.length, lines.length);
    let [same, sameAtEnd] = [0, 0];
    while (same < most && old[same] === lines[same]) same += 1;
    while (same + sameAtEnd < most && old.at(-1 - sameAtEnd) === lines.at(-1 - sameAtEnd)) sameAtEnd += 1;
    const gone = [...this.copy.children].slice(same, old.length - sameAtEnd);
    const come = lines.slice(same, lines.length - sameAtEnd).map(coloured);
    const next = this.copy.children[old.length - sameAtEnd] ?? null;
    if (gone[0] && come[0]) {
      come[0].className = gone[0].className;
      come[0].dataset.note = gone[0].dataset.note ?? "";
      come[0].append(...gone[0].querySelectorAll(".line-findings"));
    }
    for (const element of gone) element.remove();
    for (const element of come) this.copy.insertBefore(element, next);
    this.#lines = lines;
  }

  #start = (at) => this.#lines.slice(0, at).reduce((sum, line) => sum + line.length + 1, 0);

  get #here() {
    const before = this.input.value.slice(0, this.input.selectionStart).split("\n");
    const [at, column] = [before.length - 1, before.at(-1).length];
    const [line, start] = [this.#lines[at], this.input.selectionStart - column];
    const field = parsed(line);
    const index = field.subfields.findLastIndex((subfield) => subfield.from <= column);
    const entry = this.editor.format?.entry(field.tag, field.indicators);
    return { ...field, at, column, line, start, end: start + line.length, entry, index, subfield: field.subfields[index] };
  }

  cursor() {
    const { at, tag, indicators, entry, index, subfield, subfields } = this.#here;
    return {
      row: at + 1,
      tag,
      indicators,
      subfield: index,
      entry,
      code: subfield?.code,
      subfields: subfields.map(({ code, text }) => [code, text]),
      vocabulary: entry?.subfields.find(({ code }) => code === subfield?.code)?.vocabulary,
      text: subfield?.text ?? "",
    };
  }

  focus({ row, subfield } = {}) {
    const waiting = this.#lines.findIndex((line) => parsed(line).subfields.some(({ text }) => !text));
    const at = Math.min(row ? row - 1 : Math.max(waiting, 0), this.#lines.length - 1);
    const line = this.#lines[at];
    const { subfields } = parsed(line);
    const target = subfields[subfield] ?? subfields.find(({ text }) => !text);
    let caret = this.#start(at) + (target ? line.slice(0, target.end).trimEnd().length : line.length);
    if (target && !target.text) {
      // Room to type in, without counting as a change.
      const gap = target.end < line.length ? "  " : " ";
      this.input.setRangeText(gap, caret, this.#start(at) + target.end);
      this.#mirror();
      caret += 1;
    }
    this.input.setSelectionRange(caret, caret);
    this.input.focus({ preventScroll: true });
    this.copy.children[at].scrollIntoView({ block: "nearest" });
    this.editor.moved();
  }

  setText(text) {
    const { start, line, subfield } = this.#here;
    const more = subfield.end < line.length;
    replaceText(this.input, ` ${escaped(text)}${more ? " " : ""}`, start + subfield.from, start + subfield.end);
    if (more) this.input.selectionEnd -= 1;
  }

  type(key) {
    if (key !== "Tab") replaceText(this.input, key === "Enter" ? "\n" : key);
  }

  #insertLine(at, line) {
    if (at < this.#lines.length) replaceText(this.input, `${line}\n`, this.#start(at), this.#start(at));
    else replaceText(this.input, `\n${line}`, this.input.value.length, this.input.value.length);
    this.focus({ row: at + 1 });
  }

  addField(choice) {
    const fields = this.#lines.map(parsed);
    const entry = this.editor.format.fields.get(choice.key);
    const same = (field) => this.editor.format.entry(field.tag, field.indicators) === entry;
    const waiting = (field) => isWaiting(choice, { ...field, subfields: field.subfields.map(({ code, text }) => [code, text]) });
    const present = fields.findIndex(entry.repeatable ? waiting : same);
    if (present >= 0) return this.focus({ row: present + 1 });
    let at = fields.findLastIndex(({ tag }) => tag && tagOrder(tag) <= tagOrder(entry.tag)) + 1;
    while (at && this.#lines[at]?.trim() && !fields[at].tag) at += 1; // past its continuation lines
    this.#insertLine(at, choice.line);
  }

  repeatField() {
    const { at, head, subfields } = this.#here;
    this.#insertLine(at + 1, [head, ...subfields.map(({ code }) => `$${code}`)].join(" "));
  }

  addSubfield(code) {
    const { at, start, line, index, subfield, subfields } = this.#here;
    const place = subfield?.end ?? subfields[0]?.start ?? line.length;
    replaceText(this.input, ` $${code} `, start + line.slice(0, place).trimEnd().length, start + place);
    this.focus({ row: at + 1, subfield: index + 1 });
  }

  moveField(step) {
    const { at, column } = this.#here;
    const upper = Math.min(at, at + step);
    if (upper < 0 || upper + 1 >= this.#lines.length) return;
    const swapped = `${this.#lines[upper + 1]}\n${this.#lines[upper]}`;
    replaceText(this.input, swapped, this.#start(upper), this.#start(upper) + swapped.length);
    this.input.setSelectionRange(this.#start(at + step) + column, this.#start(at + step) + column);
  }

  moveSubfield(step) {
    const { at, start, line, index, subfields } = this.#here;
    if (index < 0 || !subfields[index + step]) return;
    const [first, second] = subfields.slice(Math.min(index, index + step));
    const swapped = [second, first].map((each) => line.slice(each.start, each.end).trim()).join(" ");
    replaceText(this.input, swapped + (second.end < line.length ? " " : ""), start + first.start, start + second.end);
    this.focus({ row: at + 1, subfield: index + step });
  }

  removeField() {
    const { start, end } = this.#here;
    const last = end === this.input.value.length;
    replaceText(this.input, "", last ? Math.max(start - 1, 0) : start, last ? end : end + 1);
  }

  removeSubfield() {
    const { start, subfield, subfields } = this.#here;
    if (subfields.length === 1) this.removeField();
    else if (subfield) replaceText(this.input, "", start + subfield.start, start + subfield.end);
  }

  putBack() {
    this.input.focus();
    document.execCommand("undo");
  }

  // Puts the lines that the server has filled in the place of those with this tag, as an edit that
  // can be undone. It leaves them alone while the cursor is in one of them, or outside the text.
  refill(tag, lines) {
    const places = this.#lines.flatMap((line, at) => (parsed(line).tag === tag ? at : []));
    const isContinued = (at) => this.#lines[at + 1]?.trim() && !parsed(this.#lines[at + 1]).tag;
    if (document.activeElement !== this.input || places.includes(this.#here.at)) return false;
    if (!places.length || places.some(isContinued)) return false;
    const { scrollX, scrollY } = window;
    let selection = [this.input.selectionStart, this.input.selectionEnd];
    for (const [nth, at] of [...places.entries()].reverse()) {
      const text = (nth === places.length - 1 ? lines.slice(nth) : [lines[nth]]).join("\n");
      const [start, { length }] = [this.#start(at), this.#lines[at]];
      replaceText(this.input, text, start, start + length);
      selection = selection.map((end) => (end > start ? end + text.length - length : end));
    }
    this.input.setSelectionRange(...selection);
    scrollTo(scrollX, scrollY);
    return true;
  }

  showPins() {
    const { pins, texts } = this.editor;
    this.#lines.forEach((line, at) => {
      const { tag, indicators, subfields } = parsed(line);
      const isPinned = subfields.some(({ code }) => pins.has({ tag, indicators, code }));
      this.copy.children[at].dataset.note = isPinned ? texts.pinned : (this.#following.get(tag) ?? "");
    });
  }

  show({ findings, hidden }, following) {
    this.#following = following;
    this.showPins();
    const boxes = [];
    [...this.copy.children].forEach((line, at) => {
      line.querySelector(".line-findings")?.remove();
      if (findings[at + 1]) {
        boxes.push(Object.assign(document.createElement("div"), { className: "line-findings", innerHTML: findings[at + 1] }));
        line.append(boxes.at(-1));
      }
      line.classList.toggle("is-internal", hidden.includes(at + 1));
      line.classList.toggle("has-error", Boolean(line.querySelector(".is-error")));
      line.classList.toggle("has-findings", at + 1 in findings);
    });
    // Like notes in a margin: each beside its line, or as near below as there is room.
    const sizes = boxes.map((box) => [box.parentElement.offsetTop, box.offsetHeight]);
    let free = 0;
    sizes.forEach(([top, height], at) => {
      boxes[at].style.top = `${Math.max(0, free - top)}px`;
      free = Math.max(free, top) + height + 4;
    });
    this.copy.style.minHeight = free ? `max(${free + 16}px, var(--least))` : "";
  }

  #complete() {
    const { format, completion } = this.editor;
    const here = this.#here;
    const offer = format && (this.#tags(here) ?? this.#codes(here) ?? this.#terms(here));
    if (!offer) return completion.close();
    const rectangles = this.copy.children[here.at].firstChild.getClientRects();
    completion.offer(this.input, { ...offer, box: rectangles[rectangles.length - 1] });
  }

  #tags({ at, line, start, end }) {
    if (!line.trim() || line.includes("$") || line.length > 30 || /^(\s|(FMT|LDR|00\d) )/.test(line)) return null;
    const accept = (choice) => {
      replaceText(this.input, choice.line, start, end);
      this.focus({ row: at + 1 });
    };
    return { options: matching(this.editor.format.choices, line.replace(/ ?_+ ?$/, "")), eager: true, accept };
  }

  #codes({ entry, line, column, subfields }) {
    if (!entry || !/\s\$$/.test(line.slice(0, column))) return null;
    const options = subfieldOptions(entry, subfields.map(({ code }) => code));
    return { options, eager: true, accept: ({ code }) => replaceText(this.input, `${code.slice(1)} `) };
  }

  #terms() {
    const { vocabulary, text } = this.cursor();
    const terms = this.editor.format.termsFor(vocabulary, text);
    return terms && { ...terms, accept: (term) => this.setText(termValue(term)) };
  }

  // Paragraphs pasted into a subfield stay in it, whatever they look like.
  #paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const paragraphs = /[\r\n\v\f\u2028\u2029]/.test(text.trim());
    const tagged = /^\s*([0-9A-Z]{3}[ \w#]{0,4}\$|(FMT|LDR|00\d) )/.test(text);
    if (!paragraphs || tagged || !this.#here.subfield) return;
    event.preventDefault();
    replaceText(this.input, escaped(text.trim()));
  }
}
