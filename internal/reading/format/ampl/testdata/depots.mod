# Which depots to open: cost against congestion.
set DEPOTS;
set TOWNS;
set ROADS within DEPOTS cross TOWNS;
param rent {DEPOTS} >= 0;
param capacity {DEPOTS} > 0;
param demand {TOWNS} >= 0, default 10;
param distance {ROADS} > 0;
check: sum {d in DEPOTS} capacity[d] >= sum {t in TOWNS} demand[t];

var open {DEPOTS} binary;
var ship {ROADS} >= 0;
var load {d in DEPOTS} = sum {(d,t) in ROADS} ship[d,t];

minimize cost: sum {d in DEPOTS} rent[d]*open[d] + sum {(d,t) in ROADS} distance[d,t]*ship[d,t];
minimize congestion: sum {d in DEPOTS} (load[d] / capacity[d])^2;

subject to serve {t in TOWNS}: sum {(d,t) in ROADS} ship[d,t] = demand[t];
subject to room {d in DEPOTS}: load[d] <= capacity[d]*open[d];

data;
set TOWNS := Ash Birch Cedar;
param: DEPOTS: rent capacity :=
    north  90  40
    south  60  30;
param demand := Birch 15;
param: ROADS: distance :=
    [north,*] Ash 2  Birch 3  Cedar 6
    [south,*] Birch 4  Cedar 1;
end;
