"""An invented final-test floor at the start of a morning shift, with about two days of work."""

import math
from random import Random

from app.formats.generate import floor_catalogue as catalogue
from app.formats.generate.equipment import HOUR, Equipment, minutes
from app.formats.generate.floor_catalogue import POOLS, PRODUCTS, TESTS
from app.formats.paper_problem import Document

_LOTS = 150
_ARRIVING_SHARE = 0.35
_MID_ROUTE_SHARE = 0.25
_HOT_SHARE = 0.05
_HOT_WEIGHT = 5


def floor_document(rng: Random, scale: int) -> Document:
    equipment = Equipment({name: pool.times(scale) for name, pool in POOLS.items()})
    configurations, options = _configurations()
    # Dealt, not drawn, so that every seed loads the floor about alike.
    deck = [name for name, product in PRODUCTS.items() for _ in range(product.share * _LOTS * scale // 100)]
    rng.shuffle(deck)
    jobs = [_lot(rng, f"{product}-{number:04}", product, options) for number, product in enumerate(deck, 1)]
    equipment.put_to_work(rng, configurations, jobs)
    return {
        "start": "2026-12-21T06:00:00+08:00",
        "timezone": "Asia/Taipei",
        "resources": equipment.resources(),
        "configurations": configurations,
        "setups": catalogue.SETUPS,
        "downtime": equipment.downtime(rng, catalogue.MAINTENANCE, scale),
        "jobs": jobs,
    }


def _configurations() -> tuple[list[Document], dict[tuple[str, str], list[Document]]]:
    """All configurations, and the options of each step of each product."""
    configurations = []
    options: dict[tuple[str, str], list[Document]] = {}
    for name, product in PRODUCTS.items():
        for step in product.route:
            attributes = {"product": name, "package": product.package}
            if step in TESTS:
                attributes["temperature"] = TESTS[step].temperature
            for pools, timing in _ways(name, step):
                configuration = " ".join((name, step, "+".join(pools[:2])))
                configurations.append({"id": configuration, "resources": pools, "attributes": attributes})
                options.setdefault((name, step), []).append({"configuration": configuration, **timing})
    return configurations, options


def _ways(product: str, step: str) -> list[tuple[list[str], dict[str, int]]]:
    """The pools on which a step can run, and how long it takes there."""
    if step == "burn-in":
        return [(["OVEN"], {"duration": catalogue.BURN_IN})]
    lot_change = {"duration": catalogue.LOT_CHANGE}
    if step == "reel":
        return [(["REEL"], lot_change | {"units_per_hour": catalogue.REELED_PER_HOUR})]
    return [
        ([tester, handler, f"KIT-{product}"], lot_change | {"units_per_hour": round(rate * TESTS[step].pace)})
        for tester, rate in PRODUCTS[product].units_per_hour.items()
        for handler in TESTS[step].handlers
    ]


def _lot(rng: Random, name: str, product: str, options: dict[tuple[str, str], list[Document]]) -> Document:
    route = PRODUCTS[product].route
    operations: list[Document] = [{"id": step, "options": options[product, step]} for step in route]
    if "burn-in" in route:
        retest = operations[route.index("burn-in") + 1]
        retest.update(min_wait=catalogue.COOLING, max_wait=catalogue.RETEST_WINDOW)
    lot: Document = {"id": name, "quantity": rng.randrange(1200, 5201, 100), "metadata": {"product": product}}

    whereabouts = rng.random()
    if whereabouts < _ARRIVING_SHARE:
        lot["release"] = rng.randrange(2, 25, 2) * HOUR
    elif whereabouts < _ARRIVING_SHARE + _MID_ROUTE_SHARE:
        operations = operations[rng.randrange(1, len(route)) :]
        lot["previous_end"] = -rng.randrange(catalogue.COOLING, 4 * HOUR)

    work = sum(minutes(lot, operation["options"][0]) for operation in operations)
    slack = rng.uniform(4, 34) * HOUR
    if rng.random() < _HOT_SHARE:
        lot["weight"], slack = _HOT_WEIGHT, rng.uniform(2, 5) * HOUR
    due = math.ceil((lot.get("release", 0) + work + slack) / (2 * HOUR)) * 2 * HOUR
    return lot | {"due": min(due, 48 * HOUR), "operations": operations}
