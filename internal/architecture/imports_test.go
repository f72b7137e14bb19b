package architecture

import (
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module, root = "github.com/schedlab/schedlab/", "../.."

// leaves import nothing of ours. Every package outside solvers/ may use them.
var leaves = []string{"internal/build", "internal/calendar", "internal/literal", "internal/nearest", "internal/openfiles", "internal/plaintext", "internal/roster"}

// mayImport has a rule for each folder, which also holds below it unless there is a closer one.
// A name that ends in a slash allows a folder with all that is below it.
var mayImport = map[string][]string{
	"gen":             nil,
	"solvers":         {"solvers/"},
	"solvers/formula": {"solvers", "solvers/", "internal/yamltree"},

	"internal/cells":        nil,
	"internal/drawing":      nil,
	"internal/plot":         {"internal/drawing"},
	"internal/gantt":        {"solvers", "internal/drawing", "internal/timetable"},
	"internal/timetable":    {"solvers"},
	"internal/gc":           {"solvers"},
	"internal/setting":      {"solvers"},
	"internal/resolve":      {"solvers", "solvers/formula", "internal/notation", "internal/setting", "internal/study", "internal/yamltree"},
	"internal/study":        {"solvers"},
	"internal/notation":     nil,
	"internal/rawjson":      nil,
	"internal/yamltree":     nil,
	"internal/orlib":        {"solvers"},
	"internal/jobfile":      {"solvers", "internal/cells", "internal/setting", "internal/rawjson", "internal/orlib"},
	"internal/schedulefile": {"solvers", "internal/cells", "internal/rawjson", "internal/timetable"},
	"experiments":           {"solvers", "solvers/formula", "internal/cells", "internal/setting", "internal/jobfile", "internal/orlib", "internal/resolve", "internal/yamltree", "internal/study"},

	"internal/store":       {"solvers", "internal/study"},
	"internal/wire":        {"solvers", "internal/study", "gen/"},
	"coordinator":          {"solvers", "internal/study", "gen/", "internal/wire", "internal/gc", "internal/store", "coordinator/"},
	"coordinator/internal": nil,
	"worker":               {"solvers", "internal/study", "gen/", "internal/wire", "internal/gc", "internal/jobfile", "internal/resolve", "solvers/external"},
	"internal/launch":      {"internal/wire", "internal/launch/"},

	"internal/report":            {"internal/study", "internal/store", "internal/plot", "internal/resolve", "internal/report/"},
	"internal/report/sheet":      nil,
	"internal/report/stats":      nil,
	"internal/report/results":    {"solvers", "internal/study", "internal/store", "internal/report/sheet", "internal/report/stats"},
	"internal/report/metric":     onResults(),
	"internal/report/table":      onResults("internal/report/metric"),
	"internal/report/comparison": onResults("internal/report/metric", "internal/report/table"),
	"internal/report/published":  onResults("internal/report/metric", "internal/report/table"),
	"internal/report/summary":    onResults("internal/report/metric", "internal/report/table", "internal/report/comparison", "internal/report/published"),
	"internal/report/plots":      onResults("internal/report/metric", "internal/report/table", "internal/plot"),
	"internal/report/page":       onResults("internal/report/metric", "internal/plot", "internal/drawing", "internal/gantt", "internal/timetable"),
	"internal/report/reporttest": onResults("internal/store"),

	"internal/archive": {"internal/study", "internal/store"},
	"internal/merge":   {"solvers", "internal/study", "internal/store"},
	"internal/staging": nil,
	"internal/dataset": {"solvers", "internal/study", "internal/jobfile"},
	"internal/monitor": {"internal/study", "internal/store", "internal/wire", "internal/report/"},
	"internal/replay":  {"solvers", "solvers/external", "internal/study", "internal/store", "internal/gc", "internal/jobfile"},
	"internal/starter": {"solvers"},

	"cli": {"solvers", "solvers/external", "experiments", "coordinator", "worker", "internal/"},
	"cmd": {"cli", "solvers/catalogue"},
	// An example must build in a user's own module too.
	"examples": {"cli", "solvers/"},

	"internal/architecture": nil,
	"internal/bench":        nil,
	"internal/dist":         nil,
	"internal/testenv":      nil,
	"internal/e2e":          nil,
}

// onResults is the rule for a package that computes a part of the report.
func onResults(more ...string) []string {
	return append(more, "solvers", "internal/study", "internal/report/results", "internal/report/sheet", "internal/report/stats")
}

// A pkg is a package without its tests.
type pkg struct {
	imports []string // of ours
	docs    []string // the package comments
}

// packages reads the files itself, where go list would skip those of other systems and
// leave go test's cache unaware of what was read.
func packages(t *testing.T) map[string]pkg {
	t.Helper()
	all := map[string]pkg{}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, name), nil, parser.ImportsOnly|parser.ParseComments)
		if err != nil {
			return err
		}
		p := all[path.Dir(name)]
		for _, spec := range file.Imports {
			if ours, ok := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ok && !slices.Contains(p.imports, ours) {
				p.imports = append(p.imports, ours)
			}
		}
		if file.Doc != nil {
			p.docs = append(p.docs, file.Doc.Text())
		}
		all[path.Dir(name)] = p
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if len(all["cli"].imports) == 0 {
		t.Fatalf("cli imports nothing of %s; has the module moved?", module)
	}
	return all
}

func under(name, folder string) bool { return strings.HasPrefix(name+"/", folder+"/") }

// ruleFor returns what a package may import, and whether that has been decided.
func ruleFor(name string) ([]string, bool) {
	if slices.Contains(leaves, name) {
		return nil, true
	}
	for folder := name; folder != "."; folder = path.Dir(folder) {
		rule, ok := mayImport[folder]
		if !ok {
			continue
		}
		if folder == "solvers" || folder == "examples" {
			return rule, true
		}
		return slices.Concat(rule, leaves), true
	}
	return nil, false
}

func TestImportsGoOneWay(t *testing.T) {
	for name, p := range packages(t) {
		rule, ok := ruleFor(name)
		if !ok {
			t.Errorf("%s has no rule; add one to mayImport, and a row to docs/architecture.md", name)
			continue
		}
		for _, imported := range p.imports {
			if !slices.ContainsFunc(rule, func(allowed string) bool {
				folder, below := strings.CutSuffix(allowed, "/")
				return imported == folder || below && under(imported, folder)
			}) {
				t.Errorf("%s imports %s, but may import only %v", name, imported, rule)
			}
		}
	}
}

// The packages in internal/ serve those that run an experiment, so no rule may let them import one.
func TestInternalImportsNothingAboveIt(t *testing.T) {
	for name, p := range packages(t) {
		for _, imported := range p.imports {
			if top, _, _ := strings.Cut(imported, "/"); under(name, "internal") && slices.Contains([]string{"cli", "coordinator", "worker"}, top) {
				t.Errorf("%s imports %s", name, imported)
			}
		}
	}
}

func TestNoRuleIsLeftOver(t *testing.T) {
	names := slices.Collect(maps.Keys(packages(t)))
	for _, folder := range slices.AppendSeq(slices.Clone(leaves), maps.Keys(mayImport)) {
		if !slices.ContainsFunc(names, func(name string) bool { return under(name, folder) }) {
			t.Errorf("there is a rule for %s, which has no package", folder)
		}
	}
}

// A problem that stands alone can be added or removed with one line of the catalogue, and one of
// the templates by which package formula recognises it.
func TestOnlyTheCatalogueImportsProblems(t *testing.T) {
	const catalogue, formula = "solvers/catalogue", "solvers/formula"
	all := packages(t)
	problems := slices.DeleteFunc(slices.Clone(all[catalogue].imports), func(name string) bool { return name == "solvers" || name == formula })
	if len(problems) == 0 {
		t.Fatal("the catalogue imports no problem")
	}
	for name, p := range all {
		if name == catalogue || name == formula || under(name, "cmd") || under(name, "examples") {
			continue
		}
		for _, imported := range p.imports {
			for _, problem := range append(problems, catalogue) {
				if under(imported, problem) && !under(name, problem) {
					t.Errorf("%s imports %s", name, imported)
				}
			}
		}
	}
}

func TestEveryPackageHasOneComment(t *testing.T) {
	for name, p := range packages(t) {
		if len(p.docs) != 1 && !under(name, "gen") {
			t.Errorf("%s has %d package comments, want 1", name, len(p.docs))
		}
	}
}
