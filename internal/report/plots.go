package report

import "github.com/schedlab/schedlab/internal/report/plot"

// Plots returns the figures that the results call for.
func (r *Results) Plots() ([]plot.Figure, error) { return nil, nil }
