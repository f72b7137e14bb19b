package milp

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// cbc follows CbcSolver.cpp and CbcMessage.cpp of CBC 2.10.
type cbc struct{}

func (cbc) String() string { return "CBC" }

func (cbc) command(l limits) (args []string, options string) {
	args = []string{
		modelFile, "-ratioGap", "0", "-allowableGap", "0", "-increment", tolerance,
		"-integerTolerance", tolerance, "-primalTolerance", tolerance, "-dualTolerance", tolerance,
		// Preprocessing and cuts have looser tolerances of their own, heuristics overrun the
		// time limit, and all three slow big-M models down.
		"-preprocess", "off", "-cuts", "off", "-heuristics", "off",
	}
	if !l.cpu {
		args = append(args, "-timeMode", "elapsed")
	}
	if l.time > 0 {
		args = append(args, "-seconds", fmt.Sprint(l.time.Seconds()))
	}
	if l.nodes > 0 {
		args = append(args, "-maxNodes", strconv.FormatInt(l.nodes, 10))
	}
	return append(args, "-solve", "-solution", solutionFile), ""
}

func (cbc) readLog(log string) report {
	r := newReport()
	root, tree := r.bound, r.bound
	for line := range wholeLines(log) {
		switch code, _, _ := strings.Cut(line, " "); code {
		case "Continuous":
			if x, ok := numberAfter(line, "objective value is "); ok {
				root = below(x, 6)
			}
		case "Cbc0010I", "Cbc0005I": // progress, and the end of a partial search
			r.countNodes(line, "After ")
			r.countNodes(line, "iterations and ")
			// The last one counts: a restarted search prints its own before the outer one's.
			if x, ok := numberAfter(line, "best possible "); ok {
				for _, label := range []string{"on tree, ", "best objective "} {
					if incumbent, ok := numberAfter(line, label); ok {
						x = min(x, incumbent)
					}
				}
				tree = below(x, 8)
			}
		case "Cbc0004I", "Cbc0012I", "Cbc0016I": // a better solution
			if x, ok := numberAfter(line, " nodes ("); ok {
				r.found = x
			}
		case "Cbc0011I":
			if x, ok := numberAfter(line, "integer gap of "); ok {
				r.gap = max(-below(-x, 8), 0)
			}
		case "Objective":
			if x, ok := numberAfter(line, "Objective value:"); ok {
				r.closing = x
			}
		case "Result": // the solution file may blame the iterations
			r.signalled = strings.Contains(line, "ctrl-c")
		case "Enumerated":
			r.countNodes(line, "nodes:")
		}
	}
	r.bound = max(root, tree)
	return r
}

func (cbc) readSolution(text string, r *report) error {
	header, body, _ := strings.Cut(text, "\n")
	status, _, found := strings.Cut(header, " - objective value ")
	if !found || !strings.HasSuffix(text, "\n") {
		return errors.New("its solution file has no status, or is cut short")
	}
	r.status = status
	// Without an incumbent CBC writes the relaxation, and does not say so if it stopped
	// within the first linear program. Only an incumbent has its objective in the log.
	status, relaxed := strings.CutSuffix(status, " (no integer solution - continuous used)")
	solved := !relaxed && !math.IsInf(r.closing, 1)
	switch status {
	case "Optimal", "Optimal (within gap tolerance)":
		objective, ok := numberAfter(header, "objective value ")
		if !ok {
			return fmt.Errorf("its solution file starts with %q", header)
		}
		const halfDigit = 5e-9 // of eight decimals
		r.end, r.bound, solved = optimal, min(objective, r.closing)-r.gap-halfDigit, true
	case "Infeasible", "Integer infeasible", "Unbounded":
		r.end, solved = noOptimum, false
	case "Stopped on time":
		r.end = outOfTime
	case "Stopped on iterations": // also its word for the node limit
		r.end = outOfNodes
	case "Stopped on ctrl-c":
		r.signalled = true
	case "Stopped on difficulties":
		r.bound = math.Inf(-1)
	default:
		return fmt.Errorf("its status is %q", r.status)
	}
	if !solved {
		return nil
	}
	r.values = map[string]float64{}
	for line := range wholeLines(body) {
		// Index, name, value and reduced cost. ** marks a value outside its bounds.
		fields := strings.Fields(strings.TrimPrefix(line, "**"))
		if len(fields) != 4 {
			return fmt.Errorf("its solution file has the line %q", line)
		}
		if err := r.setValue(fields[1], fields[2]); err != nil {
			return err
		}
	}
	return nil
}
