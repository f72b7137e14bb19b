package formula

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/controllable"
	"github.com/schedlab/schedlab/solvers/discounted"
	"github.com/schedlab/schedlab/solvers/earlytardy"
	"github.com/schedlab/schedlab/solvers/formula/internal/pattern"
	"github.com/schedlab/schedlab/solvers/formula/internal/plain"
	"github.com/schedlab/schedlab/solvers/formula/internal/syntax"
	"github.com/schedlab/schedlab/solvers/internal/anytime"
	"github.com/schedlab/schedlab/solvers/internal/gap"
	"github.com/schedlab/schedlab/solvers/internal/units"
	"github.com/schedlab/schedlab/solvers/learning"
	"github.com/schedlab/schedlab/solvers/parallel"
	"github.com/schedlab/schedlab/solvers/weightedtardiness"
)

// A template is a problem that has a method of its own. Its names are that problem's fields and
// parameters, and "scale" for a positive factor on the objective.
type template struct {
	// A formula that is empty has its default.
	machines, release, duration, minimise string
	// waits says that idle time may pay. In the others it never does, so they fit with it or without.
	waits bool

	// Either a built-in problem solves it, or a textbook's algorithm of that name.
	builtIn   func() *solvers.Problem
	name      string
	algorithm algorithm
}

// templates puts a special case before the general one.
func templates() []template {
	return []template{
		{minimise: "sum(w * C)", name: "Smith's rule", algorithm: smith},
		{minimise: "scale * max(L)", name: "Jackson's rule", algorithm: jackson},
		{minimise: "scale * max(T)", name: "Jackson's rule", algorithm: jackson},
		{minimise: "scale * sum(U)", name: "Moore and Hodgson's algorithm", algorithm: mooreHodgson},
		{minimise: "scale * sum(E + T + C)", builtIn: earlytardy.Problem}, // which is Σd + 2·ΣT
		{minimise: "sum(w * T)", builtIn: weightedtardiness.Problem},
		{machines: "machines", release: "r", minimise: "sum(w * C)", builtIn: parallel.Problem},
		{release: "r", minimise: "sum(w * (1 - exp(-alpha * C)))", builtIn: discounted.Problem},
		{release: "r", duration: "p * (1 - done(p) / sum(p))^a", minimise: "sum(w * C)", builtIn: learning.Problem},
		{minimise: "sum(early * E + tardy * T)", waits: true, builtIn: controllable.Problem},
	}
}

func (t template) problem() *syntax.Problem {
	p := &syntax.Problem{Names: syntax.Names{
		Fields: []string{"p", "w", "r", "d", "early", "tardy"}, Params: []string{"machines", "a", "alpha", "scale"},
	}}
	parse := func(text string, role syntax.Role) syntax.Formula {
		root, err := syntax.Parse(text, role, p.Names)
		if err != nil {
			panic(err)
		}
		return syntax.Formula{Node: root}
	}
	p.Machines, p.Duration = parse(cmp.Or(t.machines, "1"), syntax.Constant), parse(cmp.Or(t.duration, "p"), syntax.Duration)
	p.Release, p.Setup = parse(cmp.Or(t.release, "0"), syntax.BeforeStart), parse("0", syntax.BeforeStart)
	p.Objective = parse(t.minimise, syntax.Total)
	return p
}

// patterns holds the templates' normal forms, which take longer to make than a small instance to solve.
var patterns = sync.OnceValue(func() (all []pattern.Problem) {
	for _, t := range templates() {
		all = append(all, pattern.Of(t.problem()))
	}
	return all
})

// A known problem is a case of a template.
type known struct {
	template
	bindings pattern.Bindings
}

// recognise returns nil if no template fits.
func recognise(p *syntax.Problem) *known {
	normal := pattern.Of(p)
	for i, t := range templates() {
		if bindings, ok := pattern.Match(patterns()[i], normal); ok && (!t.waits || p.Idle > 0) {
			return &known{t, bindings}
		}
	}
	return nil
}

func (k *known) String() string {
	name := k.name
	if k.builtIn != nil {
		name = "the solver of " + k.builtIn().ID
	}
	return name + ", since the formulas are a case of " + strings.TrimPrefix(k.minimise, "scale * ") + k.setting()
}

func (k *known) setting() string {
	switch {
	case k.machines != "":
		return " with releases on identical machines"
	case k.duration != "":
		return " with releases and the duration " + k.duration
	case k.release != "":
		return " with releases on one machine"
	case k.waits:
		return " with idle time on one machine"
	}
	return " on one machine"
}

// methodOf says which exact method a problem gets, and why. An instance may still not suit it.
func methodOf(p *syntax.Problem) string {
	parts := p.Parts()
	nested := slices.ContainsFunc(append(parts.Each, parts.Cost), (*syntax.Node).Nested)
	for _, root := range append(parts.Whole, parts.Rest) {
		for n := range root.All() {
			nested = nested || n.Op.IsAggregate() && slices.ContainsFunc(n.Args, (*syntax.Node).Nested)
		}
	}
	switch k, reason := recognise(p), p.WhyNotOwnEnd(); {
	case k != nil:
		return k.String()
	case nested:
		return enumerationMethod
	case reason == "" && p.Machines.Is(1):
		return timeIndexedMethod
	case p.OwnEndButForSetups() && p.Machines.Is(1):
		return setupsMethod
	case reason == "":
		return identicalMethod
	default:
		return "label DP over sets of jobs, since " + reason
	}
}

// solveKnown gives the instance to the known problem's solver of that name, if there is one and
// the instance lies in its ranges. It reports whether that leaves nothing to do.
func (r *run) solveKnown(solver string) bool {
	k := recognise(r.problem)
	if k == nil || r.problem.Idle > 0 && !r.timer.Exact() {
		return false
	}
	in, scale, ok := k.instance(r.data)
	switch {
	case !ok || k.waits && !r.waitsOnGrid(in.Columns["d"]):
		return false
	case k.builtIn != nil:
		return r.solveBuiltIn(k, solver, in, scale) && r.over(r.Budget)
	case slices.Min(in.Columns["p"]) <= 0 || slices.ContainsFunc(in.Columns["w"], func(w float64) bool { return w < 0 }):
		return false
	}
	r.Try(k.algorithm(in, &r.facts.Arithmetic))
	r.Raise(r.Upper)
	r.method = k.String()
	return true
}

// instance evaluates the bindings, and reports whether all have proper values.
func (k *known) instance(data syntax.Data) (in *solvers.Instance, scale float64, ok bool) {
	in = &solvers.Instance{Params: map[string]float64{}, Columns: map[string][]float64{}}
	e, params, scale := plain.New(data), k.problem().Params, 1.0
	for name, root := range k.bindings {
		values := make([]float64, data.Jobs)
		for job := range values {
			var err error
			if values[job], err = e.Value(syntax.Formula{Node: root}, job); err != nil {
				return nil, 0, false
			}
		}
		switch {
		case name == "scale":
			scale = values[0]
		case slices.Contains(params, name):
			in.Params[name] = values[0]
		default:
			in.Columns[name] = values
		}
	}
	return in, scale, scale > 0
}

// waitsOnGrid reports whether starts on the grid of idle time do as well as any. They do if the due
// dates lie on it as the durations do, since each block of a best schedule starts at 0 or has a job on time.
func (r *run) waitsOnGrid(due []float64) bool {
	grid, ok := units.Of([]float64{r.problem.Idle})
	off := func(d float64) bool { return grid.Value(math.Round(grid.Count(d))) != d }
	return ok && !slices.ContainsFunc(due, off)
}

// solveBuiltIn takes the order and the gap of a built-in solver's answer, and reports whether there was one.
func (r *run) solveBuiltIn(k *known, name string, in *solvers.Instance, scale float64) bool {
	problem := k.builtIn()
	if _, several := in.Params["machines"]; several {
		in.Params["machines"] = float64(r.facts.Machines)
	}
	in, err := problem.Complete(in)
	if err != nil {
		return false
	}
	solver, _ := problem.Solver(name) // each has exact and auto
	call := solvers.Call{Instance: in, Options: solvers.Values{}, Rand: r.Rand, Budget: r.Budget}
	// The two objectives differ by the scale and a constant, which any schedule shows.
	if start, err := problem.Verify(in, r.schedule(r.Best)); err == nil {
		ours := r.Upper
		call.Improved = anytime.Converting(r.Reporter, func(objective float64) float64 { return ours + scale*(objective-start.Objective) })
	}
	for _, o := range solver.Options {
		call.Options[o.Name] = o.Default
	}
	answer, err := solver.Solve(call)
	if err != nil {
		return false
	}
	score, err := problem.Verify(in, answer.Schedule)
	if err != nil {
		return false
	}
	jobs := r.orderOf(answer.Schedule)
	r.Try(jobs)
	if answer.Optimal {
		r.Raise(r.Upper)
	} else if answer.Bound != nil {
		// The two objectives differ by a constant, so the gap carries over.
		cost := r.Cost(jobs)
		rounding := gap.Rounding * (math.Abs(cost) + scale*math.Abs(score.Objective))
		r.Raise(cost - scale*(score.Objective-*answer.Bound) - 4*rounding)
	}
	r.method = strings.TrimSuffix(k.String()+"; "+answer.Message, "; ")
	return true
}

// orderOf returns the order of a schedule that is sorted by machine and start.
func (r *run) orderOf(schedule solvers.Schedule) []int {
	machines := make([][]int, r.facts.Machines)
	for _, slot := range schedule {
		machines[slot.Machine] = append(machines[slot.Machine], slot.Job)
	}
	return join(machines, len(schedule))
}

// join returns the order in which each machine runs these of so many jobs.
func join(machines [][]int, jobs int) []int {
	joined := machines[0]
	for i, next := range machines[1:] {
		joined = append(append(joined, jobs+i), next...)
	}
	return joined
}
