"""Prints how many empty tasks a second Dask runs on two local workers."""

import time

from distributed import Client, LocalCluster, wait

TASKS: int = 5000


def nothing(x: int) -> int:
    return x


def main() -> None:
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        with Client(cluster) as client:
            start: float = time.perf_counter()
            wait(client.map(nothing, range(TASKS)))
            print(TASKS / (time.perf_counter() - start))


if __name__ == "__main__":
    main()
