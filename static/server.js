// GET and POST requests to the site, with errors for an expired sign-in and an unreachable server.
export class SignedOut extends Error {}
export class Unreachable extends Error {}

// Signing in again in another tab replaces the token that the page was made with.
export function csrfToken() {
  const cookie = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  return cookie?.[1] ?? document.querySelector("[name=csrfmiddlewaretoken]").value;
}

async function request(url, options) {
  let response;
  try {
    response = await fetch(url, { redirect: "manual", ...options });
  } catch {
    throw new Unreachable();
  }
  if (response.type === "opaqueredirect" || response.status === 403) throw new SignedOut();
  if (!response.ok) throw new Unreachable();
  return response.json();
}

export const get = (url, query = {}) => request(`${url}?${new URLSearchParams(query)}`);

export function post(url, values, options = {}) {
  const body = new URLSearchParams(values);
  body.set("csrfmiddlewaretoken", csrfToken());
  return request(url, { method: "POST", body, ...options });
}

export function debounced(action, delay) {
  let timer;
  const later = () => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
  later.cancel = () => clearTimeout(timer);
  return later;
}
