package plaintext

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"
)

const clean = "name p\n工件 2\nMüller 3\n"

func TestEverySavingGivesTheSameText(t *testing.T) {
	for _, text := range []string{
		clean, "\ufeff" + clean, clean + "\x1a", clean + "\x1a\r\n",
		strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"), strings.ReplaceAll(clean, "\n", "\n\ufeff"),
	} {
		files := []string{text}
		for _, e := range wideEncodings() {
			file, err := e.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, file)
		}
		for _, file := range files {
			if got, err := Decode([]byte(file)); string(got) != clean {
				t.Errorf("%q: got %q, %v", file, got, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for file, want := range map[string]string{
		"a\nM\xfcller":          "line 2 is not UTF-8",
		"\xff\xfea\x00b":        "UTF-16 text is cut short",
		"\xff\xfe\x00\x00a\x00": "UTF-32 text is cut short",
		"PK\x03\x04\x00\x00":    "line 1 is not UTF-8",
	} {
		if _, err := Decode([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Add([]byte("# \xe9\r\n\x1a"))
	f.Fuzz(func(t *testing.T, data []byte) {
		loose, _ := DecodeLoosely(data)
		if !utf8.Valid(loose) || bytes.ContainsAny(loose, "\r\x00") {
			t.Errorf("got %q", loose)
		}
		if text, err := Decode(data); err == nil && !bytes.Equal(text, loose) {
			t.Errorf("got %q, but loosely %q", text, loose)
		}
	})
}
