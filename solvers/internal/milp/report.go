package milp

import (
	"fmt"
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// An end is the way in which a run ended.
type end int

const (
	interrupted end = iota // by a signal, numerical trouble or anything not below
	optimal
	noOptimum // infeasible or unbounded
	outOfTime
	outOfNodes
	outOfMemory
	killed // by us, with no solution file
)

// A report is what a solver's output says.
type report struct {
	end    end
	status string // in the solver's words
	// signalled says that the solver caught SIGINT.
	signalled bool
	// version is the solver's, or empty if the log has none.
	version string
	// values is a feasible solution by name, or nil. Zeros may be absent.
	values map[string]float64
	// bound is valid, or −∞. From readLog, it does not rest on a claim of optimality.
	bound float64
	// closing is the bound that holds if the claim of optimality does, or +∞ if the log has none.
	closing float64
	// gap is what the solver left open when it stopped within its gap tolerance.
	gap   float64
	nodes int64
	// found is when the solver found its best solution, in seconds by its own clock, or −1.
	found float64
}

func newReport() report { return report{bound: math.Inf(-1), closing: math.Inf(1), found: -1} }

// wholeLines yields the lines that are complete: a killed solver may stop within a number.
func wholeLines(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for line := range strings.Lines(text) {
			if !strings.HasSuffix(line, "\n") || !yield(strings.TrimSpace(line)) {
				return
			}
		}
	}
}

// number reads a number. CBC writes 1e+50 and more for "none".
func number(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && math.Abs(x) < 1e49
}

// numberAfter reads the number that follows a label.
func numberAfter(line, label string) (float64, bool) {
	_, rest, _ := strings.Cut(line, label)
	word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	return number(strings.TrimRight(word, ",)"))
}

// The banners are "Version: 2.10.8" for CBC and "Running HiGHS 1.7.0 (git hash: …" for HiGHS.
var banner = regexp.MustCompile(`(?m)^(?:Version:|Running HiGHS) (\w[\w.+-]{0,39})[\s:]`)

// versionIn returns the version that a log gives, or "".
func versionIn(log string) string {
	if match := banner.FindStringSubmatch(log); match != nil {
		return match[1]
	}
	return ""
}

// countNodes reads the node count that follows a label, if there is one.
func (r *report) countNodes(line, label string) {
	if x, ok := numberAfter(line, label); ok && x >= 0 && x < 1<<53 {
		r.nodes = int64(x)
	}
}

// below returns a value that is not above any that prints as x with so many significant digits.
func below(x float64, digits int) float64 { return x - math.Abs(x)*math.Pow10(1-digits)/2 }

// setValue records one line of a solution.
func (r *report) setValue(name, text string) error {
	x, ok := number(text)
	if _, twice := r.values[name]; twice || !ok {
		return fmt.Errorf("the value %q of %q is no number, or not its first", text, name)
	}
	r.values[name] = x
	return nil
}

// ending returns the end of a log on one line.
func ending(log string) string {
	const most = 300
	return strconv.Quote(strings.Join(strings.Fields(log[max(len(log)-most, 0):]), " "))
}
