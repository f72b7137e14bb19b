// Package wire is what a coordinator and its workers share: the join file, TLS with
// a token, and the conversion of messages to and from our own types.
package wire

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/cenkalti/backoff/v4"
)

// Protocol is the version that a worker states in its Hello.
const Protocol = 1

// These environment variables hold what a launcher has its workers say in their Hello. Unlike
// flags, they do not trouble a worker of an earlier release.
const (
	LaunchVariable  = "SCHEDLAB_LAUNCH"
	WarningVariable = "SCHEDLAB_WARNING"
)

// JoinName is the name of the join file in a results folder.
const JoinName = "join.json"

// A Join is all that a worker needs in order to find its coordinator.
type Join struct {
	Address     string `json:"address"`
	Certificate string `json:"certificate"`
	Token       string `json:"token"`
	// Done says that there is no work left, so that a late worker exits.
	Done bool `json:"done"`
}

// ErrBadJoin says that a file was read, and is no join file.
var ErrBadJoin = errors.New("not a join file")

// ReadJoin reads a join file.
func ReadJoin(path string) (Join, error) {
	var j Join
	data, err := os.ReadFile(path)
	if err != nil {
		return j, err
	}
	if json.Unmarshal(data, &j) != nil || j.Address == "" || j.Certificate == "" || j.Token == "" {
		return j, fmt.Errorf("%s is %w; give the %s that the coordinator writes in its results folder", path, ErrBadJoin, JoinName)
	}
	return j, nil
}

// Write replaces the join file in one step, so that no worker reads half of it.
func (j Join) Write(path string) error {
	data, err := json.MarshalIndent(j, "", "  ")
	if err != nil {
		return err
	}
	return WriteSecret(path, append(data, '\n'))
}

// WriteSecret atomically writes a file that only its owner can read.
func WriteSecret(path string, data []byte) error {
	f, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+"-*")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Sync(), f.Close()); err == nil {
		err = replace(f.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.Name()) // err is the cause
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// replace renames a file over another. Windows refuses that while a reader has it open.
func replace(from, to string) error {
	rename := func() error { return os.Rename(from, to) }
	if runtime.GOOS != "windows" {
		return rename()
	}
	return backoff.Retry(rename, backoff.WithMaxRetries(backoff.NewConstantBackOff(20*time.Millisecond), 100))
}
