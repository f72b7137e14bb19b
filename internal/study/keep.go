package study

import (
	"bytes"
	"os"
	"path"
	"regexp"
	"strings"
)

// maxKeptBytes bounds one file of a program in a store or an archive.
const maxKeptBytes = 100_000_000

var (
	secretName = regexp.MustCompile(`(?i)^((join|live)\.json|\.env(\..*)?|.*\.env|\.netrc|id_(rsa|dsa|ecdsa|ed25519)|.*\.(pem|key|p12|pfx|lic)|` +
		`(.*[._-])?(secrets?|tokens?|passwords?|credentials?|api_?keys?)(\.(txt|json|ya?ml|toml|ini))?)$`)
	privateKey = regexp.MustCompile(`-----BEGIN [A-Z ]*PRIVATE KEY-----(\r?\n|\\n)[A-Za-z0-9+/]`)
)

// System reports whether the file is part of the operating system, as an interpreter is.
func (f *CommandFile) System() bool {
	return strings.HasPrefix(f.Path, "/usr/") || strings.HasPrefix(f.Path, "/bin/")
}

// Keep returns a file as a store or an archive keeps it: with the content that it has already, or else
// with the one in dir if that is the same version. A file that is absent, too large, named like a secret
// or a private key gets none, and neither does an installed program.
func (c *Command) Keep(f CommandFile, dir string) CommandFile {
	if f.Content == nil && dir != "" && !f.System() {
		_, notLink := os.Readlink(f.In(dir))
		linkedProgram := notLink == nil && f.Path == path.Clean(c.Args[0])
		if info, err := os.Stat(f.In(dir)); err == nil && !linkedProgram && info.Size() <= maxKeptBytes {
			content := bytes.NewBuffer([]byte{})
			if sum, err := HashFile(f.In(dir), content); err == nil && sum == f.SHA256 {
				f.Content, f.Executable = content.Bytes(), info.Mode()&0o100 != 0
			}
		}
	}
	if secretName.MatchString(path.Base(f.Path)) || privateKey.Match(f.Content) {
		f.Content = nil
	}
	return f
}
