package store

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/schedlab/schedlab/solvers"
)

// A stored schedule is a CRC-32 of the rest, and then for each slot:
//
//	uvarint  job<<2 | flags
//	uvarint  machine, if it differs from the slot before (newMachine)
//	time     start, if it differs from the end of the slot before (newStart)
//	time     end
//
// A time is a uvarint: 0 and then the 8 bytes of a float64, or 1 + its distance from
// the time before if that is whole. Whole times thus take about 3 bytes a job.
const (
	newMachine = 1 << iota
	newStart
)

func encodeSchedule(s solvers.Schedule) []byte {
	b := make([]byte, 4, 4+4*len(s))
	var last solvers.Slot
	for _, slot := range s {
		head := uint64(slot.Job) << 2
		if slot.Machine != last.Machine {
			head |= newMachine
		}
		if slot.Start != last.End {
			head |= newStart
		}
		b = binary.AppendUvarint(b, head)
		if head&newMachine != 0 {
			b = binary.AppendUvarint(b, uint64(slot.Machine))
		}
		if head&newStart != 0 {
			b = appendTime(b, last.End, slot.Start)
		}
		b = appendTime(b, slot.Start, slot.End)
		last = slot
	}
	binary.BigEndian.PutUint32(b, uint32(checksum(b[4:])))
	return b
}

func appendTime(b []byte, before, t float64) []byte {
	if gap := math.Round(t - before); gap >= 0 && gap < 1<<48 && before+gap == t {
		return binary.AppendUvarint(b, 1+uint64(gap))
	}
	return binary.BigEndian.AppendUint64(append(b, 0), math.Float64bits(t))
}

func decodeSchedule(b []byte) (solvers.Schedule, error) {
	if len(b) < 4 || int64(binary.BigEndian.Uint32(b)) != checksum(b[4:]) {
		return nil, fmt.Errorf("%w: a schedule does not match its checksum", errDamaged)
	}
	in := packed{rest: b[4:]}
	var s solvers.Schedule
	var slot solvers.Slot
	for len(in.rest) > 0 {
		head := in.uvarint()
		slot.Job, slot.Start = int(head>>2), slot.End
		if head&newMachine != 0 {
			slot.Machine = int(in.uvarint())
		}
		if head&newStart != 0 {
			slot.Start = in.time(slot.End)
		}
		slot.End = in.time(slot.Start)
		s = append(s, slot)
	}
	if in.short {
		return nil, fmt.Errorf("%w: a schedule is cut short", errDamaged)
	}
	return s, nil
}

// packed is bytes that are being read. It is short once a value was missing.
type packed struct {
	rest  []byte
	short bool
}

func (in *packed) uvarint() uint64 {
	x, n := binary.Uvarint(in.rest)
	if n <= 0 {
		in.rest, in.short = nil, true
		return 0
	}
	in.rest = in.rest[n:]
	return x
}

func (in *packed) time(before float64) float64 {
	if gap := in.uvarint(); gap > 0 {
		return before + float64(gap-1)
	}
	return in.float()
}

func (in *packed) float() float64 {
	if len(in.rest) < 8 {
		in.rest, in.short = nil, true
		return 0
	}
	t := math.Float64frombits(binary.BigEndian.Uint64(in.rest))
	in.rest = in.rest[8:]
	return t
}
