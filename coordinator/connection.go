package coordinator

import (
	"context"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc/peer"

	"github.com/schedlab/schedlab/internal/openfiles"
)

const (
	// refusalTime is how long a connection for which there is no room may take to hear so.
	refusalTime = 2 * time.Second
	// pingBytes is more than a few of gRPC's pings, which show nothing of the worker behind them.
	pingBytes = 128
)

// A gate is a listener that leaves descriptors for the store. Connections beyond those are let in
// one at a time, only to be told to wait.
type gate struct {
	net.Listener
	open   atomic.Int64
	excess *connection // the last one
}

// A connection is a worker's socket.
type connection struct {
	net.Conn
	excess bool
	// reads counts the parts of messages that have arrived.
	reads   atomic.Uint64
	closed  chan struct{}
	release func()
}

func (g *gate) Accept() (net.Conn, error) {
	if g.excess != nil {
		<-g.excess.closed
	}
	socket, err := g.Listener.Accept()
	if err != nil {
		return nil, err
	}
	c := &connection{Conn: socket, excess: g.open.Add(1) > 1 && openfiles.InReserve(socket), closed: make(chan struct{})}
	c.release = sync.OnceFunc(func() {
		g.open.Add(-1)
		close(c.closed)
	})
	if c.excess {
		g.excess = c
		time.AfterFunc(refusalTime, func() { _ = c.Close() }) // it is closed already, as a rule
	}
	return c, nil
}

func (c *connection) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	if n > pingBytes {
		c.reads.Add(1)
	}
	return n, err
}

func (c *connection) Close() error {
	defer c.release()
	return c.Conn.Close()
}

// A remoteAddress leads from a call to its connection, of which gRPC passes on nothing else.
type remoteAddress struct {
	net.Addr
	connection *connection
}

func (c *connection) RemoteAddr() net.Addr { return remoteAddress{c.Conn.RemoteAddr(), c} }

func connectionOf(ctx context.Context) *connection {
	from, _ := peer.FromContext(ctx)
	return from.Addr.(remoteAddress).connection
}
