// One solve: followed live until it ends, and then shown as a plan.

import { download, get, post } from "./api.js";
import { element, partsOf, setChildren } from "./dom.js";
import { solveEvents } from "./events.js";
import { planFigures, searchFigures } from "./figures.js";
import { addressOf, isUnfinished, moment, statusBadge, titleOf } from "./format.js";
import { GanttPanel } from "./gantt/panel.js";
import { lateLots } from "./late-lots.js";
import { busyNotice, errorNotice, notice, perform, warningsNotice } from "./notices.js";
import { buildPlan } from "./plan.js";
import { poolLoads } from "./pools.js";
import { showReplan } from "./replan.js";
import { SearchCard } from "./search-card.js";
import { waitingNotice } from "./waiting.js";

const DOWNLOADS = [
  ["Workbook", "schedule?format=xlsx", "xlsx"],
  ["CSV", "schedule?format=csv", "csv"],
  ["Chart", "gantt.svg", "svg"],
  ["JSON", "schedule", "json"],
];

export class SolveView {
  constructor(root, solveId, signal) {
    const parts = partsOf(root);
    Object.assign(this, { root, parts, solveId, signal, path: `solves/${solveId}` });
    this.search = new SearchCard(parts, signal);
    this.gantt = new GanttPanel(parts.gantt, signal);
    parts.stop.onclick = () =>
      perform(parts.stop, parts.notices, () => post(`${this.path}/cancel`, undefined, signal));
  }

  async follow() {
    try {
      this.#showSolve(await get(this.path, this.signal));
      if (isUnfinished(this.solve)) await this.#watch();
      await this.#showOutcome();
    } catch (error) {
      setChildren(this.parts.notices, errorNotice(error, { retry: () => this.follow() }));
    }
  }

  async #watch() {
    const { notices, figures } = this.parts;
    for await (const { type, data } of solveEvents(this.solveId, this.signal)) {
      if (type === "connected") setChildren(notices);
      if (type === "interrupted")
        setChildren(notices, notice("warning", "The connection was lost. Trying again…"));
      if (type === "status") this.#showSolve(data);
      if (type === "progress") {
        this.search.add(data);
        this.solve.best ??= await this.#firstBest();
        setChildren(figures, searchFigures(data, this.solve.best?.dispatch_objective));
      }
      if (!isUnfinished(this.solve)) return;
    }
  }

  /** No event tells of it. If the request fails, the next progress event asks again. */
  async #firstBest() {
    const solve = await get(this.path, this.signal).catch(() => null);
    return solve?.best;
  }

  #showSolve(solve) {
    const { title, status, origin, stop, waiting } = this.parts;
    this.solve = solve;
    document.title = title.textContent = titleOf(solve);
    setChildren(status, statusBadge(solve));
    setChildren(waiting, waitingNotice(solve));
    setChildren(
      origin,
      solve.reference && solve.instance_name && `${solve.reference} · `,
      `Submitted ${moment(solve.created_at)}`,
      solve.parent_id && [
        " · Replan of ",
        element("a", { href: addressOf(solve.parent_id) }, "an earlier solve"),
      ],
    );
    if (document.activeElement === stop && !isUnfinished(solve)) title.focus();
    stop.hidden = !isUnfinished(solve);
    stop.textContent = solve.status === "queued" ? "Stop" : "Stop and keep the best plan";
    this.search.show(solve);
  }

  async #showOutcome() {
    const { solve, path, signal } = this;
    const { notices } = this.parts;
    if (solve.best) {
      setChildren(notices, busyNotice("Loading the plan…"));
      const paths = [
        `instances/${solve.instance_id}`,
        `${path}/schedule`,
        `${path}/gantt`,
        `${path}/progress`,
      ];
      const [instance, schedule, gantt, progress] = await Promise.all(paths.map((each) => get(each, signal)));
      this.#showPlan(buildPlan(instance.problem, schedule, gantt));
      this.search.show(solve, progress.items);
    }
    setChildren(
      notices,
      solve.error && notice("error", `This solve failed. ${solve.error.detail}`),
      !solve.best && !solve.error && notice("info", "This solve was stopped before it had a plan."),
      warningsNotice(solve.warnings, { open: Boolean(solve.parent_id) }),
    );
  }

  #showPlan(plan) {
    const { root, parts, gantt } = this;
    root.classList.add("planned");
    for (const node of root.querySelectorAll("[data-with-plan]")) node.hidden = false;
    setChildren(parts.figures, planFigures(plan, this.solve));
    setChildren(
      parts.pools,
      poolLoads(plan, (pool) => gantt.showPool(pool)),
    );
    setChildren(
      parts.lateLots,
      lateLots(plan, (lot) => gantt.showLot(lot)),
    );
    parts.lateLots.parentElement.hidden = !plan.has.due && !plan.schedule.violations.length;
    const buttons = DOWNLOADS.map((entry) => this.#downloadButton(...entry));
    setChildren(parts.downloads, element("span", { class: "quiet" }, "Download"), buttons);
    parts.toReplan.onclick = () => parts.replan.elements.unit.focus();
    showReplan(parts.replan, plan, (changes) => post(`${this.path}/replan`, changes, this.signal));
    gantt.show(plan);
  }

  #downloadButton(text, resource, extension) {
    const filename = `${titleOf(this.solve).slice(0, 80)} ${this.solveId.slice(-8)}.${extension}`;
    const place = element("div");
    const onclick = async ({ target }) => {
      await perform(target, place, () => download(`${this.path}/${resource}`, filename));
      this.parts.notices.prepend(place);
    };
    return element("button", { type: "button", onclick }, text);
  }
}
