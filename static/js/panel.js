// Opens an explanation beside the page, so that the reader keeps their place.
// Without this file, each such link leads to a page of its own.

const panel = document.getElementById("panel");
const panelBody = panel.querySelector(".explained");
const panelBack = panel.querySelector("[value=back]");
let trail = [];

async function showInPanel(urls) {
  const url = urls.at(-1);
  const response = await fetch(url, { headers: { "HX-Request": "true" } }).catch(() => null);
  if (!response?.ok || response.redirected || response.headers.has("HX-Redirect")) {
    return location.assign(url);
  }
  panelBody.innerHTML = await response.text();
  trail = urls;
  panelBack.hidden = trail.length < 2;
  panel.querySelector("header a").href = url;
  if (!panel.open) panel.showModal();
  panel.scrollTop = 0;
  panelBody.focus({ preventScroll: true });
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a.figure, a.opens");
  if (event.target === panel) return panel.close();
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  showInPanel([...(panel.open ? trail : []), link.href]);
});
panelBack.addEventListener("click", () => showInPanel(trail.slice(0, -1)));
