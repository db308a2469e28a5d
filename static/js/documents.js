// Centres the cited cell. Without this file the browser still scrolls to it.

window.addEventListener("load", () => {
  const cell = document.getElementById("cited");
  if (!cell || location.hash !== "#cited") return;
  const grid = cell.closest(".grid");
  document.getElementById("sheets").scrollIntoView();
  window.scrollBy(0, -12);
  grid.scrollTop = cell.offsetTop - (grid.clientHeight - cell.offsetHeight) / 2;
  // The labels at the left stay in view where they can.
  grid.scrollLeft = cell.offsetLeft + cell.offsetWidth + 24 - grid.clientWidth;
});
