package store

import (
	"cmp"
	"database/sql"
	"encoding/json"
	"fmt"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/schedlab/schedlab/solvers"
)

// A reader takes so many pages of so many results under one lock.
const pagesAtOnce, pageRows = 2, 4096

// Scan visits every result, without its schedule, in the order stored. A later
// record of a task supersedes an earlier one. Results stored meanwhile are left out.
func (r *Reader) Scan(visit func(*Record) error) error {
	var last int64
	if err := r.db.QueryRow(`SELECT coalesce(max(id), 0) FROM results`).Scan(&last); err != nil {
		return r.explain(err)
	}
	origins, err := r.origins()
	if err != nil {
		return r.explain(err)
	}
	pool, err := connect(filepath.Dir(r.path), "rw", "query_only(1)")
	if err != nil {
		return err
	}
	defer pool.db.Close() //nolint:errcheck // it has only read
	pool.db.SetMaxOpenConns(pagesAtOnce)

	// A round's pages are read side by side, while the last round's are visited. Between
	// rounds no lock is held, which readers that overlapped freely would never allow.
	var read [pagesAtOnce][]Record
	for after := int64(0); after < last || read[0] != nil; {
		visiting := read
		var round errgroup.Group
		for i := range read {
			if read[i] = nil; after < last {
				from := after
				after += pageRows
				round.Go(func() (err error) {
					read[i], err = pool.page(from, min(from+pageRows, last), origins)
					return r.explain(err)
				})
			}
		}
		if err := cmp.Or(visitAll(visiting[:], visit), round.Wait()); err != nil {
			return err
		}
	}
	return nil
}

func visitAll(pages [][]Record, visit func(*Record) error) error {
	for _, page := range pages {
		for i := range page {
			if err := visit(&page[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *Reader) origins() (map[int64]*Origin, error) {
	rows, err := r.db.Query(`SELECT id, build, host, processor, platform FROM origins`)
	if err != nil {
		return nil, err
	}
	defer rows.Close() //nolint:errcheck // rows.Err reports it
	origins := map[int64]*Origin{}
	for rows.Next() {
		var id int64
		o := new(Origin)
		if err := rows.Scan(&id, &o.Build, &o.Host, &o.Processor, &o.Platform); err != nil {
			return nil, err
		}
		origins[id] = o
	}
	return origins, rows.Err()
}

func (d database) page(after, last int64, origins map[int64]*Origin) ([]Record, error) {
	rows, err := d.db.Query(`SELECT id, task, solver, status, objective, bound, measures, nodes, seconds, cpu_seconds,
		peak_bytes, cut_by, message, attempts, origin, checksum FROM results WHERE id > ? AND id <= ? ORDER BY id`, after, last)
	if err != nil {
		return nil, err
	}
	defer rows.Close() //nolint:errcheck // rows.Err reports it
	page := make([]Record, 0, last-after)
	var (
		rec                      Record
		task                     sql.RawBytes
		status                   string
		objective, bound         sql.NullFloat64
		measures, limit, message sql.NullString
		attempts, origin, sum    int64
		scratch                  []byte
	)
	for rows.Next() {
		if err := rows.Scan(&rec.Row, &task, &rec.Solver, &status, &objective, &bound, &measures, &rec.Nodes, &rec.Seconds,
			&rec.CPUSeconds, &rec.PeakBytes, &limit, &message, &attempts, &origin, &sum); err != nil {
			return nil, fmt.Errorf("%w: %w", errDamaged, err)
		}
		copy(rec.ID[:], task)
		rec.Status, rec.Limit, rec.Message = solvers.Status(status), solvers.Limit(limit.String), message.String
		rec.Objective, rec.Bound, rec.Measures = optional(objective), optional(bound), nil
		rec.Attempts, rec.Origin = int(attempts), origins[origin]
		if rec.Origin == nil || rec.checksum(measures.String, &scratch) != sum {
			return nil, fmt.Errorf("%w: result %d does not match its checksum", errDamaged, rec.Row)
		}
		if measures.Valid {
			if err := json.Unmarshal([]byte(measures.String), &rec.Measures); err != nil {
				return nil, fmt.Errorf("%w: result %d: %w", errDamaged, rec.Row, err)
			}
		}
		page = append(page, rec)
	}
	if rows.Err() == nil && len(page) != cap(page) {
		return nil, fmt.Errorf("%w: some of results %d to %d are missing", errDamaged, after+1, last)
	}
	return page, rows.Err()
}

func optional(x sql.NullFloat64) *float64 {
	if !x.Valid {
		return nil
	}
	return new(x.Float64)
}
