package wire

import (
	"context"
	"crypto/subtle"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"math"
	"net"
	"net/url"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
)

const (
	// maxRequest leaves room for a schedule of solvers.MaxJobs jobs. gRPC's own limit is 4 MiB.
	maxRequest = 64 << 20
	// maxResponse is protobuf's limit. A problem may have any number of fields, and a
	// worker trusts its coordinator.
	maxResponse = math.MaxInt32
	// MessageBytes is the size at which a sender stops adding to a batch or a report.
	MessageBytes = 1 << 20

	// pingTime is the shortest that a gRPC client allows. A server drops clients that
	// ping more often than its policy says, which by default is every five minutes.
	pingTime    = 10 * time.Second
	pingTimeout = 20 * time.Second
)

// Full is the status of a coordinator that has no room for another worker.
const Full = codes.OutOfRange

// NewServer returns a gRPC server that speaks TLS only.
func (c Credentials) NewServer() (*grpc.Server, error) {
	pair, err := c.keyPair()
	if err != nil {
		return nil, err
	}
	return grpc.NewServer(
		grpc.Creds(credentials.NewTLS(&tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS13})),
		grpc.MaxRecvMsgSize(maxRequest),
		// TLS buffers what it reads already, and a buffer for each of thousands of streams adds up.
		grpc.ReadBufferSize(0),
		grpc.ConnectionTimeout(pingTimeout),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: pingTime / 2, PermitWithoutStream: true}),
		// Leases end by heartbeats; these pings only free the sockets of dead peers.
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: 10 * time.Minute, Timeout: 10 * time.Minute}),
	), nil
}

// Authenticate returns a status error unless the call carries the token.
func (c Credentials) Authenticate(ctx context.Context) error {
	given := metadata.ValueFromIncomingContext(ctx, "authorization")
	if len(given) != 1 || subtle.ConstantTimeCompare([]byte(given[0]), []byte("Bearer "+c.Token)) != 1 {
		return status.Error(codes.Unauthenticated, "wrong token; copy the coordinator's "+JoinName+" again")
	}
	return nil
}

// ErrCertificate says that the coordinator is not the one that the join file names.
var ErrCertificate = errors.New("wrong certificate")

// Stream is a worker's end of a Work call.
type Stream = pb.CoordinatorService_WorkClient

// Dial opens a Work stream. Ending ctx ends the stream and frees the connection.
func (j Join) Dial(ctx context.Context) (Stream, error) {
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM([]byte(j.Certificate)) {
		return nil, fmt.Errorf("%w: the one in the join file cannot be read; copy the coordinator's %s again", ErrCertificate, JoinName)
	}
	handshake := watchedTLS{credentials.NewTLS(&tls.Config{RootCAs: roots, ServerName: serverName, MinVersion: tls.VersionTLS13}), new(atomic.Bool)}
	// gRPC reads its target as a URL, in which the % of an IPv6 zone needs escaping.
	target := url.URL{Scheme: "passthrough", Path: "/" + j.Address}
	conn, err := grpc.NewClient(target.String(),
		grpc.WithTransportCredentials(handshake),
		grpc.WithNoProxy(), // a cluster's HTTPS_PROXY leads outside, not to the coordinator
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: pingTime, Timeout: pingTimeout}),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(maxResponse)),
	)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() }) // fails only if closed twice
	stream, err := pb.NewCoordinatorServiceClient(conn).Work(metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+j.Token))
	if err != nil && handshake.distrusted.Load() {
		return nil, fmt.Errorf("%w: the server at %s is not this join file's coordinator; copy its %s again", ErrCertificate, j.Address, JoinName)
	}
	return stream, err
}

// watchedTLS notes a certificate that fails. gRPC reports that as Unavailable, just
// like a network fault, which is worth retrying.
type watchedTLS struct {
	credentials.TransportCredentials
	distrusted *atomic.Bool
}

func (w watchedTLS) ClientHandshake(ctx context.Context, authority string, raw net.Conn) (net.Conn, credentials.AuthInfo, error) {
	conn, info, err := w.TransportCredentials.ClientHandshake(ctx, authority, raw)
	if _, failed := errors.AsType[*tls.CertificateVerificationError](err); failed {
		w.distrusted.Store(true)
	}
	return conn, info, err
}

func (w watchedTLS) Clone() credentials.TransportCredentials {
	return watchedTLS{w.TransportCredentials.Clone(), w.distrusted}
}
