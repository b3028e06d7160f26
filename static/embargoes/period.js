// Shows the day that a period such as "30 years" gives, while it is typed. Without this script the
// form comes back once to show it.
const output = document.querySelector(".counted");
const { end, counted } = output.closest("form").elements;
const PAUSE = 250;
let timer;

async function count() {
  const typed = end.value;
  if (!/^\W*\d{1,3}\s*\p{L}+\.?\s*$/u.test(typed)) return;
  try {
    const response = await fetch(`${output.dataset.address}?end=${encodeURIComponent(typed)}`);
    const answer = await response.json();
    if (typed !== end.value) return;
    output.textContent = answer.text;
    counted.value = answer.counted;
  } catch {
    // The form shows the day when it is sent.
  }
}

end.addEventListener("input", () => {
  output.textContent = "";
  counted.value = "";
  clearTimeout(timer);
  timer = setTimeout(count, PAUSE);
});
