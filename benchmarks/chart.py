"""How smoothly the planner's chart zooms and pans, in Chromium with no GPU.

usage: python -m benchmarks.chart [--scale N]
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from app.formats.generate import generate
from tests.browser.chromium import launch
from tests.browser.steps import chart, open_plan
from tests.support.processes import Service

# One step in every frame: down the plan, then in, across and out again. Gives each frame's length.
MOVE = """async (scroller) => {
    const frame = () => new Promise(requestAnimationFrame);
    const wheel = (deltaY) => new WheelEvent("wheel", { deltaY, ctrlKey: true, clientX: 700 });
    const zoom = (deltaY) => scroller.querySelector("canvas").dispatchEvent(wheel(deltaY));
    const pan = (right, down) => scroller.scrollBy(right, down);
    const steps = [() => pan(0, 40), () => zoom(-2), () => pan(30, -20), () => zoom(2)];
    const times = [await frame()];
    for (const step of steps) {
        for (let repeat = 0; repeat < 150; repeat++) {
            step();
            times.push(await frame());
        }
    }
    return times.slice(1).map((time, index) => time - times[index]);
}"""


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the frames of the planner's chart.")
    parser.add_argument("--scale", type=int, default=5, help="of the generated floor")
    problem = generate("floor", scale=parser.parse_args().scale)
    print(f"{sum(len(job.operations) for job in problem.jobs):,} operations")
    with (
        tempfile.TemporaryDirectory() as folder,
        Service(Path(folder)) as service,
        sync_playwright() as driver,
    ):
        service.serve().wait_for_output("Worker ready")
        page = launch(driver).new_page(base_url=service.url, viewport={"width": 1920, "height": 1080})
        open_plan(page, service, problem.to_json())
        for rows in ("By unit", "By lot"):
            page.get_by_label(rows, exact=True).check()
            frames = chart(page).evaluate(MOVE)
            print(
                f"{rows}: {1000 / statistics.mean(frames):.0f} frames a second, slowest {max(frames):.0f} ms"
            )


if __name__ == "__main__":
    main()
