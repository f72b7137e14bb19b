package store

import (
	"encoding/json"

	"github.com/schedlab/schedlab/internal/study"
)

// Programs returns the entries of every stored plan that are programs of the user's, oldest first.
func (r *Reader) Programs() ([]study.Entry, error) {
	var last int64
	if err := r.db.QueryRow(`SELECT coalesce(max(id), 0) FROM plans`).Scan(&last); err != nil {
		return nil, r.explain(err)
	}
	var programs []study.Entry
	for id := int64(1); id <= last; id++ {
		var plan struct {
			Entries []study.Entry `json:"entries"`
		}
		text, err := r.checked(r.db.QueryRow(`SELECT plan, checksum FROM plans WHERE id = ?`, id))
		if err == nil {
			err = json.Unmarshal(text, &plan)
		}
		if err != nil {
			return nil, r.explain(err)
		}
		for _, e := range plan.Entries {
			if e.Command != nil {
				programs = append(programs, e)
			}
		}
	}
	return programs, nil
}
