// Drawing the bars of one row, and what marks lots: routes, due dates and lateness.

import { ROW_HEIGHT } from "./viewport.js";

const INSET = 3;
const HEIGHT = ROW_HEIGHT - 2 * INSET;
const FADED = 0.35;

/** A bar's box, cut to the canvas: a pattern over millions of unseen pixels is slow. */
export function boxOf(view, bar, y) {
  const left = Math.max(view.x(bar.start), view.labelWidth - 2);
  const right = Math.min(view.x(bar.end), view.width + 2);
  return [left, y + INSET, Math.max(1.5, right - left - (bar.type === "setup" ? 0 : 1)), HEIGHT];
}

export function drawBars(scene, row, y) {
  const { context, view, palette, lot } = scene;
  const [from, to] = [view.timeAt(view.labelWidth), view.timeAt(view.width)];
  const visible = row.bars.filter((bar) => bar.end >= from && bar.start <= to);
  if (row.lot) drawWaiting(scene, row.lot, y);
  // Work goes on top: a lot's next setup may run during its previous step, and fixed work during downtime.
  for (const type of ["downtime", "setup", "processing"]) {
    for (const bar of visible) {
      if (bar.type !== type) continue;
      context.globalAlpha = lot && bar.step && bar.step.lot !== lot ? FADED : 1;
      const box = boxOf(view, bar, y);
      if (type === "processing") drawWork(scene, bar.step, box, row.lot ? bar.step.operation : bar.step.job);
      else fillBox(context, type === "setup" ? palette.stripes : palette.crosses, box);
    }
  }
  context.globalAlpha = 1;
  if (row.lot?.due != null) drawDue(scene, row.lot, y);
}

/** Joins the chosen lot's steps, each on the topmost of its rows. */
export function drawRoute({ context, view, palette, lot }) {
  const rowOf = new Map();
  view.layout.rows.forEach((row, index) => {
    if (!row.heading && !row.lot) rowOf.set(row.label, index);
  });
  if (!rowOf.size) return;
  context.strokeStyle = palette.accent;
  context.beginPath();
  lot.steps.forEach((step, index) => {
    const y = view.y(Math.min(...step.units.map((unit) => rowOf.get(unit)))) + ROW_HEIGHT / 2;
    if (index) context.lineTo(view.x(step.start), y);
    context.moveTo(view.x(step.end), y);
  });
  context.stroke();
}

function drawWork({ context, palette, lot }, step, box, label) {
  const [x, y, width] = box;
  const chosen = step.lot === lot;
  const late = step.lot.lateness > 0;
  const colour = step.fixed ? "work-fixed" : late ? "work-late" : "work";
  fillBox(context, palette[chosen ? "accent" : colour], box);
  if (step.fixed) fillBox(context, palette.ink, [x, y + HEIGHT - 2.5, width, 2.5]);
  if (late) {
    const side = Math.min(7, width);
    fillShape(context, palette.late, [x + width - side, y], [x + width, y], [x + width, y + 7]);
  }
  if (width < 16) return;
  // Lots of one floor tend to differ only in their last digits, so those are what a short bar keeps.
  const fits = (text) => text && context.measureText(text).width <= width - 5;
  const text = [label, label.match(/[\p{L}\p{N}]+$/u)?.[0]].find(fits);
  context.fillStyle = chosen ? palette.paper : palette.ink;
  if (text) context.fillText(text, x + 3, y + HEIGHT / 2 + (step.fixed ? 0 : 0.5));
}

function drawWaiting({ context, view, palette }, lot, y) {
  const from = view.x(Math.min(lot.ready, lot.steps[0].start));
  fillBox(context, palette["work-fixed"], [from, y + ROW_HEIGHT / 2 - 0.5, view.x(lot.completion) - from, 1]);
}

/** A diamond, and a line from it for as long as the lot is late. Both run below the bars' labels. */
function drawDue({ context, view, palette }, lot, top) {
  const [x, y] = [view.x(lot.due), top + INSET + HEIGHT];
  const late = lot.lateness > 0;
  if (late) fillBox(context, palette.late, [x, y - 0.5, view.x(lot.completion) - x - 1, 1.5]);
  fillShape(
    context,
    late ? palette.late : palette.ink,
    [x - 4.5, y],
    [x, y - 4.5],
    [x + 4.5, y],
    [x, y + 4.5],
  );
}

export function fillBox(context, style, box) {
  context.fillStyle = style;
  context.fillRect(...box);
}

function fillShape(context, style, ...corners) {
  context.fillStyle = style;
  context.beginPath();
  for (const corner of corners) context.lineTo(...corner);
  context.closePath();
  context.fill();
}
