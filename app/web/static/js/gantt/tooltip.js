// The details of the bar under the cursor. It is a live region, so a screen reader says them too.

import { element, setChildren } from "../dom.js";
import { number } from "../format.js";
import { dueText } from "../plan.js";
import { boxOf } from "./bars.js";

const GAP = 6;
let described = null;

export function showTooltip({ tooltip, view, plan, cursor }) {
  if (described !== cursor.bar) describe(tooltip, plan.timeline, cursor.bar);
  const chart = view.scroller.getBoundingClientRect();
  const [x, y, , height] = boxOf(view, cursor.bar, view.y(cursor.row));
  const below = chart.top + y + height + GAP;
  const top = below + tooltip.offsetHeight > innerHeight ? chart.top + y - GAP - tooltip.offsetHeight : below;
  const left = Math.min(cursor.x ?? x, view.width - tooltip.offsetWidth - GAP);
  tooltip.style.translate = `${Math.max(0, Math.round(left))}px ${Math.round(top - chart.top)}px`;
}

export function hideTooltip({ tooltip }) {
  described = null;
  tooltip.replaceChildren();
}

function describe(tooltip, timeline, bar) {
  described = bar;
  const { step } = bar;
  const facts = {
    When: timeline.range(bar.start, bar.end),
    Takes: timeline.duration(bar.end - bar.start),
    Reason: bar.reason,
    "Set up as": step?.configuration,
    Units: step?.units.join(", "),
    Quantity: step?.lot.quantity != null && number(step.lot.quantity),
    Weight: step && step.lot.weight !== 1 && number(step.lot.weight),
    Due: step?.lot.due != null && dueText(step.lot, timeline),
  };
  const lines = Object.entries(facts).filter(([, value]) => value);
  setChildren(
    tooltip,
    element("strong", {}, titleOf(bar)),
    element(
      "dl",
      {},
      lines.map(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]),
    ),
  );
}

function titleOf({ type, step }) {
  if (type === "downtime") return "Downtime";
  const work = `${step.job} · ${step.operation}${step.fixed ? " (fixed)" : ""}`;
  return type === "setup" ? `Setup for ${work}` : work;
}
