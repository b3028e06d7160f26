// The form for a new batch: rows come and go, and each shows only the inputs that it reads.
const form = document.querySelector(".batch-form");
const parts = JSON.parse(document.getElementById("parts").textContent);
const takesText = (test) => !["", "exists", "missing"].includes(test);

function arrangeRow(row) {
  const value = (name) => row.querySelector(`[data-part="${name}"] select`)?.value;
  const action = value("action");
  const shown = new Set(action ? ["action", ...parts[action]] : ["spot", "test", "text"]);
  if (action) {
    if (!value("only_test")) shown.delete("only_code");
    if (!takesText(value("only_test"))) shown.delete("only_text");
    const hint = document.querySelector(`#hints [data-for="${action}"]`);
    row.querySelector("[data-hint]").textContent = hint.textContent;
  } else if (!takesText(value("test"))) shown.delete("text");
  for (const input of row.querySelectorAll("[data-part]")) {
    input.hidden = !shown.has(input.dataset.part);
  }
}

function arrange() {
  for (const panel of form.querySelectorAll("[data-source]")) {
    panel.hidden = panel.dataset.source !== form.elements.source.value;
  }
  form.querySelectorAll(".entry-row").forEach(arrangeRow);
}

// Django wants the rows of a formset numbered without gaps.
function renumber(group) {
  const prefix = group.dataset.rows;
  const rows = group.querySelectorAll(".entry-row");
  const numbered = new RegExp(`${prefix}-(\\d+|__prefix__)-`);
  rows.forEach((row, index) => {
    for (const element of row.querySelectorAll("*")) {
      for (const name of ["name", "id", "for", "aria-describedby"]) {
        const old = element.getAttribute(name);
        if (old) element.setAttribute(name, old.replace(numbered, `${prefix}-${index}-`));
      }
    }
  });
  form.elements[`${prefix}-TOTAL_FORMS`].value = rows.length;
  group.querySelector("[data-add]").disabled = rows.length >= Number(form.dataset.mostRows);
}

form.addEventListener("click", ({ target }) => {
  const group = target.closest("[data-rows]");
  if (target.matches("[data-add]")) {
    const list = group.querySelector(".entry-rows");
    list.append(group.querySelector("template").content.cloneNode(true));
    renumber(group);
    arrange();
    list.lastElementChild.querySelector("input, select").focus();
  } else if (target.matches("[data-remove]")) {
    target.closest(".entry-row").remove();
    renumber(group);
    group.querySelector("[data-add]").focus();
  }
});

form.addEventListener("change", arrange);
// After Back, the browser restores the inputs but not the rows that were added.
window.addEventListener("pageshow", () => {
  form.querySelectorAll("[data-rows]").forEach(renumber);
  arrange();
});
arrange();
form.querySelector('[aria-invalid="true"]')?.focus();
