"""Threads, signals, forks and the end of the interpreter. The hard searches would run for hours, so
no test needs a clock to see one stopped; a time limit only keeps a failure from hanging."""

import multiprocessing
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import pbnobs

HARD = "pbnobs.random_network(2000, rules_per_node=2, outputs=200)"
GOAL = "reconstructibility"


@pytest.fixture
def hard():
    return eval(HARD)


def solve(seed):
    """Both engines, with parallel loops."""
    network = pbnobs.random_network(11, subnetworks=2, outputs=1, invertible=True, seed=seed)
    return pbnobs.minimum_sensors(network, all=True)


def test_progress_comes_on_the_callers_thread_with_proved_bounds(cell_fate):
    heard = []
    found = pbnobs.minimum_sensors(
        cell_fate,
        costs={"RAS": 0.5},
        progress=lambda now: heard.append((threading.current_thread(), now)),
    )
    assert {thread for thread, _ in heard} == {threading.current_thread()}
    last = heard[-1][1]
    assert last.lower_bound == last.upper_bound == found.cost
    assert pbnobs.check_sensors(cell_fate, last.optimal_set)


def test_the_callback_can_stop_the_search_and_keep_its_answer(hard):
    def enough(now):
        if now.upper_bound is not None and now.upper_bound < 2000:
            raise StopIteration

    found = pbnobs.minimum_sensors(hard, goal=GOAL, time_limit=60, progress=enough)
    assert (found.status, found.limit) == ("limit", "interrupted")
    assert found.lower_bound <= found.cost == len(found.sensor_sets[0]) < 2000


def test_an_error_in_the_callback_reaches_the_caller(hard):
    with pytest.raises(ZeroDivisionError):
        pbnobs.minimum_sensors(hard, goal=GOAL, time_limit=60, progress=lambda now: 1 / 0)


def test_a_call_without_bounds_reports_its_seconds():
    network = pbnobs.random_network(400, in_degree=4, subnetworks=2, outputs=8)
    run = pbnobs.simulate(network, steps=400, switching="hidden")
    heard = []

    def stop(now):
        heard.append(now.seconds)
        raise StopIteration

    found = pbnobs.estimate(network, run.readings, time_limit=60, progress=stop)
    assert found.limit == "interrupted" and len(heard) == 1 and heard[0] > 0


@pytest.fixture
def terminal():
    """A job in the background starts with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_from_a_thread_that_needs_the_gil_stops_the_search(hard, terminal):
    searching = threading.Event()

    def press():
        searching.wait()
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    presser = threading.Thread(target=press)
    presser.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        pbnobs.minimum_sensors(hard, goal=GOAL, time_limit=60, progress=lambda now: searching.set())
    presser.join()
    so_far = caught.value.solution
    assert so_far is None or so_far.limit == "interrupted"
    assert solve(1).status == "optimal"


def test_a_long_search_after_brief_ones_is_not_cut_short():
    long = pbnobs.random_network(16, subnetworks=2, outputs=1, invertible=True)
    expected = pbnobs.minimum_sensors(long, all=True, progress=lambda now: None)
    for _ in range(3):
        assert all(pbnobs.check_sensors(pbnobs.Network(inputs="a"), "a") for _ in range(50))
        found = pbnobs.minimum_sensors(long, all=True)
        assert (found.limit, found.sensor_sets) == (None, expected.sensor_sets)


def test_threads_share_a_network():
    network = pbnobs.random_network(12, subnetworks=2, outputs=1, invertible=True)

    def sets(node):
        return pbnobs.minimum_sensors(network, measured=node, all=True).sensor_sets

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(sets, network.node_names)) == list(map(sets, network.node_names))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_solve_while_their_parent_does(hard, method):
    expected = [solve(seed).sensor_sets for seed in range(8)]
    finished = threading.Event()

    def until_finished(now):
        if finished.is_set():
            raise StopIteration

    with ThreadPoolExecutor(1) as parent:
        busy = parent.submit(pbnobs.minimum_sensors, hard, goal=GOAL, progress=until_finished)
        try:
            context = multiprocessing.get_context(method)
            with context.Pool(2, maxtasksperchild=1 if method == "fork" else None) as pool:
                found = pool.map_async(solve, range(8), 1).get(100)
                with pytest.raises(pbnobs.Error, match="2:"):
                    pool.apply_async(pbnobs.parse_network, ["a, b\nb, &"]).get(100)
        finally:
            finished.set()
    assert [each.sensor_sets for each in found] == expected
    assert busy.result().status == "limit"


def test_a_forked_child_ends_cleanly(script):
    assert script(
        f"""
        import os, sys, threading, pbnobs
        network = pbnobs.random_network(12, subnetworks=2, invertible=True)
        started = threading.Event()
        options = dict(goal="{GOAL}", progress=lambda now: started.set())
        threading.Thread(target=pbnobs.minimum_sensors, args=[{HARD}], kwargs=options,
                         daemon=True).start()
        started.wait()
        for _ in range(10):
            cost = pbnobs.minimum_sensors(network).cost
            if os.fork() == 0:
                sys.exit(pbnobs.minimum_sensors(network).cost != cost)
            print(os.wait()[1], flush=True)
        """
    ) == ["0"] * 10


@pytest.mark.parametrize("seconds", [0, 0.3, 1.5])
def test_the_interpreter_ends_cleanly_after_a_limit(script, seconds):
    assert script(
        f"""
        import pbnobs
        network = pbnobs.random_network(20000, in_degree=3, rules_per_node=2, outputs=2000)
        print(pbnobs.minimum_sensors(network, goal="{GOAL}", time_limit={seconds}).status)
        """
    ) == ["limit"]


def test_the_interpreter_ends_cleanly_while_daemon_threads_solve(script):
    assert script(
        f"""
        import atexit, threading, time, pbnobs
        def many():
            while True:
                pbnobs.minimum_sensors(pbnobs.random_network(10, invertible=True))
        options = dict(goal="{GOAL}", progress=lambda now: None)
        threading.Thread(target=pbnobs.minimum_sensors, args=[{HARD}], kwargs=options,
                         daemon=True).start()
        threading.Thread(target=many, daemon=True).start()
        atexit.register(lambda: print(pbnobs.minimum_sensors(pbnobs.Network(inputs="a")).cost))
        time.sleep(0.3)
        """
    ) == ["1"]
