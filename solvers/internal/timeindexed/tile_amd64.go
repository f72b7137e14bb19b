//go:build !purego

package timeindexed

import "golang.org/x/sys/cpu"

// vectorised says that the passes use AVX2. They give the same bits either way.
var vectorised = cpu.X86.HasAVX2

// These take the index of a block's first label, and check no bounds.

//go:noescape
func extendVector(l *timeLabels, tiles []tile, index int, multipliers []float64)

//go:noescape
func retractVector(l, forward *timeLabels, tiles []tile, through []float64, index int, multipliers []float64, room float64)
