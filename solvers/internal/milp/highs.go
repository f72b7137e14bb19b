package milp

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// highs follows HighsMipSolver.cpp, HighsMipSolverData.cpp and HighsModelUtils.cpp of HiGHS.
type highs struct{}

func (highs) String() string { return "HiGHS" }

func (highs) command(l limits) (args []string, options string) {
	options = "threads = 1\nmip_rel_gap = 0\nmip_abs_gap = 0\nwrite_solution_style = 0\n"
	for _, kind := range []string{"mip", "primal", "dual"} {
		options += kind + "_feasibility_tolerance = " + tolerance + "\n"
	}
	if l.time > 0 && l.cpu {
		// HiGHS knows only wall time, and dies at an interrupt, so it must save its solutions as it goes.
		options += "mip_improving_solution_save = true\nmip_improving_solution_file = " + improvingFile + "\n"
	} else if l.time > 0 {
		options += fmt.Sprintf("time_limit = %f\n", l.time.Seconds())
	}
	if l.nodes > 0 {
		options += fmt.Sprintf("mip_max_nodes = %d\n", l.nodes)
	}
	return []string{"--model_file", modelFile, "--options_file", optionsFile, "--solution_file", solutionFile}, options
}

func (highs) readLog(log string) report {
	r := newReport()
	stopped, best := false, "inf"
	for line := range wholeLines(log) {
		fields := strings.Fields(line)
		switch {
		case len(fields) < 2:
		case strings.HasSuffix(line, "Memory limit reached"), strings.HasSuffix(line, "memory allocation error"):
			r.end, stopped = outOfMemory, true
		case fields[0] == "Status":
			stopped = highsEnds()[strings.Join(fields[1:], " ")] != optimal
		case fields[0] == "Nodes":
			r.countNodes(line, "Nodes")
		case strings.HasPrefix(line, "Dual bound"):
			r.closing = math.Inf(-1)
			if x, ok := numberAfter(line, "Dual bound"); ok {
				if r.closing = below(x, 12); stopped {
					r.bound = r.closing
				}
			}
		default:
			// A row of progress has an optional letter, three counts, the share explored, and
			// the bound. That has a varying number of digits, so only six are believed.
			i := slices.IndexFunc(fields, func(f string) bool { return strings.HasSuffix(f, "%") })
			if i != 3 && i != 4 || len(fields) != i+9 {
				continue
			}
			// From a million on, a count ends in k or m.
			r.countNodes(" "+strings.NewReplacer("k", "e3", "m", "e6").Replace(fields[i-3]), " ")
			if x, ok := number(fields[i+1]); ok {
				r.bound = min(below(x, 6), x-1e-6)
			}
			if x, ok := number(strings.TrimSuffix(fields[i+8], "s")); ok && fields[i+2] != best {
				r.found, best = x, fields[i+2]
			}
		}
	}
	return r
}

// highsEnds lists the statuses that are no failure of HiGHS itself.
func highsEnds() map[string]end {
	return map[string]end{
		"Optimal":                        optimal,
		"Infeasible":                     noOptimum,
		"Unbounded":                      noOptimum,
		"Primal infeasible or unbounded": noOptimum,
		"Time limit reached":             outOfTime,
		"Solution limit reached":         outOfNodes, // its word for the node limit
		"Memory limit reached":           outOfMemory,
		"Iteration limit reached":        interrupted,
		"Interrupted by user":            interrupted,
		"Interrupted by HiGHS":           interrupted,
	}
}

func (highs) readSolution(text string, r *report) error {
	lines := slices.DeleteFunc(slices.Collect(wholeLines(text)), func(line string) bool { return line == "" })
	if len(lines) < 4 || lines[0] != "Model status" || lines[2] != "# Primal solution values" {
		return errors.New("its solution file has no status, or is cut short")
	}
	r.status = lines[1]
	var known bool
	if r.end, known = highsEnds()[r.status]; !known {
		return fmt.Errorf("its status is %q", r.status)
	}
	if lines[3] != "Feasible" || r.end == noOptimum {
		if r.end == optimal {
			return errors.New("its optimum is not feasible")
		}
		return nil
	}
	return r.readColumns(lines[4:])
}

// lastImproving returns the last whole solution in a file of improving ones, or nil.
func lastImproving(text string) map[string]float64 {
	lines := slices.Collect(wholeLines(text))
	for i, line := range slices.Backward(lines) {
		if r := newReport(); strings.HasPrefix(line, "Objective ") && r.readColumns(lines[i:]) == nil {
			return r.values
		}
	}
	return nil
}

// readColumns reads a solution from its line with the objective on.
func (r *report) readColumns(lines []string) error {
	if len(lines) < 2 {
		return errors.New("its solution file is cut short")
	}
	objective, ok := numberAfter(lines[0], "Objective ")
	columns, err := strconv.Atoi(strings.TrimPrefix(lines[1], "# Columns "))
	if !ok || err != nil || columns < 0 || columns > len(lines)-2 {
		return errors.New("its solution file lacks the objective or some values")
	}
	if r.end == optimal {
		r.bound = min(below(objective, 12), r.closing) // a model without binaries has no dual bound in the log
	}
	r.values = map[string]float64{}
	for _, line := range lines[2 : 2+columns] {
		name, value, _ := strings.Cut(line, " ")
		if err := r.setValue(name, value); err != nil {
			return err
		}
	}
	return nil
}
