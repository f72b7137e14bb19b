package archive

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/schedlab/schedlab/internal/store"
	"github.com/schedlab/schedlab/internal/study"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

const script = "echo"

func program(label, path string) study.Entry {
	f := study.CommandFile{Path: path, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(script))), Content: []byte(script)}
	return study.Entry{Label: label, Solver: label, Runs: 1, Command: &study.Command{Args: []string{"sh", path}, Files: []study.CommandFile{f}}}
}

// packed returns an archive of a small plan, after some change to that.
func packed(t testing.TB, change func(*study.Plan)) []byte {
	plan := &study.Plan{Name: "study", Cells: []study.Cell{{Count: 1}}, Entries: []study.Entry{program("mine", "mine.sh")}}
	change(plan)
	dir := t.TempDir()
	w, err := store.Create(dir)
	must(t, err)
	must(t, errors.Join(w.SetPlan(plan), w.Close()))
	var b bytes.Buffer
	must(t, Write(t.Context(), &b, dir, plan, "schedlab", "study.zip", nil))
	return b.Bytes()
}

func openBytes(t *testing.T, data []byte, limit int64) (*Archive, error) {
	path := filepath.Join(t.TempDir(), "study.zip")
	must(t, os.WriteFile(path, data, 0o600))
	a, err := open(path, limit)
	if err == nil {
		t.Cleanup(func() { must(t, a.Close()) })
	}
	return a, err
}

func TestBadFilesAreRefused(t *testing.T) {
	good := packed(t, func(*study.Plan) {})
	var zeros bytes.Buffer
	deflater, _ := flate.NewWriter(&zeros, flate.BestSpeed)
	_, err := deflater.Write(make([]byte, 2e6))
	must(t, errors.Join(err, deflater.Close()))
	for _, c := range []struct {
		drop, add string
		mode      fs.FileMode
		claimed   uint64 // the size that the header gives two million zeros
		want      string
	}{
		{add: "../out", want: "leads outside"},
		{add: "/out", want: "leads outside"},
		{add: `..\out`, want: "leads outside"},
		{add: "C:out", want: "leads outside"},
		{add: "link", mode: fs.ModeSymlink, want: "is a link"},
		{add: "results.db", want: "twice"},
		{add: "further", want: "does not match its checksum"},
		{drop: "spec.yaml", add: "README.md/", mode: fs.ModeDir, want: "twice"},
		{drop: "README.md", add: "README.md", want: "does not match its checksum"},
		{drop: "spec.yaml", want: "missing"},
		{drop: "SHA256SUMS", want: "has no SHA256SUMS"},
		{add: "zeros", claimed: 2e6, want: "more than the limit of 1 MB"},
		{add: "zeros", claimed: 10, want: "that its header states"},
	} {
		from, err := zip.NewReader(bytes.NewReader(good), int64(len(good)))
		must(t, err)
		var b bytes.Buffer
		z := zip.NewWriter(&b)
		for _, f := range from.File {
			if f.Name != c.drop {
				must(t, z.Copy(f))
			}
		}
		header := &zip.FileHeader{Name: c.add, Method: zip.Deflate}
		if header.SetMode(c.mode | 0o644); c.claimed > 0 {
			header.UncompressedSize64, header.CompressedSize64 = c.claimed, uint64(zeros.Len())
			w, err := z.CreateRaw(header)
			must(t, err)
			must(t, bytesOf(zeros.Bytes())(w))
		} else if c.add != "" {
			_, err := z.CreateHeader(header)
			must(t, err)
		}
		must(t, z.Close())
		if _, err := openBytes(t, b.Bytes(), 1e6); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestOverpackedFilesAreRefused(t *testing.T) {
	for _, c := range []struct {
		size, packed uint64
		refused      bool
	}{{100e6, 1, false}, {101e6, 1e3, true}, {400e6, 2e6, false}, {400e6, 2e6 - 1, true}} {
		file := &zip.File{FileHeader: zip.FileHeader{Name: "zeros", UncompressedSize64: c.size, CompressedSize64: c.packed}}
		_, err := checkHeaders(&zip.Reader{File: []*zip.File{file}}, maxBytes)
		if (err != nil) != c.refused || c.refused && !strings.Contains(err.Error(), "200 times the packed size") {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestBadPlansAreRefused(t *testing.T) {
	for want, change := range map[string]func(*study.Plan){
		"cannot be a folder's": func(p *study.Plan) { p.Name = "../out" },
		"no file's path":       func(p *study.Plan) { p.Entries[0].Command.Files[0].Path = "a/../b" },
		"control character":    func(p *study.Plan) { p.Entries[0].Label = "mine\x1b[2K" },
		"may have 1 to":        func(p *study.Plan) { p.Cells[0].Count = 1 << 40 },
		"miscounts":            func(p *study.Plan) { p.Cells[0].Given = make([]study.Given, 2) },
		"do not share one command": func(p *study.Plan) {
			p.Entries = append(p.Entries, program("other", "other.sh"))
			p.Entries[1].Base = "mine"
		},
	} {
		if _, err := openBytes(t, packed(t, change), maxBytes); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestProgramsStayInTheirFolder(t *testing.T) {
	top := t.TempDir()
	out := filepath.Join(top, "a", "b", "out")
	a, err := openBytes(t, packed(t, func(p *study.Plan) {
		p.Entries = []study.Entry{program("up", "../../../x.sh"), program("../../../named", "x.sh"), program("absolute", filepath.ToSlash(top)+"/x.sh")}
	}), maxBytes)
	must(t, err)
	plan, err := a.Repeat()
	must(t, err)
	if skip, err := Install(plan, out, false); err != nil || skip != nil {
		t.Fatal(skip, err)
	}
	for _, e := range plan.Entries {
		must(t, e.Command.Files[0].Check(e.Command.Dir))
	}
	must(t, filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(path, filepath.Join(out, "programs")) {
			t.Errorf("wrote %s", path)
		}
		return err
	}))

	linked := t.TempDir()
	if os.Symlink(t.TempDir(), filepath.Join(linked, "programs")) == nil {
		if _, err := Install(plan, linked, false); err == nil {
			t.Error("followed a link out of the folder")
		}
	}
}

func FuzzUnpack(f *testing.F) {
	var b bytes.Buffer
	must(f, pack(f.Context(), &b, []File{{Name: store.FileName, Write: bytesOf([]byte("store"))}}))
	f.Add(b.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return
		}
		hash := sha256.New()
		if sums, err := unpack(z, io.Writer(hash), 1e6); err == nil && sums[store.FileName] != fmt.Sprintf("%x", hash.Sum(nil)) {
			t.Error("accepted a store that does not match its checksum")
		}
	})
}
