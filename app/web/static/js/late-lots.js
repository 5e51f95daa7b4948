// The lots that miss their due time, each with what held it up, and those that wait longer than they may.

import { badge, element, linkButton, quiet, table } from "./dom.js";
import { number } from "./format.js";

export function lateLots(plan, showLot) {
  const { timeline, lots, kpis, schedule, has } = plan;
  const link = (lot) => [
    linkButton(lot.id, () => showLot(lot)),
    lot.weight > 1 && [" ", badge(`weight ${number(lot.weight)}`, "queued")],
  ];
  const late = kpis.late_jobs.map((entry) => {
    const lot = lots.get(entry.job);
    const reason = element("span", { class: "reason" }, reasonFor(entry, lot, plan));
    return [link(lot), timeline.duration(entry.lateness), reason];
  });
  const waits = schedule.violations.map(({ job, operation, amount }) => [
    link(lots.get(job)),
    operation,
    timeline.duration(amount),
  ]);
  return [
    waits.length > 0 && table(["Queue time broken", "Before step", "By"], waits, ["By"]),
    late.length
      ? table(["Lot", "Late by", "Reason"], late, ["Late by"])
      : quiet(has.due ? "Every lot is on time." : "No lot has a due time."),
  ];
}

function reasonFor({ longest_wait: wait, operation, waited_for: pool }, lot, { timeline, now }) {
  if (lot.completion <= now) return "Already finished";
  if (wait) return `Waits ${timeline.duration(wait)}${pool ? ` for ${pool}` : ""} before step ${operation}`;
  return lot.due <= now ? "Already overdue" : "Too little time, even with no waiting";
}
