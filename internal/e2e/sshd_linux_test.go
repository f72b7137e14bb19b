package e2e

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// An sshLab is a lab with an sshd of its own on loopback. Its ssh config has the hosts
// one and two, which share a home, and closed, where nothing listens.
type sshLab struct {
	*lab
	home, config string
}

// newSSHLab starts the sshd, with more lines for its config.
func newSSHLab(t *testing.T, spec string, settings ...string) *sshLab {
	require(t, "ssh", "ssh-keygen", "/usr/sbin/sshd")
	must(t, os.MkdirAll("/run/sshd", 0o755)) // sshd's empty chroot, which its service would make
	l := &sshLab{lab: newLab(t, spec)}
	l.home = filepath.Join(l.dir, "it's home")
	must(t, os.MkdirAll(filepath.Join(l.home, "tmp"), 0o700))
	for _, key := range []string{"host", "client"} {
		must(t, exec.Command("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", filepath.Join(l.dir, key)).Run())
	}
	// A login that talks on both streams, and does not end its line.
	l.write("login", fmt.Sprintf(`printf 'Welcome'; echo 'Mind the rules' >&2
unset XDG_CACHE_HOME
export HOME=%q TMPDIR=%q PATH=%s:$PATH
exec sh -c "$SSH_ORIGINAL_COMMAND"`, l.home, l.home+"/tmp", l.dir))

	var port int
	eventually(t, "sshd to listen", func() bool { // another test may take the port first
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		must(t, err)
		port = listener.Addr().(*net.TCPAddr).Port
		must(t, listener.Close())
		config := l.write("sshd_config", fmt.Sprintf(`%s
ListenAddress 127.0.0.1:%d
HostKey %[3]s/host
AuthorizedKeysFile %[3]s/client.pub
ForceCommand sh %[3]s/login
SetEnv HOME=%[3]s
PermitUserRC no
PidFile none
StrictModes no
UsePAM yes
`, strings.Join(settings, "\n"), port, l.dir))
		sshd := l.startCommand(exec.Command("/usr/sbin/sshd", "-D", "-e", "-f", config))
		eventually(t, "sshd to start", func() bool { return sshd.output() != "" })
		if !strings.Contains(sshd.output(), "listening") && !strings.Contains(sshd.output(), "in use") {
			t.Fatal(sshd.output())
		}
		return strings.Contains(sshd.output(), "listening")
	})

	hostKey, err := os.ReadFile(filepath.Join(l.dir, "host.pub"))
	must(t, err)
	l.write("known_hosts", "lab "+string(hostKey))
	// From LogLevel on, these are settings that users have, and that must not get in the way.
	l.config = l.write("ssh_config", fmt.Sprintf(`Host closed
Port %d
Host *
HostName 127.0.0.1
Port %d
HostKeyAlias lab
UserKnownHostsFile %[3]s/known_hosts
IdentityFile %[3]s/client
IdentityAgent none
LogLevel QUIET
ControlMaster auto
ControlPath %[3]s/master
ControlPersist 1
IgnoreUnknown SessionType,StdinNull,ForkAfterAuthentication
SessionType none
StdinNull yes
ForkAfterAuthentication yes
RequestTTY force
RemoteCommand true
ExitOnForwardFailure yes
LocalForward 127.0.0.1:%[2]d 127.0.0.1:%[1]d
`, closedPort(t), port, l.dir))
	return l
}

// closedPort holds a port on loopback without listening, so that nobody else can.
func closedPort(t *testing.T) int {
	socket, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
	must(t, err)
	t.Cleanup(func() { must(t, syscall.Close(socket)) })
	must(t, syscall.Bind(socket, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}}))
	address, err := syscall.Getsockname(socket)
	must(t, err)
	return address.(*syscall.SockaddrInet4).Port
}

func (l *sshLab) write(name, text string) (path string) {
	path = filepath.Join(l.dir, name)
	must(l.t, os.WriteFile(path, []byte(text), 0o700))
	return path
}

// runOn starts a run in a process group of its own, as a terminal does.
func (l *sshLab) runOn(hosts string, args ...string) *process {
	cmd := exec.Command("schedlab", append([]string{"run", l.spec, "--out", l.out, "--ssh", hosts, "--ssh-option", "-F " + l.config}, args...)...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return l.startCommand(cmd)
}

// processesWhere returns the processes whose folder in /proc passes a test.
func processesWhere(holds func(dir string) bool) (pids []int) {
	dirs, _ := filepath.Glob("/proc/[0-9]*")
	for _, dir := range dirs {
		if pid, err := strconv.Atoi(filepath.Base(dir)); err == nil && holds(dir) {
			pids = append(pids, pid)
		}
	}
	return pids
}

func (l *sshLab) connections() []int {
	return processesWhere(func(dir string) bool {
		line, _ := os.ReadFile(dir + "/cmdline")
		return strings.Contains(string(line), "-F\x00"+l.config)
	})
}

func (l *sshLab) remoteWorkers() []int {
	return processesWhere(func(dir string) bool {
		binary, _ := os.Readlink(dir + "/exe")
		return strings.HasPrefix(binary, l.home)
	})
}

func (l *sshLab) awaitNothingLeft() {
	l.t.Helper()
	eventually(l.t, "ssh and the remote workers to end", func() bool { return len(l.connections())+len(l.remoteWorkers()) == 0 })
}
