"""The Python side of the benchmark python/: prints the seconds of its loop, and the sensors."""

import sys
import time

import pbnobs

count, nodes, subnetworks, outputs = map(int, sys.argv[1:])
networks = [
    pbnobs.random_network(nodes, subnetworks=subnetworks, outputs=outputs, seed=seed)
    for seed in range(1, count + 1)
]
start = time.perf_counter()
sensors = sum(len(pbnobs.minimum_sensors(network).sensor_sets[0]) for network in networks)
print(time.perf_counter() - start, sensors)
