package e2e

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
)

func TestHealthAndMetrics(t *testing.T) {
	t.Parallel()
	l := newLab(t, "{problem: toy, instances: 1, solvers: [{name: shuffle, runs: 7}, {name: shuffle, label: unmet, memory_limit: 900TB}]}")
	coordinator := l.coordinator("--metrics", "127.0.0.1:0", "--advertise", "localhost")
	join := l.awaitJoin()
	if !strings.HasPrefix(join.Address, "localhost:") {
		t.Errorf("workers are told %s", join.Address)
	}

	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM([]byte(join.Certificate))
	conn, err := grpc.NewClient("passthrough:///"+join.Address, grpc.WithNoProxy(),
		grpc.WithTransportCredentials(credentials.NewTLS(&tls.Config{RootCAs: roots, ServerName: "schedlab"})))
	must(t, err)
	health, err := healthpb.NewHealthClient(conn).Check(t.Context(), new(healthpb.HealthCheckRequest))
	if must(t, errors.Join(err, conn.Close())); health.GetStatus() != healthpb.HealthCheckResponse_SERVING {
		t.Errorf("the coordinator is %s", health.GetStatus())
	}

	l.worker()
	url := regexp.MustCompile(`http://127\.0\.0\.1:\d+/metrics`).FindString(coordinator.output())
	eventually(t, "the metrics to show the results", func() bool {
		response, err := http.Get(url)
		must(t, err)
		text, err := io.ReadAll(response.Body)
		must(t, errors.Join(err, response.Body.Close()))
		return strings.Contains(string(text), "\nschedlab_tasks 8\n") && regexp.MustCompile(`\nschedlab_tasks_done [78]\n`).Match(text)
	})
}
