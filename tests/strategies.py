"""Small random problems, objectives and floor reports that mix every field, for property tests."""

from itertools import product
from random import Random

from hypothesis import strategies as st

from app.domain.problem import Problem
from app.domain.rules.durations import processing_time
from app.domain.rules.floor import Floor

KINDS = ("tester", "handler", "accessory")
ATTRIBUTES = {"temperature": ("cold", "room", "hot"), "package": ("QFN", "BGA")}
TERMS = ("makespan", "tardiness", "tardy_jobs", "flow_time", "setup_time")


def some(rng, chance, **fields):
    """Each of the fields, with that chance."""
    return {name: value for name, value in fields.items() if rng.random() < chance}


def random_problem(rng, *, max_jobs=5, max_operations=3, floor=True):
    """A valid document, with up to `max_operations` a job. Without `floor`, the paper's problem."""
    # Each problem draws its own density of optional fields, so that both sparse and crowded ones occur.
    chance = rng.choice((0.15, 0.4, 0.7)) if floor else 0
    sizes = {f"R{n}": rng.choice((0, 1, 1, 1, 2, 2, 3) if n else (1, 2)) for n in range(rng.randint(1, 4))}
    configurations = [
        {
            "id": f"C{number}",
            "resources": rng.sample(list(sizes), rng.randint(1, min(3, len(sizes)))) if number else ["R0"],
            **some(rng, 2 * chance, attributes=_attributes(rng)),
        }
        for number in range(rng.randint(1, 5))
    ]
    names = [configuration["id"] for configuration in configurations]
    runnable = [c["id"] for c in configurations if all(sizes[pool] for pool in c["resources"])]
    job_count = 0 if rng.random() < 0.02 else rng.randint(1, max_jobs)
    problem = {
        "resources": [_resource(rng, name, size, configurations, chance) for name, size in sizes.items()],
        "configurations": configurations,
        "setups": _setups(rng, names, chance),
        "jobs": [_job(rng, f"J{n}", max_operations, names, runnable, chance) for n in range(job_count)],
        **some(
            rng, chance, now=rng.randint(-4, 8), start="2026-03-29T01:50:00+01:00", timezone="Europe/Berlin"
        ),
    }
    if rng.random() < chance:
        layout = Floor(Problem.model_validate(problem))
        problem["downtime"] = [_downtime(rng, layout, rng.randint(-5, 25)) for _ in range(rng.randint(1, 4))]
    if rng.random() < chance:
        _fix_some_work(rng, problem)
    return problem


def random_objective(rng):
    return {term: rng.choice((1, 1, 2, 5, 0.5)) for term in rng.sample(TERMS, rng.randint(1, 3))}


def _time(rng, longest):
    return 0 if rng.random() < 0.12 else rng.randint(1, longest)


def _attributes(rng):
    return some(rng, 0.8, **{name: rng.choice(values) for name, values in ATTRIBUTES.items()})


def _resource(rng, name, size, configurations, chance):
    resource = {"id": name, **some(rng, 0.8, kind=rng.choice(KINDS))}
    if rng.random() >= chance:
        return resource | {"quantity": size}
    suitable = [None, *(c["id"] for c in configurations if name in c["resources"])]
    return resource | {
        "units": [
            {"id": f"{name}-{number}"}
            | some(rng, chance, available_from=rng.randint(-3, 12))
            | some(rng, 0.7, configuration=rng.choice(suitable))
            for number in range(size)
        ]
    }


def _setups(rng, names, chance):
    listed = rng.choice((0, 0.3, 0.8))
    rules = [
        {"attribute": attribute, "duration": _time(rng, 6)}
        | some(rng, 0.4, **{"from": rng.choice(values), "to": rng.choice(values)})
        | some(rng, 0.4, kinds=rng.sample(KINDS, rng.randint(1, 2)))
        for attribute, values in rng.choices(list(ATTRIBUTES.items()), k=rng.randint(1, 5))
    ]
    times = [
        {"from": old, "to": new, "duration": _time(rng, 8)}
        for old, new in product(names, names)
        if rng.random() < (listed / 3 if old == new else listed)
    ]
    return (
        {"times": times}
        | some(rng, 0.5, default=_time(rng, 4))
        | some(rng, chance, initial=_time(rng, 4), reassembly=_time(rng, 5), rules=rules, combine="max")
    )


def _job(rng, name, max_operations, configurations, runnable, chance):
    job = {"id": name} | some(
        rng,
        chance,
        release=rng.randint(-4, 12),
        due=rng.randint(-3, 30),
        weight=rng.choice((0, 0.5, 2, 5)),
        quantity=rng.randint(0, 40),
        previous_end=rng.randint(-12, 5),
        metadata={"customer": name},
    )
    job["operations"] = []
    for step in range(0 if rng.random() < 0.04 else rng.randint(1, max_operations)):
        choices = dict.fromkeys([rng.choice(runnable), *rng.choices(configurations, k=rng.randint(0, 2))])
        options = [
            _option(rng, choice, "quantity" in job) for choice in rng.sample(list(choices), len(choices))
        ]
        operation = {"id": f"O{step}", "options": options}
        if step or "previous_end" in job:
            least = _time(rng, 4)
            operation |= some(rng, chance / 1.5, min_wait=least, max_wait=least + rng.choice((0, 0, 2, 6)))
        job["operations"].append(operation)
    return job


def _option(rng, configuration, has_quantity):
    if has_quantity and rng.random() < 0.5:
        timing = {"units_per_hour": rng.choice((240, 333.3, 600, 1000))} | some(
            rng, 0.5, duration=_time(rng, 3)
        )
    else:
        timing = {"duration": _time(rng, 9)}
    return {"configuration": configuration, **timing}


def _downtime(rng, floor, start):
    pool = rng.choice(list(floor.units_of))
    unit = rng.choice([None, *(unit.id for unit in floor.units_of[pool])])
    return {"resource": pool, "unit": unit, "start": start, "end": start + rng.randint(1, 8)}


def _placing(rng, floor, operation):
    """An option that can run, and units for it."""
    pools_of = {o.configuration: floor.configurations[o.configuration].resources for o in operation.options}
    name = rng.choice(
        [name for name, pools in pools_of.items() if all(floor.units_of[pool] for pool in pools)]
    )
    return {"configuration": name, "units": [rng.choice(floor.units_of[pool]).id for pool in pools_of[name]]}


def _fix_some_work(rng, document):
    """Fixes the first operations of some jobs, one after another on their units, around `now`."""
    problem = Problem.model_validate(document)
    floor = Floor(problem)
    free_from = dict.fromkeys(floor.units, problem.now - rng.randint(0, 16))
    for job, job_document in zip(problem.jobs, document["jobs"], strict=True):
        ready = -100 if job.previous_end is None else job.previous_end
        for operation, operation_document in zip(job.operations, job_document["operations"], strict=True):
            if rng.random() < 0.55:
                break
            fixed = _placing(rng, floor, operation)
            taken = max(ready, *(free_from[unit] for unit in fixed["units"])) + rng.choice((0, 0, 1, 4))
            start = taken + rng.choice((0, 0, 2))
            fixed |= {"start": start} | some(rng, 0.5, setup_start=taken, end=start + _time(rng, 9))
            length = processing_time(problem, job, operation.option_for(fixed["configuration"]))
            ready = fixed.get("end", start + length)
            free_from.update(dict.fromkeys(fixed["units"], ready))
            operation_document["fixed"] = fixed


def random_changes(rng, problem, schedule):
    """A replan request that is never refused, for a `Problem` and its `Schedule`."""
    floor = Floor(problem)
    now = problem.now + rng.randint(0, max(2, (schedule.makespan - problem.now) // 2))
    names = list(floor.configurations)
    runnable = [
        name for name in names if all(floor.units_of[p] for p in floor.configurations[name].resources)
    ]
    arrivals = [
        _job(rng, f"N{rng.getrandbits(48):x}", 3, names, runnable, 0.3) for _ in range(rng.randint(1, 2))
    ]
    job_ids = rng.sample([job.id for job in problem.jobs], min(3, len(problem.jobs)))
    news = {"due": now + 10, "weight": 3, "release": now + rng.randint(-2, 6), "quantity": rng.randint(0, 40)}
    unit_news = {"configuration": rng.choice(names), "available_from": now + rng.randint(-2, 5)}
    return {"now": now} | some(
        rng,
        0.45,
        freeze=rng.randint(0, 12),
        update_operations=_reports(rng, floor, schedule, now),
        add_jobs=arrivals,
        update_jobs=[{"id": name, **some(rng, 0.4, **news)} for name in job_ids[:2]],
        remove_jobs=job_ids[2:],
        add_downtime=[_downtime(rng, floor, now + rng.randint(-3, 6))],
        remove_downtime=[d.model_dump(include={"resource", "unit", "start"}) for d in problem.downtime[:1]],
        update_units=[{"id": rng.choice(list(floor.units)), **some(rng, 0.6, **unit_news)}],
        drop_finished_before=now - rng.randint(0, 6),
    )


def _reports(rng, floor, schedule, now):
    """One report on work that has started: it did not, overran, began late or ran elsewhere."""
    started = [row for row in schedule.operations if row.start < now]
    if not started:
        return []
    row = rng.choice(started)
    job, operation = floor.operations[row.job, row.operation]
    reports = [{"not_started": True}, {"fixed": {"end": row.end + rng.randint(0, 8)}}]
    if operation is job.operations[0]:  # Else it might displace the job's own earlier step.
        reports += [
            {"fixed": {"start": rng.randint(row.start, now)}},
            {"fixed": _placing(rng, floor, operation)},
        ]
    return [{"job": row.job, "operation": row.operation, **rng.choice(reports)}]


def randoms():
    """Seeded generators: a failure prints the seed, and examples are spread evenly."""
    return st.integers(0, 2**32).map(Random)


def problems(**shape):
    return randoms().map(lambda rng: random_problem(rng, **shape))


def objectives():
    return randoms().map(random_objective)
