//go:build !linux

package child

import "time"

// A family is the processes of one group. Only Linux can follow them.
type family struct{ members []int }

func adoptOrphans()                          {}
func newFamily(int) (*family, error)         { return new(family), nil }
func (*family) close()                       {}
func (*family) peak() int64                  { return 0 }
func (*family) reap(time.Time) time.Duration { return 0 }
