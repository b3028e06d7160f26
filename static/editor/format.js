// Look-ups in the field definitions and vocabularies that the server sends for the record's
// edition, and small functions that both views of the editor use.
import { folded, matching } from "../pickers/matching.js";

export class Format {
  constructor({ fields, choices, vocabularies, characters }) {
    Object.assign(this, { choices, vocabularies, characters });
    this.fields = new Map(fields.map((entry) => [entry.key, entry]));
  }

  // Indicators are written as in tagged text, with `_` for a blank.
  entry(tag, indicators) {
    return this.fields.get(`${tag} ${indicators}`) ?? this.fields.get(tag);
  }

  // With `named`, a term is offered and entered by its name in the user's language.
  termsOf({ terms }, named) {
    const note = ({ name, shown }) => (name.includes(shown) || name.includes("=") ? "" : name);
    return terms.map((term) => (named && term.shown ? { name: term.shown, note: note(term), words: term.name } : term));
  }

  // Nothing is offered for a term that is complete, so that Enter and Tab go on as usual.
  termsFor(key, typed, named = false) {
    const vocabulary = this.vocabularies[key];
    const text = folded(typed).trim();
    if (!vocabulary || !text) return null;
    const terms = this.termsOf(vocabulary, named);
    if ([...terms, ...vocabulary.terms].some((term) => folded(termValue(term)) === text)) return null;
    return { options: matching(terms, typed), eager: vocabulary.closed };
  }
}

export const termValue = (term) => term.code ?? term.name;

// Whether a field is what a choice would add, with nothing typed in yet.
export function isWaiting(choice, { tag, indicators, subfields }) {
  const filled = (pairs) => JSON.stringify(pairs.filter(([, text]) => text.trim()));
  const same = tag === choice.key.slice(0, 3) && indicators === choice.indicators;
  return same && filled(subfields) === filled(choice.subfields);
}

export const subfieldOptions = (entry, present) =>
  entry.subfields
    .filter((subfield) => subfield.repeatable || !present.includes(subfield.code))
    .map((subfield) => ({ code: `$${subfield.code}`, name: subfield.name }));

// Aleph's order of fields, as `tag_order` has it on the server.
export const tagOrder = (tag) => ({ FMT: "0", LDR: "1" })[tag] ?? `2${tag}`;

// Replaces text so that the browser's own undo knows of it.
export function replaceText(input, text, start = input.selectionStart, end = input.selectionEnd) {
  input.focus();
  input.setSelectionRange(start, end);
  if (start === end && !text) return;
  if (!document.execCommand(text ? "insertText" : "delete", false, text)) {
    input.setRangeText(text, start, end, "end");
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }
}
