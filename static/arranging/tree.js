// Turns the server's flat list of links into an ARIA tree that loads its levels as they are opened.

export const depthOf = (row) => Number(row.ariaLevel);

export class Tree {
  constructor(element) {
    this.element = element;
    this.trouble = element.nextElementSibling;
    this.typed = { text: "", at: 0 };
    element.role = "tree";
    element.ariaLabel = element.dataset.label;
    element.addEventListener("keydown", (event) => this.pressed(event));
    element.addEventListener("click", (event) => this.clicked(event));
    element.addEventListener("focusin", (event) => this.makeTabStop(event.target));
    this.start();
  }

  start() {
    this.rows.forEach(describe);
    const current = this.element.querySelector("[aria-current]") ?? this.rows[0];
    if (!current) return;
    this.makeTabStop(current);
    // Not scrollIntoView, which would scroll the page as well.
    const scroll = () => (this.element.scrollTop = current.offsetTop - this.element.clientHeight / 3);
    scroll();
    // A last row cannot be scrolled up, so the tree must end where the window does.
    const room = innerHeight - this.element.getBoundingClientRect().top;
    if (current.getBoundingClientRect().bottom > innerHeight && room > innerHeight / 3) {
      this.element.style.maxHeight = `${room}px`;
      scroll();
    }
  }

  get rows() {
    return [...this.element.children];
  }

  makeTabStop(row) {
    if (row === this.element) return;
    if (this.tabStop) this.tabStop.tabIndex = -1;
    this.tabStop = row;
    row.tabIndex = 0;
  }

  parentOf(row) {
    let above = row.previousElementSibling;
    while (above && depthOf(above) >= depthOf(row)) above = above.previousElementSibling;
    return above;
  }

  below(row) {
    const found = [];
    let next = row.nextElementSibling;
    for (; next && depthOf(next) > depthOf(row); next = next.nextElementSibling) found.push(next);
    return found;
  }

  async fetchRows(busy, number, parameters) {
    if (busy.ariaBusy) return null;
    busy.ariaBusy = "true";
    try {
      const query = new URLSearchParams(parameters);
      const response = await fetch(`/records/${number}/tree/rows/?${query}`);
      if (!response.ok) throw new Error(response.statusText);
      const rows = rowsIn(await response.text());
      this.trouble.textContent = "";
      return rows;
    } catch {
      this.trouble.textContent = this.trouble.dataset.text;
      return null;
    } finally {
      busy.ariaBusy = null;
    }
  }

  async open(row) {
    if (row.dataset.open !== "false") return;
    const rows = await this.fetchRows(row, row.dataset.number, { depth: depthOf(row) + 1 });
    if (!rows) return;
    row.after(...rows);
    row.ariaExpanded = row.dataset.open = "true";
  }

  close(row) {
    const below = this.below(row);
    if (below.includes(this.tabStop)) row.focus();
    for (const each of below) each.remove();
    row.ariaExpanded = row.dataset.open = "false";
  }

  async fill(gap, { focus = true } = {}) {
    const [start, stop] = gap.dataset.gap.split(" ").map(Number);
    const backwards = "backwards" in gap.dataset;
    const from = backwards ? Math.max(start, stop - Number(gap.dataset.page)) : start;
    const parent = this.parentOf(gap).dataset.number;
    const fetched = await this.fetchRows(gap, parent, { depth: depthOf(gap), start: from });
    if (!fetched) return;
    const rows = fetched.slice(0, stop - from);
    const left = backwards ? [start, from] : [from + rows.length, stop];
    if (backwards) gap.after(...rows);
    else gap.before(...rows);
    if (focus) (rows.at(backwards ? -1 : 0) ?? gap.previousElementSibling).focus();
    gap.dataset.gap = left.join(" ");
    gap.querySelector(".unit-count").textContent = left[1] - left[0];
    if (left[0] >= left[1] || !rows.length) gap.remove();
  }

  clicked(event) {
    const row = event.target.closest(".unit");
    if (row?.dataset.gap) this.fill(row);
    else if (row?.dataset.open && event.target.matches(".unit-twisty")) {
      if (row.dataset.open === "true") this.close(row);
      else this.open(row);
    } else return;
    event.preventDefault();
  }

  pressed(event) {
    const row = event.target.closest(".unit");
    if (!row || event.altKey || event.ctrlKey || event.metaKey) return;
    const rows = this.rows;
    const step = (by) => rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(row) + by))];
    const isOpen = row.dataset.open === "true";
    const action = {
      ArrowDown: () => step(1).focus(),
      ArrowUp: () => step(-1).focus(),
      PageDown: () => step(15).focus(),
      PageUp: () => step(-15).focus(),
      Home: () => rows[0].focus(),
      End: () => rows.at(-1).focus(),
      ArrowRight: () => (isOpen ? step(1).focus() : this.open(row)),
      ArrowLeft: () => (isOpen ? this.close(row) : this.parentOf(row)?.focus()),
    }[event.key];
    if (action) action();
    else if (/^[\p{L}\p{N}]$/u.test(event.key)) this.seek(row, event);
    else return;
    event.preventDefault();
  }

  // Typing goes to the next row whose title or numbering starts so.
  seek(row, { key, timeStamp }) {
    const goesOn = timeStamp - this.typed.at < 700;
    this.typed = { text: (goesOn ? this.typed.text : "") + key.toLowerCase(), at: timeStamp };
    const rows = this.rows;
    const from = rows.indexOf(row) + (goesOn ? 0 : 1);
    const starts = (part) => part.textContent.toLowerCase().startsWith(this.typed.text);
    [...rows.slice(from), ...rows.slice(0, from)]
      .find((each) => [...each.querySelectorAll(".unit-title, .unit-numbering")].some(starts))
      ?.focus();
  }
}

function rowsIn(html) {
  const holder = document.createElement("template");
  holder.innerHTML = html;
  const rows = [...holder.content.children];
  rows.forEach(describe);
  return rows;
}

// Roles are given here, because without a script the rows are plain links.
function describe(row) {
  const [level, position, siblings] = row.dataset.place.split(" ");
  row.role = "treeitem";
  row.tabIndex = -1;
  row.ariaLevel = level;
  row.ariaExpanded = row.dataset.open ?? null;
  if (!position) return;
  row.ariaPosInSet = position;
  row.ariaSetSize = siblings;
  row.ariaSelected = String(row.hasAttribute("aria-current"));
}
