// The units that a reader has marked. They are kept in this browser, and reach the server only as
// the address of the list. The controls are hidden until this script shows them.
const KEY = "han.marks";
const bar = document.querySelector(".marks-bar");
const link = bar.querySelector("a");
const status = bar.querySelector("[role=status]");
const list = document.querySelector("[data-listed]");
const numbersIn = (text) => (text ?? "").split(",").map(Number).filter((number) => number > 0);

function read() {
  try {
    return numbersIn(localStorage.getItem(KEY));
  } catch {
    return [];
  }
}

function write(numbers) {
  const distinct = [...new Set(numbers)];
  status.textContent = "";
  try {
    if (distinct.length > Number(bar.dataset.most)) status.textContent = bar.dataset.full;
    else localStorage.setItem(KEY, distinct.join(","));
  } catch {
    status.textContent = bar.dataset.refused;
  }
  draw();
}

function draw() {
  const marks = read();
  for (const button of document.querySelectorAll("[data-mark]")) {
    button.hidden = false;
    button.setAttribute("aria-pressed", marks.includes(Number(button.dataset.mark)));
  }
  link.search = `records=${marks.join(",")}`;
  link.querySelector("b").textContent = marks.length;
  const listed = numbersIn(list?.dataset.listed);
  const allShown = marks.every((number) => listed.includes(number));
  bar.hidden = allShown && !status.textContent;
  const markAll = document.querySelector("[data-mark-all]");
  if (markAll) markAll.hidden = listed.every((number) => marks.includes(number));
}

async function copy(button) {
  const box = button.parentElement.querySelector("textarea");
  box.select();
  try {
    await navigator.clipboard.writeText(box.value);
  } catch {
    // A site without HTTPS has no clipboard. The text stays selected for the reader to copy.
    if (!document.execCommand("copy")) return;
  }
  button.nextElementSibling.textContent = button.dataset.copy;
}

document.addEventListener("click", (event) => {
  const control = event.target.closest("a, button");
  if (!control) return;
  const { mark, unmark, markAll, print } = control.dataset;
  const marks = read();
  const without = (numbers) => marks.filter((number) => !numbers.includes(number));
  if (mark) write(marks.includes(+mark) ? without([+mark]) : [...marks, +mark]);
  else if (unmark) write(without(numbersIn(unmark)));
  else if (markAll !== undefined) write([...marks, ...numbersIn(list.dataset.listed)]);
  else if (print !== undefined) window.print();
  else if (control.dataset.copy) copy(control);
});

// Another tab may change the marks, and so may a page from which the reader comes back.
window.addEventListener("storage", draw);
window.addEventListener("pageshow", draw);
for (const button of document.querySelectorAll("[data-print], [data-copy]")) button.hidden = false;
for (const button of document.querySelectorAll(".mark-toggle")) {
  button.title = bar.dataset.label;
  const title = button.parentElement.querySelector("a").textContent;
  button.setAttribute("aria-label", `${button.title}: ${title}`);
}
draw();
if (list && !location.search && read().length) location.replace(link.href);
