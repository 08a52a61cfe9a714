// Draws charts, fits tables and switches tabs. An output may arrive before or after this script.
(function () {
  if (window.epident) return;
  const plotlyDefaultWidth = 600;
  const plainHeight = 420;

  // Narrower than this, a legend or a full-size title would leave no room for the data.
  const phoneWidth = 520;

  // The least that a panel needs for its ticks and its axis labels.
  const panelWidth = 220;
  const panelHeight = 260;
  const mostStacked = 6;

  // The page's colours go in the template, where a chart's own choices still win.
  function applyTheme(layout, style) {
    layout.template ??= {};
    const theme = (layout.template.layout ??= {});
    theme.font = { ...theme.font, color: style.color, family: style.fontFamily };
    theme.modebar = { bgcolor: "rgba(0,0,0,0)", color: "#888", activecolor: style.color };
    if (layout.width < phoneWidth) {
      theme.legend = { orientation: "h", yref: "container", y: 0, yanchor: "bottom" };
      theme.title = { ...theme.title, font: { size: 13 } };

      // plotly.js would put a slider and the legend in the same room.
      if (layout.sliders) {
        layout.margin = { ...layout.margin, b: 200 };
        layout.height += 60;
      }
    }
  }

  // A translucent line or dot that shows well on white is lost on a dark page. An area is large enough to be seen.
  function strengthenOnDark(data, style) {
    const [red, green, blue] = style.color.match(/[\d.]+/g).map(Number);
    const textIsLight = red + green + blue > 3 * 128;
    if (!textIsLight) return;
    for (const trace of data.filter((trace) => trace.type === "scatter" && !trace.fill)) {
      for (const part of [trace, trace.marker]) {
        if (typeof part?.opacity === "number") part.opacity = Math.min(1, 1.7 * part.opacity);
      }
    }
  }

  // plotly.js would cut a long title off. One with markup of its own is left alone.
  function wrapTitle(layout, visibleWidth) {
    if (!layout.title?.text || layout.title.text.includes("<")) return;
    const letterWidth = layout.width < phoneWidth ? 7.2 : 8.3;
    const letters = Math.max(20, Math.floor(visibleWidth / letterWidth));
    const lines = layout.title.text.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S+`, "g")) ?? [];
    if (lines.length < 2) return;
    layout.title = { y: 1 - 20 / layout.height, yanchor: "top", ...layout.title, text: lines.join("<br>") };
    const addedHeight = 19 * (lines.length - 1);
    if (layout.margin?.t) layout.margin.t += addedHeight;
    else layout.template.layout.margin = { ...layout.template.layout.margin, t: 39 + addedHeight };
  }

  // On a phone a few panels go one under another. Many keep their grid, which then scrolls.
  function makeRoomForPanels(layout) {
    const columns = layout.meta?.columns ?? layout.grid?.columns ?? 1;
    if (columns === 1 || columns * panelWidth <= layout.width) return;
    const panels = Object.keys(layout).filter((name) => name.startsWith("xaxis")).length;
    if (layout.width < phoneWidth && panels <= mostStacked && layout.grid?.pattern === "independent") {
      layout.height += (panels - layout.grid.rows) * panelHeight;
      layout.grid = { ...layout.grid, rows: panels, columns: 1 };
    } else {
      layout.width = columns * panelWidth;
    }
  }

  // On the index, a chart is a small picture of its notebook.
  function makeCover(layout) {
    delete layout.title;
    delete layout.sliders;
    layout.showlegend = false;
    layout.margin = { ...layout.margin, t: 28, b: 45 };
    if (!(layout.grid?.rows > 3)) layout.height = 360;
    if (!layout.grid) return;

    // Panels have no room for words.
    for (const name of Object.keys(layout).filter((name) => /^[xy]axis/.test(name))) {
      layout[name] = { ...layout[name], title: undefined, showticklabels: false };
    }
    layout.margin = { t: 28, b: 12, l: 12, r: 12 };
  }

  function explain(element, error) {
    const notice = document.createElement("p");
    notice.className = "ep-warning";
    notice.textContent =
      `${element.ariaLabel} cannot be drawn (${error.message ?? error}). ` +
      "Check what the cell gives the chart, and run the cell again.";
    element.replaceChildren(notice);
  }

  async function draw(element) {
    try {
      const { data, layout = {} } = JSON.parse(element.dataset.figure);
      const isCover = element.closest(".cover") !== null;
      if (layout.width && layout.width !== plotlyDefaultWidth) element.style.maxWidth = layout.width + "px";

      layout.width = element.clientWidth;
      layout.height ??= plainHeight;
      if (!isCover) makeRoomForPanels(layout);
      element.style.overflowX = layout.width > element.clientWidth ? "auto" : "";

      const style = getComputedStyle(element);
      applyTheme(layout, style);
      strengthenOnDark(data, style);
      if (isCover) makeCover(layout);
      wrapTitle(layout, element.clientWidth);
      element.querySelector(":scope > p")?.remove();
      await Plotly.react(element, data, layout, {
        displaylogo: false,
        typesetMath: false,
        staticPlot: isCover,
        toImageButtonOptions: { format: "svg" },
      });
      element.dataset.drawn = "true";
    } catch (error) {
      console.error(error);
      explain(element, error);
    }
  }

  // A table that is too wide first loses padding, then wraps its text. If it still does not fit, it scrolls as it was.
  function fit(scroller) {
    scroller.classList.remove("ep-tight", "ep-wrapped");
    const overflows = () => scroller.scrollWidth > scroller.clientWidth + 1;
    if (overflows()) scroller.classList.add("ep-tight");
    if (overflows()) scroller.classList.add("ep-wrapped");
    if (overflows()) scroller.classList.remove("ep-wrapped");
  }

  // What each element was last laid out for. One in a hidden tab has no width, and catches up when it is shown.
  const looks = new WeakMap();
  function refresh(element) {
    const look = `${element.clientWidth} ${getComputedStyle(element).color}`;
    if (element.clientWidth === 0 || looks.get(element) === look) return;
    looks.set(element, look);
    setTimeout(element.classList.contains("ep-chart") ? draw : fit, 0, element);
  }

  const sizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.isConnected) {
        refresh(target);
        continue;
      }
      sizes.unobserve(target);
      looks.delete(target);
      if (target.dataset.drawn) Plotly.purge(target);
    }
  });

  const charts = document.getElementsByClassName("ep-chart");
  const scrollers = document.getElementsByClassName("ep-scroll");
  function watch() {
    for (const element of [...charts, ...scrollers]) {
      if (looks.has(element)) continue;
      looks.set(element, "");
      sizes.observe(element);
    }
  }

  function redraw() {
    for (const chart of charts) {
      looks.set(chart, "");
      refresh(chart);
    }
  }

  document.addEventListener("change", ({ target }) => {
    if (!target.matches(".ep-tabs > select")) return;
    const panels = target.parentElement.querySelectorAll(":scope > .ep-panel");
    panels.forEach((panel, index) => (panel.hidden = index !== target.selectedIndex));
  });

  // JupyterLab marks a new theme before its style sheet has loaded.
  const followTheme = () => [...charts].forEach(refresh);
  const themeMarks = ["data-vscode-theme-kind", "data-vscode-theme-id", "data-jp-theme-name"];
  new MutationObserver(followTheme).observe(document.body, { attributeFilter: themeMarks });
  document.addEventListener("load", ({ target }) => target.tagName === "LINK" && followTheme(), true);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", followTheme);

  new MutationObserver(watch).observe(document.documentElement, { childList: true, subtree: true });
  window.epident = { redraw };
  watch();
})();
