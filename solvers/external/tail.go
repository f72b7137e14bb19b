package external

import "strings"

const (
	// tailBytes holds the end of a usual stack trace, and leaves room in a result's message.
	tailBytes = 1500
	// quoteBytes is the most that a message quotes of one line.
	quoteBytes = 120
)

// A tail keeps the end of what is written to it.
type tail struct{ kept []byte }

func (t *tail) Write(data []byte) (int, error) {
	t.kept = append(t.kept, data[max(len(data)-tailBytes, 0):]...)
	if len(t.kept) > 4*tailBytes {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-tailBytes:]...)
	}
	return len(data), nil
}

func (t *tail) String() string {
	return strings.TrimSpace(strings.ToValidUTF8(string(t.kept[max(len(t.kept)-tailBytes, 0):]), "\uFFFD"))
}

func (t *tail) lastLine() string {
	text := t.String()
	return shorten(text[strings.LastIndexByte(text, '\n')+1:])
}

func shorten(text string) string {
	if text = strings.TrimSpace(text); len(text) > quoteBytes {
		return strings.ToValidUTF8(text[:quoteBytes], "") + "…"
	}
	return text
}
