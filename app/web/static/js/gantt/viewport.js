// Which part of the chart is in view. The browser's own scrolling does the panning, so scroll bars, touch and
// trackpads all work, while the canvas stays put and only ever draws what can be seen.

export const AXIS_HEIGHT = 38;
export const ROW_HEIGHT = 22;
const MARGIN = 12;
const WIDEST_CONTENT = 4e6; // Pixels. Browsers cannot scroll much further.
const WIDEST_TIME_UNIT = 120;
const NARROWEST_AT_FIRST = 900; // On a phone the whole plan is a blur, so it opens on what comes next.

export class Viewport {
  #zoom = 1;

  constructor(scroller, content) {
    this.scroller = scroller;
    this.content = content;
  }

  /** Takes other rows or another size, and stays at the same zoom and time. */
  arrange(layout, labelWidth) {
    const time = this.layout ? this.timeAt(this.labelWidth) : null;
    this.layout = layout;
    this.labelWidth = labelWidth;
    this.content.style.height = `${AXIS_HEIGHT + layout.rows.length * ROW_HEIGHT}px`;
    this.width = this.scroller.clientWidth;
    if (time === null) this.#setZoom(NARROWEST_AT_FIRST / this.width, layout.now, labelWidth + 2 * MARGIN);
    else this.#setZoom(this.#zoom, time, labelWidth);
  }

  /** Reads the scroll position, once a frame rather than once a bar. */
  refresh() {
    ({ scrollLeft: this.left, scrollTop: this.top, clientHeight: this.height } = this.scroller);
  }

  x(time) {
    return this.labelWidth + MARGIN + (time - this.layout.from) * this.scale - this.left;
  }

  y(row) {
    return AXIS_HEIGHT + row * ROW_HEIGHT - this.top;
  }

  timeAt(x) {
    return (x + this.left - this.labelWidth - MARGIN) / this.scale + this.layout.from;
  }

  rowAt(y) {
    return Math.floor((y + this.top - AXIS_HEIGHT) / ROW_HEIGHT);
  }

  zoomBy(factor, x = (this.labelWidth + this.width) / 2) {
    this.#setZoom(this.#zoom * factor, this.timeAt(x), x);
  }

  fit(from = this.layout.from, to = this.layout.to) {
    const zoom = (this.layout.to - this.layout.from) / Math.max(1, to - from);
    this.#setZoom(zoom, (from + to) / 2, (this.labelWidth + this.width) / 2);
  }

  panBy(right, down) {
    this.scroller.scrollBy(right, down);
    this.refresh();
  }

  /** Scrolls no further than it takes to show this row and the start of this bar. */
  reveal(row, { start, end }) {
    const overshoot = (low, high, least, most) => Math.min(low - least, Math.max(0, high - most));
    this.panBy(
      overshoot(this.x(start), this.x(end), this.labelWidth + MARGIN, this.width - MARGIN),
      overshoot(this.y(row - 1), this.y(row + 1), AXIS_HEIGHT, this.height),
    );
  }

  #setZoom(zoom, time, x) {
    const span = this.layout.to - this.layout.from;
    const room = Math.max(1, this.width - this.labelWidth - 2 * MARGIN);
    this.#zoom = Math.max(1, Math.min(zoom, WIDEST_CONTENT / room, (WIDEST_TIME_UNIT * span) / room));
    this.scale = (room * this.#zoom) / span;
    this.content.style.width = `${Math.floor(this.width + room * (this.#zoom - 1))}px`;
    this.refresh();
    this.panBy(this.x(time) - x, 0);
  }
}
