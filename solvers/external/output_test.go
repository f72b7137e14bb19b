package external

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func read(text string, chunk int, stopped bool) *output {
	o := &output{longest: 200}
	for ; len(text) > 0; text = text[min(chunk, len(text)):] {
		_, _ = o.Write([]byte(text[:min(chunk, len(text))]))
	}
	o.end(stopped)
	return o
}

func (c *claims) String() string {
	if c.fault != nil {
		return c.fault.Error()
	}
	bound := "-"
	if c.bound != nil {
		bound = fmt.Sprint(*c.bound)
	}
	return fmt.Sprintf("%v %v %v %s %d %s", c.answered, c.order, c.schedule, bound, c.nodes, c.remark)
}

var outputs = []struct {
	text    string
	stopped bool
	want    string
}{
	{`{"order": [2, 1]}`, false, "true [1 0] [] - 0"},
	{"\uFEFF{\"Order\": [2.0, 1e0], \"nodes\": 1e3}\r\n", false, "true [1 0] [] - 1000"},
	{"starting {\n{'round': 1}\n{\"level\": \"}\\\"\"}\n{ oops\n{\"order\": [1]}\ndone", false, "true [0] [] -"},
	{"{\n\"schedule\": [\n{\"job\": 1, \"start\": 0, \"end\": 2},\n{\"job\": 2, \"machine\": 2, \"start\": 1, \"end\": 3}\n]\n}", false, "true [] [{0 0 0 2} {1 1 1 3}]"},
	{`{"order": [1, 2], "bound": 3}{"order": [2, 1]} {"nodes": 7}`, false, "true [1 0] [] 3 7"},
	{"{\"order\": [1, 2]}\n{\"order\": [2,", true, "true [0 1] []"},
	{"{\"order\": [1, 2]}\n{\"order\": [2,", false, "not valid JSON"},
	{"{\"order\": [1, 2]}\n{'order': [2, 1]}", true, "not valid JSON"},
	{"{\"order\": \"soon\"}\n{\"order\": [1]}", false, "true [0] []"},
	{`{"order": [1], "objective": 3, "optimal": true}`, false, "ignored in its answer: optimal"},
	{`{"order": null}`, false, "true [] [] -"},
	{`{"nodes": 4}`, false, "false [] [] - 4"},
	{`[2, 1]`, false, "false [] []"},
	{`{"order": [1.5]}`, false, "place 1 of the order"},
	{`{"order": [1, null]}`, false, "place 2 of the order"},
	{`{"order": ["A"]}`, false, "order must be a list of job numbers"},
	{`{"order": [1], "bound": Infinity}`, false, "not valid JSON"},
	{`{"order": [1], "bound": 1e999}`, false, "bound must be a number"},
	{`{"order": [1], "nodes": -1}`, false, "nodes must be a whole number"},
	{`{"schedule": [2, 1]}`, false, "schedule must be a list such as"},
	{`{"schedule": [{"job": 1, "end": 2}]}`, false, "item 1 of the schedule needs"},
	{`{"schedule": [{"job": 1, "machine": 0, "start": 0, "end": 2}]}`, false, "from 0"},
	{`{"order": [` + strings.Repeat("1, ", 100), true, "more than 200 bytes"},
}

func TestOutputs(t *testing.T) {
	for _, c := range outputs {
		if got := read(c.text, 5, c.stopped).String(); !strings.Contains(got, c.want) {
			t.Errorf("%q: got %q, want %q", c.text, got, c.want)
		}
	}
}

// FuzzOutput checks that memory is bounded, and that it does not matter how a pipe cuts the text.
func FuzzOutput(f *testing.F) {
	for _, c := range outputs {
		f.Add(c.text, uint8(3), c.stopped)
	}
	f.Fuzz(func(t *testing.T, text string, chunk uint8, stopped bool) {
		whole, cut := read(text, len(text), stopped), read(text, int(chunk)+1, stopped)
		if whole.String() != cut.String() || whole.log.String() != cut.log.String() || !reflect.DeepEqual(whole.schedule, cut.schedule) {
			t.Errorf("whole: %v\nin parts: %v", &whole.claims, &cut.claims)
		}
		if len(cut.object) > cut.longest || cut.order != nil && cut.schedule != nil || cut.nodes < 0 {
			t.Errorf("%d bytes held, and %v", len(cut.object), &cut.claims)
		}
	})
}
