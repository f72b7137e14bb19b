package store

import (
	"encoding/binary"
	"hash/crc32"
	"math"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// A Record is one stored result.
type Record struct {
	ID study.ID
	// Row is the record's place in the store. Scan sets it.
	Row int64
	solvers.Result
	// Attempts is how often the task was tried.
	Attempts int
	Origin   *Origin
}

// Origin says which build, on which machine, made a result.
type Origin struct {
	Build, Host, Processor, Platform string
}

// checksum covers a record's figures. SQLite checks the shape of its pages but not
// their content, and a flipped bit must not become a published number.
func (r *Record) checksum(measures string, scratch *[]byte) int64 {
	b := (*scratch)[:0]
	b = append(b, r.ID[:]...)
	for _, x := range [...]*float64{r.Objective, r.Bound, &r.Seconds, &r.CPUSeconds} {
		switch {
		case x == nil:
			b = append(b, 0)
		case *x == 0: // SQLite does not keep the sign of zero
			b = append(b, 1)
		default:
			b = binary.BigEndian.AppendUint64(append(b, 2), math.Float64bits(*x))
		}
	}
	b = binary.AppendVarint(binary.AppendVarint(b, r.Nodes), r.PeakBytes)
	b = append(append(append(b, r.Status...), r.Limit...), measures...)
	*scratch = b
	return checksum(b)
}

func checksum(data []byte) int64 { return int64(crc32.ChecksumIEEE(data)) }
