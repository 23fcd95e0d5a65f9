"""Particle swarms for several objectives. Each yields its archive after every step."""

from collections.abc import Iterator

import numpy as np

from algorithms.policy.fronts import Evaluator, Points, joined, normalised, thinned_by_crowding

ARCHIVE = 200
SWARM = 30  # per objective
OBJECTIVES = 3
STEP_EVALUATIONS = OBJECTIVES * SWARM + ARCHIVE  # the most that one step of CMPSO takes
_OWN_PULL, _SWARM_PULL, _ARCHIVE_PULL = 5 / 3, 5 / 3, 2 / 3
_TOP_SPEED = 0.2


def cmpso(evaluate: Evaluator, random: np.random.Generator, start: Points | None = None) -> Iterator[Points]:
    """Zhan et al. (2013): one swarm per objective, and a shared archive that is itself perturbed."""
    count = OBJECTIVES * SWARM
    particles, aims = np.arange(count), np.arange(count) // SWARM
    positions = random.random((count, evaluate.problem.size))
    if start is not None:
        positions = start.positions[random.integers(len(start), size=count)]
    velocity = random.uniform(-_TOP_SPEED, _TOP_SPEED, positions.shape)
    best = evaluate(positions)
    archive = thinned_by_crowding(best if start is None else joined(start, best), ARCHIVE)
    yield archive
    steps = (evaluate.allowance - evaluate.used) // STEP_EVALUATIONS
    for step in range(steps):
        fitness = best.objectives[particles, aims]
        leaders = np.lexsort((fitness, best.excess, aims))[::SWARM]
        guides = archive.positions[random.integers(len(archive), size=count)]
        own, swarm, shared = random.random((3, *positions.shape))
        velocity = (
            (0.9 - 0.5 * step / steps) * velocity
            + _OWN_PULL * own * (best.positions - positions)
            + _SWARM_PULL * swarm * (best.positions[leaders[aims]] - positions)
            + _ARCHIVE_PULL * shared * (guides - positions)
        ).clip(-_TOP_SPEED, _TOP_SPEED)
        positions = (positions + velocity).clip(0, 1)
        moved = evaluate(positions)
        fitter = (moved.excess == best.excess) & (moved.objectives[particles, aims] < fitness)
        best = best.replaced((moved.excess < best.excess) | fitter, moved)
        archive = thinned_by_crowding(joined(archive, best, evaluate(_perturbed(archive, random))), ARCHIVE)
        yield archive


def _perturbed(archive: Points, random: np.random.Generator) -> np.ndarray:
    """Elitist learning: a Gaussian jump, as wide as the range, in one coordinate of each member."""
    positions = archive.positions.copy()
    cells = np.arange(len(archive)), random.integers(positions.shape[1], size=len(archive))
    positions[cells] = (positions[cells] + random.standard_normal(len(archive))).clip(0, 1)
    return positions


def mopso(evaluate: Evaluator, random: np.random.Generator) -> Iterator[Points]:
    """Coello Coello et al. (2004): one swarm, led from the archive's emptier regions, with a fading mutation."""
    count = OBJECTIVES * SWARM
    positions = random.random((count, evaluate.problem.size))
    velocity = np.zeros_like(positions)
    best = evaluate(positions)
    archive = thinned_by_crowding(best, ARCHIVE)
    yield archive
    while evaluate.affords(count):
        leaders = archive.positions[random.choice(len(archive), count, p=_leader_odds(archive))]
        own, shared = random.random((2, *positions.shape))
        velocity = 0.4 * velocity + own * (best.positions - positions) + shared * (leaders - positions)
        positions = positions + velocity
        velocity[(positions < 0) | (positions > 1)] *= -1
        reach = (1 - evaluate.spent) ** 10
        mutants = np.flatnonzero(random.random(count) < reach)
        coordinates = random.integers(positions.shape[1], size=len(mutants))
        positions[mutants, coordinates] += random.uniform(-reach, reach, len(mutants))
        positions = positions.clip(0, 1)
        moved = evaluate(positions)
        # Where neither dominates, a coin decides.
        best = best.replaced(_beats(moved, best) | (~_beats(best, moved) & (random.random(count) < 0.5)), moved)
        archive = thinned_by_crowding(joined(archive, moved), ARCHIVE)
        yield archive


def _leader_odds(archive: Points, divisions: int = 30) -> np.ndarray:
    """A grid cell's odds fall with its members, who share them."""
    cells = (normalised(archive.objectives) * divisions).astype(int) @ (divisions + 1) ** np.arange(OBJECTIVES)
    _, cell, members = np.unique(cells, return_inverse=True, return_counts=True)
    odds = 1.0 / members[cell] ** 2
    return odds / odds.sum()


def _beats(one: Points, other: Points) -> np.ndarray:
    dominates = (one.objectives <= other.objectives).all(axis=1) & (one.objectives < other.objectives).any(axis=1)
    return (one.excess < other.excess) | ((one.excess == other.excess) & dominates)
