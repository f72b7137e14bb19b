package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)licen[cs]e|^(un)?copying|^notice`)

// licences collects the licence files of Go and of every module that is linked in.
func (p platform) licences() ([]byte, error) {
	list, err := p.tool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}", program)
	if err != nil {
		return nil, err
	}
	root, err := p.tool("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	list = append(append(list, "Go\t"...), root...)
	var text bytes.Buffer
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(list)))) {
		module, dir, found := strings.Cut(strings.TrimSpace(line), "\t")
		if !found {
			continue
		}
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		before := text.Len()
		for _, entry := range entries {
			if entry.IsDir() || !licenceName.MatchString(entry.Name()) || strings.HasSuffix(entry.Name(), ".go") {
				continue
			}
			licence, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&text, "==== %s, %s ====\n\n%s\n\n", module, entry.Name(), bytes.TrimSpace(licence))
		}
		if text.Len() == before && module != "Go" { // some systems keep Go's own elsewhere
			return nil, fmt.Errorf("%s has no licence file", module)
		}
	}
	return text.Bytes(), nil
}
