package store

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// storedInstance fixes the names under which an instance is stored.
type storedInstance struct {
	Problem string                 `json:"problem"`
	Params  map[string]float64     `json:"params,omitempty"`
	Columns map[string][]float64   `json:"columns"`
	Tables  map[string][][]float64 `json:"tables,omitempty"`
	Names   []string               `json:"names,omitempty"`
}

// SetPlan makes the plan the latest, and stores the instances that it read from files, and its
// programs' files. Earlier plans stay, because they say what the other results are.
func (w *Writer) SetPlan(plan *study.Plan) error {
	text, err := json.Marshal(plan)
	if err != nil {
		return err
	}
	return w.transact(func(tx *sql.Tx) error {
		if _, err := tx.Exec(`INSERT INTO plans (stored, plan, checksum) SELECT ?1, ?2, ?3
			WHERE ?2 IS NOT (SELECT plan FROM plans ORDER BY id DESC LIMIT 1)`,
			time.Now().UTC().Format(time.RFC3339), string(text), checksum(text)); err != nil {
			return err
		}
		if plan.Extended() {
			if _, err := tx.Exec(fmt.Sprintf("PRAGMA user_version = %d", formatVersion)); err != nil {
				return err
			}
		}
		for _, cell := range plan.Cells {
			for _, given := range cell.Given {
				if err := storeInstance(tx, given); err != nil {
					return err
				}
			}
		}
		return storePrograms(tx, plan)
	})
}

func storeInstance(tx *sql.Tx, given study.Given) error {
	if given.Instance == nil {
		return nil // the plan came from this store
	}
	text, err := json.Marshal(storedInstance(*given.Instance))
	if err != nil {
		return err
	}
	// Job names are not in the digest, and the latest ones are those the user expects.
	_, err = tx.Exec(`INSERT INTO instances VALUES (?1, ?2, ?3)
		ON CONFLICT DO UPDATE SET instance = ?2, checksum = ?3 WHERE instance != ?2`, given.Digest[:], string(text), checksum(text))
	return err
}

// Plan returns the latest plan. Its given instances have digests but no data.
func (r *Reader) Plan() (*study.Plan, error) {
	return r.plan(r.db.QueryRow(`SELECT plan, checksum FROM plans ORDER BY id DESC LIMIT 1`))
}

// Plans visits every stored plan, oldest first.
func (r *Reader) Plans(visit func(*study.Plan) error) error {
	var last int64
	if err := r.db.QueryRow(`SELECT coalesce(max(id), 0) FROM plans`).Scan(&last); err != nil {
		return r.explain(err)
	}
	for id := int64(1); id <= last; id++ {
		plan, err := r.plan(r.db.QueryRow(`SELECT plan, checksum FROM plans WHERE id = ?`, id))
		if err == nil {
			err = visit(plan)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Fill gives a stored plan its instances back, and those of its programs' files that the store has.
func (r *Reader) Fill(plan *study.Plan) (err error) {
	for _, cell := range plan.Cells {
		for i := range cell.Given {
			if cell.Given[i].Instance, err = r.Instance(cell.Given[i].Digest); err != nil {
				return err
			}
		}
	}
	return r.explain(r.fillPrograms(plan))
}

func (r *Reader) plan(row *sql.Row) (*study.Plan, error) {
	text, err := r.checked(row)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, noStore(filepath.Dir(r.path))
	}
	plan := new(study.Plan)
	if err == nil {
		err = json.Unmarshal(text, plan)
	}
	if err != nil {
		return nil, r.explain(err)
	}
	return plan, nil
}

// Instance returns an instance that some plan read from a file.
func (r *Reader) Instance(digest study.ID) (*solvers.Instance, error) {
	text, err := r.checked(r.db.QueryRow(`SELECT instance, checksum FROM instances WHERE digest = ?`, digest[:]))
	var in storedInstance
	if err == nil {
		err = json.Unmarshal(text, &in)
	}
	if err != nil {
		return nil, r.explain(fmt.Errorf("instance %s: %w", digest, err))
	}
	return new(solvers.Instance(in)), nil
}

func (r *Reader) checked(row *sql.Row) ([]byte, error) {
	var text []byte
	var sum int64
	if err := row.Scan(&text, &sum); err != nil {
		return nil, err
	}
	if checksum(text) != sum {
		return nil, fmt.Errorf("%w: a plan or an instance does not match its checksum", errDamaged)
	}
	return text, nil
}
