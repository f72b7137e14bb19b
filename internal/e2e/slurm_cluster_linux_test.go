package e2e

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// A slurmCluster is a real Slurm.
type slurmCluster struct {
	*lab
	conf       string
	controller *process
	// enter is the start of a command line that runs a program on the login node.
	enter []string
}

const slurmConf = `ClusterName=test
AuthInfo=socket=DIR/munge.socket
SlurmUser=root
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool-%n
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
ReturnToService=2
MaxArraySize=4
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
`

const loopbackConf = `SlurmctldHost=%[1]s(127.0.0.1)
SlurmctldPort=%[2]d
SlurmdPort=%[3]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
NodeName=%[1]s NodeAddr=127.0.0.1 CPUs=64 RealMemory=64000
PartitionName=main Nodes=ALL Default=YES
PartitionName=closed Nodes=ALL State=DOWN
`

// newSlurmCluster starts a cluster of one node, on loopback.
func newSlurmCluster(t *testing.T) *slurmCluster {
	c := &slurmCluster{lab: newLab(t, "")}
	host, err := os.Hostname()
	must(t, err)
	host, _, _ = strings.Cut(host, ".")
	c.boot(fmt.Sprintf(loopbackConf, host, unusedSlurmPort(t), unusedSlurmPort(t)), []string{"slurmd", "-D", "-N", host})
	return c
}

// boot starts the daemons, with a command line for each node, and waits until all are idle.
func (c *slurmCluster) boot(conf string, nodes ...[]string) {
	t := c.t
	require(t, "munged", "slurmctld", "slurmd", "sbatch", "squeue", "scancel", "scontrol", "sinfo")
	c.conf = filepath.Join(c.dir, "slurm.conf")
	must(t, os.WriteFile(c.conf, []byte(strings.ReplaceAll(slurmConf, "DIR", c.dir)+conf), 0o600))
	munge := filepath.Join(c.dir, "munge")
	must(t, os.WriteFile(munge+".key", []byte(rand.Text()+rand.Text()), 0o600))
	c.daemon("munged", "--foreground", "--force", "--key-file="+munge+".key", "--socket="+munge+".socket",
		"--pid-file="+munge+".pid", "--log-file="+munge+".log", "--seed-file="+munge+".seed")
	eventually(t, "munged", func() bool {
		_, err := os.Stat(munge + ".socket")
		return err == nil
	})
	c.controller = c.daemon("slurmctld", "-D")
	daemons := []*process{c.controller}
	for _, node := range nodes {
		daemons = append(daemons, c.daemon(node[0], node[1:]...))
	}
	eventually(t, "idle nodes", func() bool {
		for _, daemon := range daemons {
			select {
			case <-daemon.exited:
				t.Fatalf("%v ended:\n%s", daemon.cmd.Args, daemon.output())
			default:
			}
		}
		state, _ := c.command("sinfo", "--noheader", "--partition=main", "--format=%T").Output()
		return string(state) == "idle\n"
	})
}

// empty ends every job, which would otherwise outlive the daemons.
func (c *slurmCluster) empty() {
	c.ask(c.t, "scancel", "--user=root")
	eventually(c.t, "an empty queue", func() bool { return c.ask(c.t, "squeue", "--noheader") == "" })
}

func unusedSlurmPort(t *testing.T) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, listener.Close())
	return listener.Addr().(*net.TCPAddr).Port
}

func (c *slurmCluster) command(program string, args ...string) *exec.Cmd {
	line := slices.Concat(c.enter, []string{program}, args)
	cmd := exec.Command(line[0], line[1:]...)
	cmd.Env = append(os.Environ(), "SLURM_CONF="+c.conf)
	return cmd
}

func (c *slurmCluster) daemon(program string, args ...string) *process {
	cmd := c.command(program, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} // should the tests time out
	return c.startCommand(cmd)
}

func (c *slurmCluster) ask(t *testing.T, program string, args ...string) string {
	t.Helper()
	output, err := c.command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, output)
	}
	return strings.TrimSpace(string(output))
}

// slurmArgs label the jobs with the test's name, by which jobs finds them.
func (l *lab) slurmArgs(args ...string) []string {
	return append([]string{"run", l.spec, "--out", l.out, "--listen", "127.0.0.1:0", "--sbatch=--comment=" + l.t.Name()}, args...)
}

func (c *slurmCluster) submit(l *lab, args ...string) *process {
	return l.startCommand(c.command("schedlab", l.slurmArgs(args...)...))
}

// jobs returns the ids of a test's jobs in some states.
func (c *slurmCluster) jobs(t *testing.T, states string) (ids []string) {
	for line := range strings.SplitSeq(c.ask(t, "squeue", "--noheader", "--array", "--states="+states, "--format=%i %k"), "\n") {
		if id, label, _ := strings.Cut(line, " "); label == t.Name() {
			ids = append(ids, id)
		}
	}
	return ids
}

func (c *slurmCluster) wantNoJobs(t *testing.T) {
	t.Helper()
	if left := c.jobs(t, "PENDING,RUNNING"); len(left) > 0 {
		t.Errorf("jobs %v are left", left)
	}
}
