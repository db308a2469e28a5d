// Drop zones, menus, failed requests and the manners of forms. Every page also works without this file.

function complain(text) {
  const notice = document.getElementById("connection");
  notice.textContent = text;
  notice.hidden = !text;
  if (text) notice.scrollIntoView({ block: "nearest" });
}

for (const zone of document.querySelectorAll(".dropzone")) {
  const input = zone.querySelector("input[type=file]");
  const bar = zone.querySelector("progress");
  const checkSizes = () => {
    const large = [...input.files].find((file) => file.size > Number(zone.dataset.mostBytes));
    input.setCustomValidity(large ? `${large.name} is over the limit for one file.` : "");
  };
  input.addEventListener("change", checkSizes);
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    input.files = event.dataTransfer.files;
    checkSizes();
    zone.requestSubmit();
  });
  zone.addEventListener("htmx:xhr:progress", ({ detail }) => {
    bar.hidden = false;
    if (detail.total) bar.value = detail.loaded / detail.total;
  });
}

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(except)) menu.open = false;
  }
}
document.addEventListener("click", (event) => closeMenus(event.target));
document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus(null));

document.addEventListener("htmx:sendError", () =>
  complain("Ratedesk could not be reached, so your last action was not saved. Try it again."),
);
document.addEventListener("htmx:responseError", ({ detail }) =>
  complain(
    detail.xhr.status === 401
      ? "You have been signed out, so your last action was not saved. Sign in again in another tab, then repeat it here."
      : detail.xhr.getResponseHeader("X-Outage") ?? `Your last action failed (error ${detail.xhr.status}). Reload the page and try again.`,
  ),
);
// Signing in again changes the token, and this page may hold text that is not saved yet.
function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
}
document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (!csrfToken()) return;
  detail.headers["X-CSRFToken"] = csrfToken();
  delete detail.parameters.csrfmiddlewaretoken;
});
document.addEventListener("submit", ({ target }) => {
  if (target.elements.csrfmiddlewaretoken && csrfToken()) target.elements.csrfmiddlewaretoken.value = csrfToken();
});
document.addEventListener("htmx:afterRequest", ({ detail }) => detail.successful && complain(""));

// A server that refuses a body unread must hang up, and a browser then shows no reason.
const MOST_UPLOADED_MB = 500;
document.addEventListener("change", ({ target }) => {
  if (target.type !== "file") return;
  const megabytes = [...target.files].reduce((sum, file) => sum + file.size, 0) / 2 ** 20;
  const fault = `These files hold ${Math.ceil(megabytes)} MB. One upload can hold at most ${MOST_UPLOADED_MB} MB.`;
  target.setCustomValidity(megabytes > MOST_UPLOADED_MB ? fault : "");
  if (megabytes > MOST_UPLOADED_MB) target.reportValidity();
}, true);

// What cannot be undone asks first, and a double click sends once.
const PATIENCE = 15_000;
const sending = new Set();
document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (event.defaultPrevented || form.method !== "post") return;
  const question = submitter?.dataset.confirm;
  if (sending.has(form) || (question && !confirm(question))) return event.preventDefault();
  sending.add(form);
  setTimeout(() => sending.delete(form), PATIENCE);
});
addEventListener("pageshow", () => sending.clear());

// Enter in a box changes nothing. It goes to the button, which then shows what it would do.
document.addEventListener("keydown", (event) => {
  const { target: box, key } = event;
  if (key !== "Enter" || event.defaultPrevented || event.isComposing || !box.matches("input:not([type=file])")) return;
  const form = box.form;
  if (form?.method !== "post" || form.matches("[data-autosave], [data-harmless]") || !document.body.dataset.person) return;
  if (location.pathname.startsWith("/accounts/")) return;
  event.preventDefault();
  form.querySelector("button:not([type=button], [hidden])")?.focus();
});

// A page that answers a POST takes an address that Back and a reload can simply ask for.
const address = document.querySelector("[data-address]")?.dataset.address;
if (address || document.querySelector("main form[method=post]:not([action])")) history.replaceState(null, "", address);
