// The upload form: accepts dropped files, and refuses too many or too large ones before sending.
const input = document.querySelector("#files");
const zone = input.closest(".drop");
const button = input.form.querySelector("[data-busy]");
const idle = button.textContent;

function check() {
  const { mostBytes, mostFiles, tooMuch } = input.dataset;
  const bytes = [...input.files].reduce((sum, file) => sum + file.size, 0);
  const refusal = bytes > Number(mostBytes) || input.files.length > Number(mostFiles) ? tooMuch : "";
  input.setCustomValidity(refusal);
  document.querySelector("#refusal").textContent = refusal;
}

function showBusy(busy) {
  button.disabled = busy;
  button.textContent = busy ? button.dataset.busy : idle;
}

input.addEventListener("change", check);
zone.addEventListener("dragover", (event) => {
  event.preventDefault();
  zone.classList.add("is-over");
});
zone.addEventListener("dragleave", () => zone.classList.remove("is-over"));
zone.addEventListener("drop", (event) => {
  event.preventDefault();
  zone.classList.remove("is-over");
  input.files = event.dataTransfer.files;
  check();
});
input.form.addEventListener("submit", () => showBusy(true));
window.addEventListener("pageshow", () => showBusy(false));
