package store

import (
	"database/sql"
	"encoding/json"

	"github.com/schedlab/schedlab/solvers"
)

// Schedules returns the schedules of the records in some rows, by row. One query for
// many rows saves taking the file's lock for each.
func (r *Reader) Schedules(rows []int64) (map[int64]solvers.Schedule, error) {
	list, err := json.Marshal(rows)
	if err != nil {
		return nil, err
	}
	found, err := r.db.Query(`SELECT id, schedule FROM results
		WHERE id IN (SELECT value FROM json_each(?)) AND schedule IS NOT NULL`, string(list))
	if err != nil {
		return nil, r.explain(err)
	}
	defer found.Close() //nolint:errcheck // found.Err reports it
	schedules := make(map[int64]solvers.Schedule, len(rows))
	var row int64
	var data sql.RawBytes
	for found.Next() {
		if err := found.Scan(&row, &data); err != nil {
			return nil, r.explain(err)
		}
		if schedules[row], err = decodeSchedule(data); err != nil {
			return nil, r.explain(err)
		}
	}
	return schedules, r.explain(found.Err())
}
