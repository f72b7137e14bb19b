package jobfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"iter"
	"strings"
)

// encoding/json keeps the last of two equal keys without a word, and its tokens are
// slow at a million jobs. So it checks the syntax, and these functions take apart
// what it has accepted.

// maxMembers keeps the search for equal keys short.
const maxMembers = 256

type member struct {
	key   string
	value json.RawMessage
}

type object []member

func (o object) get(key string) (json.RawMessage, bool) {
	for _, m := range o {
		if strings.EqualFold(m.key, key) {
			return m.value, true
		}
	}
	return nil, false
}

// readObject lists the members of a valid JSON object, whose keys must differ.
func readObject(value json.RawMessage) (object, error) {
	if value[0] != '{' {
		return nil, fmt.Errorf("must be an object in { }, not %s", excerpt(value))
	}
	members := make(object, 0, 4)
	key, atKey := "", true
	for item := range items(value) {
		if atKey = !atKey; atKey {
			members = append(members, member{key, item})
			continue
		}
		if bytes.IndexByte(item, '\\') < 0 {
			key = string(item[1 : len(item)-1])
		} else {
			var unescaped string
			if err := json.Unmarshal(item, &unescaped); err != nil {
				return nil, err
			}
			key = unescaped
		}
		key = strings.TrimSpace(key)
		if _, twice := members.get(key); twice {
			return nil, fmt.Errorf("the key %q is given twice", key)
		}
		if len(members) == maxMembers {
			return nil, fmt.Errorf("an object may have %d keys at most", maxMembers)
		}
	}
	return members, nil
}

// items yields the elements of a valid JSON array, or an object's keys and values in turn.
func items(value json.RawMessage) iter.Seq[json.RawMessage] {
	return func(yield func(json.RawMessage) bool) {
		inner := value[1 : len(value)-1]
		start, depth, quoted := 0, 0, false
		for i := 0; i < len(inner); i++ {
			switch c := inner[i]; {
			case c == '\\':
				i++
			case c == '"':
				quoted = !quoted
			case quoted:
			case c == '{' || c == '[':
				depth++
			case c == '}' || c == ']':
				depth--
			case depth == 0 && (c == ',' || c == ':'):
				if !yield(bytes.TrimSpace(inner[start:i])) {
					return
				}
				start = i + 1
			}
		}
		if last := bytes.TrimSpace(inner[start:]); len(last) > 0 {
			yield(last)
		}
	}
}

// excerpt shortens a value for a message.
func excerpt(value []byte) string {
	const most = 40
	if len(value) > most {
		return excerpt(bytes.ToValidUTF8(value[:most], nil)) + "…"
	}
	return strings.Join(strings.Fields(string(value)), " ")
}
