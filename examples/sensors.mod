# Sensor placement: which sensors to install, and what share of a line each one
# watches. A sensor's energy grows with the square of its share, so more sensors
# use less. Installation cost against energy.

set SENSORS;

param price {SENSORS} >= 0;  # to install it
param drain {SENSORS} > 0;   # its energy if it watches the whole line

var share {SENSORS} >= 0, <= 1;
var installed {SENSORS} binary;

minimize cost: sum {i in SENSORS} price[i]*installed[i];

minimize energy: sum {i in SENSORS} drain[i]*share[i]^2;

subject to cover:
    sum {i in SENSORS} share[i] = 1;

subject to only_if_installed {i in SENSORS}:
    share[i] <= installed[i];
