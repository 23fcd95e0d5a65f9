"""Solving a tree within limits. A small one is solved here; a large one in a child process, which can be stopped."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from algorithms.progress import Cancelled, Progress
from algorithms.system.diagram import Circuit
from algorithms.system.tree import FaultTree, TooHard

MAX_NODES = 16_000_000  # keeps the child under 2 GB
# One call into the library cannot be interrupted. With these many nodes, it is over in well under a second.
_LOCAL_NODES = (1 << 14, 1 << 20)


@dataclass(frozen=True)
class Limits:
    nodes: int = MAX_NODES
    seconds: float = 120


@dataclass(frozen=True)
class Solution:
    circuit: Circuit | None = None
    family: Circuit | None = None  # the minimal cut sets
    stopped_by: str = ""  # the limit that was met, if either is missing for that reason


def solve(tree: FaultTree, cut_sets: bool, limits: Limits, progress: Progress) -> Solution:
    deadline = time.monotonic() + limits.seconds
    solution = Solution()
    for nodes in _LOCAL_NODES:
        for reached in _stages(tree, solution.circuit, cut_sets, min(nodes, limits.nodes), progress):
            solution = reached
        if not solution.stopped_by or nodes >= limits.nodes:
            return solution
    return _solve_in_child(tree, solution.circuit, cut_sets, limits, deadline, progress)


def _stages(
    tree: FaultTree, circuit: Circuit | None, cut_sets: bool, nodes: int, progress: Progress
) -> Iterator[Solution]:
    from algorithms.system.building import build_circuit
    from algorithms.system.minimising import minimal_cut_sets

    try:
        if circuit is None:
            progress.report(None, "Working out the exact probability")
            circuit = build_circuit(tree, nodes, progress)
            yield Solution(circuit)
        if cut_sets:
            progress.report(None, "Finding the minimal cut sets")
            yield Solution(circuit, minimal_cut_sets(circuit, nodes, progress))
    except TooHard as limit:
        yield Solution(circuit, stopped_by=str(limit))


def _solve_in_child(
    tree: FaultTree, circuit: Circuit | None, cut_sets: bool, limits: Limits, deadline: float, progress: Progress
) -> Solution:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    child = context.Process(target=_serve, args=(theirs,), daemon=True)
    child.start()
    theirs.close()
    solution = Solution(circuit)
    try:
        while True:
            if progress.cancelled:
                raise Cancelled
            if time.monotonic() > deadline:
                return replace(solution, stopped_by=f"the time limit of {limits.seconds:g} s")
            if not ours.poll(0.05):
                continue
            answer = ours.recv()
            if answer is None:  # the child is ready; sending sooner would block until it was
                ours.send((tree, circuit, cut_sets, limits.nodes))
                continue
            solution = answer
            if solution.stopped_by or solution.family or not cut_sets:
                return solution
            progress.report(None, "Finding the minimal cut sets")
    except (EOFError, OSError):
        return replace(solution, stopped_by="an unexpected end of the solver's process, perhaps for lack of memory")
    finally:
        child.kill()
        child.join()
        child.close()
        ours.close()


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl+C
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        pipe.send(None)
        for solution in _stages(*pipe.recv(), Progress()):  # type: ignore[call-arg]
            pipe.send(solution)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
