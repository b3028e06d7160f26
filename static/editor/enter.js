// Where Enter goes in the form view: to the next box that the cataloguer has to fill or to confirm.
// The server marks the boxes that a list, a template or the parent fills in, with `data-passed`.

function isStop(input) {
  const box = input.closest(".subfield");
  if (box.dataset.passed === "always" || input.closest(".is-following")) return false;
  return !(input.value && (box.dataset.passed === "filled" || box.matches(".is-pinned")));
}

const boxesIn = (root) => [...root.querySelectorAll(".subfield[data-code] textarea")];

export const firstStop = (root) => boxesIn(root).find((input) => !input.value && isStop(input));

export function stopAfter(root, control) {
  const follows = (input) => control.compareDocumentPosition(input) & Node.DOCUMENT_POSITION_FOLLOWING;
  return boxesIn(root).find((input) => follows(input) && isStop(input));
}

export function markStopAfter(root, control) {
  const next = control?.isConnected ? stopAfter(root, control)?.closest(".subfield") : null;
  const old = root.querySelector(".is-next");
  if (old === next) return;
  old?.classList.remove("is-next");
  next?.classList.add("is-next");
}
