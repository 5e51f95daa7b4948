// The strip of headline figures.

import { element } from "./dom.js";
import { count, number, percent } from "./format.js";

const GAP_HELP =
  "No plan can beat the lower bound, so at most this share of the objective can still be gained.";
const DISPATCH_HELP =
  "The objective of the same problem with no search: a rule that weighs due times, hot lots and setups picks each next lot.";

export function planFigures({ timeline, kpis, lots, pools, schedule, has }, solve) {
  const { makespan, late_jobs: late } = kpis;
  const bottleneck = pools.find((pool) => pool.isBottleneck);
  const lateness = late.reduce((sum, lot) => sum + lot.lateness, 0);
  const setups = schedule.operations.filter((step) => step.setup_start < step.start).length;
  const overWaits = schedule.violations.length;
  return [
    timeline.hasClock
      ? figure("Finishes", timeline.point(makespan), `makespan ${timeline.duration(makespan)}`)
      : figure("Makespan", timeline.duration(makespan), count(lots.size, "lot")),
    has.due &&
      figure(
        "Late lots",
        `${number(late.length)} of ${number(lots.size)}`,
        late.length ? `${timeline.duration(lateness)} late in all` : "all on time",
        { alarming: late.length > 0 },
      ),
    overWaits > 0 &&
      figure("Queue times broken", number(overWaits), `by ${timeline.duration(kpis.excess_wait)}`, {
        alarming: true,
      }),
    figure("Setup time", timeline.duration(kpis.setup_time), count(setups, "setup")),
    bottleneck && figure("Bottleneck", bottleneck.id, `${percent(bottleneck.utilization)} used`),
    solve.moved != null && figure("Moved", number(solve.moved), "operations, by this replan"),
    objectiveFigure(schedule),
    dispatchFigure(schedule.objective, schedule.dispatch_objective),
  ];
}

export function searchFigures(progress, dispatchObjective) {
  return [
    objectiveFigure(progress),
    figure("Lower bound", number(progress.lower_bound), "no plan can do better"),
    dispatchFigure(progress.objective, dispatchObjective),
    progress.excess_wait > 0 &&
      figure("Over queue times", number(progress.excess_wait), "cut ahead of the objective"),
  ];
}

function objectiveFigure({ objective, lower_bound: bound, excess_wait: excess }) {
  const gap = objective > bound ? 1 - bound / objective : 0;
  const note = gap || excess ? `gap to bound ${percent(gap, 1)}` : "proven optimal";
  return figure("Objective", number(objective), note, { help: GAP_HELP });
}

/** A plan can score worse than the rule's, where it keeps queue times that the rule breaks. */
function dispatchFigure(objective, byRule) {
  if (byRule == null) return null;
  let verdict = objective > byRule ? "worse" : "as good";
  if (objective < byRule) verdict = `${percent(1 - objective / byRule, 1)} better`;
  return figure("Plain dispatching", number(byRule), `this plan is ${verdict}`, { help: DISPATCH_HELP });
}

function figure(name, value, note, { alarming, help } = {}) {
  return element(
    "div",
    { title: help },
    element("dt", {}, name),
    element("dd", { class: alarming ? "value late-text" : "value" }, value),
    element("dd", { class: "quiet" }, note),
  );
}
