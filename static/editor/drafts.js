// Saves the editor's unsaved typing as a draft on the server. Until the server has it, the browser
// stores it as well.
import { debounced, post } from "../server.js";

const { draftUrl, user } = document.querySelector("[data-draft-url]").dataset;
const PREFIX = `han-draft:${user}:`;

function withStorage(action) {
  try {
    return action(localStorage) ?? true;
  } catch {
    return false; // full, or forbidden by the browser's settings
  }
}

// Hands over what closed tabs left behind. Resolves to the pages of which the server knew less.
async function sendLeftovers() {
  const news = [];
  for (const key of withStorage(Object.keys) || []) {
    const kept = key.startsWith(PREFIX) && localStorage.getItem(key);
    if (!kept) continue;
    try {
      if ((await post(draftUrl, kept)).changed) news.push(new URLSearchParams(kept));
      if (localStorage.getItem(key) === kept) localStorage.removeItem(key);
    } catch {
      // It stays for the next page to try.
    }
  }
  return news;
}

export const leftovers = sendLeftovers();

export class Draft {
  #edits = 0;
  #sent = 0;
  #queue = Promise.resolve();

  // `attempt` runs a request and tells the user of a failure; `onKept` gets the server's answer.
  constructor(form, values, attempt, onKept) {
    this.key = PREFIX + form.elements.token.value;
    Object.assign(this, { values, onKept });
    this.soon = debounced(() => attempt(() => this.send()), 1200);
    this.locally = debounced(() => this.#keepLocally(), 250);
    addEventListener("pagehide", () => {
      if (!this.isPending) return;
      this.#keepLocally();
      post(draftUrl, values(), { keepalive: true }).catch(() => {});
    });
    addEventListener("beforeunload", (event) => {
      if (this.isPending && !this.#keepLocally()) event.preventDefault();
    });
  }

  get isTouched() {
    return this.#edits > 0;
  }

  get isPending() {
    return this.#edits > this.#sent;
  }

  changed() {
    this.#edits += 1;
    this.locally();
    this.soon();
  }

  // One at a time, so that an older state cannot overtake a newer one.
  send() {
    this.soon.cancel();
    this.#queue = this.#queue.catch(() => {}).then(async () => {
      const edits = this.#edits;
      const answer = await post(draftUrl, this.values());
      this.#sent = edits;
      if (!this.isPending) this.#forget();
      this.onKept(answer);
    });
    return this.#queue;
  }

  async abandon() {
    this.soon.cancel();
    await this.#queue.catch(() => {});
    this.#sent = this.#edits;
    this.#forget();
  }

  #forget() {
    this.locally.cancel();
    withStorage((storage) => storage.removeItem(this.key));
  }

  #keepLocally() {
    const values = this.values();
    values.delete("csrfmiddlewaretoken");
    values.set("typed_at", new Date().toISOString());
    return withStorage((storage) => storage.setItem(this.key, values));
  }
}
