package live

import (
	"fmt"
	"html/template"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/report/sheet"
)

const (
	// After making the tables, a tabulator rests so many times as long as that took.
	restFactor = 9
	maxCells   = 40_000 // of all tables together
)

// A digest is the little that the page keeps of the stored results.
type digest struct {
	Done       int // tasks that the tables rest on
	Tables     []table
	Causes     []cause
	Faults     []string
	FaultCount int
	Err        error
}

// A cause of failure has one line, and perhaps more, such as a stack trace.
type cause struct {
	Line string
	More []string
}

type table struct {
	Title, Subtitle string
	HTML            template.HTML
}

// A tabulator makes digests, one at a time and only when it is asked.
type tabulator struct {
	results func(use func(*report.Results) error) error
	digest  atomic.Pointer[digest]

	busy     sync.Mutex // guards all below
	progress int        // of the run, when the latest digest was begun
	rested   time.Time
}

// latest returns nil before the first digest.
func (t *tabulator) latest() *digest { return t.digest.Load() }

// refresh begins a new digest in the background, unless one is under way or it is too soon.
func (t *tabulator) refresh(progress int) {
	if !t.busy.TryLock() {
		return
	}
	go func() {
		defer t.busy.Unlock()
		if time.Now().After(t.rested) {
			t.update(progress)
		}
	}()
}

// refreshNow does not wait for the rest to end, and returns when the digest is made.
func (t *tabulator) refreshNow(progress int) {
	t.busy.Lock()
	defer t.busy.Unlock()
	t.update(progress)
}

func (t *tabulator) update(progress int) {
	if d := t.latest(); d != nil && d.Err == nil && progress == t.progress {
		return
	}
	start := time.Now()
	t.digest.Store(t.read())
	if time.Since(start) > time.Second {
		debug.FreeOSMemory()
	}
	t.progress, t.rested = progress, time.Now().Add(max(beat, restFactor*time.Since(start)))
}

func (t *tabulator) read() (d *digest) {
	defer func() {
		if value := recover(); value != nil { // looking at a run must never end it
			d = &digest{Err: fmt.Errorf("%v", value)}
		}
	}()
	err := t.results(func(results *report.Results) error {
		doc, err := results.Document(sheet.Declared)
		if err != nil {
			return err
		}
		d = &digest{Done: results.Progress().Done, Faults: doc.Faults, FaultCount: doc.FaultCount}
		for _, note := range results.Causes() {
			lines := strings.Split(strings.TrimSpace(note.Text), "\n")
			d.Causes = append(d.Causes, cause{lines[0], lines[1:]})
		}
		for i := range doc.Tables {
			t := &doc.Tables[i]
			d.Tables = append(d.Tables, table{t.Title, t.Subtitle, t.HTML(maxCells / len(doc.Tables))})
		}
		return nil
	})
	if d == nil {
		return &digest{Err: err}
	}
	return d
}
