package search

// Proportional returns the roulette without scaling: a member's fitness is a fixed
// ceiling, which no cost exceeds, minus its cost.
func Proportional(ceiling float64) Selection { return &proportional{ceiling: ceiling} }

type proportional struct {
	roulette
	ceiling float64
}

func (p *proportional) Rank(costs []float64) {
	p.wheel = p.wheel[:0]
	sum := 0.0
	for _, cost := range costs {
		sum += p.ceiling - cost
		p.wheel = append(p.wheel, sum)
	}
}
