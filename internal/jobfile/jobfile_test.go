package jobfile

import (
	"reflect"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/solvers"
)

func toy(format string, jobs int) Options {
	return Options{Problem: "toy", Format: format, Jobs: jobs, Problems: []*solvers.Problem{{ID: "toy", Fields: []solvers.Field{
		{Name: "p", Fallback: "time", Range: solvers.Above(0)}, {Name: "w", Default: new(1.0)}, {Name: "d", Inert: true},
	}}}}
}

const sample = `{"jobs": [{"name": "a\",]", "P": 2.5, "w": 0}, {"time": 3}]}`

func TestDefaultsApplyToEachJob(t *testing.T) {
	o := toy("", 0)
	for _, text := range []string{sample, "\ufeff[" + sample + "]\r\n", "\xff\xfe" + strings.Join(strings.Split(sample, ""), "\x00") + "\x00"} {
		instances, err := Read("f", []byte(text), o)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := Marshal(o.Problems[0], instances[0])
		if want := `{"problem":"toy","jobs":[{"name":"a\",]","p":2.5,"w":0},{"p":3,"w":1}]}`; string(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		`{"jobs":[{"p":1},{"w":1}]}`:       "f: job 2: the field p",
		`{"jobs":[{"p":1,"p":2}]}`:         "given twice",
		`{"jobs":[{"p":null}]}`:            "job 1: p: must be a number, not null",
		`{"jobs":[{"p":1,"d":1},{"p":1}]}`: "every job or for none",
		`{"jobs":[{"tmie":1}]}`:            `did you mean "time"?`,
		`{"jobs":[]}`:                      "no jobs",
		sample + "\n" + `{"jobs":NaN}`:     "line 2, column 9",
		"{\xe9":                            "save the file as UTF-8",
	} {
		if _, err := Read("f", []byte(text), toy("", 0)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestORLibTakesOnlyTheTrueSize(t *testing.T) {
	text := []byte(strings.Repeat("50 61 72 83\n1 2 3 4\n200 150 170 90\n", 24))
	for n := range 25 {
		instances, err := Read("f", text, toy("orlib-wt", n))
		if (err == nil) != (n == 4) || err == nil && (len(instances) != 24 || instances[23].Columns["d"][1] != 150) {
			t.Errorf("n = %d: %d instances, error %v", n, len(instances), err)
		}
	}
}

// FuzzRead holds that whatever is accepted survives being written and read again.
func FuzzRead(f *testing.F) {
	f.Add([]byte(sample), 0)
	f.Add([]byte("1 2\n3 4\n5 6"), 2)
	f.Fuzz(func(t *testing.T, data []byte, jobs int) {
		for _, format := range Formats() {
			o := toy(format, jobs)
			instances, _ := Read("f", data, o)
			for _, in := range instances {
				text, _ := Marshal(o.Problems[0], in)
				if again, err := Read("f", text, toy("", 0)); err != nil || !reflect.DeepEqual(again[0], in) {
					t.Errorf("%s came back as %v, %v", text, again, err)
				}
			}
		}
	})
}
