for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const source = document.getElementById(button.dataset.copy);
    source.select();
    try {
      await navigator.clipboard.writeText(source.value);
      button.firstElementChild.textContent = "Copied";
    } catch {
      // A page that is not served over HTTPS has no clipboard.
      button.firstElementChild.textContent = "Selected: press Ctrl+C";
    }
  });
}
