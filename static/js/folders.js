// A browser sends a folder's files without the paths that say which belong together.

for (const form of document.querySelectorAll("form[data-folders]")) {
  form.addEventListener("submit", () => {
    const files = [...form.querySelectorAll("input[type=file]")].flatMap((input) => [...input.files]);
    const paths = files.map((file) => (file.webkitRelativePath || file.name).replace(/\s/g, " "));
    form.elements.paths.value = paths.join("\n");
  });
}
