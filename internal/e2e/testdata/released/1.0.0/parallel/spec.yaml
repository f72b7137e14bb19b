problem: parallel
grid: {n: 5}
instances: 1
solvers: [exact, {name: ts, label: later}]
