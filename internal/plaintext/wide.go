package plaintext

import (
	"bytes"
	"fmt"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A wideEncoding spends several bytes on every character.
type wideEncoding struct {
	encoding.Encoding
	mark string
	// low is the place of the one byte that a Latin character needs.
	low int
}

// wideEncodings has UTF-32 first, since its little-endian mark begins with that of UTF-16.
func wideEncodings() []wideEncoding {
	return []wideEncoding{
		{utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "\xff\xfe\x00\x00", 0},
		{utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "\x00\x00\xfe\xff", 3},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "\xff\xfe", 0},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\xfe\xff", 1},
	}
}

// narrow turns UTF-16 and UTF-32 into UTF-8, and leaves all else as it is.
func narrow(data []byte) ([]byte, error) {
	for _, e := range wideEncodings() {
		if bytes.HasPrefix(data, []byte(e.mark)) {
			return e.decode(data)
		}
	}
	for _, e := range wideEncodings() {
		if e.mostlyLatin(data) {
			return e.decode(data)
		}
	}
	return data, nil
}

// mostlyLatin tells an encoding without its mark, by the zero bytes that no other text has.
func (e wideEncoding) mostlyLatin(data []byte) bool {
	const sample = 4096
	width, latin := len(e.mark), 0
	units := min(len(data)/width, sample)
	for i := range units {
		if unit := data[i*width:][:width]; unit[e.low] != 0 && bytes.Count(unit, []byte{0}) == width-1 {
			latin++
		}
	}
	return 2*latin > units
}

func (e wideEncoding) decode(data []byte) ([]byte, error) {
	bits := 8 * len(e.mark)
	if len(data)%len(e.mark) != 0 {
		return nil, fmt.Errorf("the UTF-%d text is cut short", bits)
	}
	text, err := e.NewDecoder().Bytes(data)
	if err != nil {
		return nil, fmt.Errorf("reading UTF-%d: %w", bits, err)
	}
	return text, nil
}
