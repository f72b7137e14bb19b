package study

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const versionDigits = 8

var versionText = regexp.MustCompile(fmt.Sprintf(`^[0-9a-f]{%d}$`, versionDigits))

// Version names the program as it is, whatever its options: its command, and the contents of its files.
func (c *Command) Version() string {
	program := *c
	program.Options = nil
	return preimage{}.command(&program).sum().String()[:versionDigits]
}

// ParseVersion checks the form of a version.
func ParseVersion(text string) (string, error) {
	if text = strings.ToLower(text); !versionText.MatchString(text) {
		return "", fmt.Errorf("must be %d hexadecimal digits, not %q; schedlab status DIR lists the stored versions", versionDigits, text)
	}
	return text, nil
}

// Versions lists the versions that a program has among some entries, in their order.
func Versions(stored []Entry, solver string) (versions []string) {
	for _, e := range stored {
		if e.Command != nil && e.Solver == solver && !slices.Contains(versions, e.Command.Version()) {
			versions = append(versions, e.Command.Version())
		}
	}
	return versions
}

// Recall completes an entry that names a Version, from the entries of earlier plans, oldest first.
// An entry without options gets those that the version was run with.
func (e *Entry) Recall(stored []Entry) error {
	found := slices.DeleteFunc(slices.Clone(stored), func(old Entry) bool {
		return old.Command == nil || old.Version != "" || old.Solver != e.Solver || old.Command.Version() != e.Version
	})
	if len(found) == 0 {
		if versions := Versions(stored, e.Solver); len(versions) > 0 {
			return fmt.Errorf("no version %s of %s is stored, only %s", e.Version, e.Solver, strings.Join(versions, ", "))
		}
		return fmt.Errorf("no program named %s is stored; an earlier version keeps its name, and may have another label", e.Solver)
	}
	last := found[len(found)-1]
	command := *last.Command
	if e.Varied != nil || e.Command.Options != nil {
		if command.Options = e.Command.Options; string(command.Options) == "{}" {
			command.Options = nil
		}
	} else if slices.ContainsFunc(found, func(old Entry) bool { return string(old.Command.Options) != string(command.Options) }) || last.Varied != nil {
		return fmt.Errorf("version %s of %s was run with several options; give the options or the vary that you mean", e.Version, e.Solver)
	}
	if e.Command, e.Random = &command, last.Random; !e.Random {
		e.Runs = 1
	}
	for c := range e.ByCell {
		if e.ByCell[c].CommandOptions == nil {
			e.ByCell[c].CommandOptions = command.Options
		}
	}
	return nil
}
