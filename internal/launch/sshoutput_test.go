package launch

import (
	"io"
	"strings"
	"testing"
)

// FuzzSSHOutput checks that no noise hides an answer or the tunnel's port, however the
// stream is cut.
func FuzzSSHOutput(f *testing.F) {
	f.Add("Welcome\x1b[2J", 3)
	f.Add("Allocated port 9 for remote forward to 127.0.0.1:22\r\n", 70)
	f.Fuzz(func(t *testing.T, noise string, cut int) {
		const target = "[::1]:7070"
		o := newSSHOutput("host", target, io.Discard)
		send := func(take func(string), text string) {
			w, at := &lineWriter{take: take}, int(uint(cut)%uint(len(text)))
			_, _ = io.WriteString(w, text[:at])
			_, _ = io.WriteString(w, text[at:])
		}
		send(o.takeAnswer, noise+"\n")
		send(o.takeMessage, noise+"\n")
		if len(o.answers)+len(o.port) > 0 {
			t.Skip("the noise is an answer")
		}
		send(o.takeAnswer, noise+"\n"+sshAnswer+"ready\n")
		send(o.takeMessage, "Allocated port 4000 for remote forward to ::1:7070\r\n")
		if len(o.answers)+len(o.port) != 2 || <-o.answers != "ready" || <-o.port != "4000" {
			t.Error("an answer was missed")
		}
		if words := o.lastWords(); strings.Contains(words, "\x1b") || strings.Count(words, "\n") >= sshLastLines {
			t.Errorf("the last words are %q", words)
		}
	})
}
