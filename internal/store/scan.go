package store

import (
	"cmp"
	"context"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/schedlab/schedlab/solvers"
)

// A reader takes so many pages of so many results under one lock.
const pagesAtOnce, pageRows = 2, 4096

// Scan visits every result, with its trace but without its schedule, in the order stored. A later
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
	progress := "NULL"
	if has, err := r.hasProgress(); err != nil {
		return err
	} else if has {
		progress = "progress"
	}
	pool := r.database
	if r.mode != "" {
		if pool, err = connect(filepath.Dir(r.path), r.mode, "query_only(1)"); err != nil {
			return err
		}
		defer pool.db.Close() //nolint:errcheck // it has only read
		pool.db.SetMaxOpenConns(pagesAtOnce)
	}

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
					read[i], err = pool.page(from, min(from+pageRows, last), progress, origins)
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

// page reads through the driver itself, since the conversions of sql.Rows.Scan take a
// quarter of the time.
func (d database) page(after, last int64, progress string, origins map[int64]*Origin) ([]Record, error) {
	ctx := context.Background()
	conn, err := d.db.Conn(ctx)
	if err != nil {
		return nil, err
	}
	defer conn.Close() //nolint:errcheck // it has only read
	page := make([]Record, last-after)
	return page, conn.Raw(func(raw any) error {
		rows, err := raw.(driver.QueryerContext).QueryContext(ctx, `SELECT id, task, solver, status, objective, bound, measures,
			nodes, seconds, cpu_seconds, peak_bytes, cut_by, message, attempts, origin, checksum, `+progress+`
			FROM results WHERE id > ? AND id <= ? ORDER BY id`, []driver.NamedValue{{Ordinal: 1, Value: after}, {Ordinal: 2, Value: last}})
		if err != nil {
			return err
		}
		defer rows.Close() //nolint:errcheck // it has only read
		row := make([]driver.Value, len(rows.Columns()))
		var scratch []byte
		for i := range page {
			if err := rows.Next(row); errors.Is(err, io.EOF) {
				return fmt.Errorf("%w: some of results %d to %d are missing", errDamaged, after+1, last)
			} else if err != nil {
				return err
			}
			if err := page[i].decode(row, origins, &scratch); err != nil {
				return err
			}
		}
		return nil
	})
}

// decode takes the columns in the order of [database.page].
func (r *Record) decode(row []driver.Value, origins map[int64]*Origin, scratch *[]byte) error {
	r.Row, r.Solver, r.Status = as[int64](row[0]), as[string](row[2]), solvers.Status(as[string](row[3]))
	copy(r.ID[:], as[[]byte](row[1]))
	r.Objective, r.Bound = optional(row[4]), optional(row[5])
	measures := as[string](row[6])
	r.Nodes, r.Seconds, r.CPUSeconds, r.PeakBytes = as[int64](row[7]), as[float64](row[8]), as[float64](row[9]), as[int64](row[10])
	r.Limit, r.Message = solvers.Limit(as[string](row[11])), as[string](row[12])
	r.Attempts, r.Origin = int(as[int64](row[13])), origins[as[int64](row[14])]
	if r.Origin == nil || r.checksum(measures, scratch) != as[int64](row[15]) {
		return fmt.Errorf("%w: result %d does not match its checksum", errDamaged, r.Row)
	}
	if measures != "" {
		if err := json.Unmarshal([]byte(measures), &r.Measures); err != nil {
			return fmt.Errorf("%w: result %d: %w", errDamaged, r.Row, err)
		}
	}
	return decodeProgress(as[[]byte](row[16]), &r.Result)
}

// as reads NULL as zero. So too a value of another type, which in a figure fails the checksum.
func as[T int64 | float64 | string | []byte](v driver.Value) T {
	x, _ := v.(T)
	return x
}

func optional(v driver.Value) *float64 {
	if x, ok := v.(float64); ok {
		return new(x)
	}
	return nil
}
