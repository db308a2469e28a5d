// Gives back what was typed and never taken: after a refusal, a sign-out, a reload or Back.
// The text stays in this tab alone, for one person, and goes when they sign out.

(() => {
  const STORE = "typed";
  const BOXES = "textarea, input:not([type]), input:is([type=text], [type=email], [type=date], [type=number])";
  const person = document.body.dataset.person;
  const stored = JSON.parse(sessionStorage.getItem(STORE) ?? "{}");
  if (!person && !stored.person) return;
  // Each form has `boxes`, with the text of each `before` and `now`, and may have been `sent`.
  const forms = !person || stored.person === person ? (stored.forms ?? {}) : {};
  const save = () => sessionStorage.setItem(STORE, JSON.stringify({ person: person ?? stored.person, forms }));

  function nameOf(form) {
    const address = new URL(form.getAttribute("action") ?? "", location).pathname;
    const marks = form.querySelectorAll("[type=hidden]:is([name=move], [name=action], [name=findings])");
    return [address, ...[...marks].map((mark) => mark.value)].join(" ");
  }

  function isKept(box) {
    const form = box.form;
    if (!person || !box.matches(BOXES) || !box.name || location.pathname.startsWith("/accounts/")) return false;
    return form?.method === "post" && !form.matches("[data-autosave], [data-harmless]");
  }

  function restore() {
    for (const box of [...document.querySelectorAll(BOXES)].filter(isKept)) {
      const typed = forms[nameOf(box.form)]?.boxes[box.name];
      // Text that someone has saved since is never covered up.
      if (typed?.before !== box.defaultValue || typed.now === box.value) continue;
      box.value = typed.now;
      box.closest("details")?.setAttribute("open", "");
      if (box.form.querySelector(".restored")) continue;
      const note = { className: "help restored", textContent: "What you had typed is back. It is not saved yet." };
      box.form.append(Object.assign(document.createElement("p"), note));
    }
  }

  document.addEventListener("input", ({ target: box }) => {
    if (!isKept(box)) return;
    const form = (forms[nameOf(box.form)] ??= { boxes: {} });
    form.boxes[box.name] = { before: box.defaultValue, now: box.value };
    save();
  });
  addEventListener("submit", ({ target: form, defaultPrevented }) => {
    if (form.matches("[data-sign-out]")) return sessionStorage.removeItem(STORE);
    if (defaultPrevented || !forms[nameOf(form)]) return;
    forms[nameOf(form)].sent = true;
    save();
  });
  document.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
    const form = detail.elt.closest("form");
    if (!form || detail.xhr.status >= 400) return;
    delete forms[nameOf(form)];
    form.querySelector(".restored")?.remove();
    save();
  });
  document.addEventListener("htmx:afterSettle", restore);

  const [visit] = performance.getEntriesByType("navigation");
  const refusal = document.querySelector("main :is(.notice.error[role=alert]:not([hidden], .loud), .errorlist)");
  const wasTaken = person && !refusal && visit?.type === "navigate" && !(visit.responseStatus >= 400);
  for (const [name, form] of Object.entries(forms)) {
    if (form.sent && wasTaken) delete forms[name];
    else form.sent = false;
  }
  save();
  restore();
})();
