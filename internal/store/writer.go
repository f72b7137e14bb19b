package store

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// A Writer is the one process that appends to a store. It reads too.
type Writer struct {
	Reader
	lock    *flock.Flock
	insert  *sql.Stmt
	origins map[Origin]int64
}

// Create opens the store in a results folder for writing, and makes both if need be.
func Create(dir string) (*Writer, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the results folder: %w", err)
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	if locked, err := lock.TryLock(); err != nil {
		return nil, fmt.Errorf("cannot lock %s: %w; results need a writable folder whose file system has locks", dir, err)
	} else if !locked {
		return nil, fmt.Errorf("another coordinator is running in %s; wait for it, stop it, or choose another folder with --out", dir)
	}
	// These belong to a connection, which database/sql may replace at any time.
	d, err := connect(dir, "rwc", "synchronous(FULL)", "fullfsync(ON)")
	if err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	w := &Writer{Reader: Reader{database: d}, lock: lock, origins: map[Origin]int64{}}
	if err := w.prepare(); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

func (w *Writer) prepare() error {
	empty, err := w.identify()
	if err != nil {
		return err
	}
	var answer string
	if err := w.db.QueryRow(`PRAGMA quick_check(1)`).Scan(&answer); err != nil {
		return w.explain(err)
	} else if answer != "ok" {
		return w.explain(fmt.Errorf("%w: %s", errDamaged, answer))
	}
	// TRUNCATE with FULL syncs the journal's end, so a commit outlives a power cut.
	if _, err := w.db.Exec(`PRAGMA journal_mode = TRUNCATE`); err != nil {
		return w.explain(err)
	}
	if empty {
		if err := w.transact(func(tx *sql.Tx) error {
			_, err := tx.Exec(fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d; %s", applicationID, plainVersion, schema))
			return err
		}); err != nil {
			return err
		}
	}
	if has, err := w.hasProgress(); err != nil {
		return err
	} else if !has {
		if _, err := w.db.Exec(`ALTER TABLE results ADD COLUMN progress BLOB`); err != nil {
			return w.explain(err)
		}
	}
	w.insert, err = w.db.Prepare(`INSERT INTO results (task, solver, status, objective, bound, measures, nodes, seconds, cpu_seconds,
		peak_bytes, cut_by, message, attempts, origin, checksum, progress, schedule) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`)
	return w.explain(err)
}

// Close closes the store and frees its lock.
func (w *Writer) Close() error { return errors.Join(w.db.Close(), w.lock.Close()) }

// Append stores the records in one commit: when it returns nil they are on the disk,
// and otherwise none of them is.
func (w *Writer) Append(records []Record) error {
	origins := maps.Clone(w.origins) // a rollback takes new origins with it
	err := w.transact(func(tx *sql.Tx) error {
		insert := tx.Stmt(w.insert)
		defer insert.Close() //nolint:errcheck // the commit reports what matters
		var scratch []byte
		for i := range records {
			origin, err := originRow(tx, origins, records[i].Origin)
			if err != nil {
				return err
			}
			if err := insertRecord(insert, &records[i], origin, &scratch); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		w.origins = origins
	}
	return err
}

func insertRecord(insert *sql.Stmt, r *Record, origin int64, scratch *[]byte) error {
	var measures, schedule []byte
	var err error
	if len(r.Measures) > 0 {
		if measures, err = json.Marshal(r.Measures); err != nil {
			return err
		}
	}
	if r.Schedule != nil {
		schedule = encodeSchedule(r.Schedule)
	}
	_, err = insert.Exec(r.ID[:], r.Solver, string(r.Status), nullableNumber(r.Objective), nullableNumber(r.Bound), nullable(string(measures)), r.Nodes, r.Seconds, r.CPUSeconds,
		r.PeakBytes, nullable(string(r.Limit)), nullable(r.Message), int64(r.Attempts), origin, r.checksum(string(measures), scratch),
		encodeProgress(&r.Result), schedule)
	return err
}

// nullable and nullableNumber give the driver's own types, which spares database/sql its reflection.
func nullable(s string) driver.Value {
	if s == "" {
		return nil
	}
	return s
}

func nullableNumber(x *float64) driver.Value {
	if x == nil {
		return nil
	}
	return *x
}

func originRow(tx *sql.Tx, known map[Origin]int64, origin *Origin) (int64, error) {
	var o Origin
	if origin != nil {
		o = *origin
	}
	id, ok := known[o]
	if ok {
		return id, nil
	}
	// The update changes nothing; it makes RETURNING answer for an existing row too.
	err := tx.QueryRow(`INSERT INTO origins (build, host, processor, platform) VALUES (?, ?, ?, ?)
		ON CONFLICT DO UPDATE SET build = build RETURNING id`, o.Build, o.Host, o.Processor, o.Platform).Scan(&id)
	known[o] = id
	return id, err
}

func (w *Writer) transact(change func(*sql.Tx) error) error {
	tx, err := w.db.Begin()
	if err != nil {
		return w.explain(err)
	}
	if err := change(tx); err != nil {
		_ = tx.Rollback() // SQLite may have rolled back already, and err is the cause
		return w.explain(err)
	}
	return w.explain(tx.Commit())
}
