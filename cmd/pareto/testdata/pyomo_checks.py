
# This follows the examples of docs/modelling.md, and sees their names.
assert len(front) > 10 and front.water.is_monotonic_increasing
assert m.on.value == 1 and 19 < m.flow.value <= 20
assert abs(pyo.value(m.power) - front.power[chosen]) < 1e-9

solver, outcome = pyo.SolverFactory("pareto"), pyo.TerminationCondition

result = solver.solve(m, symbolic_solver_labels=True,
                      options={"where": "water<=3", "out": "my part.csv", "timelim": 60, "outlev": 0})
assert result.solver.termination_condition == outcome.optimal
assert 2.9 < pd.read_csv("my part.csv").water.max() <= 3 + 1e-6

m.flow.setlb(50)
assert solver.solve(m, load_solutions=False).solver.termination_condition == outcome.infeasible

# Subscripts and named expressions find their way back, and a negative weight reverses a sense.
m = pyo.ConcreteModel()
m.x = pyo.Var(["a b", "c,d"], [1], domain=pyo.Binary)
m.total = pyo.Expression(expr=(m.x["a b", 1] + 2 * m.x["c,d", 1]) ** 2)
m.cost = pyo.Objective(expr=m.total)
m.gain = pyo.Objective(expr=m.x["a b", 1] + 2 * m.x["c,d", 1])
m.objweight = pyo.Suffix(direction=pyo.Suffix.EXPORT)
m.objweight[m.gain] = -1
solver.solve(m, symbolic_solver_labels=True, options={"solutions": "plans.csv"})
plans = pd.read_csv("plans.csv", index_col="point")
assert len(plans) == 4
for name, value in plans.loc[3].items():
    m.find_component(name).set_value(value, skip_validation=True)
assert pyo.value(m.cost) == 4
