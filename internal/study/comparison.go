package study

// A Comparison declares a statistical comparison of some solvers.
type Comparison struct {
	Title string `json:"title,omitempty"`
	// Solvers lists labels of entries, at least two.
	Solvers []string `json:"solvers"`
	Where   Filter   `json:"where,omitempty"`
	// Metric is [Error], [Nodes], or one that [Metric.Times].
	Metric Metric `json:"metric"`
	// Measure names one of the problem's measures, to use in place of the objective.
	Measure string `json:"measure,omitempty"`
}
