# A solver in Python against the built-in ones. docs/own-solver.md explains it.
#   schedlab run examples/own-solver/compare.yaml --allow-commands
problem: weighted-tardiness
grid: {n: [20, 40]}
instances: 5
runs: 2
time_limit: 10s
solvers:
  - {name: greedy, command: [python3, greedy.py], options: {rounds: 200}}
  - dm
  - exact
tables:
  - title: Error against the optimum, and time
    rows: [n]
    solvers: [greedy, dm]
    blocks:
      - {metric: error, reference: optimum, stats: [mean, max]}
      - {metric: hits}
      - {metric: time}
