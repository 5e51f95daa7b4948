"""The equipment and products of the invented floor. No figure here comes from a real factory."""

from typing import NamedTuple

from app.formats.generate.equipment import HOUR, Maintenance, Pool, Test


class Product(NamedTuple):
    package: str
    share: int
    """Of the lots, in per cent."""
    units_per_hour: dict[str, int]
    """At room temperature, on each tester that has a program for it."""
    route: tuple[str, ...]


POOLS = {
    "SOC": Pool("tester", 8),
    "MIXED": Pool("tester", 5),
    "RF": Pool("tester", 3),
    "PICK": Pool("handler", 11),
    "TRITEMP": Pool("handler", 6),
    "KIT-MCU": Pool("accessory", 6),
    "KIT-PMIC": Pool("accessory", 5),
    "KIT-WIFI": Pool("accessory", 3),
    "KIT-FLASH": Pool("accessory", 4),
    "KIT-SENSOR": Pool("accessory", 3),
    "OVEN": Pool("oven", 8),
    "REEL": Pool("taper", 4),
}
PRODUCTS = {
    "MCU": Product("QFP64", 22, {"SOC": 2400, "MIXED": 1800}, ("room", "burn-in", "hot", "cold", "reel")),
    "PMIC": Product("QFN32", 28, {"MIXED": 3000, "SOC": 2400}, ("room", "hot", "reel")),
    "WIFI": Product("QFN48", 22, {"RF": 1500}, ("room", "reel")),
    "FLASH": Product("BGA63", 14, {"SOC": 1800}, ("hot", "burn-in", "room", "reel")),
    "SENSOR": Product("QFN32", 14, {"MIXED": 2200, "RF": 1600}, ("cold", "hot", "reel")),
}
TESTS = {
    "room": Test("25C", 1.0, ("PICK", "TRITEMP")),
    "hot": Test("125C", 0.85, ("PICK", "TRITEMP")),
    "cold": Test("-40C", 0.75, ("TRITEMP",)),
}

LOT_CHANGE = 10
BURN_IN = 6 * HOUR
COOLING = 30
RETEST_WINDOW = 12 * HOUR
REELED_PER_HOUR = 7200

SETUPS = {
    "reassembly": 25,
    "rules": [
        {"attribute": "product", "duration": 20, "kinds": ["tester"]},
        {"attribute": "product", "duration": 15, "kinds": ["oven"]},
        {"attribute": "package", "duration": 45, "kinds": ["handler"]},
        {"attribute": "package", "duration": 20, "kinds": ["taper"]},
        {"attribute": "temperature", "duration": 30, "kinds": ["handler"]},
        {"attribute": "temperature", "from": "-40C", "duration": 45, "kinds": ["handler"]},
        {"attribute": "temperature", "to": "-40C", "duration": 60, "kinds": ["handler"]},
    ],
}
MAINTENANCE = (
    Maintenance("SOC", 4 * HOUR, "Calibration"),
    Maintenance("SOC", 3 * HOUR, "Preventive maintenance"),
    Maintenance("MIXED", 4 * HOUR, "Calibration"),
    Maintenance("TRITEMP", 2 * HOUR, "Chiller service"),
    Maintenance("OVEN", 5 * HOUR, "Temperature survey"),
    Maintenance("REEL", 2 * HOUR, "Preventive maintenance"),
)
