"""What a planner does on the page, and a problem small enough to know its plan."""

from playwright.sync_api import expect

SCRIPT = "<script>alert(1)</script>"


def one_tester(lot="LOT-1"):
    """Fixed work until 05:30, a setup from 06:00, the lot from 06:10 to 07:40, and downtime until 08:00."""

    def step(configuration, duration):
        return {"id": "FT1", "options": [{"configuration": configuration, "duration": duration}]}

    fixed = {"configuration": "cold", "units": ["T#1"], "start": -60}
    return {
        "name": lot,
        "start": "2031-12-21T22:00:00Z",
        "timezone": "Asia/Taipei",
        "resources": [{"id": "T", "kind": "tester"}],
        "configurations": [{"id": "cold", "resources": ["T"]}, {"id": "hot", "resources": ["T"]}],
        "setups": {"default": 10},
        "downtime": [{"resource": "T", "start": 100, "end": 120, "reason": lot}],
        "jobs": [
            {"id": "done", "operations": [step("cold", 30) | {"fixed": fixed}]},
            {"id": lot, "due": 60, "operations": [step("hot", 90)]},
        ],
    }


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def chart(page):
    return page.get_by_role("application", name="Chart")


def route(page):
    return page.get_by_role("region", name="Route")


def figure(page, name):
    return page.locator(".figures > div").filter(has=page.get_by_text(name, exact=True))


def upload(page, name, content):
    with page.expect_file_chooser() as chooser:
        button(page, "Choose files").click()
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def download(page, name):
    with page.expect_download() as started:
        button(page, name).click()
    return started.value.path().read_bytes()


def find_lot(page, text):
    page.get_by_label("Find a lot").fill(text)
    page.keyboard.press("Enter")


def open_plan(page, service, problem, **fields):
    """The id of a new solve, once the page shows its plan."""
    solve_id = service.submit(problem, options={"algorithm": "dispatch"}, **fields)
    page.goto(f"/#/solves/{solve_id}")
    expect(chart(page)).to_be_visible()
    return solve_id


def shown_solve(page):
    return page.url.rsplit("/", 1)[1]
