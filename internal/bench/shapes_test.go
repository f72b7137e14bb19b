//go:build unix

package bench

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

// A shape is a kind of data that users have, one step away from the papers' generators.
type shape struct {
	name                        string
	shortest, longest, heaviest int
	// correlated makes each weight its job's duration, plus 1 to heaviest.
	correlated bool
	// far gives one job dates that lie a thousand times the total work later. The offset is added to all dates.
	far    bool
	offset int
	// hours writes the times, which are minutes, as hours to six decimals.
	hours bool
}

var shapes = []shape{
	{name: "plain", shortest: 1, longest: 100, heaviest: 10},
	{name: "ties", shortest: 1, longest: 4, heaviest: 2},
	{name: "correlated", shortest: 1, longest: 100, heaviest: 5, correlated: true},
	{name: "outlier", shortest: 1, longest: 100, heaviest: 10, far: true},
	{name: "offset", shortest: 1, longest: 100, heaviest: 10, offset: 1_700_000_000},
	{name: "hours", shortest: 1, longest: 100, heaviest: 10, hours: true},
	{name: "seconds", shortest: 60, longest: 28_800, heaviest: 10},
}

func (s shape) time(x int) float64 {
	if s.hours {
		return math.Round(float64(x)/60*1e6) / 1e6
	}
	return float64(x)
}

// A subject is a problem, with what it takes of a shape.
type subject struct {
	name, problem, fields string
	machines              int
	// skip names the shapes that make no sense: an offset puts every job on time unless jobs wait, and
	// idle time has a grid.
	skip string
}

var subjects = []subject{
	{name: "learning", fields: "p w r"},
	{name: "discounted", fields: "p w r"},
	{name: "early-tardy-completion", fields: "p d", skip: "offset correlated"},
	{name: "weighted-tardiness", fields: "p w d", skip: "offset"},
	{name: "parallel", fields: "p w r", machines: 3},
	{name: "controllable", fields: "p_min p_max d early tardy rate tool exponent"},
	{name: "released-tardiness", problem: `"1|rj|sum wjTj"`, fields: "p w r d"},
	{name: "just-in-time", problem: "{fields: [p, d, early, tardy], idle: true, minimise: sum(early * E + tardy * T)}", fields: "p d early tardy", skip: "hours"},
	{name: "parallel-tardiness", problem: `"P||sum wjTj"`, fields: "p w d", machines: 3, skip: "offset"},
}

// draw spreads releases over half of a machine's work, and due dates as TF = RDD = 0.6 does, but from the release on.
func (c subject) draw(s shape, n int, rng *solvers.Rand) ([]byte, error) {
	durations, work := make([]int, n), 0
	for j := range durations {
		durations[j] = rng.Between(s.shortest, s.longest)
		work += durations[j]
	}
	mean := s.time(work) / float64(n)
	work /= max(c.machines, 1)
	var jobs []map[string]float64
	for j, p := range durations {
		r, d, later, w := rng.Between(0, work/2), rng.Between(work/10, work*7/10), s.offset, rng.Between(1, s.heaviest)
		if strings.Contains(c.fields, " r ") {
			d = r + p + d/3
		}
		if s.far && j == 0 {
			later = 1000 * work
		}
		if s.correlated {
			w += p
		}
		values := map[string]float64{
			"p": s.time(p), "w": float64(w), "r": s.time(r + later), "d": s.time(d + later), "early": float64(rng.Between(1, w)), "tardy": float64(w),
			"p_min": s.time((p + 1) / 2), "p_max": s.time(p), "rate": 1, "tool": mean * mean * float64(rng.Between(1, 5)), "exponent": -1,
		}
		jobs = append(jobs, map[string]float64{})
		for field := range strings.FieldsSeq(c.fields) {
			jobs[j][field] = values[field]
		}
	}
	params := map[string]map[string]float64{"learning": {"a": 1.001}, "discounted": {"alpha": 0.05 / mean}, "controllable": {"step": s.time(1)}}[c.name]
	if c.machines > 0 {
		params = map[string]float64{"machines": float64(c.machines)}
	}
	return json.Marshal(struct {
		Params map[string]float64   `json:"params,omitempty"`
		Jobs   []map[string]float64 `json:"jobs"`
	}{params, jobs})
}

// BenchmarkShapes reports the largest n up to which exact proves both of two draws, each in 10 s of CPU time.
func BenchmarkShapes(b *testing.B) {
	for _, c := range subjects {
		for _, s := range shapes {
			if strings.Contains(c.skip, s.name) {
				continue
			}
			b.Run(c.name+"/"+s.name, func(b *testing.B) {
				largest := 0
				for _, n := range [...]int{10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000} {
					if !c.proves(b, s, n) {
						break
					}
					largest = n
				}
				b.ReportMetric(float64(largest), "jobs")
			})
		}
	}
}

func (c subject) proves(b *testing.B, s shape, n int) bool {
	const draws = 2
	var lines []byte
	for i := range draws {
		line, err := c.draw(s, n, solvers.NewRand(uint64(draws*n+i)))
		must(b, err)
		lines = append(append(lines, line...), '\n')
	}
	path := filepath.Join(b.TempDir(), "instances.jsonl")
	must(b, os.WriteFile(path, lines, 0o600))
	problem := c.problem
	if problem == "" {
		problem = c.name
	}
	spec := fmt.Sprintf("{problem: %s, files: ['%s'], solvers: [exact], time_limit: 10s, clock: cpu}", problem, path)
	rows, _ := experiment(b, specFile(b, spec), "--workers", fmt.Sprint(draws))
	return proved(rows) == draws
}
