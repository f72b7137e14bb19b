package monitor

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/report/live"
	"github.com/schedlab/schedlab/internal/store"
)

// Off is the address that asks for no page.
const Off = "off"

// A Loader lends the results of a folder to use.
type Loader func(dir string, use func(*store.Reader, *report.Results) error) error

// A Page is the page of one run. It does nothing if it has no listener.
type Page struct {
	current  atomic.Pointer[func() live.State]
	config   coordinator.Config
	listener net.Listener
	server   *live.Server
	link     liveLink
	load     Loader
}

// ReservePage opens the page's port, before anything is written to the folder.
func ReservePage(address string, config coordinator.Config, load Loader) (*Page, error) {
	p := &Page{config: config, load: load}
	if address == Off {
		return p, nil
	}
	var err error
	if p.listener, err = net.Listen("tcp", cmp.Or(address, "127.0.0.1:0")); err != nil && address != "" {
		return nil, fmt.Errorf("--live: %w; give another host:port, where port 0 takes any free one, or %s", err, Off)
	} else if err != nil {
		config.Log.Warn(fmt.Sprintf("the run goes on without its live page: %s", err))
	}
	return p, nil
}

// Serve starts the page, and says where it is.
func (p *Page) Serve(c *coordinator.Coordinator, began time.Time) {
	dir, log := p.config.Dir, p.config.Log
	_ = os.Remove(filepath.Join(dir, linkName)) // a crash may have left one
	if start := c.Progress(); p.listener == nil || start.Done == start.Tasks {
		return
	}
	p.current.Store(new(func() live.State { return p.state(c, time.Since(began)) }))
	p.server = live.Serve(p.listener, live.Run{
		Plan:  p.config.Plan,
		State: func() live.State { return (*p.current.Load())() },
		Results: func(use func(*report.Results) error) error {
			return p.load(dir, func(_ *store.Reader, results *report.Results) error { return use(results) })
		},
	})
	p.link = newLiveLink(p.listener.Addr().(*net.TCPAddr), p.server.Path())
	if err := p.link.write(dir); err != nil {
		log.Warn(err.Error())
	}
	p.link.announce(log, dir)
	if !p.link.onLoopback() {
		log.Warn("the live page is plain HTTP, so whoever can listen on the network can read it; ssh -L to a loopback port is safer")
	}
}

func (p *Page) state(c *coordinator.Coordinator, elapsed time.Duration) live.State {
	progress := c.Progress()
	tallies, workers := c.Activity()
	state := live.State{Workers: workers, Elapsed: literal.Duration(elapsed.Round(time.Second)), Left: timeLeft(progress, elapsed)}
	if elapsed > 0 {
		state.PerSecond = float64(progress.Done-progress.Resumed) / elapsed.Seconds()
	}
	obstacles := map[string]string{}
	for _, blocked := range progress.Blocked {
		obstacles[blocked.Label] = blocked.Reason
	}
	for e, t := range tallies {
		label := p.config.Plan.Entries[e].Label
		state.Solvers = append(state.Solvers, live.Solver{
			Label: label, Counts: live.Counts{Tasks: t.Tasks, Done: t.Done, Failed: t.Failed}, Running: t.Running,
			Skipped: slices.Contains(p.config.Skip, label), Obstacle: obstacles[label],
		})
	}
	return state
}

// Finish says that the coordinator has ended, and why if it is not done.
func (p *Page) Finish(cause error) {
	if p.server != nil {
		// Letting go of the coordinator frees its tables, which makes room for the report's.
		last := (*p.current.Load())()
		p.current.Store(new(func() live.State { return last }))
		p.server.Finish(cause)
	}
}

// Close ends the page. The path of the run's report is empty if it has none.
func (p *Page) Close(reportPath string) {
	if p.server != nil {
		p.link.remove(p.config.Dir)
		if whole, err := filepath.Abs(reportPath); err == nil && reportPath != "" {
			reportPath = whole
		}
		p.server.Close(reportPath)
	} else if p.listener != nil {
		_ = p.listener.Close() // it was never used
	}
}

// ShowLink tells the owner of a running experiment where its page is.
func ShowLink(log hclog.Logger, dir string) {
	if link, err := readLiveLink(dir); err == nil && !link.dead() {
		link.announce(log, dir)
	}
}
