package e2e

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// A slurmCluster is a real Slurm of one node, on loopback.
type slurmCluster struct {
	*lab
	conf       string
	controller *process
}

const slurmConf = `ClusterName=test
SlurmctldHost=HOST(127.0.0.1)
SlurmctldPort=%d
SlurmdPort=%d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=DIR/munge.socket
SlurmUser=root
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
ReturnToService=2
MaxArraySize=4
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=HOST NodeAddr=127.0.0.1 CPUs=64 RealMemory=64000
PartitionName=main Nodes=ALL Default=YES
PartitionName=closed Nodes=ALL State=DOWN
`

func newSlurmCluster(t *testing.T) *slurmCluster {
	require(t, "munged", "slurmctld", "slurmd", "sbatch", "squeue", "scancel", "scontrol", "sinfo")
	c := &slurmCluster{lab: newLab(t, "")}
	c.conf = filepath.Join(c.dir, "slurm.conf")
	host, err := os.Hostname()
	must(t, err)
	host, _, _ = strings.Cut(host, ".")
	conf := strings.NewReplacer("HOST", host, "DIR", c.dir).Replace(fmt.Sprintf(slurmConf, unusedSlurmPort(t), unusedSlurmPort(t)))
	must(t, os.WriteFile(c.conf, []byte(conf), 0o600))
	munge := filepath.Join(c.dir, "munge")
	must(t, os.WriteFile(munge+".key", []byte(rand.Text()+rand.Text()), 0o600))
	c.daemon("munged", "--foreground", "--force", "--key-file="+munge+".key", "--socket="+munge+".socket",
		"--pid-file="+munge+".pid", "--log-file="+munge+".log", "--seed-file="+munge+".seed")
	eventually(t, "munged", func() bool {
		_, err := os.Stat(munge + ".socket")
		return err == nil
	})
	c.controller = c.daemon("slurmctld", "-D")
	node := c.daemon("slurmd", "-D", "-N", host)
	eventually(t, "an idle node", func() bool {
		for _, daemon := range []*process{c.controller, node} {
			select {
			case <-daemon.exited:
				t.Fatalf("%v ended:\n%s", daemon.cmd.Args, daemon.output())
			default:
			}
		}
		state, _ := c.command("sinfo", "--noheader", "--partition=main", "--format=%T").Output()
		return string(state) == "idle\n"
	})
	return c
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
	cmd := exec.Command(program, args...)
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
