// Package plaintext decodes text files however an editor has saved them.
package plaintext

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// Decode returns the text in UTF-8, without a byte-order mark and with "\n" ending
// its lines. It reads UTF-8, UTF-16 and UTF-32, with a mark or without. It refuses a
// legacy code page, because nothing in a file says which one it is.
func Decode(data []byte) ([]byte, error) {
	return decode(data, utf8.Valid)
}

// DecodeLoosely is [Decode] for a file with comments, whose code page does not matter.
// It writes U+FFFD for what is not UTF-8, and the caller refuses that where it counts.
func DecodeLoosely(data []byte) ([]byte, error) {
	text, err := decode(data, func([]byte) bool { return true })
	return bytes.ToValidUTF8(text, []byte("\ufffd")), err
}

func decode(data []byte, valid func(line []byte) bool) ([]byte, error) {
	data, err := narrow(data)
	if err != nil {
		return nil, err
	}
	data = bytes.TrimLeft(data, "\ufeff")
	// Files that were joined keep a mark each.
	for _, r := range [][2]string{{"\r\n", "\n"}, {"\r", "\n"}, {"\n\ufeff", "\n"}} {
		if bytes.Contains(data, []byte(r[0])) {
			data = bytes.ReplaceAll(data, []byte(r[0]), []byte(r[1]))
		}
	}
	// Files from MS-DOS end with a Ctrl-Z.
	if body := bytes.TrimRight(data, " \n"); bytes.HasSuffix(body, []byte("\x1a")) {
		data = bytes.TrimRight(body, "\x1a")
	}
	number := 0
	for line := range bytes.Lines(data) {
		if number++; !valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, fmt.Errorf("line %d is not UTF-8 text; save the file as UTF-8", number)
		}
	}
	return data, nil
}
