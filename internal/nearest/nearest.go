// Package nearest helps a user who has misspelt a name.
package nearest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// maxListed keeps a hint to about a line or two.
const maxListed = 24

// Hint returns `did you mean "x"?` if a valid name is close to the word, and
// otherwise lists the valid names.
func Hint(word string, valid []string) string {
	if name, found := Closest(word, valid); found {
		return fmt.Sprintf("did you mean %q?", name)
	}
	switch {
	case len(valid) == 0:
		return "there is none to choose from"
	case len(valid) > maxListed:
		return fmt.Sprintf("choose from %s and %d more", strings.Join(valid[:maxListed], ", "), len(valid)-maxListed)
	}
	return "choose from " + strings.Join(valid, ", ")
}

// Closest finds the one name that is nearest. A tie is no answer: "ga9" is as near
// to "ga1" as to "ga5", and the list serves better than a guess.
func Closest(word string, valid []string) (name string, found bool) {
	word = strings.ToLower(word)
	length := utf8.RuneCountInString(word)
	// Two edits are allowed from four letters on, because a transposition counts as two.
	allowed := min(length/2, max(2, length/3))
	best := allowed + 1
	for _, candidate := range valid {
		if gap := length - utf8.RuneCountInString(candidate); gap > allowed || -gap > allowed {
			continue
		}
		switch d := levenshtein.ComputeDistance(word, strings.ToLower(candidate)); {
		case d < best:
			name, best, found = candidate, d, true
		case d == best:
			found = false
		}
	}
	return name, found
}
