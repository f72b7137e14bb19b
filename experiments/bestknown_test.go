package experiments

import (
	"fmt"
	"strings"
	"testing"
)

const (
	oneJob    = `{"jobs": [{"p": 1, "d": 0}]}` + "\n"
	twoJobs   = `{"jobs": [{"p": 1, "d": 0}, {"p": 2, "d": 0}]}` + "\n"
	withFiles = "problem: weighted-tardiness\nsolvers: [exact, sa]\nfiles: "
)

func TestBestKnownValuesReachTheirInstances(t *testing.T) {
	for _, c := range []struct{ item, table, want string }{
		{"path: set.jsonl", "7\n8\n9\n", "8 7 9"}, // the smaller instance comes first
		{"path: set.jsonl, every: 2", "7 8 9", "7 9"},
		{"path: set.jsonl, every: 2", "7 9", "7 9"},
		{"path: set.jsonl", "1,7\n3,9\n", "- 7 9"},
		{"path: set.jsonl", "set_003,9,4\nSET-2,8,-\nother_1,5,5\n", "8 - 9/4"},
		{"path: set.jsonl", "n;instance;LB;UB;source\n2;2;1,5;9,5;x\n", "- - 9.5/1.5"},
		{"path: set.jsonl", "set,bounds,\nname,lb,ub\n1,2,7\n", "- 7/2 -"},
		{"path: set.jsonl", "problem,Smith 2009\nset:1,7\n", "- 7 -"},
		{"path: '*.json'", "instance,best known,lower bound\nb_1,4,4\na.json,3,\n", "3 4/4!"},
		{"path: '*.js*'", "file,instance,best_known\nset.jsonl,3,9\na,1,3\n", "3 - - - 9"},
		{"path: '*.json'", "a,3,4\n", "the lower bound 4 is above"},
		{"path: '*.json'", "a,3\na.json,3\n", "name the same instance"},
		{"path: '*.json'", "a,x\nb_1,y\n", "column B"},
		{"path: '*.json'", "3\n4\n", "needs one file"},
		{"path: set.jsonl", "set,3\n", "fits 3 instances"},
		{"path: set.jsonl", "x,3\n", "write a name as in set_2"},
		{"path: set.jsonl", "instance,a,b\n1,2,3\n", "the values with best_known"},
	} {
		plan, err := loadWith(t, withFiles+"{best_known: best.csv, "+c.item+"}",
			map[string]string{"set.jsonl": twoJobs + oneJob + twoJobs, "a.json": oneJob, "b_1.json": twoJobs, "best.csv": c.table}, false)
		if err != nil {
			if !strings.Contains(err.Error(), c.want) || len(c.want) < 8 {
				t.Errorf("%q: got %v, want %q", c.table, err, c.want)
			}
			continue
		}
		var got []string
		for _, cell := range plan.Cells {
			for _, g := range cell.Given {
				text := "-"
				if g.Best != nil {
					text = fmt.Sprint(*g.Best)
				}
				if g.Lower != nil {
					text += fmt.Sprint("/", *g.Lower)
				}
				if g.Known != nil {
					text += "!"
				}
				got = append(got, text)
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q: got %q, want %q", c.table, got, c.want)
		}
	}
}

func TestMistakesAboutRivals(t *testing.T) {
	for _, c := range []struct{ spec, table, want string }{
		{"published: p.csv", "instance,solver,value\n1,sa,3\n", "only a rival has rows for single instances"},
		{"published: p.csv", "instance,solver,value\n1,TS,3\nset_1,ts,4\n", "row 2 has the same"},
		{"published: p.csv", "instance,solver,value\n9,TS,3\n", "no row of TS matches"},
		{"published: p.csv", "instance,solver,metric,value\n1,TS,hits,3\n", "needs one of the metrics"},
		{"published: p.csv", "solver,metric,mean\nTS,eror,3\n", `did you mean "error"`},
		{"published: p.csv", "solver,metric,mean\nexakt,error,3\n", "list it under the key rivals"},
		{"published: {path: p.csv, rivals: TS}", "solver,metric,mean\nGA,error,3\n", `unknown solver label "GA"`},
		{"published: p.csv\ntables: {solvers: [sa, GA]}", "solver,metric,mean\nTS,error,3\n", `unknown solver label "GA"`},
		{"published: p.csv\ntables: [{}, {reference: sa}]", "solver,metric,mean\nTS,error,3\n", "unlike references"},
	} {
		_, err := loadWith(t, withFiles+"set.jsonl\n"+c.spec, map[string]string{"set.jsonl": twoJobs + twoJobs, "p.csv": c.table}, false)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.table, err, c.want)
		}
	}
}

func FuzzValuesOfOthers(f *testing.F) {
	f.Add("instance,best_known,lb\nset_1,3,2\n")
	f.Add("n,instance,solver,metric,value\n2,1,TS,value,3\n2,,TS,error,1\n")
	f.Fuzz(func(t *testing.T, table string) {
		for _, spec := range []string{"{path: set.jsonl, best_known: t.csv}", "set.jsonl\npublished: t.csv"} {
			plan, err := loadWith(t, withFiles+spec, map[string]string{"set.jsonl": twoJobs + oneJob + twoJobs, "t.csv": table}, false)
			if err == nil && plan.Tasks().Len() != 6 {
				t.Errorf("the plan has %d tasks", plan.Tasks().Len())
			}
		}
	})
}
