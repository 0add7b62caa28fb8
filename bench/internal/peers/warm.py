"""Keep one HiGHS or SCIP object, and solve it again for each question.

Standard input holds a Setup and then Questions, as lines of JSON. Standard
output gets `true` when the model is read, and an Answer for each Question.
"""

import json
import os
import sys
import time
from dataclasses import dataclass
from typing import Literal, TypedDict

INFINITY = 1e20
# SCIP may spend this share of a time limit on its start, on top of the limit.
START_SHARE = 0.25

Outcome = Literal["solved", "infeasible", "out of time"]


class Row(TypedDict):
    columns: list[int]
    coefficients: list[float]


@dataclass
class Setup:
    """A model file with the variables x0, x1, ..., and the objectives to minimize."""

    solver: Literal["highs", "scip"]
    path: str
    variables: int
    integers: list[int]
    objectives: list[Row]

    def costs(self, weights: list[float]) -> list[float]:
        costs = [0.0] * self.variables
        for weight, row in zip(weights, self.objectives, strict=True):
            for j, coefficient in zip(row["columns"], row["coefficients"], strict=True):
                costs[j] += weight * coefficient
        return costs

    def is_mixed(self) -> bool:
        """Whether the last integers can be part of a solution under a tighter cap."""
        return 0 < len(self.integers) < self.variables


@dataclass
class Question:
    """Minimize the weighted sum of the objectives, with each at most its cap."""

    weights: list[float]
    caps: list[float]
    absolute_gap: float
    relative_gap: float
    seconds: float


@dataclass
class Answer:
    outcome: Outcome
    x: list[float] | None
    bound: float
    nodes: int
    seconds: float = 0


class Highs:
    """An LP goes on from its basis. A MILP first completes the last integers."""

    def __init__(self, setup: Setup) -> None:
        import highspy

        self.setup = setup
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("threads", 1)
        if self.highs.readModel(setup.path) == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS cannot read the model")
        place = {name: i for i, name in enumerate(self.highs.getLp().col_names_)}
        self.columns = [place[f"x{j}"] for j in range(setup.variables)]
        self.first_cap = self.highs.getNumRow()
        for row in setup.objectives:
            columns = [self.columns[j] for j in row["columns"]]
            self.highs.addRow(-INFINITY, INFINITY, len(columns), columns, row["coefficients"])
        self.last: highspy.HighsSolution | None = None

    def aim(self, weights: list[float]) -> None:
        self.highs.changeColsCost(len(self.columns), self.columns, self.setup.costs(weights))

    def solve(self, question: Question) -> None:
        for k, cap in enumerate(question.caps):
            self.highs.changeRowBounds(self.first_cap + k, -INFINITY, cap)
        # The clock of the LP solvers runs on from one solve to the next.
        spent = 0 if self.setup.integers else self.highs.getRunTime()
        self.highs.setOptionValue("time_limit", spent + question.seconds)
        self.highs.setOptionValue("mip_abs_gap", float(question.absolute_gap))
        self.highs.setOptionValue("mip_rel_gap", float(question.relative_gap))
        if self.last is not None and self.setup.is_mixed():
            self.highs.setSolution(self.last)
        self.highs.run()

    def answer(self) -> Answer:
        import highspy

        outcomes: dict[str, Outcome] = {
            "Optimal": "solved",
            "Infeasible": "infeasible",
            "Time limit reached": "out of time",
        }
        status = self.highs.modelStatusToString(self.highs.getModelStatus())
        if status not in outcomes:
            raise RuntimeError(f"HiGHS ended with the status {status}")
        info = self.highs.getInfo()
        answer = Answer(outcomes[status], None, -INFINITY, max(info.mip_node_count, 0))
        if self.setup.integers:
            answer.bound = info.mip_dual_bound
        elif answer.outcome == "solved":
            answer.bound = info.objective_function_value
        if info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible):
            self.last = self.highs.getSolution()
            values = self.last.col_value
            answer.x = [values[i] for i in self.columns]
        return answer


class Scip:
    """SCIP tries its earlier solutions again, and completes the last integers."""

    def __init__(self, setup: Setup) -> None:
        import pyscipopt

        self.setup = setup
        self.scip = pyscipopt.Model()
        self.scip.hideOutput()
        self.scip.readProblem(setup.path)
        named = {variable.name: variable for variable in self.scip.getVars()}
        self.variables = [named[f"x{j}"] for j in range(setup.variables)]
        self.caps = []
        for row in setup.objectives:
            terms = zip(row["columns"], row["coefficients"], strict=True)
            body = pyscipopt.quicksum(coefficient * self.variables[j] for j, coefficient in terms)
            self.caps.append(self.scip.addCons(body <= INFINITY))
        self.last: list[float] | None = None

    def aim(self, weights: list[float]) -> None:
        import pyscipopt

        self.scip.freeTransform()
        terms = zip(self.setup.costs(weights), self.variables, strict=True)
        self.scip.setObjective(pyscipopt.quicksum(cost * x for cost, x in terms if cost))

    def solve(self, question: Question) -> None:
        self.scip.freeTransform()
        for constraint, cap in zip(self.caps, question.caps, strict=True):
            self.scip.chgRhs(constraint, cap)
        self.scip.setParam("limits/absgap", question.absolute_gap)
        self.scip.setParam("limits/gap", question.relative_gap)
        if self.last is not None and self.setup.is_mixed():
            self.complete(self.last, question.seconds * START_SHARE)
        self.scip.setParam("limits/time", question.seconds)
        self.scip.optimize()

    def complete(self, x: list[float], seconds: float) -> None:
        """Solve with the integers of x fixed, which leaves a start in SCIP's store.

        Partial solutions would do the same, but they pile up until SCIP refuses more.
        """
        integers = [self.variables[j] for j in self.setup.integers]
        bounds = [(v.getLbOriginal(), v.getUbOriginal()) for v in integers]
        for j, variable in zip(self.setup.integers, integers, strict=True):
            self.scip.chgVarLb(variable, round(x[j]))
            self.scip.chgVarUb(variable, round(x[j]))
        self.scip.setParam("limits/time", seconds)
        self.scip.optimize()
        self.scip.freeTransform()
        for variable, (lower, upper) in zip(integers, bounds, strict=True):
            self.scip.chgVarLb(variable, lower)
            self.scip.chgVarUb(variable, upper)

    def answer(self) -> Answer:
        outcomes: dict[str, Outcome] = {
            "optimal": "solved",
            "gaplimit": "solved",
            "infeasible": "infeasible",
            "timelimit": "out of time",
        }
        status = self.scip.getStatus()
        if status not in outcomes:
            raise RuntimeError(f"SCIP ended with the status {status}")
        answer = Answer(outcomes[status], None, self.scip.getDualbound(), self.scip.getNTotalNodes())
        if self.scip.getNSols() > 0:
            best = self.scip.getBestSol()
            answer.x = self.last = [self.scip.getSolVal(best, x) for x in self.variables]
        return answer


def main() -> None:
    # The solvers' libraries print to standard output, whatever they are told.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    setup = Setup(**json.loads(sys.stdin.readline()))
    solver = Highs(setup) if setup.solver == "highs" else Scip(setup)
    print("true", file=answers, flush=True)
    weights: list[float] = []
    for line in sys.stdin:
        question = Question(**json.loads(line))
        began = time.perf_counter()
        if question.weights != weights:
            weights = question.weights
            solver.aim(weights)
        solver.solve(question)
        seconds = time.perf_counter() - began
        answer = solver.answer()
        answer.seconds = seconds
        answer.bound = INFINITY if answer.outcome == "infeasible" else max(answer.bound, -INFINITY)
        print(json.dumps(vars(answer)), file=answers, flush=True)


if __name__ == "__main__":
    main()
