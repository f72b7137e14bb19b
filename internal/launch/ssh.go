package launch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v4"
	"github.com/hashicorp/go-hclog"

	"github.com/schedlab/schedlab/internal/wire"
)

const (
	// sshTries is how often in a row a host may fail for another reason than an outage.
	sshTries = 3
	// sshOutage is how long a host that has worked may be away. It allows for a reboot.
	sshOutage = 30 * time.Minute
	// sshPatience ends the workers of a host that the network has cut off. Their sshd
	// may take hours to notice, and to close their standard input.
	sshPatience = time.Minute
	// sshSteady is how long a connection must last to wipe out the failures before it.
	// It is longer than workers that never reach the coordinator can last.
	sshSteady = 3 * sshPatience
)

// An SSHHost is a machine to work on.
type SSHHost struct {
	// Name is any destination that ssh takes.
	Name string
	// Jobs is the number of processes; 0 is one for each of its CPUs.
	Jobs int
}

// SSH runs workers on other machines through the user's own ssh.
type SSH struct {
	Hosts []SSHHost
	// Options are further arguments of ssh.
	Options []string
	// Binaries are the builds to choose from. A host gets the first that suits it.
	Binaries []SSHBinary
	// Join has the address at which this machine reaches the coordinator.
	Join wire.Join
	// AllowCommands lets the workers run the programs that a spec names.
	AllowCommands bool
	// Log takes the launcher's messages. The hosts log at Level, to Output.
	Log    hclog.Logger
	Level  hclog.Level
	Output io.Writer
}

// Run keeps the hosts working until the experiment is done, and fails only when it has
// given up on them all. If ctx ends first, it lets the workers hand their tasks back,
// and returns ctx's cause.
func (s SSH) Run(ctx context.Context) error {
	failures := make([]error, len(s.Hosts))
	var hosts sync.WaitGroup
	for i, host := range s.Hosts {
		hosts.Go(func() {
			if err := s.keepConnected(ctx, host); err != nil && ctx.Err() == nil {
				failures[i] = fmt.Errorf("%s: %w", host.Name, err)
				if len(s.Hosts) > 1 {
					s.Log.Warn("gave up on " + failures[i].Error())
				}
			}
		})
	}
	hosts.Wait()
	if ctx.Err() != nil || slices.Contains(failures, nil) {
		return context.Cause(ctx)
	}
	return fmt.Errorf("no host is left to work on:\n%w", errors.Join(failures...))
}

func (s SSH) keepConnected(ctx context.Context, host SSHHost) error {
	pauses := backoff.NewExponentialBackOff(backoff.WithMultiplier(2), backoff.WithMaxInterval(time.Minute), backoff.WithMaxElapsedTime(sshOutage))
	worked, failures := false, 0
	return backoff.Retry(func() error {
		c := &sshConnection{SSH: s, host: host}
		err := c.run(ctx)
		if err == nil || ctx.Err() != nil {
			return err
		}
		started := !c.started.IsZero()
		worked = worked || started
		if started && time.Since(c.started) > sshSteady {
			pauses.Reset()
			failures = 0
		}
		if !worked || !c.broken || c.hopeless {
			failures++
		}
		// Logins that are refused again and again get a user's address banned.
		if failures == sshTries || c.hopeless && !worked {
			return backoff.Permanent(err)
		}
		level := hclog.Debug
		if started {
			level = hclog.Warn
		}
		s.Log.Log(level, "connecting again", "host", host.Name, "cause", err)
		return err
	}, backoff.WithContext(pauses, ctx))
}
