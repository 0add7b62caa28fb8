# Network design: which arcs to build, and how to route one commodity over them
# from its sources to its consumers. Congestion makes the cost of an arc's flow
# quadratic. Construction cost against routing cost.

set NODES;
set ARCS within {NODES, NODES};

# What a node consumes. It is negative at a source, and the demands sum to 0.
param demand {NODES};

param capacity {ARCS} > 0;
param build_cost {ARCS} >= 0;

# A flow f costs unit_cost*f + congestion*f^2.
param unit_cost {ARCS} >= 0;
param congestion {ARCS} >= 0;

var flow {(i,j) in ARCS} >= 0, <= capacity[i,j];
var built {ARCS} binary;

minimize construction: sum {(i,j) in ARCS} build_cost[i,j]*built[i,j];

minimize routing: sum {(i,j) in ARCS} (unit_cost[i,j]*flow[i,j] + congestion[i,j]*flow[i,j]^2);

subject to balance {n in NODES}:
    sum {(i,n) in ARCS} flow[i,n] - sum {(n,j) in ARCS} flow[n,j] = demand[n];

subject to only_if_built {(i,j) in ARCS}:
    flow[i,j] <= capacity[i,j]*built[i,j];
