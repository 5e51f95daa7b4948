// The chart with its toolbar, the search for a lot, and that lot's route.

import { element, partsOf, setChildren } from "../dom.js";
import { Chart } from "./chart.js";
import { listen, ZOOM_STEP } from "./input.js";
import { byLot, byUnit } from "./layout.js";
import { routeSummary, routeTable } from "./route.js";

const SUGGESTIONS = 30;

export class GanttPanel {
  constructor(root, signal) {
    const parts = (this.parts = partsOf(root));
    const chart = (this.chart = new Chart(parts, signal));
    listen(chart, (lot) => this.#choose(lot));
    parts.rows.onchange = () => this.#frame(chart.lot);
    parts.onlyItsUnits.onchange = () => this.#frame(chart.lot);
    parts.zoomIn.onclick = () => chart.zoomBy(ZOOM_STEP);
    parts.zoomOut.onclick = () => chart.zoomBy(1 / ZOOM_STEP);
    parts.fit.onclick = () => chart.fit();
    parts.closeRoute.onclick = () => {
      this.#choose(null);
      parts.query.focus();
    };
    parts.query.oninput = (event) => this.#suggest(event);
    parts.search.onsubmit = (event) => {
      event.preventDefault();
      this.#search();
    };
  }

  show(plan) {
    this.plan = plan;
    const { zone, legend } = this.parts;
    zone.textContent = `Times in ${plan.timeline.caption}`;
    for (const entry of legend.querySelectorAll("[data-needs]"))
      entry.hidden = !plan.has[entry.dataset.needs];
    this.#lay(plan.lots.get(this.chart.lot?.id) ?? null);
  }

  showLot(lot) {
    this.parts.onlyItsUnits.checked = true;
    this.parts.query.value = lot.id;
    this.#frame(lot);
    this.#bringIntoView();
  }

  showPool(pool) {
    this.parts.byUnit.checked = true;
    this.#lay(null);
    this.chart.scrollToRow(this.chart.view.layout.rows.findIndex((row) => row.pool === pool));
    this.#bringIntoView();
  }

  #bringIntoView() {
    this.parts.search.closest("section").scrollIntoView({ block: "nearest" });
    this.parts.scroller.focus({ preventScroll: true });
  }

  /** A choice made in the chart leaves the rows and the zoom alone, unless they were another lot's. */
  #choose(lot) {
    const { chart, parts } = this;
    if (lot === chart.lot) return;
    const narrowed = chart.lot && parts.onlyItsUnits.checked && parts.byUnit.checked;
    parts.query.value = lot?.id ?? "";
    if (narrowed) return this.#frame(lot);
    parts.onlyItsUnits.checked = false;
    chart.lot = lot;
    chart.redraw();
    this.#showRoute(lot);
  }

  /** Lays the rows out, and brings the whole of the lot's route into view. */
  #frame(lot) {
    const { chart } = this;
    this.#lay(lot);
    const row = chart.view.layout.rows.findIndex(({ bars }) =>
      bars.some((bar) => lot && bar.step?.lot === lot),
    );
    chart.scrollToRow(Math.max(0, row - 2));
    if (row < 0) return chart.fit();
    const due = Math.max(chart.view.layout.from, Math.min(lot.due ?? lot.completion, chart.view.layout.to));
    const [from, to] = [Math.min(lot.steps[0].setup_start, due), Math.max(lot.completion, due)];
    chart.fit(from - (to - from) / 10, to + (to - from) / 10);
  }

  #lay(lot) {
    const { plan, parts } = this;
    const onlyLot = parts.onlyItsUnits.checked && lot?.steps.length ? lot : null;
    this.chart.show(plan, parts.byUnit.checked ? byUnit(plan, onlyLot) : byLot(plan), lot);
    this.#showRoute(lot);
  }

  #showRoute(lot) {
    const {
      route,
      routeTitle,
      routeFacts,
      routeSteps,
      onlyItsUnits,
      byUnit: unitRows,
      notFound,
    } = this.parts;
    notFound.textContent = "";
    route.hidden = !lot;
    if (!lot) return;
    onlyItsUnits.parentElement.hidden = !unitRows.checked;
    routeTitle.textContent = lot.id;
    routeFacts.textContent = routeSummary(lot, this.plan.timeline);
    setChildren(routeSteps, routeTable(lot, this.plan.timeline));
  }

  #matches() {
    const query = this.parts.query.value.trim().toLowerCase();
    const matches = [...this.plan.lots.values()].filter((lot) => lot.id.toLowerCase().includes(query));
    return matches.sort((a, b) => a.id.length - b.id.length);
  }

  #suggest(event) {
    const { query, suggestions } = this.parts;
    const picked = event.inputType === undefined || event.inputType === "insertReplacementText";
    if (!query.value || (picked && this.plan.lots.has(query.value))) this.#search();
    setChildren(
      suggestions,
      this.#matches()
        .slice(0, SUGGESTIONS)
        .map((lot) => element("option", { value: lot.id })),
    );
  }

  #search() {
    const { query, notFound } = this.parts;
    if (!query.value.trim()) return this.#frame(null);
    const lot = this.plan.lots.get(query.value) ?? this.#matches()[0];
    if (lot) return this.showLot(lot);
    this.#frame(null);
    notFound.textContent = `No lot matches “${query.value}”.`;
  }
}
