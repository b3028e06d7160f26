// What the editor fills in by itself: fields that follow others, and pinned fields. Both are kept
// in hidden inputs, for records/editor/following.py and next_record.py.

export class Following {
  constructor(input) {
    this.input = input;
  }

  set written(texts) {
    this.input.value = JSON.stringify(texts);
  }

  // A field is noted as written only once it is on the screen. Until then the server fills it again.
  refill(view, { following, refilled = {} }) {
    const written = JSON.parse(this.input.value || "{}");
    for (const [tag, rows] of Object.entries(refilled)) {
      if (view.refill(tag, rows)) written[tag] = following[tag];
    }
    this.written = written;
  }
}

export class Pins {
  constructor(input, { never, bySubfield }) {
    Object.assign(this, { input, never, bySubfield });
    this.heads = new Set(input.value.split(" ").filter(Boolean));
  }

  #head = ({ tag, indicators, code }) => tag + indicators + (this.bySubfield.includes(tag) ? code : "");

  has(place) {
    return this.heads.has(this.#head(place));
  }

  // Returns the name of the text that tells the user what happened.
  toggle(place) {
    if (this.never.includes(place.tag) || !place.code) return "noPin";
    if (!this.heads.delete(this.#head(place))) this.heads.add(this.#head(place));
    this.input.value = [...this.heads].join(" ");
    return this.has(place) ? "isPinned" : "isUnpinned";
  }
}
