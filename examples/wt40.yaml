# The generic solvers against the published optima of OR-Library's 125 weighted tardiness
# instances with 40 jobs. Put wt40.txt and wtopt40.txt from OR-Library beside this file.
problem: weighted-tardiness
files:
  - {path: wt40.txt, format: orlib-wt, n: 40, known: wtopt40.txt}
time_limit: 1s
solvers: [dm, sa, ta, ts, ga, exact, auto]
tables:
  - title: Error against the published optima
    rows: [solver]
    blocks:
      - {metric: error, stats: [mean, max]}
      - {metric: hits}
      - {metric: solved}
      - {metric: time}
