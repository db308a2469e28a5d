// The page is one form. Enter in the target or the name presses the button beside it.

for (const box of document.querySelectorAll("[data-enter]")) {
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    document.querySelector(`button[value=${box.dataset.enter}]`).click();
  });
}

// The address holds the inputs, so that Back and a reload show the page as it was.
(() => {
  const LONGEST_ADDRESS = 3000;
  const form = document.getElementById("overrides");
  const keepInAddress = () => {
    const given = [...new FormData(form)].filter(([name, value]) => value && name !== "csrfmiddlewaretoken");
    const query = `?${new URLSearchParams(given)}`;
    history.replaceState(null, "", location.pathname + (query.length < LONGEST_ADDRESS ? query : ""));
  };
  if ("posted" in form.dataset) keepInAddress();
  document.addEventListener("input", ({ target }) => target.form === form && keepInAddress());
})();
