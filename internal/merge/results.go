package merge

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// ErrNoResult says that the plan has none of the sources' tasks.
var ErrNoResult = errors.New("no source has a result for any of its tasks")

// An Account says what a merge has found.
type Account struct {
	// Results counts the different tasks, and Repeats the further results that sources had for them.
	Results, Repeats int
	// Differences name the plan's tasks whose results should agree and do not.
	// Contradictions counts those of them in which a proof is false.
	Differences    []string
	Contradictions int
}

// An answer is what a source has for a task.
type answer struct {
	status           solvers.Status
	objective, bound float64 // NaN if absent
	row, nodes       int64
	source           int32
	limited          bool // by time or memory
}

// Write makes a store of the sources' results and plans, with the given plan as the latest. Of a task's results it
// takes the first that is no failure. Taking the best would flatter a solver that was run twice.
func Write(ctx context.Context, dir string, sources []Source, plan *study.Plan) (account Account, err error) {
	chosen, differing := map[study.ID]answer{}, map[study.ID][]answer{}
	for i, s := range sources {
		answers, err := answersOf(ctx, s, int32(i))
		if err != nil {
			return account, err
		}
		for id, a := range answers {
			first, seen := chosen[id]
			switch {
			case !seen || first.status == solvers.Failed && a.status != solvers.Failed:
				chosen[id] = a
			case a.status != solvers.Failed && (differing[id] != nil || !first.agrees(a) || first.refutes(a) || a.refutes(first)):
				differing[id] = append(differing[id], a)
			}
			if seen {
				account.Repeats++
			}
		}
	}
	account.Results = len(chosen)
	covered := false
	for _, task := range plan.Tasks().All() {
		first, has := chosen[task.ID]
		if covered = covered || has; differing[task.ID] != nil {
			account.judge(sources, plan, task, append([]answer{first}, differing[task.ID]...))
			delete(differing, task.ID)
		}
	}
	if !covered {
		return account, ErrNoResult
	}
	for _, s := range sources {
		plan.Differences = append(plan.Differences, s.Plan.Differences...)
	}
	plan.Differences = slices.Compact(slices.Sorted(slices.Values(append(plan.Differences, account.Differences...))))
	return account, write(ctx, dir, sources, plan, chosen)
}

// answersOf returns a source's latest result of each task. What a run stores later is left out.
func answersOf(ctx context.Context, s Source, index int32) (map[study.ID]answer, error) {
	answers := map[study.ID]answer{}
	err := s.Reader.Scan(func(r *store.Record) error {
		a := answer{
			status: r.Status, objective: math.NaN(), bound: math.NaN(), row: r.Row, nodes: r.Nodes, source: index,
			limited: r.Limit == solvers.TimeLimit || r.Limit == solvers.MemoryLimit,
		}
		if r.Objective != nil {
			a.objective = *r.Objective
		}
		if r.Status == solvers.Optimal {
			a.bound = a.objective
		} else if r.Bound != nil {
			a.bound = *r.Bound
		}
		answers[r.ID] = a
		return context.Cause(ctx)
	})
	return answers, err
}

func (a answer) agrees(b answer) bool {
	return a.status == b.status && !solvers.Better(a.objective, b.objective) && !solvers.Better(b.objective, a.objective)
}

// refutes reports whether a schedule shows another result's proof or bound to be false.
func (a answer) refutes(b answer) bool {
	return solvers.Better(a.objective, b.bound) || b.status == solvers.Infeasible && !math.IsNaN(a.objective)
}

// judge names a task's answers unless the clock excuses their difference.
func (account *Account) judge(sources []Source, plan *study.Plan, task study.Task, answers []answer) {
	entry := plan.Entries[task.Entry].In(task.Cell)
	timed := func(a answer) bool { return a.limited || entry.RanToTime(a.nodes) }
	var differ, contradict bool
	var words []string
	for _, a := range answers {
		for _, b := range answers {
			differ, contradict = differ || !a.agrees(b) && !timed(a) && !timed(b), contradict || a.refutes(b)
		}
		words = append(words, a.String()+" in "+shortNames(sources)[a.source])
	}
	if contradict {
		account.Contradictions++
	}
	if differ || contradict {
		account.Differences = append(account.Differences, fmt.Sprintf("%s, %s, run %d (task %s): %s",
			entry.Label, plan.Place(task.Cell, task.Instance), task.Run+1, task.ID, literal.Some(words, len(words))))
	}
}

func (a answer) String() string {
	switch {
	case math.IsNaN(a.objective):
		return "status " + string(a.status)
	case a.status == solvers.Optimal || math.IsNaN(a.bound):
		return fmt.Sprintf("%s (%s)", literal.Exact(a.objective), a.status)
	}
	return fmt.Sprintf("%s (bound %s)", literal.Exact(a.objective), literal.Exact(a.bound))
}

func write(ctx context.Context, dir string, sources []Source, plan *study.Plan, chosen map[study.ID]answer) (err error) {
	w, err := store.Create(dir)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, w.Close()) }()
	for i, s := range sources {
		if err := w.Copy(ctx, s.Reader, func(r *store.Record) bool {
			a, has := chosen[r.ID]
			return has && a.source == int32(i) && a.row == r.Row
		}); err != nil {
			return err
		}
	}
	// Earlier plans say what the other results are, and have the programs' earlier versions.
	for _, s := range sources {
		if err := s.Reader.Plans(func(earlier *study.Plan) error {
			if err := s.Reader.Fill(earlier); err != nil {
				return err
			}
			return w.SetPlan(earlier)
		}); err != nil {
			return err
		}
	}
	return w.SetPlan(plan)
}
