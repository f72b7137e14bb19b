package cli

import (
	"encoding/json"

	"github.com/schedlab/schedlab/internal/jobfile"
	"github.com/schedlab/schedlab/internal/setting"
	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// storedInstances gives a stored plan's instances back, read or generated again.
type storedInstances struct {
	reader  *store.Reader
	plan    *study.Plan
	tasks   *study.Tasks
	problem *solvers.Problem
}

func (a *app) instancesOf(reader *store.Reader, plan *study.Plan) (*storedInstances, error) {
	problem, err := setting.Problem(a.problems, plan.Problem)
	if err != nil {
		return nil, usagef("%w; use the program that made these results", err)
	}
	return &storedInstances{reader, plan, plan.Tasks(), problem}, nil
}

func (s *storedInstances) instance(cell, instance int) (*solvers.Instance, error) {
	if given := s.plan.Cells[cell].Given; given != nil {
		return s.reader.Instance(given[instance].Digest)
	}
	return s.tasks.Instance(s.problem, cell, instance)
}

func (s *storedInstances) json(cell, instance int) (json.RawMessage, error) {
	in, err := s.instance(cell, instance)
	if err != nil {
		return nil, err
	}
	return jobfile.Marshal(s.problem, in)
}
