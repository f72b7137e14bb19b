package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/go-hclog"
	"golang.org/x/term"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/internal/literal"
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
		if _, err := os.Stat(path); err == nil && protectedFile(path) {
			return usagef("%s holds results or a spec, and is not overwritten; choose another file", path)
		}
		if file, err = os.Create(path); err != nil {
			return usagef("%s: %w", path, cannotWrite(err))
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

func protectedFile(path string) bool {
	name := strings.ToLower(filepath.Base(path))
	return slices.Contains([]string{".db", ".db-journal", ".yaml", ".yml", ".zip"}, filepath.Ext(name)) || name == "join.json" || name == "credentials.json"
}

// note tells the user something in passing. Unlike a run's log, it has no time stamp.
func (a *app) note(text string) {
	if a.level <= hclog.Info {
		fmt.Fprintln(os.Stderr, literal.Printable(text))
	}
}

// warn says why an answer may not be the one that the user wants.
func (a *app) warn(text string) {
	if a.level <= hclog.Warn {
		fmt.Fprintln(os.Stderr, "warning: "+literal.Printable(text))
	}
}

func (a *app) noteOrWarn(text string, warning bool) {
	if warning {
		a.warn(text)
	} else {
		a.note(text)
	}
}

func endingOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

func formatFlags(command *cobra.Command, format, output *string, formats []string) {
	command.Flags().StringVar(format, "format", "", "one of "+strings.Join(formats, ", ")+" (default after the file's ending, else "+formats[0]+")")
	command.Flags().StringVarP(output, "out", "o", "", "write to this `file`, not to standard output")
	completeFlag(command, "format", words(formats...))
}

// formatEndings gives the format that a file's ending stands for.
var formatEndings = map[string]string{
	".txt": "text", ".md": "markdown", ".markdown": "markdown", ".csv": "csv", ".json": "json", ".jsonl": "jsonl",
	".html": "html", ".htm": "html", ".tex": "latex", ".xlsx": "xlsx",
}

// formatOf returns the format that was asked for, else the one that the file's ending
// names, else the first.
func (a *app) formatOf(format, output string, formats []string) (string, error) {
	named := formatEndings[endingOf(output)]
	switch {
	case format != "":
		format, err := choose("format", format, formats)
		if err == nil && named != format && named != "text" && slices.Contains(formats, named) {
			a.warn(fmt.Sprintf("%s gets %s, as --format says, though its ending stands for %s", output, format, named))
		}
		return format, err
	case endingOf(output) == "":
		return formats[0], nil
	case slices.Contains(formats, named):
		return named, nil
	}
	endings := slices.DeleteFunc(slices.Sorted(maps.Keys(formatEndings)), func(e string) bool { return !slices.Contains(formats, formatEndings[e]) })
	return "", usagef("-o %s: the ending chooses the format, and must be one of %s; or give --format", output, strings.Join(endings, ", "))
}

// checkOutFolder refuses a folder's name that was meant for a file.
func checkOutFolder(dir, remedy string) error {
	if info, err := os.Stat(dir); err == nil && info.IsDir() {
		return nil
	}
	if _, known := formatEndings[endingOf(dir)]; known || dir == "-" || isFile(dir) || isSpecFile(dir) {
		return usagef("--out names a folder, not a file such as %s; %s", dir, remedy)
	}
	return nil
}

// cannotWrite words the error of opening a file.
func cannotWrite(err error) error {
	return fmt.Errorf("cannot write there: %w; choose a file in a folder that exists and that you may write to", errors.Unwrap(err))
}
