package external

import (
	"bytes"
	"fmt"
)

// An output reads a program's standard output as it comes, in bounded memory. An object
// begins with a brace at the start of a line and ends with the matching one, so it may
// span lines. All else is the program's log.
type output struct {
	claims
	log tail
	// longest is the most bytes that one object may have.
	longest int

	logging           bool // within a line of the log
	object            []byte
	depth             int
	inString, escaped bool
	// last is the object's last byte that is no space, and fresh says that a line ended after it.
	last  byte
	fresh bool
}

func (o *output) Write(data []byte) (int, error) {
	_, _ = o.log.Write(data) // never fails
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case o.logging:
			skip := bytes.IndexByte(data[i:], '\n')
			if skip < 0 {
				return len(data), nil
			}
			i, o.logging = i+skip, false
		case o.depth > 0 || c == '{':
			o.extend(c)
		case !isSpace(c) && c != 0xEF && c != 0xBB && c != 0xBF: // those three are a byte-order mark
			o.logging = true
		}
	}
	return len(data), nil
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

func (o *output) extend(c byte) {
	// JSON has no place for this brace, so what came before it was never finished.
	if c == '{' && o.depth > 0 && o.fresh && o.last != '[' && o.last != ',' && o.last != ':' {
		o.finish()
	}
	o.object = append(o.object, c)
	switch {
	case c == '\n':
		o.inString, o.escaped, o.fresh = false, false, true
	case o.escaped:
		o.escaped = false
	case o.inString:
		o.inString, o.escaped = c != '"', c == '\\'
	case c == '"':
		o.inString = true
	case c == '{':
		o.depth++
	case c == '}':
		o.depth--
	}
	if !isSpace(c) {
		o.last, o.fresh = c, false
	}
	if o.depth == 0 {
		o.finish()
	} else if len(o.object) > o.longest {
		o.fault = fmt.Errorf("its answer goes on for more than %d bytes: %q", o.longest, shorten(string(o.object)))
		o.object, o.depth, o.inString, o.escaped, o.logging = o.object[:0], 0, false, false, c != '\n'
	}
}

func (o *output) finish() {
	o.take(o.object)
	o.object, o.depth = o.object[:0], 0
}

// end closes the output. A program that was stopped may leave its last answer unfinished.
func (o *output) end(stopped bool) {
	if o.depth > 0 && !stopped {
		o.finish()
	}
}
