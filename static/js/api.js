const routes = document.getElementById("routes");
// The routes that anyone may call come first.
const open = ["rates", "plans", "quotes"];
const rank = (tag) => (open.includes(tag) ? open.indexOf(tag) : open.length);

SwaggerUIBundle({
  domNode: routes,
  url: routes.dataset.schema,
  defaultModelsExpandDepth: -1,
  // It draws a second <main> inside ours.
  onComplete: () => routes.querySelector("main")?.setAttribute("role", "none"),
  syntaxHighlight: false,
  tagsSorter: (a, b) => rank(a) - rank(b) || a.localeCompare(b),
  validatorUrl: null,
});

// Swagger UI leaves a parameter's list of choices without a name.
new MutationObserver(() => {
  for (const select of routes.querySelectorAll("[data-param-name] select:not([aria-label])")) {
    select.setAttribute("aria-label", select.closest("[data-param-name]").dataset.paramName);
  }
}).observe(routes, { childList: true, subtree: true });
