package store

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// The column progress holds what release 1.0.0 did not store. That release neither reads nor writes it,
// so it has a check of its own:
//
//	uvarint  (1 + microseconds to the best, or 0)<<2 | flags
//	float64  a program's own seconds (hasSearchSeconds)
//	         for each point of the trace: two uvarints, the microseconds and the nodes since
//	         the point before, and a float64, the objective
//	         the check: a CRC-32, or in a short value the exclusive or of its bytes
//
// A result without a trace thus grows by about five bytes.
const (
	nodesUnknown = 1 << iota
	hasSearchSeconds
	frozen = 1 << 62 // above any time, since it is too rare to lengthen every value
)

// shortProgress is the most bytes of a value whose check is one byte.
const shortProgress = 8

func microseconds(seconds float64) uint64 { return uint64(math.Round(seconds * 1e6)) }

func encodeProgress(r *solvers.Result) []byte {
	var head uint64
	if r.SecondsToBest != nil {
		head = (1 + microseconds(*r.SecondsToBest)) << 2
	}
	if r.NodesUnknown {
		head |= nodesUnknown
	}
	if r.SearchSeconds != nil {
		head |= hasSearchSeconds
	}
	if r.Frozen {
		head |= frozen
	}
	if head == 0 {
		return nil
	}
	b := binary.AppendUvarint(make([]byte, 0, shortProgress+16*len(r.Trace)), head)
	if r.SearchSeconds != nil {
		b = binary.BigEndian.AppendUint64(b, math.Float64bits(*r.SearchSeconds))
	}
	var last solvers.Improvement
	for _, point := range r.Trace {
		b = binary.AppendUvarint(b, microseconds(point.Seconds)-microseconds(last.Seconds))
		b = binary.AppendUvarint(b, uint64(point.Nodes-last.Nodes))
		b, last = binary.BigEndian.AppendUint64(b, math.Float64bits(point.Objective)), point
	}
	if len(b) < shortProgress {
		return append(b, parity(b))
	}
	return binary.BigEndian.AppendUint32(b, uint32(checksum(b)))
}

func parity(b []byte) (x byte) {
	for _, c := range b {
		x ^= c
	}
	return x
}

func decodeProgress(b []byte, r *solvers.Result) error {
	var in packed
	switch n := len(b); {
	case n == 0:
		return nil
	case n <= shortProgress && parity(b) == 0:
		in.rest = b[:n-1]
	case n > shortProgress && int64(binary.BigEndian.Uint32(b[n-4:])) == checksum(b[:n-4]):
		in.rest = b[:n-4]
	}
	head := in.uvarint()
	r.Frozen, head = head&frozen != 0, head&^frozen
	if r.NodesUnknown = head&nodesUnknown != 0; head>>2 > 0 {
		r.SecondsToBest = new(float64(head>>2-1) / 1e6)
	}
	if head&hasSearchSeconds != 0 {
		r.SearchSeconds = new(in.float())
	}
	for micros, nodes := uint64(0), uint64(0); len(in.rest) > 0; {
		micros += in.uvarint()
		nodes += in.uvarint()
		r.Trace = append(r.Trace, solvers.Improvement{Seconds: float64(micros) / 1e6, Nodes: int64(nodes), Objective: in.float()})
	}
	if in.short {
		return fmt.Errorf("%w: a result's times do not match their checksum", errDamaged)
	}
	return nil
}

// hasProgress reports whether the store has the column. One of release 1.0.0 gains it when it is written to.
func (d database) hasProgress() (has bool, err error) {
	err = d.db.QueryRow(`SELECT count(*) > 0 FROM pragma_table_info('results') WHERE name = 'progress'`).Scan(&has)
	return has, d.explain(err)
}
