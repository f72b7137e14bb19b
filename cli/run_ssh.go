package cli

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"

	"github.com/schedlab/schedlab/coordinator"
	"github.com/schedlab/schedlab/internal/build"
	"github.com/schedlab/schedlab/internal/launch/ssh"
	"github.com/schedlab/schedlab/internal/openfiles"
	"github.com/schedlab/schedlab/internal/roster"
	"github.com/schedlab/schedlab/internal/wire"
)

// sshFlags are run's flags for workers on machines that ssh reaches.
type sshFlags struct {
	command                  *cobra.Command
	hosts, options, binaries []string
}

func (f *sshFlags) register(command *cobra.Command) {
	f.command = command
	flags := command.Flags()
	flags.StringSliceVar(&f.hosts, "ssh", nil, "work on these `hosts`, through ssh; HOST=N sets a host's processes (default its CPUs)")
	flags.StringArrayVar(&f.options, "ssh-option", nil, "pass this `option` to ssh, such as '-F config'; may be repeated")
	flags.StringArrayVar(&f.binaries, "ssh-binary", nil, "a `file` with a build of this program for hosts of another system; may be repeated")
}

func (f *sshFlags) prepare(a *app, _ *coordinator.Config, launched *roster.Roster) (workerPool, error) {
	if !f.command.Flags().Changed("ssh") {
		if len(f.options)+len(f.binaries) > 0 {
			return nil, usagef("--ssh-option and --ssh-binary need --ssh")
		}
		return nil, nil
	}
	remote := ssh.Launcher{Level: a.level, Roster: launched}
	remote.AllowCommands, _ = f.command.Flags().GetBool(allowCommandsFlag)
	if remote.Level == hclog.Info {
		remote.Level = hclog.Warn // the coordinator logs the progress
	}
	var err error
	if remote.Hosts, err = sshHosts(f.hosts); err != nil {
		return nil, err
	}
	if len(remote.Hosts) > openfiles.Children() {
		return nil, usagef("--ssh: the limit of %d open files has room for %d of the %d hosts; raise it with ulimit -n", openfiles.Limit(), openfiles.Children(), len(remote.Hosts))
	}
	if remote.Options, err = sshArguments(f.options); err != nil {
		return nil, err
	}
	own, err := build.Executable()
	if err != nil {
		return nil, fmt.Errorf("cannot find schedlab's own binary: %w", err)
	}
	for _, path := range append(f.binaries, own) {
		binary, err := ssh.OpenBinary(path)
		if err != nil {
			return nil, usagef("--ssh-binary: %w", err)
		}
		remote.Binaries = append(remote.Binaries, binary)
	}
	if _, err := exec.LookPath("ssh"); err != nil {
		return nil, fmt.Errorf("--ssh needs OpenSSH's client: %w", err)
	}
	remote.Announce()
	return func(ctx context.Context, c *coordinator.Coordinator, log hclog.Logger, output io.Writer) (err error) {
		if remote.Join, err = wire.ReadJoin(c.JoinFile()); err != nil {
			return err
		}
		remote.Join.Address, remote.Log, remote.Output = c.LocalAddress(), log, output
		return remote.Run(ctx)
	}, nil
}

// sshHosts reads words of the form HOST or HOST=PROCESSES.
func sshHosts(words []string) (hosts []ssh.Host, err error) {
	if len(words) == 0 {
		return nil, usagef("--ssh names no host; give HOST,HOST")
	}
	for _, word := range words {
		name, jobs, counted := strings.Cut(strings.TrimSpace(word), "=")
		host := ssh.Host{Name: name}
		if name == "" || name[0] == '-' || strings.ContainsFunc(name, unicode.IsSpace) {
			return nil, usagef("--ssh: %q is no host; give HOST,HOST, and ssh's options with --ssh-option", word)
		}
		if counted {
			if host.Jobs, err = strconv.Atoi(jobs); err != nil || host.Jobs < 1 || host.Jobs > maxProcesses {
				return nil, usagef("--ssh %s: the processes after = must be from 1 to %d", word, maxProcesses)
			}
		}
		if slices.ContainsFunc(hosts, func(h ssh.Host) bool { return h.Name == name }) {
			return nil, usagef("--ssh names %s twice; set its processes with %[1]s=N", name)
		}
		hosts = append(hosts, host)
	}
	return hosts, nil
}

// sshArguments parts each option from its value, which may hold spaces itself.
func sshArguments(options []string) (args []string, err error) {
	afterFlag := false
	for _, option := range options {
		isFlag := len(option) >= 2 && option[0] == '-' && option != "--"
		switch {
		case !isFlag && !afterFlag: // ssh would take it for the host
			return nil, usagef("--ssh-option %q is no option of ssh; write it as '-F config' or '-o Name=value'", option)
		case isFlag && len(option) > 2 && option[2] == ' ':
			args = append(args, option[:2], strings.TrimSpace(option[2:]))
		default:
			args = append(args, option)
		}
		afterFlag = isFlag && len(option) == 2
	}
	return args, nil
}
