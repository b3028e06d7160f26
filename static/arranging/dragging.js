// Drag and drop on the arranging page. A unit dropped on the middle of a row goes into that
// unit; dropped on its edge, it goes beside it.
import { isUnit } from "./pane.js";
import { depthOf } from "./tree.js";

export function enableDragging(panes, selection, drop) {
  let dragged = null;
  let marked = null;
  let opening;

  function mark(row, position, pane) {
    if (row !== marked) {
      clearTimeout(opening);
      delete marked?.dataset.drop;
      if (row) opening = setTimeout(() => row.dataset.drop === "into" && pane.open(row), 900);
    }
    marked = row;
    if (row) row.dataset.drop = position;
  }

  function accepts(pane, row) {
    if (!dragged || !isUnit(row)) return false;
    for (let above = row; above; above = pane.parentOf(above)) {
      if (dragged.includes(above.dataset.number)) return false;
    }
    return true;
  }

  for (const pane of panes) {
    const listen = (type, action) =>
      pane.element.addEventListener(type, (event) => {
        const element = event.target.closest ? event.target : event.target.parentElement;
        action(event, element.closest(".unit"));
      });
    listen("dragstart", (event, row) => {
      if (!isUnit(row)) return event.preventDefault();
      if (!selection.has(row.dataset.number)) pane.select(row);
      dragged = [...selection];
      event.dataTransfer.effectAllowed = "move";
    });
    for (const type of ["dragenter", "dragover"]) {
      listen(type, (event, row) => {
        if (!accepts(pane, row)) return mark(null);
        event.preventDefault();
        mark(row, positionIn(row, event), pane);
      });
    }
    listen("dragleave", (event) => pane.element.contains(event.relatedTarget) || mark(null));
    listen("drop", (event, row) => {
      event.preventDefault();
      if (accepts(pane, row)) drop(pane, dragged, row.dataset.number, positionIn(row, event));
    });
    listen("dragend", () => {
      dragged = null;
      mark(null);
    });
  }
}

function positionIn(row, { clientY }) {
  const { top, height } = row.getBoundingClientRect();
  const part = (clientY - top) / height;
  if (depthOf(row) === 1) return "into";
  if (part < 0.25) return "before";
  // Below an open unit stands its first child, so a line there would not mean "after".
  return part > 0.75 && row.dataset.open !== "true" ? "after" : "into";
}
