// Shows a form's warning while the date chosen in it is after the deemer date.
for (const warning of document.querySelectorAll("[data-shown-after]")) {
  const date = warning.closest("form").querySelector("input[type=date]");
  const update = () => (warning.hidden = !(date.value > warning.dataset.shownAfter));
  date.addEventListener("input", update);
  update();
}
