name: deteriorating
problem: deteriorating
grid:
  n: [8, 14]
  b: ["uniform(0,0.05)", "uniform(0,0.25)"]
instances: 10
solvers:
  - exact
  - {name: dm, steps: 200}
  - {name: sa, steps: 2000}
  - {name: ga, generations: 20}
