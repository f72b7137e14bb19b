package external

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/solvers"
)

// claims holds the last that a program has said of each thing.
type claims struct {
	answered bool
	// At most one of these is set.
	order      []int
	schedule   solvers.Schedule
	bound      *float64
	infeasible bool
	nodes      int64
	counted    bool // it gave nodes
	seconds    *float64
	remark     string
	// found, if set, is called after each object that gives a schedule.
	found func()
	// fault is why an answer could not be read. Only a later schedule makes up for it.
	fault error
}

// take reads one object. One that has none of an answer's keys is part of the log.
func (c *claims) take(object []byte) {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(object, &members); err != nil {
		for _, key := range []string{"order", "schedule", "bound"} {
			if bytes.Contains(bytes.ToLower(object), []byte(key)) {
				c.fault = fmt.Errorf("its answer is not valid JSON (%w): %q", err, shorten(string(object)))
			}
		}
		return
	}
	known, ignored := map[string]json.RawMessage{}, []string(nil)
	for _, key := range slices.Sorted(maps.Keys(members)) {
		switch lower := strings.ToLower(key); lower {
		case "order", "schedule", "bound", "infeasible", "nodes":
			known[lower] = members[key]
		case "seconds", "search_seconds":
			var seconds *float64
			if json.Unmarshal(members[key], &seconds) != nil || seconds != nil && *seconds < 0 {
				ignored = append(ignored, key+" (no number from 0)")
			} else if seconds != nil {
				c.seconds = seconds
			}
		case "objective": // natural to print, and harmless to ignore
		default:
			ignored = append(ignored, key)
		}
	}
	if len(known) == 0 {
		return
	}
	if err := c.read(known); err != nil {
		c.fault = fmt.Errorf("in its answer, %w", err)
	} else if c.found != nil && (known["order"] != nil || known["schedule"] != nil) {
		c.found()
	}
	if len(ignored) > 0 {
		c.remark = "ignored in its answer: " + shorten(strings.Join(ignored, ", "))
	}
}

func (c *claims) read(members map[string]json.RawMessage) (err error) {
	// A count alone is no answer, but null says that the program has found nothing.
	c.answered = c.answered || members["order"] != nil || members["schedule"] != nil || members["bound"] != nil ||
		string(members["infeasible"]) == "true"
	maps.DeleteFunc(members, func(_ string, value json.RawMessage) bool { return string(value) == "null" })
	if value := members["schedule"]; value != nil {
		c.order, c.fault = nil, nil
		c.schedule, err = readSchedule(value)
	} else if value := members["order"]; value != nil {
		c.schedule, c.fault = nil, nil
		c.order, err = readOrder(value)
	}
	if err != nil {
		return err
	}
	if value := members["bound"]; value != nil {
		var bound float64
		if json.Unmarshal(value, &bound) != nil {
			return fmt.Errorf("bound must be a number, not %s", shorten(string(value)))
		}
		c.bound = &bound
	}
	if value := members["infeasible"]; value != nil {
		c.infeasible = string(value) == "true"
	}
	if value := members["nodes"]; value != nil {
		var nodes float64
		if json.Unmarshal(value, &nodes) != nil || nodes < 0 || nodes > 1e18 || nodes != math.Trunc(nodes) {
			return fmt.Errorf("nodes must be a whole number from 0, not %s", shorten(string(value)))
		}
		c.nodes, c.counted = int64(nodes), true
	}
	return nil
}

// index converts a number that counts from 1. It takes 2.0, as some languages write 2.
func index(number *float64) (int, bool) {
	if number == nil || *number != math.Trunc(*number) || math.Abs(*number) > 1e9 {
		return 0, false
	}
	return int(*number) - 1, true
}

func readOrder(value json.RawMessage) ([]int, error) {
	var numbers []*float64
	if json.Unmarshal(value, &numbers) != nil {
		return nil, fmt.Errorf("order must be a list of job numbers, not %s", shorten(string(value)))
	}
	order := make([]int, len(numbers))
	for i, number := range numbers {
		var whole bool
		if order[i], whole = index(number); !whole {
			return nil, fmt.Errorf("place %d of the order holds no job's number", i+1)
		}
	}
	return order, nil
}

func readSchedule(value json.RawMessage) (solvers.Schedule, error) {
	var slots []struct{ Job, Machine, Start, End *float64 }
	if json.Unmarshal(value, &slots) != nil {
		return nil, fmt.Errorf(`schedule must be a list such as [{"job": 1, "machine": 1, "start": 0, "end": 2}], not %s`, shorten(string(value)))
	}
	schedule := make(solvers.Schedule, len(slots))
	for i, slot := range slots {
		if slot.Machine == nil {
			slot.Machine = new(1.0)
		}
		job, isJob := index(slot.Job)
		machine, isMachine := index(slot.Machine)
		switch {
		case !isJob || !isMachine || slot.Start == nil || slot.End == nil:
			return nil, fmt.Errorf("item %d of the schedule needs job, start and end, with whole numbers for job and machine", i+1)
		case job == -1 || machine == -1:
			return nil, errors.New("the schedule counts jobs or machines from 0, but both are numbered from 1")
		}
		schedule[i] = solvers.Slot{Job: job, Machine: machine, Start: *slot.Start, End: *slot.End}
	}
	return schedule, nil
}
