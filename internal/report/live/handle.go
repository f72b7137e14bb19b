package live

import (
	"crypto/subtle"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"
)

// writeTime is how long a page may take to accept a message.
const writeTime = 30 * time.Second

// handle routes by hand, because a ServeMux would redirect and answer without the secret.
// The secret is in the path and in no cookie, since cookies go to every port of a host.
func (s *Server) handle(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	secret, rest, slash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	if subtle.ConstantTimeCompare([]byte(secret), []byte(s.secret)) != 1 {
		header.Set("Connection", "close")
		w.WriteHeader(http.StatusNotFound)
		return
	}
	header.Set("Content-Security-Policy", policy)
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	switch {
	case r.Method != http.MethodGet:
		header.Set("Allow", http.MethodGet)
		w.WriteHeader(http.StatusMethodNotAllowed)
	case !slash:
		http.Redirect(w, r, s.Path(), http.StatusFound)
	case rest == "":
		s.wantTables()
		header.Set("Content-Type", "text/html; charset=utf-8")
		_, _ = io.WriteString(w, s.look().render("page")) // the reader may have left
	case rest == "looking":
		s.wantTables()
		w.WriteHeader(http.StatusNoContent)
	case rest == "events":
		s.stream(w, r)
	default:
		w.WriteHeader(http.StatusNotFound)
	}
}

func (s *Server) wantTables() {
	if v := s.look(); v.Phase == running {
		s.tables.refresh(v.Total.Done)
	}
}

// An update is one event of the stream.
type update struct {
	Phase    phase  `json:"phase"`
	Title    string `json:"title"`
	Progress string `json:"progress"`
	// Tables is left out while the page has the latest.
	Tables string `json:"tables,omitempty"`
}

// stream sends an update at each beat, until it has said how the run has ended.
func (s *Server) stream(w http.ResponseWriter, r *http.Request) {
	s.viewers.Add(1)
	defer s.viewers.Add(-1)
	w.Header().Set("Content-Type", "text/event-stream")
	control := http.NewResponseController(w)
	var sent *digest
	for {
		v := s.look()
		last := v.Phase == done || v.Phase == stopped
		u := update{Phase: v.Phase, Title: v.Title(), Progress: v.render("progress")}
		if v.Digest != sent || last {
			u.Tables, sent = v.render("tables"), v.Digest
		}
		if send(w, control, u) != nil || last {
			return
		}
		select {
		case <-r.Context().Done():
			return
		case <-s.closing:
		case <-time.After(beat):
		}
	}
}

func send(w io.Writer, control *http.ResponseController, u update) error {
	var line strings.Builder
	out := json.NewEncoder(&line)
	out.SetEscapeHTML(false)
	if err := out.Encode(u); err != nil {
		return err
	}
	if err := control.SetWriteDeadline(time.Now().Add(writeTime)); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "data: %s\n", line.String()); err != nil {
		return err
	}
	return control.Flush()
}
