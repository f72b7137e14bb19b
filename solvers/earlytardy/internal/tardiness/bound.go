package tardiness

// pairingBound gives the k-th earliest possible completion the k-th due date.
// The jobs must be ranked.
func pairingBound(jobs []job) int64 {
	var end, total int64
	for i, j := range sptOrder(jobs) {
		end += j.p
		total += max(end-jobs[i].d, 0)
	}
	return total
}
