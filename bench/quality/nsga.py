"""Run NSGA-II on a model of instances.go: nsga.py TASK.json ARCHIVES.json.

Each encoding repairs its genes, so that every individual is feasible, and
evaluates a whole population at once. Rows are individuals throughout.
"""

import json
import sys
import time
from abc import ABC, abstractmethod
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation

POPULATION = 100

Array = NDArray[np.float64]
Data = dict[str, Array]


class Encoding(ABC):
    """Genes are between 0 and 1."""

    binary = False

    @abstractmethod
    def guesses(self, random: np.random.Generator) -> Array:
        """Return a first population that is spread along the front."""

    @abstractmethod
    def repair(self, genes: Array) -> Array:
        """Return feasible genes near the given ones."""

    @abstractmethod
    def objectives(self, genes: Array) -> Array:
        """Return the two objectives of feasible genes."""

    def solutions(self, genes: Array) -> Array:
        """Return the model's variables."""
        return genes


class Hydro(Encoding):
    """A gene is the flow of an hour, as a share of the most. The reservoir never fills."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.least, self.most = data["flows"]
        self.supply = data["initial"] + np.cumsum(data["inflows"])

    def guesses(self, random: np.random.Generator) -> Array:
        """Price the water, and run the turbine at its best flow in each hour where that pays."""
        prices, (constant, linear, square) = self.data["prices"], self.data["power"]
        water_value = np.linspace(0.5, 1, POPULATION)[:, None] * prices.max() * 0.85
        flow = np.clip((water_value / prices - linear) / (2 * square), self.least, self.most)
        pays = prices * (constant + linear * flow + square * flow**2) > water_value * flow
        return np.asarray(flow * pays / self.most)

    def repair(self, genes: Array) -> Array:
        flow = genes * self.most
        flow = np.where(flow < self.least / 2, 0, np.maximum(flow, self.least))
        used = np.zeros(len(flow))
        for t, supply in enumerate(self.supply):
            possible = np.minimum(flow[:, t], supply - used)
            flow[:, t] = np.where(possible < self.least, 0, possible)
            used += flow[:, t]
        return np.asarray(flow / self.most)

    def schedule(self, genes: Array) -> tuple[Array, Array, Array, Array]:
        on, flow = (genes > 0).astype(float), genes * self.most
        start = np.maximum(np.diff(on, axis=1, prepend=0), 0)
        return on, start, flow, self.supply - np.cumsum(flow, axis=1)

    def objectives(self, genes: Array) -> Array:
        on, start, flow, volume = self.schedule(genes)
        constant, linear, square = self.data["power"]
        sales = (constant * on + linear * flow + square * flow**2) @ self.data["prices"]
        return -np.column_stack([sales - self.data["start_cost"] * start.sum(axis=1), volume[:, -1]])

    def solutions(self, genes: Array) -> Array:
        return np.stack(self.schedule(genes), axis=2).reshape(len(genes), -1)


class Knapsack(Encoding):
    """A gene packs an item."""

    binary = True

    def __init__(self, data: Data) -> None:
        self.capacities = data["capacities"]
        self.weights = data["weights"].reshape(len(self.capacities), -1)
        self.profits = data["profits"].reshape(2, -1)

    def guesses(self, random: np.random.Generator) -> Array:
        """Pack greedily, for evenly spaced weightings of the profits."""
        share = np.linspace(0, 1, POPULATION)
        everything = np.ones((POPULATION, self.profits.shape[1]))
        return self.pack(everything, np.column_stack([share, 1 - share]))

    def repair(self, genes: Array) -> Array:
        """Keep the best items, for a weighting that leans the way the individual does."""
        totals = genes @ self.profits.T
        lean = (totals[:, 0] - totals[:, 1]).argsort().argsort() / max(len(genes) - 1, 1)
        return self.pack(genes, np.column_stack([lean, 1 - lean]))

    def pack(self, genes: Array, weightings: Array) -> Array:
        """Take items while they fit, by profit for weight, and the packed ones first."""
        ratios = weightings @ self.profits / self.weights.sum(axis=0)
        order = np.argsort(-(ratios + genes * ratios.max()), axis=1)
        fits = (np.cumsum(self.weights.T[order], axis=1) <= self.capacities).all(axis=2)
        packed = np.zeros(genes.shape)
        np.put_along_axis(packed, order, fits, axis=1)
        return packed

    def objectives(self, genes: Array) -> Array:
        return -genes @ self.profits.T


class Facility(Encoding):
    """A gene opens a site. The best shares follow: they go with 1/distance."""

    binary = True

    def __init__(self, data: Data) -> None:
        self.costs = data["costs"]
        self.nearness = 1 / data["distances"].reshape(-1, len(self.costs))

    def guesses(self, random: np.random.Generator) -> Array:
        density = np.linspace(0, 1, POPULATION)[:, None]
        return (random.random((POPULATION, len(self.costs))) < density).astype(float)

    def repair(self, genes: Array) -> Array:
        genes[genes.sum(axis=1) == 0, self.costs.argmin()] = 1
        return genes

    def objectives(self, genes: Array) -> Array:
        return np.column_stack([(1 / (genes @ self.nearness.T)).sum(axis=1), genes @ self.costs])

    def solutions(self, genes: Array) -> Array:
        shares = genes[:, None, :] * self.nearness
        shares /= shares.sum(axis=2, keepdims=True)
        return np.hstack([genes, shares.reshape(len(genes), -1)])


class Dispatch(Encoding):
    """A gene is the output of a unit, as a share of its range."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.ranges = data["most"] - data["least"]

    def guesses(self, random: np.random.Generator) -> Array:
        return random.random((POPULATION, len(self.ranges)))

    def repair(self, genes: Array) -> Array:
        """Share the missing output among the units, by the room that each has."""
        missing = self.data["demand"] - self.solutions(genes).sum(axis=1, keepdims=True)
        room = np.where(missing > 0, 1 - genes, genes)
        return np.asarray(np.clip(genes + room * missing / (room @ self.ranges)[:, None], 0, 1))

    def objectives(self, genes: Array) -> Array:
        data, output = self.data, self.solutions(genes)
        valves = np.abs(np.sin(data["frequency"] * (output - data["least"]))) @ data["ripple"]
        fuel = output @ data["fuel"] + output**2 @ data["fuel_square"] + valves
        return np.column_stack([fuel, output @ data["emission"] + output**2 @ data["emission_square"]])

    def solutions(self, genes: Array) -> Array:
        return self.data["least"] + genes * self.ranges


class Search(Problem):  # type: ignore[misc]  # pymoo has no types.
    """An encoding as pymoo's problem, with all nondominated genes that it has seen."""

    def __init__(self, encoding: Encoding, size: int) -> None:
        super().__init__(n_var=size, n_obj=2, xl=0, xu=1)
        self.encoding = encoding
        self.genes: list[Array] = []
        self.values: Array = np.empty((0, 2))

    def _evaluate(self, x: Array, out: dict[str, Array], *_: object, **__: object) -> None:
        out["F"] = self.encoding.objectives(x.astype(float))
        genes, values = self.genes + list(x.astype(float)), np.vstack([self.values, out["F"]])
        order = np.lexsort((values[:, 1], values[:, 0]))
        least = np.minimum.accumulate(values[order, 1])
        kept = order[np.diff(least, prepend=np.inf) < 0]
        self.genes, self.values = [genes[i] for i in kept], values[kept]


class Repairer(Repair):  # type: ignore[misc]  # pymoo has no types.
    def _do(self, problem: Search, x: Array, **_: object) -> Array:
        return problem.encoding.repair(x.astype(float)).astype(bool if problem.encoding.binary else float)


def main() -> None:
    task = json.loads(Path(sys.argv[1]).read_text())
    data = {name: np.array(values, dtype=float) for name, values in task["data"].items()}
    encoding: Encoding = globals()[task["encoding"]](data)

    began = time.perf_counter()
    guesses = encoding.guesses(np.random.default_rng(task["seed"]))
    search = Search(encoding, guesses.shape[1])
    operators = {"crossover": UniformCrossover(), "mutation": BitflipMutation()} if encoding.binary else {}
    algorithm = NSGA2(pop_size=POPULATION, sampling=guesses, repair=Repairer(), **operators)
    algorithm.setup(search, termination=("n_gen", sys.maxsize), seed=task["seed"])

    states = []
    state = search.genes, search.values
    algorithm.next()
    for moment in task["times"]:
        while time.perf_counter() - began < moment:
            state = search.genes, search.values  # A generation that ends after the moment is too late.
            if not algorithm.has_next():  # It breeds nothing new.
                break
            algorithm.next()
        states.append(state)
    states[-1] = search.genes, search.values  # The last moment waits, as it does for the other methods.
    archives = [
        {"solutions": encoding.solutions(np.array(genes)).tolist() if genes else [], "objectives": values.tolist()}
        for genes, values in states
    ]
    Path(sys.argv[2]).write_text(json.dumps(archives))


if __name__ == "__main__":
    main()
