"""The balance equations of a Markov chain, solved so that small probabilities keep their digits."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from algorithms.progress import Progress

Linear = Callable[[np.ndarray], np.ndarray]

_MOST_DENSE = 300
_MOST_DIRECT_WORK = 2e9  # states times the square of the band's width
_ROUNDS, _SWEEPS = 80, 10
_QUICK_ROUNDS = 8  # by BiCGSTAB; after them GMRES, which is dearer and never goes backwards
_SETTLED = 1e-8
_NEGLIGIBLE = 1e-25


class Unsettled(Exception):
    """The iteration did not reach its accuracy."""


def long_run(rates: sparse.csr_array, start: np.ndarray, progress: Progress) -> np.ndarray:
    """The share of time in each state. Where the chain can end in several closed classes, by the chance of each."""
    count, label = csgraph.connected_components(rates, connection="strong")
    if count == 1:
        return _stationary(rates, progress)
    edges = rates.tocoo()
    is_closed = np.ones(count, bool)
    is_closed[label[edges.row[label[edges.row] != label[edges.col]]]] = False
    lasting = is_closed[label]
    arrivals = start * lasting
    if is_closed.sum() == 1:
        arrivals = lasting / lasting.sum()
    elif (start * ~lasting).any():
        arrivals = arrivals + lasting * (time_before(rates, start, lasting, progress) @ rates)
    chances, sizes = np.bincount(label, arrivals), np.bincount(label)
    shares = chances[label]
    for each in np.flatnonzero((chances > 0) & (sizes > 1)):
        members = np.flatnonzero(label == each)
        shares[members] *= _stationary(rates[members][:, members], progress)
    return shares / shares.sum()


def time_before(rates: sparse.csr_array, start: np.ndarray, goal: np.ndarray, progress: Progress) -> np.ndarray:
    """The mean time in each state before the goal is first reached; infinite if it may never be.

    Sent back to the start at each arrival, the chain has a long run, which is far better conditioned than the times.
    """
    times, others = np.zeros(len(start)), np.flatnonzero(~goal)
    if not (chance := start[others].sum()):
        return times
    inner = rates[others]
    leaving = inner @ goal.astype(float)
    pause = max(float(leaving.max()), 1e-300)  # the rate out of the extra state that stands for the goal
    blocks = [
        [None, sparse.csr_array(start[None, others] * pause / chance)],
        [sparse.csr_array(leaving[:, None]), inner[:, others]],
    ]
    cycle = sparse.block_array(blocks, format="csr")
    reached = csgraph.breadth_first_order(cycle, 0, return_predecessors=False)
    cycle = cycle[reached][:, reached]
    if csgraph.connected_components(cycle, connection="strong")[0] > 1:
        return np.full(len(start), np.inf)
    shares = _stationary(cycle, progress)
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        times[others[reached[1:] - 1]] = chance * shares[1:] / (shares[0] * pause)
    return np.nan_to_num(times, nan=np.inf, posinf=np.inf)


def time_to_leave(rates: sparse.csr_array, inside: np.ndarray, progress: Progress) -> np.ndarray:
    """From each state inside, the mean time until the chain is outside, which it must be able to reach."""
    rows = _without_diagonal(rates)[np.flatnonzero(inside)]
    system = (sparse.diags_array(rows.sum(axis=1)) - rows[:, np.flatnonzero(inside)]).tocsc()
    ones, times = np.ones(system.shape[0]), np.zeros(len(inside))
    if _is_narrow(system):
        times[inside] = linalg.spsolve(system, ones)
    else:
        upper = _triangular_solver(sparse.triu(system))
        swept = _operator(lambda x: upper(system @ x), len(ones), progress)
        times[inside], unfinished = linalg.gmres(swept, upper(ones), rtol=1e-9, restart=30, maxiter=30)
        if unfinished:
            raise Unsettled
    return times


def _without_diagonal(rates: sparse.csr_array) -> sparse.csr_array:
    return rates - sparse.diags_array(rates.diagonal()) if rates.diagonal().any() else rates


def _stationary(rates: sparse.csr_array, progress: Progress) -> np.ndarray:
    progress.check()
    if rates.shape[0] <= _MOST_DENSE:
        return _by_elimination(rates.toarray())
    rates = _without_diagonal(rates)
    system = (sparse.diags_array(rates.sum(axis=1)) - rates).T
    lower, upper = _triangular_solver(sparse.tril(system)), -sparse.triu(system, 1, format="csr")

    def sweep(shares: np.ndarray) -> np.ndarray:
        return lower(upper @ shares)

    shares = np.full(rates.shape[0], 1 / rates.shape[0])
    if _is_narrow(system):
        shares = _by_inverse_iteration(system.tocsc(), shares)
    for tries in range(_ROUNDS):
        for _ in range(_SWEEPS):
            progress.check()
            before, shares = shares, (swept := sweep(shares)) / swept.sum()
        if (np.abs(shares - before) <= _SETTLED * shares + _NEGLIGIBLE).all():
            return shares
        shares = _accelerated(sweep, (shares + before) / 2, tries < _QUICK_ROUNDS, progress)
    raise Unsettled


def _accelerated(sweep: Linear, shares: np.ndarray, is_quick: bool, progress: Progress) -> np.ndarray:
    """Nearer to the fixed point of the sweep. The unknowns are ratios to the shares so far, so rare states count."""
    scale, ones = shares + _NEGLIGIBLE, np.ones(len(shares))
    system = _operator(lambda x: x - sweep(x * scale) / scale + x @ scale, len(shares), progress)
    with np.errstate(all="ignore"):
        if is_quick:
            ratios, _ = linalg.bicgstab(system, ones, shares / scale, rtol=1e-9, maxiter=12)
        else:
            ratios, _ = linalg.gmres(system, ones, shares / scale, rtol=1e-12, restart=30, maxiter=1)
        better = np.abs(ratios) * scale
    return better / total if 0 < (total := better.sum()) < np.inf else shares


def _operator(apply: Linear, size: int, progress: Progress) -> linalg.LinearOperator:
    def checked(vector: np.ndarray) -> np.ndarray:
        progress.check()
        return apply(vector)

    return linalg.LinearOperator((size, size), checked, dtype=float)


def _triangular_solver(triangle: sparse.sparray) -> Linear:
    return linalg.splu(triangle.tocsc(), permc_spec="NATURAL", diag_pivot_thresh=0, relax=1, panel_size=1).solve


def _is_narrow(system: sparse.sparray) -> bool:
    """Whether its factors are sure to be small. Markings come by generation, which keeps neighbours close."""
    cells = system.tocoo()
    inner = (cells.row > 0) & (cells.col > 0)
    width = float(np.abs(cells.row - cells.col)[inner].max(initial=1))
    return system.shape[0] * width**2 <= _MOST_DIRECT_WORK


def _by_inverse_iteration(system: sparse.csc_array, shares: np.ndarray) -> np.ndarray:
    diagonal = system.diagonal()
    solve = linalg.splu((system + sparse.diags_array(1e-13 * diagonal)).tocsc(), diag_pivot_thresh=0).solve
    for _ in range(6):
        shares = np.abs(solve(shares * diagonal))
        shares /= shares.sum()
    return shares


def _by_elimination(rates: np.ndarray) -> np.ndarray:
    """Grassmann, Taksar and Heyman (1985), which never subtracts."""
    size = len(rates)
    leaving = np.ones(size)
    for last in range(size - 1, 0, -1):
        leaving[last] = max(rates[last, :last].sum(), 1e-300)
        rates[:last, :last] += np.outer(rates[:last, last], rates[last, :last] / leaving[last])
    shares = np.ones(size)
    for state in range(1, size):
        arriving = shares[:state] @ rates[:state, state]
        # Kept as shares of the whole so far, since a ratio of two states can pass any number.
        shares[:state] *= leaving[state] / (leaving[state] + arriving)
        shares[state] = arriving / (leaving[state] + arriving)
    return shares
