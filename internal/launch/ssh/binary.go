package ssh

import (
	"cmp"
	"crypto/sha256"
	"debug/buildinfo"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// A Binary is a build of schedlab that hosts can be sent.
type Binary struct {
	file         *os.File
	size         int64
	goos, goarch string
}

// OpenBinary reads which system a binary is for. The file stays open until the
// process ends, so that a rebuild during a long run changes nothing.
func OpenBinary(path string) (Binary, error) {
	file, err := os.Open(path)
	if err != nil {
		return Binary{}, err
	}
	stat, statErr := file.Stat()
	info, err := buildinfo.Read(file)
	if err != nil || statErr != nil {
		return Binary{}, errors.Join(fmt.Errorf("%s is not a Go program; give a build of schedlab", path), statErr, file.Close())
	}
	b := Binary{file: file, size: stat.Size()}
	for _, setting := range info.Settings {
		switch setting.Key {
		case "GOOS":
			b.goos = setting.Value
		case "GOARCH":
			b.goarch = setting.Value
		}
	}
	return b, nil
}

func (b Binary) content() io.Reader { return io.NewSectionReader(b.file, 0, b.size) }

// key names the binary in a host's cache.
func (b Binary) key() (string, error) {
	sum := sha256.New()
	_, err := io.Copy(sum, b.content())
	return hex.EncodeToString(sum.Sum(nil)[:16]), err
}

// goArchitectures has the machines that uname and Go call by different names.
var goArchitectures = map[string]string{
	"x86_64": "amd64", "aarch64": "arm64", "i386": "386", "i686": "386",
	"armv6l": "arm", "armv7l": "arm", "armv8l": "arm", "loongarch64": "loong64",
}

// binaryFor returns the first binary that suits a system, as uname -sm names it.
func binaryFor(system string, binaries []Binary) (Binary, error) {
	goos, machine, _ := strings.Cut(strings.ToLower(system), " ")
	goarch := cmp.Or(goArchitectures[machine], machine)
	var have []string
	for _, b := range binaries {
		if b.goos == goos && b.goarch == goarch {
			return b, nil
		}
		have = append(have, b.goos+"/"+b.goarch)
	}
	return Binary{}, fmt.Errorf("it is %s/%s, and schedlab is built for %s\n  build it with CGO_ENABLED=0 GOOS=%[1]s GOARCH=%[2]s, and give that file with --ssh-binary",
		goos, goarch, strings.Join(have, " and "))
}
