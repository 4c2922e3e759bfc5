"""Tries an installed package on all that needs another library. Run it in the project's root."""

import pbnobs

network = pbnobs.read_network("examples/apoptosis.pbn")
for engine in "sat", "bitset":
    found = pbnobs.minimum_sensors(network, all=True, engine=engine)
    assert (found.status, found.sensor_sets) == ("optimal", [["x1", "x2"], ["x1", "x3"]]), found
print("the paper's example:", found.sensor_sets)

for model in "sbml/thresholds", "ginsim/model.zginml":
    network = pbnobs.read_network(f"tests/fuzz/seeds/{model}")
    found = pbnobs.minimum_sensors(network)
    assert found.status == "optimal" and pbnobs.verify(network, found).result == "valid", found
    print(f"{model}:", found.sensor_sets)
