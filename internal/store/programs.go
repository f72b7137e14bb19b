package store

import (
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"errors"
	"fmt"

	"github.com/schedlab/schedlab/internal/study"
)

// A store gains this table with its first program. Release 1.0.0 ignores it.
const filesSchema = `CREATE TABLE IF NOT EXISTS files (sha256 TEXT PRIMARY KEY, executable INTEGER NOT NULL, content BLOB)`

// Programs returns the entries of every stored plan that are programs of the user's, oldest first.
func (r *Reader) Programs() (programs []study.Entry, err error) {
	err = r.Plans(func(plan *study.Plan) error {
		for _, e := range plan.Entries {
			if e.Command != nil {
				programs = append(programs, e)
			}
		}
		return nil
	})
	return programs, err
}

// storePrograms keeps each version of a program's files, so that an archive has them as they ran.
func storePrograms(tx *sql.Tx, plan *study.Plan) error {
	seen := map[[2]string]bool{}
	for _, e := range plan.Entries {
		if e.Command == nil {
			continue
		}
		if _, err := tx.Exec(filesSchema); err != nil {
			return err
		}
		for _, f := range e.Command.Files {
			if seen[[2]string{f.Path, f.SHA256}] {
				continue
			}
			seen[[2]string{f.Path, f.SHA256}] = true
			if f = e.Command.Keep(f, e.Command.Dir); f.Content == nil {
				continue
			}
			if _, err := tx.Exec(`INSERT INTO files VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET executable = 1 WHERE ?2 AND NOT executable`,
				f.SHA256, f.Executable, f.Content); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *Reader) fillPrograms(plan *study.Plan) error {
	var has bool
	if err := r.db.QueryRow(`SELECT count(*) > 0 FROM sqlite_schema WHERE name = 'files'`).Scan(&has); err != nil || !has {
		return err
	}
	read := map[string]study.CommandFile{}
	for _, e := range plan.Entries {
		if e.Command == nil {
			continue
		}
		for i := range e.Command.Files {
			f := &e.Command.Files[i]
			if _, done := read[f.SHA256]; !done {
				stored, err := r.file(f.SHA256)
				if err != nil {
					return err
				}
				read[f.SHA256] = stored
			}
			f.Content, f.Executable = read[f.SHA256].Content, read[f.SHA256].Executable
		}
	}
	return nil
}

// file returns no content if the store lacks the file.
func (r *Reader) file(hash string) (f study.CommandFile, err error) {
	err = r.db.QueryRow(`SELECT executable, content FROM files WHERE sha256 = ?`, hash).Scan(&f.Executable, &f.Content)
	if errors.Is(err, sql.ErrNoRows) {
		return f, nil
	}
	if sum := sha256.Sum256(f.Content); err == nil && hex.EncodeToString(sum[:]) != hash {
		return f, fmt.Errorf("%w: a program's file does not match its checksum", errDamaged)
	}
	if f.Content == nil { // the driver's word for an empty file
		f.Content = []byte{}
	}
	return f, err
}
