// Keeps the page's mark in step with the list beside it. The forms work without this file.

const printed = document.querySelector(".printed");

function centre(mark) {
  if (!mark) return;
  const [at, frame] = [mark, printed].map((each) => each.getBoundingClientRect());
  printed.scrollBy(at.x - frame.x - frame.width / 2, at.y - frame.y - frame.height / 2);
}

function point(event) {
  const { cell, figure } = event.target.closest("tr")?.dataset ?? {};
  if (!cell) return;
  printed.querySelector(".pointed")?.classList.remove("pointed");
  // A letter's figures all cite its page, so on a picture each is known by its own id.
  const mark = printed.querySelector(`rect[data-figure="${figure}"], a[data-cell="${CSS.escape(cell)}"]`);
  mark?.classList.add("pointed");
  if (event.type !== "mouseover") centre(mark);
}

function centreMarked() {
  const marks = [".pointed", ".cited", ".open"].map((kind) => printed.querySelector(kind));
  centre(marks.find(Boolean));
}

for (const type of ["mouseover", "focusin", "click"]) {
  document.querySelector(".readings")?.addEventListener(type, point);
}
window.addEventListener("load", () => {
  const type = printed.querySelector("rect")?.getBoundingClientRect();
  if (type && Math.min(type.width, type.height) < 9) {
    document.getElementById("enlarged").checked = true;
  }
  centreMarked();
});
document.getElementById("enlarged")?.addEventListener("change", centreMarked);

const [tickAll, boxes] = [document.getElementById("tick-all"), document.getElementsByName("right")];
if (tickAll && boxes.length > 1) {
  tickAll.hidden = false;
  tickAll.addEventListener("click", () => boxes.forEach((box) => (box.checked = true)));
}
