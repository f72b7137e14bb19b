package solvers

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
)

// maxDecimals keeps a draw, counted in its smallest unit, inside an int64.
const maxDecimals = 6

// Draw returns n values from the [Distribution] that the cell gives for this key.
//
// Draws have as many decimals as the arguments have, and at least o.Decimals:
// uniform(1,100) draws whole numbers and uniform(0.5,2) tenths, both ends included.
// A further argument asks for finer ones, as in uniform(0,1,0.001).
// A normal or exponential draw outside o.Range is drawn again.
func (o Option) Draw(cell Values, n int, rng *Rand) []float64 {
	d, err := parseDistribution(cell[o.Name], o.Range, o.Decimals)
	if err != nil {
		panic(fmt.Sprintf("grid key %s: %v", o.Name, err)) // the key is not in Problem.Grid
	}
	values := make([]float64, n)
	for i := range values {
		for values[i] = d.draw(rng); !o.Range.holds(values[i]); {
			values[i] = d.draw(rng)
		}
	}
	return values
}

type distribution struct {
	shape string // empty for a constant
	args  []float64
	scale float64 // draws are multiples of 1/scale
	text  string  // canonical
}

var errDistribution = errors.New(`must be "uniform(a,b)", "normal(mean,sd)", "exponential(mean)" or a number`)

// parsed remembers distributions, because parsing them anew for each small instance takes
// longer than drawing and solving it. A spec has only a few.
var parsed sync.Map

func parseDistribution(text string, r Range, decimals int) (distribution, error) {
	// The text alone is the key, as hashing a range costs as much as a short task's draws.
	type reading struct {
		r        Range
		decimals int
		distribution
	}
	stored, _ := parsed.Load(text)
	known, _ := stored.([]reading)
	for i := range known {
		if known[i].r == r && known[i].decimals == decimals {
			return known[i].distribution, nil
		}
	}
	d, err := readDistribution(text, r, decimals)
	if err == nil {
		d.text = d.canonical()
		parsed.Store(text, append(slices.Clip(known), reading{r, decimals, d}))
	}
	return d, err
}

func readDistribution(text string, r Range, decimals int) (distribution, error) {
	shape, rest, called := strings.Cut(text, "(")
	if !called {
		x, err := parseNumber(text, Range{})
		if err != nil {
			return distribution{}, fmt.Errorf("%w, not %q", errDistribution, text)
		}
		return distribution{args: []float64{x}}, (&Field{Range: r}).check(x)
	}
	d := distribution{shape: strings.TrimSpace(shape)}
	rest, closed := strings.CutSuffix(rest, ")")
	if !closed {
		return d, fmt.Errorf("%q has no closing bracket; inside [ ] or { }, put a distribution in quotes", text)
	}
	for arg := range strings.SplitSeq(rest, ",") {
		x, err := parseNumber(arg, AtLeast(-MaxMagnitude).AtMost(MaxMagnitude))
		if err != nil {
			return d, fmt.Errorf("in %s, each argument %w", text, err)
		}
		d.args = append(d.args, x)
	}
	places, err := d.validate(r)
	for _, x := range d.args {
		decimals = max(decimals, countDecimals(x))
	}
	if err != nil {
		return d, fmt.Errorf("%s: %w", text, err)
	}
	for _, x := range places {
		if err := r.check(x); err != nil {
			return d, fmt.Errorf("in %s, values %w", text, err)
		}
	}
	if decimals > maxDecimals {
		return d, fmt.Errorf("%s has more than %d decimals", text, maxDecimals)
	}
	d.scale = math.Pow10(decimals)
	return d, nil
}

// validate returns the arguments that are themselves possible draws.
func (d distribution) validate(r Range) ([]float64, error) {
	if last := len(d.args) - 1; last == map[string]int{"uniform": 2, "normal": 2, "exponential": 1}[d.shape] && last > 0 {
		if precision := d.args[last]; precision != math.Pow10(-min(countDecimals(precision), maxDecimals)) {
			return nil, errors.New("a further argument is the precision of the draws, and must be one of 1, 0.1, 0.01 … 0.000001")
		}
		d.args = d.args[:last]
	}
	switch {
	case d.shape == "uniform" && len(d.args) == 2:
		if d.args[0] > d.args[1] {
			return nil, errors.New("the larger bound comes first; swap them")
		}
		return d.args, nil
	case d.shape == "normal" && len(d.args) == 2:
		if d.args[1] < 0 {
			return nil, errors.New("the standard deviation must not be negative")
		}
		// Drawing again would take too long, and leave nothing of the bell.
		if r.low.set && r.high.set && d.args[1] > 10*(r.high.at-r.low.at) {
			return nil, fmt.Errorf("the standard deviation is far too wide for %s", r)
		}
		return d.args[:1], nil
	case d.shape == "exponential" && len(d.args) == 1:
		if d.args[0] <= 0 {
			return nil, errors.New("the mean must be positive")
		}
		return d.args, nil
	}
	return nil, errDistribution
}

func countDecimals(x float64) int {
	text := formatNumber(x)
	if strings.Contains(text, "e") {
		return math.MaxInt
	}
	_, fraction, _ := strings.Cut(text, ".")
	return len(fraction)
}

func (d distribution) canonical() string {
	args := make([]string, len(d.args))
	for i, x := range d.args {
		args[i] = formatNumber(x)
	}
	if d.shape == "" {
		return strings.Join(args, "")
	}
	return d.shape + "(" + strings.Join(args, ",") + ")"
}

func (d distribution) draw(rng *Rand) float64 {
	var x float64
	switch d.shape {
	case "uniform":
		return float64(rng.Between(int(math.Round(d.args[0]*d.scale)), int(math.Round(d.args[1]*d.scale)))) / d.scale
	case "normal":
		x = d.args[0] + float64(d.args[1]*rng.normal())
	case "exponential":
		x = d.args[0] * rng.exponential()
	default:
		return d.args[0]
	}
	if x = math.Round(x*d.scale) / d.scale; x == 0 {
		return 0 // not −0
	}
	return x
}
