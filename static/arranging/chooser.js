// The dialog in which the user chooses the field for a column of the grid.
import { matching } from "../pickers/matching.js";
import { placeOf } from "./cells.js";

const dialog = document.getElementById("chooser");
const { filter, field, drop } = dialog.querySelector("form").elements;

// Resolves to a column's key, to "" for removing the column, or to null.
export function chooseColumn(columns, { removable, hiddenWord }) {
  const options = columns.map((column) => {
    const text = `${placeOf(column)} – ${column.label}${column.hidden ? ` (${hiddenWord})` : ""}`;
    const element = new Option(text, column.key);
    return { code: placeOf(column).replace(/ +/g, " "), name: column.label, words: column.words, further: column.further, element };
  });
  filter.oninput = () => {
    field.replaceChildren(...matching(options, filter.value).map(({ element }) => element));
    field.selectedIndex = 0;
  };
  filter.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    field.selectedIndex = Math.max(0, Math.min(field.length - 1, field.selectedIndex + step));
  };
  field.ondblclick = () => dialog.close("choose");
  filter.value = dialog.returnValue = "";
  filter.oninput();
  drop.hidden = !removable;
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => resolve({ choose: field.value || null, drop: "" }[dialog.returnValue] ?? null);
  });
}
