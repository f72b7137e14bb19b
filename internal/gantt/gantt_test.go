package gantt

import (
	"bytes"
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

func problem(machines int, inert bool) *solvers.Problem {
	return &solvers.Problem{Fields: []solvers.Field{{Name: "d", Inert: inert}}, Machines: func(*solvers.Instance) int { return machines }}
}

type drawing struct {
	Texts []string `xml:"text"`
	Bars  []struct {
		Title string `xml:"title"`
		Rect  struct {
			X     float64 `xml:"x,attr"`
			Width float64 `xml:"width,attr"`
		} `xml:"rect"`
	} `xml:"g"`
	size int
}

func draw(t *testing.T, p *solvers.Problem, in *solvers.Instance, panels ...Panel) (d drawing) {
	t.Helper()
	var svg bytes.Buffer
	if err := Write(&svg, p, in, panels...); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(svg.Bytes(), &d); err != nil {
		t.Fatal(err)
	}
	d.size = svg.Len()
	return d
}

func TestPanelsShareAnAxisAndNamesStayText(t *testing.T) {
	in := &solvers.Instance{Columns: map[string][]float64{"d": {5}}, Names: []string{"</g>&\"鋼'\x00\uffff\xff"}}
	d := draw(t, problem(1, false), in, Panel{"<best>", solvers.Schedule{{End: 5}}}, Panel{"worst", solvers.Schedule{{Start: 5, End: 10}}})
	best, worst := d.Bars[0], d.Bars[1]
	if best.Rect.X != left || best.Rect.Width != plot/2 || worst.Rect.X != left+plot/2 || worst.Rect.Width != plot/2 {
		t.Errorf("bars at %+v and %+v", best.Rect, worst.Rect)
	}
	if !strings.HasPrefix(best.Title, `</g>&"鋼'`) || strings.Contains(best.Title, "late") || !strings.HasSuffix(worst.Title, "late by 5") {
		t.Errorf("titles %q and %q", best.Title, worst.Title)
	}
	if !slices.Contains(d.Texts, "<best>") {
		t.Errorf("no label among %q", d.Texts)
	}
	if title := draw(t, problem(1, true), in, Panel{Schedule: solvers.Schedule{{End: 10}}}).Bars[0].Title; strings.Contains(title, "late") {
		t.Errorf("an inert due date made a job late: %q", title)
	}
}

func TestLargeSchedulesMakeSmallFiles(t *testing.T) {
	for _, size := range []struct{ jobs, machines int }{{1_000_000, 1}, {1_000_000, 1000}, {30_000, 100}, {4000, 20}, {3, 1 << 30}} {
		in := &solvers.Instance{Columns: map[string][]float64{"d": make([]float64, size.jobs)}}
		schedule := make(solvers.Schedule, size.jobs)
		for j := range schedule {
			start := float64(j / size.machines)
			schedule[j] = solvers.Slot{Job: j, Machine: j % size.machines, Start: start, End: start + 0.7}
		}
		if d := draw(t, problem(size.machines, false), in, Panel{Schedule: schedule}); d.size > 1_000_000 {
			t.Errorf("%+v: %d bytes", size, d.size)
		}
	}
}

func TestTicksAreFewAndSpanTheAxis(t *testing.T) {
	for _, horizon := range []float64{1e-9, 0.3, 1, 10, 11, 21, 51, 99, 1000, 123456, 1e18} {
		if times := ticks(horizon); len(times) < 5 || len(times) > 11 || times[len(times)-1] < 0.8*horizon {
			t.Errorf("ticks(%v) = %v", horizon, times)
		}
	}
}
