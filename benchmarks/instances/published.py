"""Figures published for the public instances whose folders hold none."""

LS = tuple(f"LS{number}" for number in range(1, 6))
WR = tuple(f"WR{number}" for number in range(1, 6))
# The best verified makespans known before `hybrid`, from a plain annealer.
FINAL_TEST = dict(zip(LS + WR, (86, 102, 95, 110, 102, 218, 180, 210, 158, 189), strict=True))

# Best known makespans, from ScheduleOpt/benchmarks.
BRANDIMARTE = {
    f"mk{number:02}": makespan
    for number, makespan in enumerate(
        (40, 26, 204, 60, 172, 57, 139, 523, 307, 193, 609, 508, 390, 694, 333), 1
    )
}
BEHNKE = {"behnke36": 388}
JOB_SHOPS = {
    "ft06": 55,
    "ft10": 930,
    "ft20": 1165,
    "la01": 666,
    "la16": 945,
    "la21": 1046,
    "la36": 1268,
    "la40": 1222,
}
PROVEN = (BRANDIMARTE.keys() | JOB_SHOPS.keys()) - {"mk10", "mk13"}

# In the order of FINAL_TEST. The best of Wang, Wang, Liu and Xu's HEDA, and the CEDA paper's means.
HEDA_BEST = (102, 111, 101, 118, 112, 245, 202, 220, 185, 222)
TABLE_4 = {
    "wcga": (127.33, 143.30, 135.27, 158.80, 143.97, 322.70, 248.37, 280.70, 229.23, 284.37),
    "bvga": (124.20, 137.30, 131.13, 148.63, 142.47, 307.20, 240.53, 275.40, 220.20, 260.17),
    "ceda": (121.83, 135.20, 123.60, 137.87, 138.23, 302.63, 234.83, 269.03, 209.30, 246.63),
}
PUBLISHED_SECONDS = {"wcga": (448.83, 179.82), "bvga": (175.86, 94.93), "ceda": (194.85, 105.87)}  # LS, WR.
