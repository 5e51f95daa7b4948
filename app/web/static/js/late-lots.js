// The lots that miss their due time, each with what held it up, and those that wait longer than they may.

import { badge, element, linkButton, quiet, table } from "./dom.js";
import { number } from "./format.js";

const CLOSEST_LISTED = 8;

export function lateLots(plan, showLot) {
  const { timeline, lots, kpis, schedule } = plan;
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
    late.length ? table(["Lot", "Late by", "Reason"], late, ["Late by"]) : closestToLate(plan, link),
  ];
}

function closestToLate({ lots, timeline }, link) {
  const rows = [...lots.values()]
    .filter((lot) => lot.lateness != null)
    .sort((a, b) => b.lateness - a.lateness)
    .slice(0, CLOSEST_LISTED)
    .map((lot) => [link(lot), timeline.point(lot.due), timeline.duration(Math.abs(lot.lateness))]);
  if (!rows.length) return quiet("No lot has a due time.");
  return [
    quiet("Every lot is on time. These come closest:"),
    table(["Lot", "Due", "To spare"], rows, ["To spare"]),
  ];
}

function reasonFor({ longest_wait: wait, operation, waited_for: pool }, lot, { timeline, now }) {
  if (lot.completion <= now) return "Already finished";
  if (wait) return `Waits ${timeline.duration(wait)}${pool ? ` for ${pool}` : ""} before step ${operation}`;
  return lot.due <= now ? "Already overdue" : "Too little time, even with no waiting";
}
