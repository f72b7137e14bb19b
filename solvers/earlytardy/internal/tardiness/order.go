package tardiness

// cost returns the total tardiness of jobs that run in order from start.
func cost(order []job, start int64) int64 {
	var total int64
	for i := range order {
		start += order[i].p
		total += max(start-order[i].d, 0)
	}
	return total
}

// length returns the sum of the durations.
func length(jobs []job) int64 {
	var total int64
	for i := range jobs {
		total += jobs[i].p
	}
	return total
}

// move takes the job at from to to, shifting those in between.
func move(order []job, from, to int) {
	moved := order[from]
	if from < to {
		copy(order[from:to], order[from+1:])
	} else {
		copy(order[to+1:], order[to:from])
	}
	order[to] = moved
}
