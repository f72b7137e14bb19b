package coordinator

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"strconv"
	"strings"
)

// listen opens the coordinator's port, and returns the address to tell workers.
func listen(address, advertise string) (net.Listener, string, error) {
	listener, err := net.Listen("tcp", cmp.Or(address, "127.0.0.1:0"))
	if err != nil {
		return nil, "", fmt.Errorf("%w; give another host:port, where port 0 takes any free one", err)
	}
	if _, _, err := net.SplitHostPort(advertise); err == nil {
		return listener, advertise, nil
	}
	bound := listener.Addr().(*net.TCPAddr).AddrPort()
	host := strings.Trim(advertise, "[]")
	switch {
	case host != "":
	case bound.Addr().Unmap().IsUnspecified():
		if host, err = os.Hostname(); err != nil {
			return listener, "", fmt.Errorf("cannot find this machine's name: %w; give the one that workers should use with --advertise", err)
		}
	default:
		host = bound.Addr().Unmap().String()
	}
	return listener, net.JoinHostPort(host, strconv.Itoa(int(bound.Port()))), nil
}
