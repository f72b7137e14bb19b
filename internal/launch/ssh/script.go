package ssh

import (
	"fmt"
	"strings"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/wire"
)

// What script says, and its exit statuses.
const (
	answerPrefix  = "schedlab-answer: "
	answerMissing = "missing"
	exitNoCache   = 73
	exitNoStart   = 69
)

// script returns what a host's sh runs: it names its system, is told a binary's key
// and size, takes the binary if it lacks it, and becomes that binary with the arguments.
//
// The script and all that it reads share standard input. So the braces make sh read it
// whole, and nothing more is sent until it answers, lest a reader's buffer swallow it.
// Each answer starts a new line, because a login script's noise may not end its own.
//
// The copy is linked into place, not moved, so that it never replaces one that another
// host with the same home is running.
func script(launch string, args []string) string {
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = literal.ShellWord(arg)
	}
	return fmt.Sprintf(`{
answer() { printf '\n%[1]s%%s\n' "$1"; }
whole() { [ -f "$1" ] && [ $(wc -c <"$1") -eq "$size" ]; }
answer "$(uname -sm)"
read -r key size || exit 1
umask 077
cache=${XDG_CACHE_HOME:-$HOME/.cache}/schedlab/bin
binary=$cache/$key/schedlab
mkdir -p "$cache/$key" && chmod 700 "$cache" && touch "$cache/$key" || exit %[3]d
find "$cache"/* -prune -type d -mtime +13 -exec rm -rf {} + 2>/dev/null
if ! whole "$binary"; then
	part=$(mktemp "$binary.XXXXXX") || exit %[3]d
	trap 'rm -f "$part"' EXIT
	trap 'exit 1' HUP PIPE TERM
	answer %[2]s
	head -c "$size" >"$part" && whole "$part" && chmod 700 "$part" || exit %[3]d
	ln "$part" "$binary" 2>/dev/null || whole "$binary" || mv -f "$part" "$binary" || exit %[3]d
	rm -f "$part"
fi
"$binary" --version </dev/null >/dev/null || exit %[4]d
answer ready
export %[6]s
exec "$binary" %[5]s
}
`, answerPrefix, answerMissing, exitNoCache, exitNoStart, strings.Join(words, " "), literal.ShellWord(wire.LaunchVariable+"="+launch))
}
