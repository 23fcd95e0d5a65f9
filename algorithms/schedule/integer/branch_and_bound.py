"""Branch and bound over the pool: one column for each asset, within the rows, as cheaply as possible."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from algorithms.schedule.bound.pool import Pool
from algorithms.schedule.integer.column_choice import Programme
from algorithms.schedule.integer.simplex import Simplex, Vertices
from algorithms.schedule.problem import REPAIR, REPLACE, Flags, Floats, Integers, Plan

# Takes a column for each asset, and marks the pool's columns of which any better plan must have at least one.
Judge = Callable[[Integers], Flags]

_AT_ONCE, _DIVING = 16, 4  # nodes
_TRIED = 2  # questions at each node; the one that raises the bounds most is kept
_WHOLE = 1e-6
_EARLY = 3.0  # questions on the first period are preferred by e to this power, as later ages follow from the answers


@dataclass(frozen=True, order=True)
class _Node:
    bound: float
    basis: Integers = field(compare=False)
    amounts: Floats = field(compare=False)
    allowed: np.ndarray = field(compare=False)  # a bit for each column
    ranges: Floats = field(compare=False)


class Branching:
    """Each branch answers a question about one asset's plan, such as whether it is replaced by the third period.

    Or it rounds a count of jobs up or down. Where hours leave room for one and a half replacements in a period, no
    question about one asset helps, as another takes its place. In the tables the counts follow the last asset.
    """

    def __init__(self, pool: Pool, judge: Judge) -> None:
        self._judge, self._programme = judge, _fitting(pool)
        self._simplex = Simplex(self._programme)
        self._answers = _answers(pool.plans[self._programme.columns])
        # How far each answer has raised the bound, for each unit of weight that it moved, and how often it was given.
        self._gains = np.zeros((2, len(self._programme.starts) + 1, self._answers.shape[1]))
        self._asked = np.zeros(self._gains.shape[1:])
        periods = pool.plans.shape[1]
        self._preference = np.resize(np.exp(-_EARLY * np.arange(periods) / periods), self._asked.shape)
        self._preference[-1] = 1
        self._open: list[_Node] = []
        self._deep: list[_Node] = []  # children of the nodes that are diving
        self._diving = 0
        self._dropped = np.inf  # the least bound among the choices that were cut off
        self._started = False

    @property
    def bound(self) -> float:
        """On every choice that has not been judged."""
        waiting = (node.bound for node in (*self._open[:1], *self._deep))
        return min((self._dropped, *waiting)) if self._started else -np.inf

    @property
    def work(self) -> float:
        return self._simplex.work

    def step(self, cut_off: float) -> bool:
        """Look further for choices cheaper than `cut_off`, which must never rise. False once there can be none."""
        programme = self._programme
        # Beyond the dearest choice there is none at all.
        most = np.maximum(np.maximum.reduceat(programme.use, programme.starts).sum(0) - programme.room, 0)
        dearest = (
            np.maximum.reduceat(programme.cost, programme.starts).sum() + most[~programme.hard] @ programme.premium
        )
        self._cut_off = min(cut_off, 1.01 * (programme.offset + dearest) + 1)
        if not self._started:
            self._started = True
            self._start()
        elif nodes := self._take():
            self._branch(nodes)
        self._dropped = min(self._dropped, cut_off)
        return bool(self._open or self._deep)

    def _start(self) -> None:
        programme = self._programme
        if len(programme.columns):
            everything = np.ones((1, len(programme.columns)), bool)
            self._keep_all(self._simplex.first_basis, everything, self._simplex.first_ranges)
        else:
            self._judge(programme.settled)

    def _take(self) -> list[_Node]:
        """The first few follow their parents down toward whole plans, and the rest raise the least bound."""
        deep = sorted(node for node in self._deep if node.bound < self._cut_off)
        nodes, self._deep = deep[:_DIVING], []
        for node in deep[_DIVING:]:
            heapq.heappush(self._open, node)
        self._diving = len(nodes) or _DIVING
        while self._open and len(nodes) < _AT_ONCE:
            if self._open[0].bound >= self._cut_off:
                self._open = []
            else:
                nodes.append(heapq.heappop(self._open))
        return nodes

    def _branch(self, nodes: list[_Node]) -> None:
        programme, count = self._programme, len(self._programme.columns)
        bases, bounds = np.array([node.basis for node in nodes]), np.array([node.bound for node in nodes])
        allowed = np.unpackbits([node.allowed for node in nodes], axis=1, count=count).view(bool)
        columns = np.minimum(bases, count - 1)
        weights = np.array([node.amounts for node in nodes]) * (bases < count) * np.take_along_axis(allowed, columns, 1)
        by_asset = weights[:, None] * (programme.slot[columns][:, None] == np.arange(len(programme.starts))[:, None])
        by_asset = np.maximum(by_asset, 0)
        by_asset /= np.maximum(by_asset.sum(2, keepdims=True), 1e-300)
        shares = by_asset @ self._answers[columns].astype(float)  # (nodes, assets, questions)
        ranges = np.array([node.ranges for node in nodes])
        counts = (by_asset.sum(1)[:, None] @ programme.use[columns])[:, 0]
        inside = (ranges[:, 0] < counts) & (counts < ranges[:, 1])
        shares = np.pad(shares, ((0, 0), (0, 1), (0, 0)))
        shares[:, -1, : len(programme.counts)] = (counts % 1 * inside)[:, programme.counts]
        promise = self._promise(shares)
        for node in np.flatnonzero(promise.max((1, 2)) < 0):
            values = np.where(allowed[node], 0.0, 1.0)
            np.subtract.at(values, columns[node], weights[node])
            self._settle(np.lexsort((values, programme.slot))[programme.starts], nodes[node], allowed[node])
        order = (-promise.max(2)).argsort(1, kind="stable")[:, :_TRIED]
        parent, place = np.nonzero(np.take_along_axis(promise.max(2), order, 1) >= 0)
        if not len(parent):
            return
        asset = order[parent, place]
        question = promise[parent, asset].argmax(1)
        other, yes = programme.slot != asset[:, None], self._answers[:, question].T
        narrowed, rounded = np.stack([ranges[parent]] * 2), np.flatnonzero(asset == len(programme.starts))
        row = programme.counts[question[rounded]]
        narrowed[0, rounded, 1, row] = np.floor(counts[parent[rounded], row])
        narrowed[1, rounded, 0, row] = np.ceil(counts[parent[rounded], row])
        children = np.concatenate([allowed[parent] & (other | ~yes), allowed[parent] & (other | yes)])
        solved = self._simplex.solve(bases, np.tile(parent, 2), children, np.concatenate(narrowed), self._cut_off)
        gains = np.maximum(np.minimum(solved.bound, self._cut_off).reshape(2, -1) - bounds[parent], 0)
        share = shares[parent, asset, question]
        np.add.at(self._gains, (np.arange(2)[:, None], asset, question), gains / np.maximum([share, 1 - share], 0.05))
        np.add.at(self._asked, (asset, question), 1)
        merit = (gains + 1e-3 * gains.mean()).prod(0) * 4.0 ** (solved.bound >= self._cut_off).reshape(2, -1).sum(0)
        ranked = np.lexsort((-merit, parent))
        for trial in ranked[np.diff(parent[ranked], prepend=-1) > 0]:
            for child in (trial, trial + len(parent)):
                self._keep(solved, child, parent[trial] < self._diving)

    def _promise(self, shares: Floats) -> Floats:
        """The product of the gains expected of the two answers; -1 where the blend gives only one."""
        usual = (self._gains.sum() + 1e-9) / (2 * self._asked.sum() + 1)
        of_asset = (self._gains.sum(2) + usual) / (self._asked.sum(1) + 1)
        expected = (self._gains + 0.3 * of_asset[:, :, None]) / (self._asked + 0.3)
        mixed = shares * (1 - shares)
        return np.where(mixed > _WHOLE, mixed * expected.prod(0) * self._preference, -1)

    def _settle(self, chosen: Integers, node: _Node, allowed: Flags) -> None:
        """Have a whole choice judged, and split what is left of its node by the first asset that takes a way out."""
        programme = self._programme
        ways_out = self._judge(np.sort(np.r_[programme.settled, programme.columns[chosen]]))[programme.columns]
        assets = np.flatnonzero(np.logical_or.reduceat(allowed & ways_out, programme.starts))[:, None]
        if len(assets):
            earlier = (programme.slot < assets) & ~ways_out
            parts = earlier | ((programme.slot == assets) & ways_out) | (programme.slot > assets)
            self._keep_all(node.basis, allowed & parts, node.ranges)

    def _keep_all(self, basis: Integers, allowed: Flags, ranges: Floats) -> None:
        parents = np.zeros(len(allowed), int)
        solved = self._simplex.solve(basis[None].copy(), parents, allowed, ranges[None][parents], self._cut_off)
        for child in range(len(allowed)):
            self._keep(solved, child, True)

    def _keep(self, solved: Vertices, child: int, diving: bool) -> None:
        if solved.bound[child] < self._cut_off:
            basis, amounts = solved.basis[child].copy(), solved.amounts[child].astype(np.float32)
            allowed, ranges = np.packbits(solved.allowed[child]), solved.ranges[child].copy()
            node = _Node(float(solved.bound[child]), basis, amounts, allowed, ranges)
            heapq.heappush(self._deep if diving else self._open, node)


def _fitting(pool: Pool) -> Programme:
    """Without the columns that overrun a row even when every other asset uses as little as it can."""
    offered = np.ones(len(pool), bool)
    whole = Programme(pool, offered)
    room = np.maximum(whole.room, 0) + 10 * whole.give
    fits = np.all((whole.use <= room)[:, whole.hard], axis=1)
    fits[whole.starts] |= ~np.logical_or.reduceat(fits, whole.starts)  # every asset needs one, even in vain
    offered[whole.columns] = fits
    return Programme(pool, offered)


def _answers(plans: Plan) -> Flags:
    """(columns, questions). Two plans of one asset differ in at least one answer."""
    jobs = plans == REPAIR, plans == REPLACE
    so_far = [job.cumsum(1) >= times for job in jobs for times in (1, 2)]
    return np.hstack([*jobs, jobs[0] | jobs[1], *so_far])
