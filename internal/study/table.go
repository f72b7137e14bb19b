package study

// A Table declares one table of the report. Its rows are groups of instances, and
// its columns come in blocks.
type Table struct {
	Title string `json:"title"`
	// Note is the spec's own remark, printed under the table.
	Note  string `json:"note,omitempty"`
	Where Filter `json:"where,omitempty"`
	// Rows lists the keys whose values make a row; cells that agree on them are pooled.
	// [InstanceKey] gives each instance a row, and [SolverKey] each solver. Varied options are keys too.
	Rows []string `json:"rows"`
	// Across lists keys whose values repeat the blocks side by side.
	Across []string `json:"across,omitempty"`
	Blocks []Block  `json:"blocks"`
	// Rivals holds the published figures, for whole cells, of solvers that were not run.
	Rivals []PublishedFigure `json:"rivals,omitempty"`
	// Total adds a row over all the table's instances.
	Total bool `json:"total,omitempty"`
	// Footer adds last rows, which sum up the figures of the rows other than the total.
	Footer []Footer `json:"footer,omitempty"`
	// Plot, if set, has the table drawn too.
	Plot Plot `json:"plot,omitempty"`
	// Target is the percent error that a run must reach in a [TargetPlot]. At 0 it must reach the reference.
	Target float64 `json:"target,omitempty"`
	// Proofs says that the blocks of solved instances and of nodes show only the solvers that turn out to be exact.
	Proofs bool `json:"proofs,omitempty"`
}

// A Footer is a row that sums up each column.
type Footer string

// The footers.
const (
	MinRow  Footer = "min"
	MaxRow  Footer = "max"
	WinsRow Footer = "wins" // the number of rows in which the solver is the best of its block
)

// A Plot says how a table is drawn, with its rows along x and a series for each solver.
type Plot string

// The ways to draw a table.
const (
	LinePlot  Plot = "lines"
	PointPlot Plot = "points"
	// These two draw the traces of the first block's solvers on the table's cells, and not its rows.
	ConvergencePlot Plot = "convergence"
	TargetPlot      Plot = "time-to-target"
)

// Row keys that are not keys of the plan.
const (
	InstanceKey = "instance"
	SolverKey   = "solver"
)

// A Block is one metric, with a column for each solver and statistic.
type Block struct {
	// Label, if set, heads the block in place of the metric's name.
	Label string `json:"label,omitempty"`
	// Solvers lists labels of entries. An entry that runs on none of the table's
	// cells gets no column.
	Solvers []string `json:"solvers"`
	// Rivals names the solvers that were not run, and have columns after those.
	Rivals []string `json:"rivals,omitempty"`
	// NamedRivals, while a spec is read, has those that it names among the solvers. If there are none, all are shown.
	NamedRivals []string `json:"-"`
	Metric      Metric   `json:"metric"`
	// Measure names one of the problem's measures, to use in place of the objective.
	Measure   string    `json:"measure,omitempty"`
	Reference Reference `json:"reference,omitzero"`
	// Runs says how an instance's runs become one figure.
	Runs Runs `json:"runs"`
	// At, if not 0, takes each run's objective when it had used that share of its limit.
	At float64 `json:"at,omitempty"`
	// Stats is empty for the metrics that count instances.
	Stats []Stat `json:"stats,omitempty"`
	// SolvedOnly leaves out the instances on which the solver gave no proof.
	SolvedOnly bool `json:"solved_only,omitempty"`
	// Digits, if set, is the number of decimals to show.
	Digits *int `json:"digits,omitempty"`
	// HitDigits, if set, makes it a hit too when the value and the reference are equal
	// once rounded to so many decimals.
	HitDigits *int `json:"hit_digits,omitempty"`
}

// A Metric is a figure of one result.
type Metric string

// The metrics.
const (
	Value      Metric = "value"       // the objective, or the measure
	Bound      Metric = "bound"       // the solver's own lower bound
	Error      Metric = "error"       // 100·(value − reference)/|reference|, positive when worse
	Deviation  Metric = "deviation"   // value − reference, positive when worse
	Ratio      Metric = "ratio"       // value/reference
	BoundRatio Metric = "bound_ratio" // the solver's own bound/reference
	Yardstick  Metric = "reference"   // the reference's own value
	Hits       Metric = "hits"        // instances on which the value is as good as the reference
	Solved     Metric = "solved"      // instances proved optimal or infeasible
	Infeasible Metric = "infeasible"  // instances that the solver proved infeasible
	Nodes      Metric = "nodes"
	Time       Metric = "time"   // wall seconds
	CPU        Metric = "cpu"    // CPU seconds
	Memory     Metric = "memory" // peak resident MB
	// TimeToBest is the seconds until the result's schedule was found.
	TimeToBest Metric = "time_to_best"
	// SearchTime is the seconds that a program reports for its own search. A built-in solver's is its Time.
	SearchTime Metric = "search_time"
)

// Times reports whether the metric is in seconds.
func (m Metric) Times() bool { return m == Time || m == CPU || m == TimeToBest || m == SearchTime }

// Effort reports whether the metric says what a run took, and not what it found.
func (m Metric) Effort() bool { return m.Times() || m == Nodes || m == Memory }

// Counts reports whether the metric counts instances.
func (m Metric) Counts() bool { return m == Hits || m == Solved || m == Infeasible }

// A Reference is what a value is compared with. The zero Reference is the proved or
// published optimum, else the best value known.
type Reference struct {
	Kind ReferenceKind `json:"kind,omitempty"`
	// Solvers lists the labels that the kind speaks of.
	Solvers []string `json:"solvers,omitempty"`
}

// ReferenceKind says where a reference comes from.
type ReferenceKind string

// The kinds of reference.
const (
	BestKnown ReferenceKind = ""
	Optimum   ReferenceKind = "optimum"      // a proved or published optimum, or nothing
	Listed    ReferenceKind = "best_known"   // the value that the spec lists, even if it is beaten
	BestOf    ReferenceKind = "best_of"      // the best value of the solvers on the instance, over all runs
	BestMean  ReferenceKind = "best_mean_of" // the value of the solver whose mean over the row is best
	BoundOf   ReferenceKind = "bound_of"     // the greatest lower bound of the solvers
)

// Runs says how the runs on one instance are combined.
type Runs string

// The ways to combine runs.
const (
	MeanRun  Runs = "mean"
	BestRun  Runs = "best"
	WorstRun Runs = "worst"
	EachRun  Runs = "each" // they are not combined: the statistics are over all runs
)

// A Stat summarises a metric over a row's instances.
type Stat string

// The statistics.
const (
	Mean   Stat = "mean"
	Median Stat = "median"
	Min    Stat = "min"
	Max    Stat = "max"
	SD     Stat = "sd"
	CI     Stat = "ci" // the half-width of the 95% confidence interval of the mean
	Sum    Stat = "sum"
	Count  Stat = "count"
)
