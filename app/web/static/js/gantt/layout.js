// The chart's rows. A layout is `rows` and the time they span; a row is a `heading`, or has `bars` in time order.

import { count, percent } from "../format.js";

/** A row for each unit under its pool. With `onlyLot`, just the units which that lot visits. */
export function byUnit(plan, onlyLot) {
  const visited = onlyLot && new Set(onlyLot.steps.flatMap((step) => step.units));
  const rows = plan.pools.flatMap((pool) => {
    const units = pool.units.filter((unit) => !visited || visited.has(unit.id));
    const notes = [pool.kind, `${percent(pool.utilization)} used`, pool.isBottleneck && "bottleneck"];
    const heading = {
      heading: true,
      label: pool.id,
      note: notes.filter(Boolean).join(" · "),
      pool,
      bars: [],
    };
    return units.length ? [heading, ...units.map((unit) => ({ label: unit.id, bars: unit.bars }))] : [];
  });
  return { rows, from: plan.from, now: plan.now, to: plan.to };
}

/** A row for each lot: the late ones first, the latest of them on top, then the others as they start. */
export function byLot(plan) {
  const lots = [...plan.lots.values()].filter((lot) => lot.steps.length);
  const late = lots.filter((lot) => lot.lateness > 0).sort((a, b) => b.lateness - a.lateness);
  const others = lots
    .filter((lot) => !(lot.lateness > 0))
    .sort((a, b) => a.steps[0].start - b.steps[0].start);
  const rows = [...group("Late", late), ...group(late.length ? "On time" : "All lots", others)];
  // Room for due dates soon after the last lot ends, but not for one so far off that it would crush the rest.
  const furthest = plan.to + (plan.to - plan.from) / 4;
  const to = lots.reduce((end, lot) => (lot.due <= furthest ? Math.max(end, lot.due) : end), plan.to);
  return { rows, from: plan.from, now: plan.now, to };
}

function group(label, lots) {
  if (!lots.length) return [];
  const rows = lots.map((lot) => ({ label: lot.id, lot, bars: lot.steps.flatMap(barsOf) }));
  return [{ heading: true, label, note: count(lots.length, "lot"), bars: [] }, ...rows];
}

function barsOf(step) {
  const processing = { type: "processing", start: step.start, end: step.end, step };
  const setup = { type: "setup", start: step.setup_start, end: step.start, step };
  return setup.start < setup.end ? [setup, processing] : [processing];
}
