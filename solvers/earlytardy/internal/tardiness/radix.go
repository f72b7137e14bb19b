package tardiness

type sortKey struct {
	value int64
	index int32
}

// sortInto fills sorted with the jobs in stable order of a value that is not negative.
// keys is scratch space of twice their number. Sorting cannot be cut short, and a
// comparison sort of 100,000 jobs would take much of a short time limit.
func sortInto(sorted, jobs []job, keys []sortKey, value func(job) int64) {
	from, to := keys[:len(jobs)], keys[len(jobs):]
	var used int64
	for i, j := range jobs {
		from[i] = sortKey{value(j), int32(i)}
		used |= from[i].value
	}
	for shift := 0; used>>shift > 0; shift += 8 {
		var next [257]int32
		for _, k := range from {
			next[k.value>>shift&255+1]++
		}
		for digit := range 256 {
			next[digit+1] += next[digit]
		}
		for _, k := range from {
			digit := k.value >> shift & 255
			to[next[digit]] = k
			next[digit]++
		}
		from, to = to, from
	}
	for i, k := range from {
		sorted[i] = jobs[k.index]
	}
}
