"""Iterated greedy for total weighted tardiness, as a solver for schedlab.

Each round takes a few jobs out of the order and puts each back where it costs least.
"""

import json
import random
import sys
import time

Job = dict[str, float]


def cost(job: Job, end: float) -> float:
    return job["w"] * max(end - job["d"], 0)


def total(jobs: list[Job], order: list[int]) -> float:
    end = result = 0.0
    for j in order:
        end += jobs[j]["p"]
        result += cost(jobs[j], end)
    return result


def insert(jobs: list[Job], order: list[int], j: int) -> None:
    """Put job j at its best place, by moving it from the front past one job at a time."""
    job, start, change, least, place = jobs[j], 0.0, 0.0, 0.0, 0
    for i, other in enumerate(jobs[k] for k in order):
        both = start + job["p"] + other["p"]
        change += cost(other, start + other["p"]) + cost(job, both)
        change -= cost(job, start + job["p"]) + cost(other, both)
        start += other["p"]
        if change <= least:
            least, place = change, i + 1
    order.insert(place, j)


def answer(order: list[int], nodes: int, seconds: float) -> None:
    """schedlab counts jobs from 1. At the time limit, the last line flushed counts."""
    print(json.dumps({"order": [j + 1 for j in order], "nodes": nodes, "seconds": seconds}), flush=True)


def main() -> None:
    task = json.load(sys.stdin)
    start = time.perf_counter()
    jobs: list[Job] = task["jobs"]
    rng = random.Random(task["seed"])
    rounds: int = task["options"].get("rounds", 200)
    removed: int = min(task["options"].get("removed", 6), len(jobs))

    best = sorted(range(len(jobs)), key=lambda j: jobs[j]["d"])
    least = total(jobs, best)
    answer(best, 0, time.perf_counter() - start)
    for done in range(1, rounds + 1):
        out = rng.sample(best, removed)
        order = [j for j in best if j not in out]
        for j in out:
            insert(jobs, order, j)
        value = total(jobs, order)
        if value < least:
            answer(order, done, time.perf_counter() - start)
        if value <= least:
            best, least = order, value
    answer(best, rounds, time.perf_counter() - start)


if __name__ == "__main__":
    main()
