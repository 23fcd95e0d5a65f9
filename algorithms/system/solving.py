"""Solving a tree within limits.

One call into the diagram library cannot be interrupted. So a tree is first tried on a thread, with so few nodes that a
thread left to itself soon ends; and if that is not enough, in a child process, which can be killed.
"""

import multiprocessing
import os
import queue
import signal
import threading
import time
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from algorithms.progress import Progress
from algorithms.system.diagrams.arrays import Circuit
from algorithms.system.tree import FaultTree, TooHard

MAX_NODES = 16_000_000  # keeps the child under 2 GB
_LOCAL_NODES = (1 << 16, 1 << 22)  # room for the diagrams is taken in advance, so start small
_NODES_PER_LINK = 100  # a guess, which spares a large tree an attempt with too little room
_POLL_S = 0.05
_READY = "ready"


class _Task(NamedTuple):
    tree: FaultTree
    circuit: Circuit | None  # if it is known already
    cut_sets: bool
    nodes: int
    is_last: bool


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
    likely = _NODES_PER_LINK * sum(len(gate.inputs) for gate in tree.gates)
    for nodes in sorted({min(nodes, limits.nodes) for nodes in _LOCAL_NODES if nodes >= likely} | {limits.nodes}):
        run = _on_thread if nodes <= _LOCAL_NODES[-1] else _in_child
        with closing(run(_Task(tree, solution.circuit, cut_sets, nodes, nodes == limits.nodes))) as answers:
            solution = replace(solution, stopped_by="")
            progress.report(None, _doing(solution))
            for answer in answers:
                progress.check()
                if answer:
                    solution = answer
                    if solution.stopped_by:
                        break
                    if solution.family or not cut_sets:
                        return solution
                    progress.report(None, _doing(solution))
                elif time.monotonic() > deadline:
                    return replace(solution, stopped_by=f"the time limit of {limits.seconds:g} s")
    return solution


def _doing(solution: Solution) -> str:
    return "Finding the minimal cut sets" if solution.circuit else "Working out the exact probability"


def _stages(task: _Task, progress: Progress) -> Iterator[Solution]:
    from algorithms.system.diagrams.building import build_circuit
    from algorithms.system.diagrams.minimising import minimal_cut_sets

    tree, circuit, cut_sets, nodes, is_last = task
    try:
        if circuit is None:
            circuit = build_circuit(tree, nodes, progress, is_last)
            yield Solution(circuit)
        if cut_sets:
            yield Solution(circuit, minimal_cut_sets(circuit, nodes, progress))
    except TooHard as limit:
        yield Solution(circuit, stopped_by=str(limit))


def _on_thread(task: _Task) -> Generator[Solution | None, None, None]:
    """Each solution as it is reached, and None at every short wait."""
    progress = Progress()
    answers: queue.SimpleQueue[Solution | Exception] = queue.SimpleQueue()

    def work() -> None:
        try:
            for solution in _stages(task, progress):
                answers.put(solution)
        except Exception as error:
            answers.put(error)

    thread = threading.Thread(target=work, name="millwright-tree", daemon=True)
    thread.start()
    try:
        while True:
            try:
                answer = answers.get(timeout=_POLL_S)
            except queue.Empty:
                yield None
                continue
            if isinstance(answer, Exception):
                raise answer
            yield answer
    finally:
        progress.cancel()
        thread.join(0.3)


def _in_child(task: _Task) -> Generator[Solution | None, None, None]:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    child = context.Process(target=_serve, args=(theirs,), daemon=True)
    child.start()
    theirs.close()
    circuit = task.circuit
    try:
        while True:
            answer = ours.recv() if ours.poll(_POLL_S) else None
            if answer == _READY:  # sending any sooner would block until it was
                ours.send(task)
                continue
            circuit = answer.circuit if answer else circuit
            yield answer
    except (EOFError, OSError):
        yield Solution(circuit, stopped_by="the end of the solver's process, perhaps for lack of memory")
    finally:
        child.kill()
        child.join()
        child.close()
        ours.close()


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl+C
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        pipe.send(_READY)
        for solution in _stages(pipe.recv(), Progress()):
            pipe.send(solution)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
