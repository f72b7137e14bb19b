# A spec is a YAML file that describes one experiment. This one runs as it is.
# 'schedlab init PROBLEM' writes one for a problem, 'schedlab run FILE --dry-run'
# checks it, and docs/spec.md has every key.

problem: weighted-tardiness  # an id from 'schedlab list', or a problem file
name: example                # of the results folder; by default the file's
seed: 1                      # all other seeds derive from it

grid: {n: [10, 20]}          # the cells are the product of the lists
instances: 5                 # in each cell
# files: [data/*.csv]        # your own instances, in place of grid

runs: 2                      # of each randomised solver on each instance
time_limit: 10ms * n         # likewise node_limit and memory_limit
until: done                  # or limit: heuristics use all of it
clock: wall                  # or cpu
trace: false                 # true keeps each run's improvements

solvers:
  - {name: exact, time_limit: 10s, only: {n: 10}}
  - ga
  - {name: sa, label: annealing, vary: {cooling: [0.9, 0.95]}}
  # - {name: mine, command: [python3, mine.py], options: {rounds: 200}}

tables:                      # leave these out for the defaults
  - {title: Error, rows: [n], metric: error, stats: [mean, max]}
  - {title: Seconds, rows: [n], metric: time}
comparisons: [{solvers: [ga, annealing]}]
effects: [{solver: annealing, factors: [cooling, n]}]
# plots: [{solvers: [ga, exact]}]
# published: paper.csv       # a paper's figures, to stand beside yours

quick: {instances: 2}        # what --quick overrides
