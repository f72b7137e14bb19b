package earlytardy

// links is an order as a ring, in which a job moves in constant time. With n jobs,
// the index n stands for both ends of the order.
type links struct{ previous, next []int }

func newLinks(n int) links { return links{make([]int, n+1), make([]int, n+1)} }

func (l links) join(a, b int) { l.next[a], l.previous[b] = b, a }

// A relink puts a job right after another, which is not its predecessor already.
type relink struct{ job, after int }

func (l links) move(r relink) {
	l.join(l.previous[r.job], l.next[r.job])
	l.join(r.job, l.next[r.after])
	l.join(r.after, r.job)
}

// write fills jobs with the order.
func (l links) write(jobs []int) {
	job := len(jobs)
	for i := range jobs {
		job = l.next[job]
		jobs[i] = job
	}
}

// linkHash hashes the fact that job b follows job a, by the finaliser of SplitMix64.
// An order's hash is the sum over its links, of which an insertion changes three.
func linkHash(a, b int) uint64 {
	x := uint64(a)<<32 | uint64(b)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// hashChange returns what a move adds to the order's hash.
func (l links) hashChange(r relink) uint64 {
	previous, next, follower := l.previous[r.job], l.next[r.job], l.next[r.after]
	return linkHash(previous, next) + linkHash(r.after, r.job) + linkHash(r.job, follower) -
		linkHash(previous, r.job) - linkHash(r.job, next) - linkHash(r.after, follower)
}
