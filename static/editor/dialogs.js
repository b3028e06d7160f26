// Opens and closes the editor's dialogs, and puts the caret back where it was.

// A closing dialog gives back the focus, but Chromium puts the caret at the start of the text.
let restore = () => {};

export function openDialog(dialog) {
  const input = document.activeElement;
  const { selectionStart, selectionEnd } = input;
  restore = () => {
    input.focus({ preventScroll: true });
    input.setSelectionRange?.(selectionStart, selectionEnd);
  };
  dialog.oncancel = (event) => {
    event.preventDefault();
    closeDialog(dialog);
  };
  dialog.showModal();
}

export function closeDialog(dialog) {
  const { scrollX, scrollY } = window;
  dialog.close();
  restore();
  scrollTo(scrollX, scrollY);
}
