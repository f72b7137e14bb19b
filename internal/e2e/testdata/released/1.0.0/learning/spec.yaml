problem: learning
grid: {n: 5}
instances: 1
solvers: [exact, {name: ga3, label: later}]
