"""The cheapest channel code by policy iteration, with an integer program (SciPy's milp, HiGHS) for each tree.

Reads one problem in JSON from standard input:
  weights  the symbols' weights
  rules    for each region, the ways to use a node of it: {"type": next type or null, "below": [[cost, region], ...]}
  x        the first point; region k is the root of type k
  depth    no codeword may cost more
  seconds  the time limit
Prints {"cost": the least cost, or null after the time limit, "seconds": the processor time within milp}.
Processor time is used so that a busy machine cannot make the peer look slow.
"""

import json
import sys
import time
from collections import Counter, defaultdict

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_matrix


class TreeProgram:
    """The integers count the nodes that take each rule at each depth. Groups of equal weight are spread over the seats."""

    def __init__(self, problem, root):
        rows = defaultdict(dict)
        seats = set()
        pending = [(0, root)]
        places = set(pending)
        self.integers = 0
        while pending:
            depth, region = pending.pop()
            for rule in problem["rules"][region]:
                column = self.integers
                self.integers += 1
                rows["place", depth, region][column] = 1
                if rule["type"] is not None:
                    seats.add((depth, rule["type"]))
                    rows["seat", depth, rule["type"]][column] = -1
                below = Counter((depth + cost, child) for cost, child in rule["below"])
                for place, count in below.items():
                    if place[0] <= problem["depth"]:
                        rows[("place", *place)][column] = -count
                        if place not in places:
                            places.add(place)
                            pending.append(place)

        groups = Counter(problem["weights"])
        shares = [(weight, *seat) for weight in groups for seat in sorted(seats)]
        for column, (weight, depth, next_type) in enumerate(shares, self.integers):
            rows["seat", depth, next_type][column] = 1
            rows["group", weight][column] = 1

        self.weights, self.depths, self.next_types = (np.array(values) for values in zip(*shares))
        self.symbol_count = len(problem["weights"])
        entries = [(at, column, value) for at, row in enumerate(rows.values()) for column, value in row.items()]
        at, columns, values = zip(*entries)
        self.constraint = LinearConstraint(
            coo_matrix((values, (at, columns))),
            [groups[key[1]] if key[0] == "group" else -np.inf for key in rows],
            [groups[key[1]] if key[0] == "group" else int(key == ("place", 0, root)) for key in rows],
        )

    def solve(self, x, seconds):
        """The lowest tree's mean cost and the chance of each next type, or None if time runs out."""
        result = milp(
            np.concatenate([np.zeros(self.integers), self.weights * (self.depths + x[self.next_types])]),
            constraints=self.constraint,
            integrality=np.concatenate([np.ones(self.integers), np.zeros(len(self.weights))]),
            bounds=Bounds(0, self.symbol_count),
            options={"mip_rel_gap": 0, "time_limit": max(seconds, 1e-3)},
        )
        if result.status == 1:
            return None
        if not result.success:
            raise RuntimeError(result.message)
        chances = result.x[self.integers :] * self.weights
        chances /= chances.sum()
        return chances @ self.depths, np.bincount(self.next_types, chances, len(x))


def solve(problem):
    x = np.array(problem["x"], dtype=float)
    programs = [TreeProgram(problem, root) for root in range(len(x))]
    spent = 0
    while True:
        trees = []
        for program in programs:
            start = time.thread_time()
            trees.append(program.solve(x, problem["seconds"] - spent))
            spent += time.thread_time() - start
            if trees[-1] is None:
                return {"cost": None, "seconds": spent}

        # The unknowns are the chain's cost, in the place of x[0], and the rest of x.
        costs, chances = (np.array(values) for values in zip(*trees))
        bound = (costs + chances @ x - x).min()
        system = np.eye(len(x)) - chances
        system[:, 0] = 1
        x = np.linalg.lstsq(system, costs, rcond=None)[0]
        cost, x[0] = x[0], 0
        if cost - bound <= 1e-8:
            return {"cost": cost, "seconds": spent}


if __name__ == "__main__":
    print(json.dumps(solve(json.load(sys.stdin))))
