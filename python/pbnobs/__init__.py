"""The fewest sensors that make a probabilistic Boolean network observable, with a proof.

>>> import pbnobs
>>> network = pbnobs.Network({"a": "!b", "b": "!a", "fate": "a"})
>>> pbnobs.minimum_sensors(network, goal="markers", targets="fate", forbid="fate").sensor_sets
[['a']]

Start from read_network or Network, and then see minimum_sensors. Functions are named as in the C++
library, keyword arguments as the command's flags, and the attributes of results as its JSON keys.
"""

from ._loading import __version__ as __version__  # first, as it explains a missing system library
from ._algebra import (
    AlgebraicForm as AlgebraicForm,
    LogicalMatrix as LogicalMatrix,
    StochasticMatrix as StochasticMatrix,
    algebraic_form as algebraic_form,
    delta as delta,
    from_matrices as from_matrices,
    identity_matrix as identity_matrix,
    khatri_rao as khatri_rao,
    kronecker as kronecker,
    pair_matrix as pair_matrix,
    semi_tensor as semi_tensor,
    structure_matrix as structure_matrix,
    transition_matrix as transition_matrix,
)
from ._calls import Progress as Progress
from ._classify import Classification as Classification, classify as classify
from ._costs import read_costs as read_costs
from ._drawing import write_dot as write_dot, write_report as write_report
from ._errors import Error as Error, ModelWarning as ModelWarning, TooLarge as TooLarge
from ._evidence import (
    Verification as Verification,
    verify as verify,
    write_aiger as write_aiger,
    write_dimacs as write_dimacs,
    write_evidence as write_evidence,
)
from ._io import (
    booleanized as booleanized,
    parse_network as parse_network,
    random_network as random_network,
    read_network as read_network,
    with_fixed as with_fixed,
    with_plain_names as with_plain_names,
    without_outputs as without_outputs,
    write_network as write_network,
)
from ._markers import (
    MarkerTable as MarkerTable,
    marker_table as marker_table,
    write_table as write_table,
)
from ._network import Network as Network, TruthTable as TruthTable
from ._noise import NoisyEstimate as NoisyEstimate, PanelChoice as PanelChoice, choose as choose
from ._observer import Estimate as Estimate, Run as Run, estimate as estimate, simulate as simulate
from ._pairs import (
    PairClasses as PairClasses,
    PairSystem as PairSystem,
    Reach as Reach,
    Scheme as Scheme,
    cheapest_covers as cheapest_covers,
    classify_pairs as classify_pairs,
    fixed_pairs as fixed_pairs,
    maximum_invariant_set as maximum_invariant_set,
    merging_pairs as merging_pairs,
    minimal_cuts as minimal_cuts,
    reach_surely as reach_surely,
    truth_matrix as truth_matrix,
)
from ._paper import Explanation as Explanation, explain as explain, write_latex as write_latex
from ._readings import read_readings as read_readings, write_readings as write_readings
from ._results import Solution as Solution, Verdict as Verdict
from ._solve import (
    check_sensors as check_sensors,
    detection_probabilities as detection_probabilities,
    minimum_sensors as minimum_sensors,
)

__all__ = ["__version__", *sorted(name for name in globals() if not name.startswith("_"))]
