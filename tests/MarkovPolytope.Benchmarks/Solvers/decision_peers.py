"""Times plain SciPy solvers on one decision problem, and prints the quickest that finishes.

Usage: decision_peers.py MODEL QUESTION OPTIMUM SECONDS

QUESTION is "mean", a discount, or one of min-until, max-until, min-reach and max-reach.
MODEL holds, little-endian: the counts of types, rows and entries and the start (int32), then each type's first row, each
row's first entry and each entry's target (int32), then each row's cost and each entry's probability (float64).
For a goal, a byte for each type follows that says whether it is a goal, and then one that says whether it is avoided.
The output is a method's name and its seconds, or nothing if none finishes within SECONDS.
"""
import multiprocessing
import sys
import time
import warnings

import numpy as np
from scipy import optimize, sparse
from scipy.sparse import linalg

# Sweeps stop at this share of the cost, which is a thousand times what the project's own solver must reach.
GOAL = 1e-9

# A peer has finished if both of its bounds are this near the optimum.
NEAR = 1e-6

# Most shapes have a quick method, which then spares the slow ones their full time.
FIRST_TRY = 1.5


class Problem:
    def __init__(self, path, question):
        self.question = question
        with open(path, "rb") as file:
            self.types, rows, entries, self.start = np.fromfile(file, "<i4", 4)
            first_rows, starts, targets = (np.fromfile(file, "<i4", n) for n in (self.types + 1, rows + 1, entries))
            self.costs, probabilities = (np.fromfile(file, "<f8", n) for n in (rows, entries))
            self.goal, self.avoided = (np.fromfile(file, bool, self.types) for _ in range(2))
        self.first_rows = first_rows[:-1].astype(np.intp)
        self.type_of = np.repeat(np.arange(self.types), np.diff(first_rows))
        self.moves = sparse.csr_matrix((probabilities, targets, starts), (rows, self.types))
        self.discount = float(question) if question[0].isdigit() else 1
        self.moves *= self.discount

    def totals(self, x):
        """Each row's cost plus the next x, and the least of them for each type."""
        totals = self.costs + self.moves @ x
        return totals, np.minimum.reduceat(totals, self.first_rows)

    def best_rows(self, totals, least):
        tied = np.flatnonzero(totals == least[self.type_of])
        return tied[np.diff(self.type_of[tied], prepend=-1) != 0]


def policy_iteration(problem):
    """Solves each chain with SuperLU. The gain takes the place of x[0], which is 0."""
    chain = problem.best_rows(*problem.totals(np.zeros(problem.types)))
    ones = np.ones((problem.types, 1))
    while True:
        balance = (sparse.identity(problem.types) - problem.moves[chain]).tocsc()
        x = linalg.splu(sparse.hstack([ones, balance[:, 1:]], "csc")).solve(problem.costs[chain])
        x[0] = 0
        totals, least = problem.totals(x)
        gains = totals[chain] - least > 1e-12 * (1 + np.abs(least))
        if not gains.any():
            return least - x
        chain = np.where(gains, problem.best_rows(totals, least), chain)


def value_iteration(problem, chain_sweeps=0):
    """Relative value iteration, damped so that periodic chains settle."""
    x = np.zeros(problem.types)
    while True:
        totals, least = problem.totals(x)
        heights = least - x
        if np.ptp(heights) <= GOAL * max(1, abs(heights.min())):
            return heights
        x += 0.9 * heights
        if chain_sweeps:
            chain = problem.best_rows(totals, least)
            moves, costs = problem.moves[chain], problem.costs[chain]
            for _ in range(chain_sweeps):
                x += 0.9 * (costs + moves @ x - x)
        x -= x[0]


def modified_policy_iteration(problem):
    return value_iteration(problem, chain_sweeps=50)


def linear_program(problem):
    """A long-run share for each row, balanced at each type, by HiGHS."""
    rows = len(problem.costs)
    leaving = sparse.csr_matrix((np.ones(rows), (np.arange(rows), problem.type_of)))
    constraints = sparse.vstack([(leaving - problem.moves).T, np.ones((1, rows))])
    result = optimize.linprog(problem.costs, A_eq=constraints, b_eq=np.append(np.zeros(problem.types), 1))
    return np.array([result.fun if result.success else np.nan])


def discounted_policy_iteration(problem):
    chain = problem.best_rows(*problem.totals(np.zeros(problem.types)))
    while True:
        x = linalg.splu((sparse.identity(problem.types) - problem.moves[chain]).tocsc()).solve(problem.costs[chain])
        totals, least = problem.totals(x)
        gains = totals[chain] - least > 1e-12 * np.abs(least) + 1e-18
        if not gains.any():
            return x[problem.start]
        chain = np.where(gains, problem.best_rows(totals, least), chain)


def discounted_value_iteration(problem, chain_sweeps=0):
    """Stops by MacQueen's bounds, which close as soon as the differences between values have settled."""
    x, future = np.zeros(problem.types), problem.discount / (1 - problem.discount)
    while True:
        totals, least = problem.totals(x)
        change = least - x
        bounds = least[problem.start] + future * np.array([change.min(), change.max()])
        if np.ptp(bounds) <= GOAL * max(1, np.abs(least).max()):
            return bounds
        x = least
        if chain_sweeps:
            chain = problem.best_rows(totals, least)
            moves, costs = problem.moves[chain], problem.costs[chain]
            for _ in range(chain_sweeps):
                x = costs + moves @ x


def discounted_modified_policy_iteration(problem):
    return discounted_value_iteration(problem, chain_sweeps=50)


def policy_iteration_to_goal(problem):
    """Sets aside the states that need no solving, and trusts every policy to stop. It proves nothing."""
    sign, open_states = (1 if problem.question.startswith("min") else -1), ~problem.goal
    if problem.question.endswith("reach"):
        choose, hopeful, count = (np.minimum if sign > 0 else np.maximum), problem.goal, 0
        while count < (count := hopeful.sum()):
            hopeful = hopeful | (choose.reduceat(problem.moves @ hopeful > 0, problem.first_rows) & ~problem.avoided)
        problem.costs, open_states = problem.moves @ problem.goal, hopeful & ~problem.goal
    open_rows = open_states[problem.type_of]
    problem.costs = sign * np.abs(problem.costs) * open_rows
    problem.moves = (sparse.diags(1.0 * open_rows) @ problem.moves @ sparse.diags(1.0 * open_states)).tocsr()
    return sign * discounted_policy_iteration(problem)


def methods_for(problem):
    if problem.question == "mean":
        return modified_policy_iteration, policy_iteration, value_iteration, linear_program
    if problem.discount < 1:
        return discounted_modified_policy_iteration, discounted_policy_iteration, discounted_value_iteration
    return (policy_iteration_to_goal,)


def attempt(method, problem, optimum, pipe):
    warnings.simplefilter("ignore")
    pipe.send("started")
    began = time.perf_counter()
    try:
        heights = method(problem)
        seconds = time.perf_counter() - began
        pipe.send(seconds if np.abs(heights - optimum).max() <= NEAR * max(1, abs(optimum)) else None)
    except (RuntimeError, ValueError, MemoryError):
        pipe.send(None)


def seconds_of(method, problem, optimum, limit):
    """None if the method fails or passes the limit. SuperLU cannot be interrupted, so it gets a process of its own."""
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.Process(target=attempt, args=(method, problem, optimum, theirs))
    child.start()
    ours.recv()
    seconds = ours.recv() if ours.poll(limit) else None
    child.kill()
    child.join()
    return seconds


def main(path, question, optimum, most_seconds):
    problem = Problem(path, question)
    for limit in (FIRST_TRY, most_seconds):
        quickest = None
        for method in methods_for(problem):
            seconds = seconds_of(method, problem, optimum, limit)
            if seconds is not None and seconds <= limit:
                quickest, limit = method, seconds
        if quickest:
            repeats = [seconds_of(quickest, problem, optimum, limit) for _ in range(2 if limit < FIRST_TRY else 0)]
            print(quickest.__name__.removeprefix("discounted_").replace("_", " "), min([limit, *filter(None, repeats)]), sep="\t")
            return


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]), float(sys.argv[4]))
