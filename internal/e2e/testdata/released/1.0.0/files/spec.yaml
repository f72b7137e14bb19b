problem: weighted-tardiness
files:
  - {path: jobs.csv, columns: {name: Teil, p: Dauer, w: Gewicht, d: Termin}, decimal: comma}
  - {path: two.txt, format: orlib-wt, n: 3, known: optima.txt}
solvers:
  - exact
  - {name: own, command: [sh, own.sh], options: {rounds: 2}, depends: [optima.txt], deterministic: true, proves: false}
  - {name: dm, label: later}
