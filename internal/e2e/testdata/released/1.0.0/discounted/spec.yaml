problem: discounted
grid: {n: 5}
instances: 1
solvers: [exact, {name: ga, label: later}]
