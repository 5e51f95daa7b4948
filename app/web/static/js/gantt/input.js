// What the mouse, touch and the keyboard do to the chart.

export const ZOOM_STEP = 1.6;
const DRAG_THRESHOLD = 4;

/** `choose` is called with a lot, or with null when the choice is cleared. */
export function listen(chart, choose) {
  listenToPointer(chart, choose);
  listenToKeys(chart, choose);
}

function listenToPointer(chart, choose) {
  const { canvas } = chart.context;
  let pressed = null;
  let dragged = false;

  canvas.addEventListener("pointerdown", (event) => {
    dragged = false;
    if (event.pointerType !== "mouse" || event.button !== 0) return; // A finger scrolls by itself.
    pressed = event;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("lostpointercapture", () => (pressed = null));
  canvas.addEventListener("pointermove", (event) => {
    if (!pressed) return hover(event);
    const [right, down] = [pressed.clientX - event.clientX, pressed.clientY - event.clientY];
    dragged ||= Math.hypot(right, down) > DRAG_THRESHOLD;
    if (!dragged) return;
    pressed = event;
    chart.view.panBy(right, down);
    chart.pointAt(null);
  });
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && chart.pointAt(null));
  canvas.addEventListener("click", (event) => {
    if (dragged) return;
    const { offsetX, offsetY } = event;
    const { view } = chart;
    const named = offsetX < view.labelWidth && view.layout.rows[view.rowAt(offsetY)]?.lot;
    choose(named || (chart.find(offsetX, offsetY)?.bar.step?.lot ?? null));
    hover(event);
  });
  canvas.addEventListener(
    "wheel",
    (event) => {
      chart.pointAt(null);
      if (!event.ctrlKey && !event.metaKey) return; // A pinch on a trackpad comes as Ctrl and the wheel.
      event.preventDefault();
      chart.zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 50)), event.offsetX);
    },
    { passive: false },
  );

  function hover({ offsetX, offsetY }) {
    const found = chart.find(offsetX, offsetY);
    canvas.classList.toggle("pointing", Boolean(found?.bar.step));
    chart.pointAt(found && { ...found, x: offsetX });
  }
}

function listenToKeys(chart, choose) {
  const { scroller } = chart.view;
  const zoom = (factor) =>
    chart.zoomBy(factor, chart.cursor ? chart.view.x(chart.cursor.bar.start) : undefined);
  const actions = {
    ArrowLeft: () => chart.moveCursor(-1, 0),
    ArrowRight: () => chart.moveCursor(1, 0),
    ArrowUp: () => chart.moveCursor(0, -1),
    ArrowDown: () => chart.moveCursor(0, 1),
    Home: () => chart.moveCursor(-Infinity, 0),
    End: () => chart.moveCursor(Infinity, 0),
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    0: () => chart.fit(),
    Enter: () => choose(chart.cursor?.bar.step?.lot ?? null),
    Escape: () => {
      chart.pointAt(null);
      choose(null);
    },
  };
  scroller.addEventListener("keydown", (event) => {
    if (event.key.startsWith("Page")) chart.pointAt(null);
    if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  });
  scroller.addEventListener("blur", () => chart.pointAt(null));
}
