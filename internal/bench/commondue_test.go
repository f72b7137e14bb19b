//go:build unix

package bench

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

// BenchmarkCommonDueDate holds our solvers against OR-Library's published upper bounds.
// A second is a tenth of auto's usual time.
func BenchmarkCommonDueDate(b *testing.B) {
	published := publishedBounds(b)
	for _, c := range []struct{ name, files, solver string }{
		{"exact-10-20", "sch[12]0.txt", "exact"},
		{"auto-50", "sch50.txt", "{name: auto, time_limit: 1s}"},
		{"auto-100-200", "sch[12]00.txt", "{name: auto, time_limit: 1s}"},
	} {
		b.Run(c.name, func(b *testing.B) {
			spec := fmt.Sprintf(`{problem: controllable, solvers: [%s],
				files: [{path: 'SHARED/public/orlib-sch/%s', format: orlib-sch, params: {h: [0.2, 0.4, 0.6, 0.8]}}]}`, c.solver, c.files)
			rows, _ := experiment(b, specFile(b, spec), "--workers", "1")
			bound := func(r row) float64 { return published[fmt.Sprintf("%d %d %s", r.N, r.Instance, r.H)] }
			summarise(b, rows)
			b.ReportMetric(float64(len(where(rows, func(r row) bool { return r.Objective > bound(r) }))), "above-published")
			b.ReportMetric(float64(len(where(rows, func(r row) bool { return r.Objective < bound(r) }))), "below-published")
		})
	}
}

// publishedBounds reads the columns n, k, h, d and the bound.
func publishedBounds(b *testing.B) map[string]float64 {
	file, err := os.Open(filepath.Join(sharedDir(b), "public/orlib-sch/values.csv"))
	must(b, err)
	records, err := csv.NewReader(file).ReadAll()
	must(b, errors.Join(err, file.Close()))
	bounds := map[string]float64{}
	for _, record := range records[1:] {
		bounds[record[0]+" "+record[1]+" "+record[2]], err = strconv.ParseFloat(record[4], 64)
		must(b, err)
	}
	return bounds
}
