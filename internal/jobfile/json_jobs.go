package jobfile

import (
	"encoding/json"
	"fmt"
	"iter"
	"slices"

	"github.com/schedlab/schedlab/solvers"
)

// isJob tells a job from an instance, which has a list or an object in it.
func isJob(value json.RawMessage) bool {
	members, _ := readObject(value)
	return len(members) > 0 && !slices.ContainsFunc(members, func(m member) bool {
		return m.value[0] == '[' || m.value[0] == '{' || indexFold(instanceKeys(), m.key) >= 0
	})
}

func readBareJobs(jobs []json.RawMessage, o Options) (*solvers.Instance, error) {
	p, err := o.problem("")
	if err != nil {
		return nil, fmt.Errorf("the file is a bare list of jobs: %w", err)
	}
	in, err := readJobRows(p, slices.Values(jobs))
	if err != nil {
		return nil, err
	}
	return o.complete(p, in)
}

// gatherColumns moves the lists of an instance that has no "jobs" under that key.
func gatherColumns(members object) object {
	if _, given := members.get("jobs"); given {
		return members
	}
	var rest object
	columns := []byte("{")
	for _, m := range members {
		// A list of objects is no column, but "jobs" misspelt.
		if m.value[0] != '[' || indexFold(instanceKeys(), m.key) >= 0 || slices.Contains(m.value, '{') {
			rest = append(rest, m)
		} else {
			columns = append(append(append(appendString(columns, m.key), ':'), m.value...), ',')
		}
	}
	if len(rest) == len(members) {
		return members
	}
	columns[len(columns)-1] = '}'
	return append(rest, member{"jobs", columns})
}

// readJobs reads an object for each job, or an array for each field.
func readJobs(p *solvers.Problem, value json.RawMessage) (*solvers.Instance, error) {
	switch value[0] {
	case '[':
		return readJobRows(p, items(value))
	case '{':
		return readJobColumns(p, value)
	}
	return nil, fmt.Errorf(`jobs: must be an array with an object for each job, not %s`, excerpt(value))
}

func readJobRows(p *solvers.Problem, jobs iter.Seq[json.RawMessage]) (*solvers.Instance, error) {
	table := newJobTable(p)
	job := 0
	for item := range jobs {
		job++
		members, err := readObject(item)
		if err == nil {
			err = readJob(table, members)
		}
		if err != nil {
			return nil, fmt.Errorf("job %d: %w", job, err)
		}
	}
	return table.instance()
}

func readJobColumns(p *solvers.Problem, value json.RawMessage) (*solvers.Instance, error) {
	members, err := readObject(value)
	if err != nil {
		return nil, fmt.Errorf("jobs: %w", err)
	}
	columns, jobs := make([][]json.RawMessage, len(members)), 0
	for k, m := range members {
		if m.value[0] != '[' {
			return nil, fmt.Errorf("jobs: must be an array with an object for each job, or have an array for each field, but %q is %s",
				m.key, excerpt(m.value))
		}
		columns[k] = slices.Collect(items(m.value))
		if jobs = len(columns[0]); len(columns[k]) != jobs {
			return nil, fmt.Errorf("%s has %d values, but %s has %d; give one for each job", m.key, len(columns[k]), members[0].key, jobs)
		}
	}
	table := newJobTable(p)
	for j := range jobs {
		for k := range members {
			members[k].value = columns[k][j]
		}
		if err := readJob(table, members); err != nil {
			return nil, fmt.Errorf("job %d: %w", j+1, err)
		}
	}
	return table.instance()
}
