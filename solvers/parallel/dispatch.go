package parallel

import (
	"cmp"
	"slices"
)

// roundRobin is the paper's initial solution: the jobs in order of release, dealt to
// the machines in turn.
func (m *model) roundRobin() assignment {
	a := make(assignment, m.machines)
	for i, j := range m.byRelease() {
		a[i%m.machines] = append(a[i%m.machines], j)
	}
	return a
}

// deal gives one job after another to the machine that is free first. It tells next
// when that is.
func (m *model) deal(next func(free float64) int) assignment {
	a, machines := make(assignment, m.machines), make(queue, m.machines)
	for k := range machines {
		machines[k].id = k
	}
	for range m.jobs {
		first := machines[0]
		j := next(first.key)
		a[first.id] = append(a[first.id], j)
		machines.replace(entry{m.jobs[j].start(first.key) + m.jobs[j].p, first.id})
	}
	return a
}

// list deals the jobs in the given order.
func (m *model) list(jobs []int) assignment {
	i := -1
	return m.deal(func(float64) int { i++; return jobs[i] })
}

// dispatch gives each machine that falls free the densest job that waits, or else the
// next to be released.
func (m *model) dispatch(byRelease []int) assignment {
	waiting, coming := make(queue, 0, len(m.jobs)), byRelease
	return m.deal(func(now float64) int {
		if len(waiting) == 0 {
			now = m.jobs[coming[0]].start(now)
		}
		for ; len(coming) > 0 && m.jobs[coming[0]].r <= now; coming = coming[1:] {
			waiting.push(entry{-m.jobs[coming[0]].density(), coming[0]})
		}
		j := waiting[0].id
		waiting.pop()
		return j
	})
}

// sortTails puts in WSPT order the jobs that each machine runs after the last release,
// which is their best order.
func (m *model) sortTails(a assignment) {
	for _, jobs := range a {
		for t := 0.0; len(jobs) > 0 && t < m.lastRelease; jobs = jobs[1:] {
			t = m.jobs[jobs[0]].start(t) + m.jobs[jobs[0]].p
		}
		slices.SortStableFunc(jobs, func(i, j int) int { return cmp.Compare(m.jobs[j].density(), m.jobs[i].density()) })
	}
}
