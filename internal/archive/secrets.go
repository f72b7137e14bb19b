package archive

import (
	"cmp"
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/study"
)

const secretWords = `(token|secret|passw(or)?d|api[_-]?key|access[_-]?key|private[_-]?key|credentials?)`

var (
	secretVariable = regexp.MustCompile(`(?i)` + secretWords + `|_key$`)
	placeVariable  = regexp.MustCompile(`(?i)_(file|path|dir)$`)
	// secretSetting matches --token=VALUE, --token VALUE, TOKEN=VALUE and "token":"VALUE", in arguments that are joined by line ends.
	secretSetting = regexp.MustCompile(`(?i)(` + secretWords + `)(=|\n|":")([^\s"\\{-][^\s"\\]{7,})`)
	// folders matches an absolute path up to its last name.
	folders = regexp.MustCompile(`(^|[\s"'=:(\[,])/\pL[^\s"'/:,()\[\]]+(/[^\s"'/:,()\[\]]+)*/`)
)

// A scrubber takes secrets and the user's folders out of text on which no result depends.
type scrubber struct{ secrets, folders *strings.Replacer }

// secretsOf adds to some secrets those of a plan's commands, and the values of environment variables that are named like one.
func secretsOf(plan *study.Plan, secrets []string) []string {
	for _, variable := range os.Environ() {
		if name, value, _ := strings.Cut(variable, "="); secretVariable.MatchString(name) && !placeVariable.MatchString(name) {
			secrets = append(secrets, value)
		}
	}
	for _, e := range plan.Entries {
		if e.Command != nil {
			secrets = append(secrets, secretsIn(e.Command)...)
		}
	}
	// A short value or a number would match ordinary text.
	return slices.DeleteFunc(secrets, func(secret string) bool { return len(secret) < 8 || literal.IsNumber(secret) })
}

func newScrubber(hidden, secrets []string) scrubber {
	var redactions, moves []string
	for _, secret := range secrets {
		redactions = append(redactions, secret, "REDACTED")
	}
	slices.SortFunc(hidden, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	for _, dir := range hidden {
		if len(dir) > 1 {
			moves = append(moves, dir+"/", elsewhere)
		}
	}
	return scrubber{strings.NewReplacer(redactions...), strings.NewReplacer(moves...)}
}

// text also cuts absolute paths to their last names, but for the system's.
func (s scrubber) text(text string) string {
	if text == "" {
		return ""
	}
	return folders.ReplaceAllStringFunc(s.folders.Replace(s.secrets.Replace(text)), func(match string) string {
		start := strings.IndexByte(match, '/')
		if f := (study.CommandFile{Path: match[start:]}); f.System() || strings.HasPrefix(f.Path, elsewhere) {
			return match
		}
		return match[:start] + elsewhere
	})
}

// command takes the secrets out of a program's arguments and options, and reports whether it had any.
func (s scrubber) command(e *study.Entry) (had bool) {
	redact := func(text string) string {
		redacted := s.secrets.Replace(text)
		had = had || redacted != text
		return redacted
	}
	for i, arg := range e.Command.Args {
		e.Command.Args[i] = redact(arg)
	}
	e.Command.Options = json.RawMessage(redact(string(e.Command.Options)))
	for c := range e.ByCell {
		e.ByCell[c].CommandOptions = json.RawMessage(redact(string(e.ByCell[c].CommandOptions)))
	}
	if e.Version != "" {
		e.Version = e.Command.Version()
	}
	return had
}

// secretsIn returns what a program's command and options give under a name such as token, unless it is one of its files.
func secretsIn(c *study.Command) (secrets []string) {
	for _, match := range secretSetting.FindAllStringSubmatch(strings.Join(append(slices.Clone(c.Args), string(c.Options)), "\n"), -1) {
		value := match[len(match)-1]
		if !slices.ContainsFunc(c.Files, func(f study.CommandFile) bool { return strings.HasSuffix(value, f.Path) }) {
			secrets = append(secrets, value)
		}
	}
	return secrets
}
