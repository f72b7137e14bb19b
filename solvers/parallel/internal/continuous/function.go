package continuous

import "math"

// A piece is a line that holds from some time until the next piece. Its job comes first on the path
// that has this cost.
type piece struct {
	from, slope, intercept float64
	job                    int
}

func (p *piece) at(t float64) float64 { return p.intercept + p.slope*t }

// A function of whole times is piecewise linear, and may jump. Its first piece also holds before its time.
type function []piece

// find returns the index of the piece that holds at a time.
func (f function) find(t float64) int {
	low, high := 0, len(f)
	for high-low > 1 {
		if middle := (low + high) / 2; f[middle].from <= t {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func (f function) piece(t float64) *piece { return &f[f.find(t)] }
func (f function) at(t float64) float64   { return f.piece(t).at(t) }

// end returns the time until which a piece holds, or the limit if that is sooner.
func (f function) end(i int, limit float64) float64 {
	if i+1 < len(f) && f[i+1].from < limit {
		return f[i+1].from
	}
	return limit
}

// appendLeast appends the lower envelope of f and g from one time until another.
func appendLeast(out, f, g function, from, until float64) function {
	var last *piece
	for i, k := f.find(from), g.find(from); from < until; {
		endF, endG := f.end(i, until), g.end(k, until)
		end := endF
		if endG < end {
			end = endG
		}
		low, high := &f[i], &g[k]
		lead := high.at(from) - low.at(from)
		if lead < 0 || lead == 0 && high.slope < low.slope {
			low, high, lead = high, low, -lead
		}
		if low != last {
			out, last = append(out, piece{from, low.slope, low.intercept, low.job}), low
		}
		if gain := low.slope - high.slope; gain*(end-from) > lead {
			if crossing := from + math.Floor(lead/gain) + 1; crossing < end {
				out, last = append(out, piece{crossing, high.slope, high.intercept, high.job}), high
			}
		}
		if from = end; endF == end {
			i++
		}
		if endG == end {
			k++
		}
	}
	return out
}

// leastExcess returns the least of f − g from one time until another.
func leastExcess(f, g function, from, until float64) float64 {
	least := math.Inf(1)
	for i, k := f.find(from), g.find(from); from < until; {
		endF, endG := f.end(i, until), g.end(k, until)
		end := min(endF, endG)
		least = min(least, f[i].at(from)-g[k].at(from), f[i].at(end-1)-g[k].at(end-1))
		if from = end; endF == end {
			i++
		}
		if endG == end {
			k++
		}
	}
	return least
}
