//go:build !amd64 || purego

package timeindexed

var vectorised = false

func extendVector(*timeLabels, []tile, int, []float64) { panic("no vector code") }

func retractVector(_, _ *timeLabels, _ []tile, _ []float64, _ int, _ []float64, _ float64) {
	panic("no vector code")
}
