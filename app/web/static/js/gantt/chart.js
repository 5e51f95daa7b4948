// The Gantt chart's state: its rows, the chosen lot, and the bar under the pointer or the keyboard's cursor.

import { draw, LABEL_PADDING } from "./draw.js";
import { paletteOf } from "./palette.js";
import { hideTooltip, showTooltip } from "./tooltip.js";
import { AXIS_HEIGHT, Viewport } from "./viewport.js";

const REACH = 3; // Pixels, so that the thinnest bar can still be pointed at.

export class Chart {
  #frame = null;
  lot = null;
  cursor = null;

  constructor({ scroller, content, canvas, tooltip }, signal) {
    this.tooltip = tooltip;
    this.context = canvas.getContext("2d", { alpha: false });
    this.palette = paletteOf(this.context);
    this.view = new Viewport(scroller, content);
    scroller.addEventListener("scroll", () => this.redraw());
    const observer = new ResizeObserver(() => requestAnimationFrame(() => this.#arrange(this.view.layout)));
    observer.observe(scroller);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  show(plan, layout, lot) {
    Object.assign(this, { plan, lot, cursor: null });
    this.#arrange(layout);
  }

  pointAt(cursor) {
    this.cursor = cursor;
    this.redraw();
  }

  /** The `row` and `bar` at a point of the canvas, or null. */
  find(x, y) {
    const { view } = this;
    if (x < view.labelWidth || y < AXIS_HEIGHT) return null;
    const row = view.rowAt(y);
    const bar = nearest(view.layout.rows[row]?.bars ?? [], view.timeAt(x));
    return bar && distance(bar, view.timeAt(x)) * view.scale <= REACH ? { row, bar } : null;
  }

  /** Moves the cursor along its row, or to the nearest bar of the next row that has any. */
  moveCursor(along, down) {
    const { view, cursor } = this;
    const { rows } = view.layout;
    let row = cursor ? cursor.row + down : Math.max(0, view.rowAt(AXIS_HEIGHT));
    while (rows[row]?.bars.length === 0) row += (cursor && down) || 1;
    if (!rows[row]) return;
    const { bars } = rows[row];
    const time = cursor ? (cursor.bar.start + cursor.bar.end) / 2 : view.timeAt(view.labelWidth);
    const index = cursor && along ? bars.indexOf(cursor.bar) + along : bars.indexOf(nearest(bars, time));
    const bar = bars[Math.max(0, Math.min(index, bars.length - 1))];
    view.reveal(row, bar);
    this.pointAt({ row, bar });
  }

  zoomBy(factor, x) {
    this.view.zoomBy(factor, x);
    this.redraw();
  }

  fit(from, to) {
    this.view.fit(from, to);
    this.redraw();
  }

  scrollToRow(row) {
    this.view.panBy(0, this.view.y(row) - AXIS_HEIGHT);
  }

  redraw() {
    if (this.#frame !== null) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = null;
      this.view.refresh();
      this.#sizeCanvas();
      draw(this);
      if (this.cursor) showTooltip(this);
      else hideTooltip(this);
    });
  }

  #arrange(layout) {
    if (!layout) return;
    this.context.font = this.palette.font;
    const labels = layout.rows.filter((row) => !row.heading).map((row) => row.label);
    const longest = labels.sort((a, b) => b.length - a.length).slice(0, 50);
    const widest = Math.max(40, ...longest.map((label) => this.context.measureText(label).width));
    const width = Math.min(widest + 2 * LABEL_PADDING, 0.3 * this.view.scroller.clientWidth);
    this.view.arrange(layout, Math.round(width));
    this.redraw();
  }

  #sizeCanvas() {
    const { canvas } = this.context;
    const { width, height } = this.view;
    const [across, down] = [width, height].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down)
      Object.assign(canvas, { width: across, height: down });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  }
}

const distance = (bar, time) => Math.max(0, bar.start - time, time - bar.end);

/** Among bars that overlap, processing wins, as it is drawn on top. */
function nearest(bars, time) {
  const rank = (bar) => distance(bar, time) || (bar.type === "processing" ? -1 : 0);
  return bars.reduce((best, bar) => (rank(bar) < rank(best) ? bar : best), bars[0]);
}
