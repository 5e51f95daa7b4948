// How the search is going, or went.

import { drawConvergence } from "./convergence.js";
import { quiet, setChildren } from "./dom.js";
import { count, isUnfinished, number } from "./format.js";
import { formulaOf } from "./objectives.js";

export class SearchCard {
  #frame = null;
  points = [];

  constructor(parts, signal) {
    this.parts = parts;
    const observer = new ResizeObserver(() => this.#redraw());
    observer.observe(parts.curve);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  show(solve, points = this.points) {
    Object.assign(this, { solve, points });
    this.parts.searchCard.hidden = !isUnfinished(solve) && !points.length;
    this.#redraw();
  }

  add(point) {
    // After a takeover the search goes on from the last saved plan, or starts afresh.
    this.points = [...this.points.filter(({ elapsed }) => elapsed < point.elapsed), point];
    this.#redraw();
  }

  #redraw() {
    if (this.#frame !== null) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = null;
      if (this.solve) this.#draw();
    });
  }

  #draw() {
    const { solve, points } = this;
    const { curve, searchFacts, timeUsed } = this.parts;
    const last = points.at(-1);
    const limit = (isUnfinished(solve) && solve.options.time_limit) || 0;
    const work =
      last && `${count(last.evaluations, "plan")} tried in ${number(Math.round(10 * last.elapsed) / 10)} s`;
    searchFacts.textContent = [`Objective: ${formulaOf(solve.options.objective)}`, work]
      .filter(Boolean)
      .join(" · ");
    timeUsed.hidden = !limit || !last;
    if (!timeUsed.hidden) timeUsed.value = last.elapsed / limit;
    if (last) drawConvergence(curve, points, last.lower_bound, limit);
    else
      setChildren(
        curve,
        quiet(solve.status === "queued" ? "Waiting for a free worker…" : "Finding a first plan…"),
      );
  }
}
