package study

// Published holds the figures that a paper gives for one of the spec's tables.
type Published struct {
	// Title, Where and Blocks are the table's. They define our side of each figure.
	Title  string  `json:"title"`
	Where  Filter  `json:"where,omitempty"`
	Blocks []Block `json:"blocks"`
	// Note is the spec's remark on the figures, such as their source.
	Note    string            `json:"note,omitempty"`
	Figures []PublishedFigure `json:"figures,omitempty"`
	// Absent counts the file's further rows, whose cells or solvers the plan lacks.
	Absent int `json:"absent,omitempty"`
}

// A PublishedFigure is what a paper says of one solver and one metric on some instances.
type PublishedFigure struct {
	// Values selects among the table's cells. Those that differ in other keys are pooled.
	Values map[string]string `json:"values,omitempty"`
	// Block is an index in Blocks.
	Block  int    `json:"block,omitempty"`
	Solver string `json:"solver"`
	// Count is for the metrics that count, and the other three for the others.
	Count *int     `json:"count,omitempty"`
	Mean  *float64 `json:"mean,omitempty"`
	Max   *float64 `json:"max,omitempty"`
	SD    *float64 `json:"sd,omitempty"`
	// Unit is the worth of the mean's last printed digit.
	Unit float64 `json:"unit,omitempty"`
	// Instances is the size of the paper's sample, or 0 if that is unknown.
	Instances int `json:"instances,omitempty"`
	// Altered says that the quick section changed the solvers' settings or the pooled
	// cells, so that our figure estimates something else.
	Altered bool `json:"altered,omitempty"`
}

// Filter selects the cells that the figure speaks of.
func (f *PublishedFigure) Filter() Filter {
	filter := Filter{}
	for key, value := range f.Values {
		filter[key] = []string{value}
	}
	return filter
}

// A Rival is a solver that was not run, with what is published of it on single instances.
// Its figures for whole cells are in [Table.Rivals].
type Rival struct {
	Name    string        `json:"name"`
	Results []RivalResult `json:"results"`
}

// A RivalResult is one published figure of one instance. Its indices count from 0.
type RivalResult struct {
	Cell     int     `json:"cell"`
	Instance int     `json:"instance"`
	Metric   Metric  `json:"metric"`
	Value    float64 `json:"value"`
}
