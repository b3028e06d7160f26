// The renumbering page: renews the preview while the pattern is being typed. Without this script,
// the form has a button for that.
import { debounced } from "../server.js";

const [form, preview, said] = ["pattern", "preview", "said"].map((id) => document.getElementById(id));
let asked = 0;

function suspend() {
  preview.ariaBusy = "true";
  preview.querySelector("form button")?.setAttribute("disabled", "");
}

const renew = debounced(async () => {
  const own = asked;
  const address = `?${new URLSearchParams(new FormData(form))}`;
  const html = await fetch(address).then((response) => response.text(), () => "");
  if (own !== asked) return;
  const page = new DOMParser().parseFromString(html, "text/html");
  preview.ariaBusy = "false";
  if (!page.getElementById("preview")) {
    preview.textContent = said.textContent = said.dataset.unreachable;
    return;
  }
  for (const id of ["presets", "preview"]) {
    document.getElementById(id).replaceChildren(...page.getElementById(id).childNodes);
  }
  said.textContent = preview.querySelector("[data-verdict]").textContent;
  history.replaceState(null, "", address);
}, 300);

// The button applies the preview beside it, so it must not work while that is out of date.
form?.addEventListener("input", () => {
  asked += 1;
  suspend();
  renew();
});

form?.addEventListener("keydown", ({ key, target }) => {
  if (key === "Enter" && target.type === "text") form.submit();
});

preview?.addEventListener("submit", ({ submitter }) => {
  suspend();
  submitter.textContent = said.textContent = said.dataset.working;
});

// Going back must not bring up the frozen page of a renumbering that is done.
addEventListener("pageshow", (event) => event.persisted && location.reload());
