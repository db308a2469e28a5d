// Saves each form[data-autosave] as it is typed. Without this file, its Save button does.
// A save names the version that it replaces, so that two people never overwrite each other unseen.

(() => {
  const PAUSE = 700;
  const RETRY = 4000;

  class Draft {
    edits = 0;
    saved = 0;
    queue = Promise.resolve();
    clash = null;

    constructor(form) {
      this.form = form;
      this.version = form.elements.version;
      this.status = form.querySelector(".saving");
      // A browser that restores old text into a page with a newer version would defeat the check.
      form.autocomplete = "off";
      form.addEventListener("input", () => this.edited());
    }

    get unsaved() {
      return this.saved !== this.edits;
    }

    edited() {
      this.edits += 1;
      if (!this.clash) this.say("Saving…");
      this.later(PAUSE);
    }

    later(delay) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.save(), delay);
    }

    // One request at a time, so that each knows the version that the last one made.
    save() {
      this.queue = this.queue.then(() => this.unsaved && !this.clash && this.send());
      return this.queue;
    }

    async send() {
      const edits = this.edits;
      const body = new FormData(this.form);
      if (csrfToken()) body.set("csrfmiddlewaretoken", csrfToken());
      let response;
      try {
        response = await fetch(this.form.action, {
          method: "POST",
          body,
          headers: { Accept: "application/json" },
          redirect: "manual",
        });
      } catch {
        response = null;
      }
      if (!response || response.status >= 500) {
        this.say("Not saved yet: Ratedesk cannot be reached. Keep this page open.", true);
        return this.later(RETRY);
      }
      if (response.type === "opaqueredirect" || response.status === 401) {
        this.say("Not saved yet: you are signed out. Keep this page open, and sign in again in another tab.", true);
        return this.later(RETRY);
      }
      const reply = await response.json().catch(() => null);
      if (response.ok && reply) {
        this.version.value = reply.version;
        this.saved = edits;
        if (reply.fingerprint) this.form.querySelector("[data-of-saved]").value = reply.fingerprint;
        this.form.querySelector("[data-until-saved]")?.remove();
        if (!this.unsaved) this.say("Saved");
      } else if (reply?.theirs) {
        this.showClash(reply);
      } else {
        const why = response.status === 404 ? "It has been removed." : "Someone else may have signed in.";
        this.say(`Not saved. ${reply?.detail ?? why} Copy your text before you reload.`, true);
      }
    }

    showClash({ detail, version, theirs }) {
      this.say("Not saved.", true);
      const add = (parent, tag, properties) =>
        parent.appendChild(Object.assign(document.createElement(tag), properties));
      this.clash = add(this.form, "div", { className: "notice warning clash", role: "alert" });
      add(this.clash, "p", { textContent: `${detail} Theirs is below; yours is still above.` });
      add(this.clash, "pre", { textContent: this.describe(theirs) || "(empty)" });
      const choice = (textContent, before) =>
        add(this.clash, "button", { type: "button", textContent }).addEventListener("click", () => {
          before();
          this.clash.remove();
          this.clash = null;
          this.version.value = version;
          this.edited();
        });
      choice("Save mine over theirs", () => {});
      choice("Take theirs", () => this.fill(theirs));
    }

    fields(values) {
      return [...this.form.elements].filter((field) => field.name in values);
    }

    describe(values) {
      const shown = this.fields(values).map((field) => {
        const value = values[field.name];
        if (field.type === "checkbox") return value.includes(field.value) && field.labels[0].innerText;
        if (field.options) return [...field.options].find((o) => o.value === `${value ?? ""}`)?.text;
        return value;
      });
      return shown.filter(Boolean).join("\n");
    }

    fill(values) {
      for (const field of this.fields(values)) {
        if (field.type === "checkbox") field.checked = values[field.name].includes(field.value);
        else field.value = values[field.name] ?? "";
      }
    }

    say(text, failed = false) {
      this.status.textContent = text;
      this.status.classList.toggle("failed", failed);
    }
  }

  const drafts = [...document.querySelectorAll("form[data-autosave]")].map((form) => new Draft(form));
  const unsaved = () => drafts.find((draft) => draft.unsaved);

  // Whatever leaves the page waits for the saves, and stays if one fails.
  async function afterSaving(leave) {
    await Promise.all(drafts.map((draft) => draft.save()));
    if (unsaved()) unsaved().status.scrollIntoView({ block: "center" });
    else leave();
  }

  document.addEventListener(
    "submit",
    (event) => {
      const { target: form, submitter } = event;
      const draft = drafts.find((each) => each.form === form);
      const saves = draft && !submitter?.hasAttribute("formaction");
      if (saves || unsaved()) {
        event.preventDefault();
        event.stopPropagation();
        if (saves) draft.edited();
        // A form cannot be submitted again from within its own submit event.
        else afterSaving(() => setTimeout(() => form.requestSubmit(submitter)));
      }
    },
    { capture: true },
  );

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey);
    if (link && isPlain && unsaved() && !unsaved().status.matches(".failed")) {
      event.preventDefault();
      afterSaving(() => link.click());
    }
  });
  addEventListener("beforeunload", (event) => unsaved() && event.preventDefault());
  document.addEventListener("visibilitychange", () => drafts.forEach((draft) => draft.save()));

  for (const button of document.querySelectorAll("[data-save]")) button.hidden = true;
  for (const form of document.querySelectorAll("form[data-attach]")) {
    form.addEventListener("change", () => form.requestSubmit());
  }
  const target = document.getElementById(location.hash.slice(1));
  target?.querySelector(".editing textarea:placeholder-shown")?.focus();
})();
