"""How much one request may ask for."""

from pydantic import BaseModel, PositiveFloat, PositiveInt


class Limits(BaseModel):
    """Each is also a setting: `max_operations` is `CEDA_MAX_OPERATIONS`."""

    max_body_bytes: PositiveInt = 64 * 2**20
    max_nesting_depth: PositiveInt = 32
    max_operations: PositiveInt = 50_000
    max_configurations: PositiveInt = 5_000
    max_units: PositiveInt = 10_000
    max_solve_seconds: PositiveFloat = 3600
    max_threads: PositiveInt = 64
    # What `ceda` and the GAs may spend on their populations, which `hybrid` has no need of.
    max_population_bytes: PositiveInt = 2**30
