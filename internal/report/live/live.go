// Package live serves a read-only page that follows a run.
//
// The page holds a stream of events open, on which it is sent its parts as HTML. That lets
// a run say that it is done, and exit at once.
package live

import (
	"crypto/rand"
	"io"
	"log"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/net/netutil"

	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/study"
)

const (
	beat = time.Second // between updates of the progress
	// farewell is how long a page that has stopped reading may hold up the exit.
	farewell = time.Second
	// smallRun is the most tasks whose last tables are made beside the run's own report.
	// Beyond it they would add to the time and memory of the exit.
	smallRun = 100_000
	// maxConnections keeps the page from using up the file descriptors that workers need.
	maxConnections = 128
)

// A Run is what a page shows.
type Run struct {
	Plan *study.Plan
	// State is called about once a second, and only while a page is open.
	State func() State
	// Results lends the stored results to use.
	Results func(use func(*report.Results) error) error
}

// A phase is how far a run has got. The script and the style sheet know these words.
type phase string

const (
	running   phase = "running"
	reporting phase = "reporting"
	done      phase = "done"
	stopped   phase = "stopped"
)

// A Server serves one run's page.
type Server struct {
	run     Run
	secret  string
	http    *http.Server
	tables  tabulator
	viewers atomic.Int64 // open streams
	closing chan struct{}

	mu     sync.Mutex
	phase  phase
	cause  string // of stopping
	report string // its path
	state  State
	taken  time.Time     // when the state was
	last   chan struct{} // closed when the last tables are made; nil if none are
}

// Serve serves the page until [Server.Close], which also closes the listener.
func Serve(listener net.Listener, run Run) *Server {
	s := &Server{run: run, secret: rand.Text(), tables: tabulator{results: run.Results}, closing: make(chan struct{}), phase: running}
	s.http = &http.Server{
		Handler: http.HandlerFunc(s.handle), DisableGeneralOptionsHandler: true, ErrorLog: log.New(io.Discard, "", 0),
		ReadTimeout: 10 * time.Second, WriteTimeout: writeTime, MaxHeaderBytes: 64 << 10,
	}
	go s.http.Serve(netutil.LimitListener(listener, maxConnections)) //nolint:errcheck // it ends when it is closed, and the run does not depend on it
	return s
}

// Path returns the page's path, which is a secret.
func (s *Server) Path() string { return "/" + s.secret + "/" }

// Finish says that no more results will come: because all are there, or for a cause.
func (s *Server) Finish(cause error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.phase, s.state = reporting, s.run.State()
	if cause != nil {
		s.phase, s.cause = stopped, cause.Error()
	} else if total := s.state.total(); s.viewers.Load() > 0 && total.Tasks <= smallRun {
		s.last = make(chan struct{})
		go func() {
			defer close(s.last)
			s.tables.refreshNow(total.Done)
		}()
	}
}

// Close tells the open pages how the run has ended, and where its report is, if it has one.
func (s *Server) Close(reportPath string) {
	if s.last != nil {
		<-s.last
	}
	s.mu.Lock()
	if s.report = reportPath; s.phase != stopped {
		s.phase = done
	}
	s.mu.Unlock()
	close(s.closing)
	// Shutdown would also wait for the spare connections that browsers open.
	for deadline := time.Now().Add(farewell); s.viewers.Load() > 0 && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	_ = s.http.Close() // the run is over, whatever became of its page
}

// look returns what the page is to show. All viewers share one reading of the state.
func (s *Server) look() view {
	s.mu.Lock()
	if s.phase == running && time.Since(s.taken) > beat/2 {
		s.state, s.taken = s.run.State(), time.Now()
	}
	v := view{Plan: s.run.Plan, Phase: s.phase, Cause: s.cause, Report: s.report, State: s.state}
	s.mu.Unlock()
	v.Total, v.Digest = v.total(), s.tables.latest()
	return v
}
