package cli

import (
	"bufio"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/go-hclog"
	"golang.org/x/term"

	"github.com/schedlab/schedlab/internal/nearest"
)

// tableWidth is the widest that text tables get, and narrowest the least that they are
// squeezed to.
const tableWidth, narrowest = 120, 60

func (a *app) logger(w io.Writer) hclog.Logger {
	return hclog.New(&hclog.LoggerOptions{Level: a.level, Output: w, TimeFormat: "15:04:05"})
}

// widthOf returns the columns that text may take in a file, or on standard output.
func widthOf(path string) int {
	if columns, _, err := term.GetSize(int(os.Stdout.Fd())); err == nil && path == "" && columns > 0 {
		return min(max(columns, narrowest), tableWidth)
	}
	return tableWidth
}

// writeTo runs write on a file, or on standard output if the path is empty or "-".
func writeTo(path string, write func(io.Writer) error) (err error) {
	file := os.Stdout
	if path != "" && path != "-" {
		if _, err := os.Stat(path); err == nil && precious(path) {
			return usagef("%s holds results or a spec, and is not overwritten; choose another file", path)
		}
		if file, err = os.Create(path); err != nil {
			return usage(err)
		}
		defer func() { err = errors.Join(err, file.Close()) }()
	}
	buffer := bufio.NewWriterSize(file, 64<<10)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// writeNew writes a file that must not exist yet, and leaves no half of it behind.
func writeNew(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return usage(err)
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

func precious(path string) bool {
	name := strings.ToLower(filepath.Base(path))
	return slices.Contains([]string{".db", ".db-journal", ".yaml", ".yml"}, filepath.Ext(name)) || name == "join.json" || name == "credentials.json"
}

// choose checks a flag's value against its choices, in any case.
func choose(flag, value string, choices []string) (string, error) {
	if value = strings.ToLower(value); !slices.Contains(choices, value) {
		return "", usagef("--%s %s is unknown; %s", flag, value, nearest.Hint(value, choices))
	}
	return value, nil
}
