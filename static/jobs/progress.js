// Polls the progress of the background jobs on this page, and reloads the page when one ends.
const SLOWEST = 2000;

async function follow(section) {
  const bar = section.querySelector("progress");
  const position = section.querySelector("[data-position]");
  const offline = section.querySelector("[data-offline]");
  for (let wait = 200; ; wait = Math.min(SLOWEST, wait * 1.3)) {
    await new Promise((resolve) => setTimeout(resolve, wait));
    const response = await fetch(section.dataset.progress).catch(() => null);
    // A redirect leads to the sign-in page.
    if (response?.redirected || response?.status === 404) return location.reload();
    const job = response?.ok ? await response.json().catch(() => null) : null;
    offline.hidden = job !== null;
    if (job === null) continue;
    if (!job.active) return location.reload();
    if (position.innerHTML !== job.html) position.innerHTML = job.html;
    if (job.percent === null) bar.removeAttribute("value");
    else bar.value = job.percent;
  }
}

document.querySelectorAll("[data-progress]").forEach(follow);
