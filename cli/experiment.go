package cli

import (
	"cmp"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/experiments"
	"github.com/schedlab/schedlab/internal/nearest"
	"github.com/schedlab/schedlab/internal/study"
)

const specArgument = "a spec: a YAML file, or a paper's name (see 'schedlab list')"

const shortestLease = 100 * time.Millisecond

// experimentFlags are the flags that run and coordinator share.
type experimentFlags struct {
	config        coordinator.Config
	quick, dryRun bool
	allowCommands bool
	live          string
}

func (f *experimentFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.config.Dir, "out", "", "results `folder` (default results/NAME, after the spec)")
	flags.BoolVar(&f.quick, "quick", false, "apply the spec's quick overrides")
	flags.StringSliceVar(&f.config.Skip, "skip", nil, "leave this `solver`'s tasks pending; may be repeated")
	flags.BoolVar(&f.config.RetryFailed, "retry-failed", false, "run the tasks that are stored as failed again")
	flags.StringSliceVar(&f.config.Rerun, "rerun", nil, "run all this `solver`'s tasks again; may be repeated")
	flags.BoolVar(&f.allowCommands, allowCommandsFlag, false, "run the programs that the spec names as solvers")
	flags.BoolVar(&f.dryRun, "dry-run", false, "check the spec and show its size, without running it")
	flags.StringVar(&f.config.Listen, "listen", "", "`address` to listen on (default a free port on loopback)")
	flags.StringVar(&f.config.Advertise, "advertise", "", "`host`, or host:port, that workers are told (default the one listened on)")
	flags.StringVar(&f.config.Metrics, "metrics", "", "serve Prometheus metrics at this `address`, such as 127.0.0.1:9100")
	flags.StringVar(&f.live, "live", "", "`address` of the live page, or off (default a free port on loopback)")
	flags.DurationVar(&f.config.Lease, "lease", 30*time.Second, "how long a worker may stay silent and keep its tasks")
}

// load reads the spec and completes the coordinator's configuration.
func (f *experimentFlags) load(a *app, spec string) error {
	if f.config.Lease < shortestLease {
		return usagef("--lease must be at least %s", shortestLease)
	}
	if _, err := net.ResolveTCPAddr("tcp", f.config.Listen); err != nil {
		return usagef("--listen: %w; give host:port, or :port for every interface", err)
	}
	if _, err := net.ResolveTCPAddr("tcp", f.live); err != nil && f.live != liveOff {
		return usagef("--live: %w; give host:port, such as 127.0.0.1:8080, or %s", err, liveOff)
	}
	plan, err := experiments.Load(spec, a.problems, f.quick)
	if err != nil {
		return usage(err)
	}
	for _, note := range plan.Notes {
		a.logNote(note.Text, note.Warning)
	}
	f.config.Plan = plan
	f.config.Dir = cmp.Or(f.config.Dir, filepath.Join("results", plan.Name))
	if f.config.Rerun, err = labelsOf(plan, "rerun", f.config.Rerun); err != nil {
		return err
	}
	if f.config.Skip, err = labelsOf(plan, "skip", f.config.Skip); err != nil || f.allowCommands || f.dryRun {
		return err
	}
	return refuseCommands(f.config)
}

// labelsOf resolves words to entries. A word is a label, or else a solver's name, which
// stands for all its entries.
func labelsOf(plan *study.Plan, flag string, words []string) (labels []string, err error) {
	all := make([]string, len(plan.Entries))
	for e, entry := range plan.Entries {
		all[e] = entry.Label
	}
	for _, word := range words {
		if i := slices.IndexFunc(all, func(label string) bool { return strings.EqualFold(label, word) }); i >= 0 {
			labels = append(labels, all[i])
			continue
		}
		before := len(labels)
		for _, entry := range plan.Entries {
			if strings.EqualFold(entry.Solver, word) {
				labels = append(labels, entry.Label)
			}
		}
		if len(labels) == before {
			return nil, usagef("--%s %s: the spec has no such solver; %s", flag, word, nearest.Hint(word, all))
		}
	}
	return labels, nil
}
