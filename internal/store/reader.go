package store

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/schedlab/schedlab/solvers"
)

// pageRows is how many results a reader takes under one lock.
const pageRows = 4096

// A Reader reads a store, during a run or after it.
type Reader struct{ database }

// Open opens the store in a results folder for reading.
func Open(dir string) (*Reader, error) {
	if _, err := os.Stat(filepath.Join(dir, fileName)); errors.Is(err, fs.ErrNotExist) {
		return nil, noStore(dir)
	} else if err != nil {
		return nil, fmt.Errorf("%w (%w)", noStore(dir), err)
	}
	// Not read-only: after a crash, the first to open the file rolls its journal back.
	// SQLite falls back to reading alone where the file is write-protected.
	d, err := connect(dir, "rw", "query_only(1)")
	if err != nil {
		return nil, err
	}
	empty, err := d.identify()
	if empty {
		err = noStore(dir)
	}
	if err != nil {
		return nil, errors.Join(err, d.db.Close())
	}
	return &Reader{d}, nil
}

func noStore(dir string) error {
	return fmt.Errorf("%s: %w; name the folder that schedlab run wrote, such as results/wu", dir, ErrNoStore)
}

// Close closes the store.
func (r *Reader) Close() error { return r.db.Close() }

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
	for after := int64(0); after < last; after += pageRows {
		page, err := r.page(after, min(after+pageRows, last), origins)
		if err != nil {
			return r.explain(err)
		}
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

func (r *Reader) page(after, last int64, origins map[int64]*Origin) ([]Record, error) {
	rows, err := r.db.Query(`SELECT id, task, solver, status, objective, bound, measures, nodes, seconds, cpu_seconds,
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

// Schedule returns the schedule of the record in a row, or nil if it has none.
func (r *Reader) Schedule(row int64) (solvers.Schedule, error) {
	var data []byte
	if err := r.db.QueryRow(`SELECT schedule FROM results WHERE id = ?`, row).Scan(&data); err != nil || data == nil {
		return nil, r.explain(err)
	}
	s, err := decodeSchedule(data)
	return s, r.explain(err)
}
