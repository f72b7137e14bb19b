package jobfile

import (
	"bytes"
	"regexp"

	"github.com/schedlab/schedlab/internal/cells"
)

// jsonStart matches an object or an array, after any comments, but no title in brackets.
var jsonStart = regexp.MustCompile(`^(\s|(//|#).*|/\*(?s:.*?)\*/)*(?m:^)[ \t]*(\{|\[\s*([\[\]{"]|//|/\*|$))`)

// readDetected reads JSON or a table. An OR-Library file has nothing to know it by.
func readDetected(data []byte, o Options) ([]Record, error) {
	// Without zero bytes and byte-order marks, ASCII looks the same in every encoding.
	start := bytes.ReplaceAll(data[:min(len(data), 1<<14)], []byte{0}, nil)
	for _, mark := range []string{"\ufeff", "\xff\xfe", "\xfe\xff"} {
		start = bytes.ReplaceAll(start, []byte(mark), nil)
	}
	if !cells.Binary(data) && jsonStart.Match(start) {
		return decoded(readJSON)(data, o)
	}
	return readTable(data, o)
}
