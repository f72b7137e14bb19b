problem: controllable
grid: {n: 5}
instances: 1
solvers: [exact, {name: auto, label: later}]
