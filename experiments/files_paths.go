package experiments

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// path starts a relative path at the spec.
func (r *reader) path(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(r.dir, path)
}

// glob lists the files that a pattern matches. A file of that very name comes first.
func (r *reader) glob(pattern string) ([]string, error) {
	path := r.path(pattern)
	if _, err := os.Stat(path); err == nil {
		return []string{path}, nil
	}
	quoted := path
	if !filepath.IsAbs(pattern) { // the name of the spec's folder is no pattern
		quoted = filepath.Join(strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(r.dir), pattern)
	}
	paths, err := filepath.Glob(quoted)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", pattern, err)
	}
	paths = slices.DeleteFunc(paths, func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && info.IsDir() || hidden(path, quoted)
	})
	if len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %s; a relative path starts at the spec's folder", path)
	}
	sortNaturally(paths)
	return paths, nil
}

var digitRun = regexp.MustCompile(`\d+`)

// sortNaturally puts the numbers within names in the order of their values, so that a_7 comes before a_67.
func sortNaturally(paths []string) {
	keys := make(map[string]string, len(paths))
	for _, path := range paths {
		// A separator sorts before all else, as it does in filepath.Glob.
		keys[path] = digitRun.ReplaceAllStringFunc(strings.ReplaceAll(path, string(filepath.Separator), "\x00"), func(digits string) string {
			digits = strings.TrimLeft(digits, "0")
			return fmt.Sprintf("%03d%s", len(digits), digits)
		})
	}
	slices.SortStableFunc(paths, func(a, b string) int { return strings.Compare(keys[a], keys[b]) })
}

// hidden reports whether a wildcard has matched the name of a hidden file or folder, of an editor's
// lock or backup, or of a file that Windows keeps for itself.
func hidden(path, pattern string) bool {
	for ; path != pattern && path != filepath.Dir(path); path, pattern = filepath.Dir(path), filepath.Dir(pattern) {
		if name, asked := filepath.Base(path), filepath.Base(pattern); hiddenName.MatchString(name) && !hiddenName.MatchString(asked) {
			return true
		}
	}
	return false
}

var hiddenName = regexp.MustCompile(`(?i)^(\.|~\$)|~$|^(#.*#|thumbs\.db|desktop\.ini)$`)

// shortNames names each file by its stem, or by as much of its path as sets it apart.
func shortNames(sources []source) map[string]string {
	names := map[string]string{}
	taken := map[string]bool{}
	pending := map[string]bool{}
	for _, src := range sources {
		pending[src.path] = true
	}
	for depth := 0; len(pending) > 0; depth++ {
		rivals := map[string][]string{}
		for path := range pending {
			parts := strings.Split(filepath.ToSlash(path), "/")
			name := strings.Join(parts[max(len(parts)-depth, 0):], "/")
			if depth == 0 {
				name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
			}
			if depth > len(parts) { // even the whole path is another file's stem
				name = strings.Repeat("./", depth-len(parts)) + name
			}
			rivals[name] = append(rivals[name], path)
		}
		for name, paths := range rivals {
			if len(paths) == 1 && name != "" && !taken[name] {
				names[paths[0]], taken[name] = name, true
				delete(pending, paths[0])
			}
		}
	}
	return names
}
