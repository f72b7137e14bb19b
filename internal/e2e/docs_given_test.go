package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// given returns the files that a page takes the reader to have.
func given(t *testing.T, page string) map[string]string {
	const (
		study     = "problem: learning\nsolvers: [exact]\n"
		tardy     = `{"problem": "weighted-tardiness", "jobs": [{"p": 3, "w": 2, "d": 4}, {"p": 2, "d": 2}]}`
		chosen    = `{"problem": "controllable", "jobs": [{"p": 2, "d": 3, "early": 1, "tardy": 2}, {"p": 1, "d": 3, "early": 2, "tardy": 1}]}`
		commonDue = "3\n2\n4 1 2\n3 2 1\n2\n5 1 2\n3 2 1\n2\n6 1 2\n3 2 1\n"
	)
	switch page {
	case "docs/clusters.md", "docs/slurm.md":
		return map[string]string{"my-study.yaml": study}
	case "docs/sharing.md":
		return map[string]string{"study.yaml": study}
	case "docs/milp.md":
		return map[string]string{"jobs.json": chosen}
	case "docs/own-solver.md":
		return map[string]string{"moves.py": "", "weights/a.txt": "", "lib/a.py": ""}
	case "docs/spec.md":
		return map[string]string{
			"wt40.txt": strings.Repeat(fortyJobs(), 7), "wtopt40.txt": strings.Repeat("0\n", 7), "sch20.txt": commonDue,
			"plant/a.json": tardy, "orders/b.xlsx": ordersWorkbook(t), "mine.py": "", "moves.py": "",
		}
	}
	return nil
}

// fortyJobs is an instance in OR-Library's format, in which no job need be late.
func fortyJobs() string {
	var p, w, d strings.Builder
	for j := range 40 {
		fmt.Fprintln(&p, 20+2*j)
		fmt.Fprintln(&w, 1+j%10)
		fmt.Fprintln(&d, 500+60*j)
	}
	return p.String() + w.String() + d.String()
}

func ordersWorkbook(t *testing.T) string {
	book := excelize.NewFile()
	must(t, book.SetSheetName("Sheet1", "Jobs"))
	must(t, book.SetSheetRow("Jobs", "A1", &[]string{"Dauer", "Termin"}))
	must(t, book.SetSheetRow("Jobs", "A2", &[]int{3, 5}))
	must(t, book.SetSheetRow("Jobs", "A3", &[]int{4, 6}))
	data, err := book.WriteToBuffer()
	must(t, err)
	return data.String()
}

// promised holds patterns for what a page's prose says that its commands print.
var promised = map[string][]string{
	"docs/getting-started.md": {`90 of 90 tasks done; none failed`, `150 tasks, of which 90 are stored`},
	// B, C and A end at 2, 8 and 16, which costs 3·2 + 2·16.
	"docs/comparing-heuristics.md": {
		`rate of deterioration`, `objective +38\n`, `status +optimal`,
		`reach × start`, `at 50% of the limit`, `12 of 12 tasks done;.* none failed`, `\n +before +[-\d]`,
	},
	"docs/dates.md":       {`objective +4\n`},
	"docs/own-data.md":    {`objective +3\.5\n`},
	"docs/own-problem.md": {`18 of 18 tasks done; none failed`},
	"docs/own-solver.md":  {`20 of 20 tasks done; none failed`, `\{"order": \[2, 1\]\}`},
}
