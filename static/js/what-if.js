// The page is one form. Enter in the target or the name presses the button beside it.

for (const box of document.querySelectorAll("[data-enter]")) {
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    document.querySelector(`button[value=${box.dataset.enter}]`).click();
  });
}
