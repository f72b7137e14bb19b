package cli

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/launch/slurm"
	"github.com/schedlab/schedlab/internal/roster"
)

const maxSlurmJobs = 10_000

// slurmFlags launch workers as Slurm jobs.
type slurmFlags struct {
	command                  *cobra.Command
	jobs                     int
	partition, account, time string
	sbatch                   []string
	printScript              bool
}

func (f *slurmFlags) register(command *cobra.Command) {
	f.command = command
	flags := command.Flags()
	flags.IntVar(&f.jobs, "slurm", 0, "run the workers as this `number` of Slurm jobs")
	flags.StringVar(&f.partition, "partition", "", "with --slurm: the jobs' `partition`")
	flags.StringVar(&f.account, "account", "", "with --slurm: the `account` to charge")
	flags.StringVar(&f.time, "time", "", "with --slurm: each job's wall `time`, such as 4:00:00; jobs that reach it are replaced")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "with --slurm: any other sbatch `option`, as in --sbatch=--mem=4G; may be repeated")
	flags.BoolVar(&f.printScript, "print-script", false, "with --slurm: print the batch script, without submitting it")
}

func (f *slurmFlags) prepare(_ *app, config *coordinator.Config, launched *roster.Roster) (workerPool, error) {
	flags := f.command.Flags()
	if !flags.Changed("slurm") {
		for _, name := range []string{"partition", "account", "time", "sbatch", "print-script"} {
			if name == "time" && flags.Changed(name) {
				return nil, usagef("--time is for Slurm jobs; add --slurm and their number. Solvers' %s", limitsInSpec)
			} else if flags.Changed(name) {
				return nil, usagef("--%s is for Slurm jobs; add --slurm and their number", name)
			}
		}
		return nil, nil
	}
	if f.jobs < 1 || f.jobs > maxSlurmJobs {
		return nil, usagef("--slurm must be from 1 to %d, not %d", maxSlurmJobs, f.jobs)
	}
	options, err := f.options()
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(config.Dir)
	if err != nil {
		return nil, err
	}
	cluster := slurm.Launcher{Dir: dir, Jobs: f.jobs, Options: options, Roster: launched, ConnectTime: max(4*config.Lease, 15*time.Second)}
	cluster.AllowCommands, _ = flags.GetBool(allowCommandsFlag)
	if f.printScript {
		return nil, cmp.Or(writeTo("", func(w io.Writer) error {
			_, err := io.WriteString(w, cluster.Script(f.jobs))
			return err
		}), errShown)
	}
	if dryRun, _ := flags.GetBool("dry-run"); !dryRun {
		if err := slurm.FindCommands(); err != nil {
			return nil, usagef("--slurm: %w", err)
		}
	}
	cluster.Announce()
	config.Listen = cmp.Or(config.Listen, ":0") // the nodes are other machines
	return func(ctx context.Context, c *coordinator.Coordinator, log hclog.Logger, _ io.Writer) error {
		cluster.Address, cluster.Log = c.Address(), log
		cluster.Progress = func() (done, left, workers int) {
			p := c.Progress()
			left = p.Tasks - p.Done
			for _, blocked := range p.Blocked {
				left -= blocked.Tasks
			}
			return p.Done, left, p.Workers
		}
		return cluster.Run(ctx)
	}, nil
}

// options returns what the user has to say to sbatch.
func (f *slurmFlags) options() (options []string, err error) {
	for _, named := range [][2]string{{"--partition=", f.partition}, {"--account=", f.account}, {"--time=", f.time}} {
		if named[1] != "" {
			options = append(options, named[0]+named[1])
		}
	}
	for _, option := range f.sbatch {
		if err := slurm.CheckOption(option); err != nil {
			return nil, usagef("--sbatch: %w", err)
		}
	}
	return append(options, f.sbatch...), nil
}
