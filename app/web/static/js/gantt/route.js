// One lot's way across the floor, step by step.

import { badge, element, table } from "../dom.js";
import { number } from "../format.js";
import { dueText } from "../plan.js";

export function routeSummary(lot, timeline) {
  return [
    lot.quantity != null && `${number(lot.quantity)} pieces`,
    lot.weight !== 1 && `weight ${number(lot.weight)}`,
    lot.due != null && `due ${dueText(lot, timeline)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function routeTable(lot, timeline) {
  const length = (amount) => (amount > 0 ? timeline.duration(amount) : "–");
  const rows = lot.steps.map((step, index) => [
    element("span", {}, step.operation, step.fixed && [" ", badge("fixed", "queued")]),
    timeline.range(step.start, step.end),
    step.units.join(", "),
    step.configuration,
    length(step.start - (lot.steps[index - 1]?.end ?? lot.ready)),
    length(step.start - step.setup_start),
    length(step.end - step.start),
  ]);
  const lengths = ["Waits", "Setup", "Takes"];
  return table(["Step", "When", "Units", "Set up as", ...lengths], rows, lengths);
}
