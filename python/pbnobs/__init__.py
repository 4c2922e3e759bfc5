"""The fewest sensors that make a probabilistic Boolean network observable, with a proof.

>>> import pbnobs
>>> network = pbnobs.Network({"a": "!b", "b": "!a", "fate": "a"})
>>> pbnobs.minimum_sensors(network, goal="markers", targets="fate", forbid="fate").sensor_sets
[['a']]

Start from read_network or Network, and then see minimum_sensors. Functions are named as in the C++
library, keyword arguments as the command's flags, and the attributes of results as its JSON keys.
"""

from ._loading import __version__  # first, as it explains a missing system library
from ._algebra import (
    AlgebraicForm,
    LogicalMatrix,
    StochasticMatrix,
    algebraic_form,
    delta,
    from_matrices,
    identity_matrix,
    khatri_rao,
    kronecker,
    pair_matrix,
    semi_tensor,
    structure_matrix,
    transition_matrix,
)
from ._calls import Progress
from ._costs import read_costs
from ._drawing import write_dot
from ._errors import Error, ModelWarning, TooLarge
from ._evidence import Verification, verify, write_aiger, write_dimacs, write_evidence
from ._io import (
    parse_network,
    random_network,
    read_network,
    with_fixed,
    with_plain_names,
    without_outputs,
    write_network,
)
from ._markers import MarkerTable, marker_table
from ._network import Network, TruthTable
from ._observer import Estimate, Run, estimate, simulate
from ._pairs import (
    PairClasses,
    PairSystem,
    Reach,
    Scheme,
    cheapest_covers,
    classify_pairs,
    fixed_pairs,
    maximum_invariant_set,
    merging_pairs,
    minimal_cuts,
    reach_surely,
    truth_matrix,
)
from ._paper import Explanation, explain, write_latex
from ._readings import read_readings, write_readings
from ._results import Solution, Verdict
from ._solve import check_sensors, detection_probabilities, minimum_sensors

__all__ = [
    "__version__",
    "AlgebraicForm",
    "Error",
    "Estimate",
    "Explanation",
    "LogicalMatrix",
    "MarkerTable",
    "ModelWarning",
    "Network",
    "PairClasses",
    "PairSystem",
    "Progress",
    "Reach",
    "Run",
    "Scheme",
    "Solution",
    "StochasticMatrix",
    "TooLarge",
    "TruthTable",
    "Verdict",
    "Verification",
    "algebraic_form",
    "cheapest_covers",
    "check_sensors",
    "classify_pairs",
    "delta",
    "detection_probabilities",
    "estimate",
    "explain",
    "fixed_pairs",
    "from_matrices",
    "identity_matrix",
    "khatri_rao",
    "kronecker",
    "marker_table",
    "maximum_invariant_set",
    "merging_pairs",
    "minimal_cuts",
    "minimum_sensors",
    "pair_matrix",
    "parse_network",
    "random_network",
    "reach_surely",
    "read_costs",
    "read_network",
    "read_readings",
    "semi_tensor",
    "simulate",
    "structure_matrix",
    "transition_matrix",
    "truth_matrix",
    "verify",
    "with_fixed",
    "with_plain_names",
    "without_outputs",
    "write_aiger",
    "write_dimacs",
    "write_dot",
    "write_evidence",
    "write_latex",
    "write_network",
    "write_readings",
]
