package milp

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// A Program is an installed MILP solver.
type Program struct {
	path    string
	dialect dialect
}

// A dialect is one solver's way of being asked, and of answering.
type dialect interface {
	fmt.Stringer
	// command returns the arguments, and the content of optionsFile if it needs one.
	command(limits) (args []string, options string)
	// readLog takes a bound and the node count from the log, which may be cut short.
	readLog(log string) report
	// readSolution completes the report from the solution file.
	readSolution(text string, r *report) error
}

// Specs are passed around, so one must not be a way to run just any program.
var programName = regexp.MustCompile(`^(cbc|highs)([-_.]?v?[0-9]+(\.[0-9]+)*)?(\.exe)?$`)

// Find returns the program with that name on PATH, or at that absolute path. With no
// name it looks for CBC and then for HiGHS. The error says what to install.
func Find(name string) (Program, error) {
	if name == "" {
		for _, name := range []string{"cbc", "highs"} {
			if p, err := Find(name); err == nil {
				return p, nil
			}
		}
		return Program{}, errors.New("no MILP solver is on PATH; install CBC (apt install coinor-cbc, or brew install cbc) or HiGHS")
	}
	base := filepath.Base(name)
	match := programName.FindStringSubmatch(strings.ToLower(base))
	if match == nil {
		return Program{}, fmt.Errorf("the program %q is refused; name one that is called cbc or highs, with a version if need be, as in cbc-2.10", name)
	}
	if name != base && !filepath.IsAbs(name) {
		return Program{}, fmt.Errorf("the program %q is refused; give its absolute path", name)
	}
	p := Program{dialect: cbc{}}
	if match[1] == "highs" {
		p.dialect = highs{}
	}
	var err error
	if p.path, err = exec.LookPath(name); err != nil {
		return Program{}, fmt.Errorf("the program %q cannot be run (%w); install %s, or correct the name", name, errors.Unwrap(err), p)
	}
	return p, nil
}

// String returns "CBC" or "HiGHS".
func (p Program) String() string { return p.dialect.String() }
