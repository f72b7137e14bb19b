name: grid
summary: Every key of a grid, a table and a comparison
problem: early-tardy-completion
seed: 7
grid:
  n: [6, 9]
  h: [[0.2, 0.4]]
  p: ["uniform(1,10)", "normal(20,5,0.1)"]
instances: 2
runs: 2
time_limit: 10m
node_limit: 1e9
memory_limit: 1GB
solvers:
  - {name: exact, only: {n: 6}}
  - {name: bb, node_limit: 3, time_limit: none, memory_limit: 512MiB}
  - {name: ts, label: short, steps: 5}
  - {name: ub, label: later, runs: 1}
tables:
  - title: "Table 1: Errors"
    note: A remark.
    rows: [n]
    solvers: [short]
    total: true
    plot: lines
    blocks:
      - {metric: error, reference: best, stats: [mean, median, min, max, sd, ci, sum, count], digits: 2}
      - {metric: hits, reference: optimum, runs: best}
      - {label: Tardiness, metric: deviation, measure: tardiness, reference: {best_of: [bb, short]}, runs: worst}
  - where: {n: 9}
    rows: [instance]
    across: [p]
    solvers: [bb]
    blocks:
      - {metric: value, runs: each}
      - {metric: bound}
      - {metric: ratio, reference: {best_mean_of: [bb, short]}}
      - {metric: bound_ratio, reference: {objective_of: short}}
      - {metric: error, reference: {bound_of: [bb]}}
  - rows: [solver]
    blocks: [{metric: solved}, {metric: nodes, solved_only: true}, {metric: time}, {metric: cpu}, {metric: memory}]
comparisons:
  - {title: Two methods, solvers: [bb, short], where: {n: [6, 9]}, metric: error, measure: tardiness}
published: {path: figures.csv, instances: 10, columns: {n: jobs}, values: {solver: {TS: short}}, decimal: point, note: Invented figures.}
quick: {instances: 1}
