// The switch that unfolds every cell's code. The choice carries over to the other pages, where the browser allows it.
(function () {
  const key = "epident-show-code";
  const control = document.getElementById("show-code");

  function apply() {
    for (const cell of document.querySelectorAll("details.cell")) cell.open = control.checked;
  }

  control.addEventListener("change", () => {
    apply();
    try {
      localStorage.setItem(key, control.checked);
    } catch {
      // Storage is turned off, so the choice lasts for this page.
    }
  });

  try {
    control.checked ||= localStorage.getItem(key) === "true";
  } catch {
    // The same.
  }
  apply();
})();
