package coordinator

import (
	"time"

	"github.com/schedlab/schedlab/coordinator/internal/lease"
	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/wire"
)

// entryState is what workers have said about an entry.
type entryState struct {
	able     int    // connected workers that can run it
	obstacle string // why some other could not
	// grace is the ticks for which an able worker that is on no roster may still come back.
	grace int
	// lost says that an able worker has been here, and told that the user knows of the wait for one.
	lost, told bool
	// lostLaunch is the host or job of the last able worker to go.
	lostLaunch string
}

// noteAbilities takes in a worker that joins. The caller holds the mutex, as for all below.
func (c *Coordinator) noteAbilities(s *stream, abilities []*pb.Ability) {
	s.can = make([]bool, len(abilities))
	for e, ability := range abilities {
		state := &c.entries[e]
		if s.can[e] = ability.GetObstacle() == ""; s.can[e] {
			if state.able++; s.launch == "" {
				state.grace = lease.SilentTicks
			}
			continue
		}
		if state.obstacle == "" && c.ledger.Open(e) > 0 && !c.config.LeaveOut {
			c.log.Warn("a worker cannot run a solver, whose tasks wait for one that can",
				"solver", c.config.Plan.Entries[e].Label, "reason", wire.Text(ability.GetObstacle()))
		}
		state.obstacle = wire.Text(ability.GetObstacle())
		if c.config.Plan.Entries[e].Command != nil && state.able == 0 {
			// An edit may have taken the ability from those that had it. A latecomer from elsewhere never had it.
			state.grace, state.lost = 0, state.lost && s.launch != state.lostLaunch
		}
	}
	if s.launch != "" {
		c.roster.Join(s.launch, s.can)
	}
}

// dropAbilities is for a worker whose stream has ended.
func (c *Coordinator) dropAbilities(s *stream) {
	for e, can := range s.can {
		if can {
			c.entries[e].able--
			c.entries[e].lost, c.entries[e].lostLaunch = true, s.launch
		}
	}
}

// tickAbilities passes one heartbeat period. Without a roster, any worker may come back at any time.
func (c *Coordinator) tickAbilities() {
	for e := range c.entries {
		state := &c.entries[e]
		if c.roster == nil || state.able > 0 {
			continue
		}
		state.grace = max(state.grace-1, 0)
		if !state.told && state.obstacle != "" && c.ledger.Open(e) > 0 && !c.blocked(e) {
			state.told = true
			c.log.Info("a solver's tasks wait for other workers", "solver", c.config.Plan.Entries[e].Label, "reason", state.obstacle)
		}
	}
}

// blocked reports whether some worker cannot run an entry, and none is here or expected that might.
func (c *Coordinator) blocked(e int) bool {
	state := &c.entries[e]
	return state.able == 0 && state.obstacle != "" && state.grace == 0 && (c.roster == nil || !c.roster.MayRun(e, time.Now()))
}

// reason says why an entry is blocked.
func (s *entryState) reason() string {
	if s.lost {
		return "the workers that could run it are gone, and on the others " + s.obstacle
	}
	return s.obstacle
}
