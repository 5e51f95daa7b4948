"""What a process may use, on imitations of /proc and /sys."""

import os
import subprocess
import sys

import pytest

from app.engine.host import spare_memory, usable_cores

MB = 2**20
V2 = {
    "proc/self/cgroup": "0::/pods/one\n",
    "proc/self/mountinfo": "29 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n",
}
# As Docker has it with no cgroup namespace: only the container's own group is mounted.
V1 = {
    "proc/self/cgroup": "5:cpuset:/\n4:cpu,cpuacct:/docker/a b\n3:memory:/docker/a b/job\n0::/\n",
    "proc/self/mountinfo": (
        "31 30 0:27 / /cg/cpuset ro - cgroup cgroup rw,cpuset\n"
        "32 30 0:28 /docker/a\\040b /cg/cpu,cpuacct ro master:9 - cgroup cgroup rw,cpu,cpuacct\n"
        "33 30 0:29 /docker/a\\040b /cg/memory ro master:10 - cgroup cgroup rw,memory\n"
    ),
}
MACHINE = {"proc/meminfo": "MemTotal: 9000000 kB\nMemFree: 1024 kB\nMemAvailable:  1024000 kB\n"}


@pytest.fixture
def system(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)

    def write(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")
        return tmp_path

    return write


@pytest.mark.parametrize(
    ("own", "above", "cores"),
    [
        ("max 100000", "max 100000", 8),
        ("250000 100000", "max 100000", 3),
        ("400000 100000", "100000 50000", 2),
        ("1000 100000", "max 100000", 1),
        ("6400000 100000", "max 100000", 8),
        ("", "1 0", 8),
    ],
)
def test_cores_follow_the_least_quota_of_the_group_and_those_above(system, own, above, cores):
    quotas = {"sys/fs/cgroup/pods/one/cpu.max": own, "sys/fs/cgroup/pods/cpu.max": above}
    assert usable_cores(system(V2 | quotas | {"sys/fs/cgroup/other/cpu.max": "1000 100000"})) == cores


@pytest.mark.parametrize(("quota", "cores"), [(-1, 8), (150_000, 2)])
def test_cores_follow_a_version_1_quota(system, quota, cores):
    files = {"cg/cpu,cpuacct/cpu.cfs_quota_us": quota, "cg/cpu,cpuacct/cpu.cfs_period_us": 100_000}
    assert usable_cores(system(V1 | files)) == cores


def test_a_system_that_tells_nothing(system):
    assert (usable_cores(system({})), spare_memory(system({}))) == (8, None)


@pytest.mark.parametrize(("above", "spare"), [("max", 300 - 100 + 40), (500 * MB, 500 - 450), (400 * MB, 0)])
def test_memory_is_the_least_that_any_group_has_left_once_its_file_cache_is_dropped(system, above, spare):
    files = {
        "sys/fs/cgroup/pods/one/memory.max": 300 * MB,
        "sys/fs/cgroup/pods/one/memory.current": 100 * MB,
        "sys/fs/cgroup/pods/one/memory.stat": f"active_file 7\ninactive_file {40 * MB}",
        "sys/fs/cgroup/pods/memory.max": above,
        "sys/fs/cgroup/pods/memory.current": 450 * MB,
    }
    assert spare_memory(system(V2 | MACHINE | files)) == spare * MB


@pytest.mark.parametrize(("limit", "spare"), [(2**63 - 4096, 1000), (200 * MB, 200 - 50 + 10)])
def test_memory_follows_a_version_1_limit_or_else_the_machine(system, limit, spare):
    files = {
        "cg/memory/job/memory.limit_in_bytes": limit,
        "cg/memory/job/memory.usage_in_bytes": 50 * MB,
        "cg/memory/job/memory.stat": f"inactive_file 1\ntotal_inactive_file {10 * MB}",
    }
    assert spare_memory(system(V1 | MACHINE | files)) == spare * MB


@pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")
def test_memory_follows_a_real_limit_on_the_address_space():
    script = (
        "import resource, psutil; from app.engine.host import spare_memory;"
        f"limit = psutil.Process().memory_info().vms + {100 * MB};"
        "resource.setrlimit(resource.RLIMIT_AS, (limit, limit)); print(spare_memory())"
    )
    assert 90 * MB < int(subprocess.check_output([sys.executable, "-c", script])) <= 101 * MB
