package openfiles

import "math"

// Limit returns no limit that a run could reach.
func Limit() int { return math.MaxInt32 }
