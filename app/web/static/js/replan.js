// The form that takes a unit, or a whole pool, down and plans the rest again.

import { element, partsOf, setChildren } from "./dom.js";
import { addressOf } from "./format.js";
import { perform } from "./notices.js";

const FIELD_NAMES = { now: "Time now", start: "Down from", end: "Until", unit: "Unit", reason: "Reason" };
const SUGGESTED_HOURS = 4;

/** `submit` posts the changes and gives the new solve. */
export function showReplan(form, plan, submit) {
  const { replanButton, replanError, replanZone } = partsOf(form);
  const { unit, reason, now, start, end } = form.elements;
  const { timeline } = plan;
  const targets = [];
  const option = (text, target) => new Option(text, targets.push(target) - 1);
  const groups = plan.pools.map(({ id: resource, units }) =>
    element(
      "optgroup",
      { label: resource },
      units.map(({ id }) => option(id, { resource, unit: id })),
      units.length > 1 && option(`All of ${resource}`, { resource }),
    ),
  );
  setChildren(unit, new Option("Choose…", ""), groups);

  // The real time is the best guess for now, but only while this plan is the one under way.
  const present = timeline.present();
  const from = present !== null && plan.now <= present && present <= plan.to ? present : plan.now;
  const length = timeline.hasClock ? (SUGGESTED_HOURS * 36e5) / timeline.unitMs : (plan.to - from) / 10;
  for (const [field, time] of [
    [now, from],
    [start, from],
    [end, from + Math.max(1, Math.round(length))],
  ]) {
    field.type = timeline.hasClock ? "datetime-local" : "number";
    field.value = timeline.toInput(time);
  }
  replanZone.textContent = `Times are in ${timeline.caption}.`;

  async function replan() {
    const time = (field) => timeline.fromInput(field.value);
    const downtime = {
      ...targets[unit.value],
      start: time(start),
      end: time(end),
      reason: reason.value.trim() || null,
    };
    location.hash = addressOf((await submit({ now: time(now), add_downtime: [downtime] })).id);
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    const placeOf = ({ pointer }) => FIELD_NAMES[pointer.split("/").at(-1)];
    perform(replanButton, replanError, replan, { title: "This cannot be replanned", placeOf });
  };
}
