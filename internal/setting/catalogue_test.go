package setting

import (
	"strings"
	"testing"

	"github.com/schedlab/schedlab/solvers"
	"github.com/schedlab/schedlab/solvers/catalogue"
)

func TestMistakesInADefinitionAreNamed(t *testing.T) {
	if err := CheckCatalogue(catalogue.Problems()); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*solvers.Problem){
		"parallel is defined twice": func(p *solvers.Problem) { p.ID = "parallel" },
		`"P" needs a name in lower`: func(p *solvers.Problem) { p.Fields[0].Name = "P" },
		"a job's own name":          func(p *solvers.Problem) { p.Fields[0].Name = "name" },
		"needs Fields and a Check":  func(p *solvers.Problem) { p.Check = nil },
		"solvers.SizeKey":           func(p *solvers.Problem) { p.Grid = p.Grid[1:] },
		"Default of the grid key n": func(p *solvers.Problem) { p.Grid[0].Default = "many" },
		"has no Solve":              func(p *solvers.Problem) { p.Solvers[0].Solve = nil },
	} {
		problems := catalogue.Problems()
		spoil(problems[0])
		if err := CheckCatalogue(problems); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
