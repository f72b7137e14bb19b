package experiments

import (
	"fmt"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/solvers/catalogue"
)

func TestEffectsRefuseTooManyLevels(t *testing.T) {
	for levels, refused := range map[int]bool{250: false, 251: true} {
		var sizes []string
		for n := range levels {
			sizes = append(sizes, fmt.Sprint(n+2))
		}
		spec := fmt.Sprintf("problem: weighted-tardiness\ngrid: {n: [%s], tf: [0.2, 0.4]}\nsolvers: [sa]\neffects: [{solver: sa, factors: [n, tf]}]\n",
			strings.Join(sizes, ", "))
		_, err := parseSpec("spec.yaml", []byte(spec), catalogue.Problems(), false)
		if (err != nil) != refused || refused && !strings.Contains(err.Error(), "501 degrees of freedom") {
			t.Errorf("%d sizes give %v", levels, err)
		}
	}
}
