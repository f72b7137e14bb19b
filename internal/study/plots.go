package study

// A PlotSet declares which of a report's own plots are drawn, and of what.
type PlotSet struct {
	Title string `json:"title,omitempty"`
	// Plots lists some of [ReportPlots]. If it is empty, all are drawn that have something to show.
	Plots []Plot `json:"plots,omitempty"`
	// Solvers lists labels of entries. If it is empty, the report chooses.
	Solvers []string `json:"solvers,omitempty"`
	Where   Filter   `json:"where,omitempty"`
	// Target is as in a [Table].
	Target float64 `json:"target,omitempty"`
}

// The plots that need neither a table nor traces.
const (
	ErrorByN         Plot = "error-by-n"
	ErrorBoxes       Plot = "error-boxes"
	ObjectiveProfile Plot = "profile-objective"
	TimeByN          Plot = "time-by-n"
	TimeProfile      Plot = "profile-time"
	SolvedByTime     Plot = "solved-by-time"
)

// ReportPlots lists the plots that need no table, in a report's order.
func ReportPlots() []Plot {
	return []Plot{ErrorByN, ErrorBoxes, ObjectiveProfile, ConvergencePlot, TargetPlot, TimeByN, TimeProfile, SolvedByTime}
}
