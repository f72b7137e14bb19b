package worker

import (
	"os"
	"runtime"
	"strings"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/build"
	"github.com/schedlab/schedlab/internal/wire"
)

func origin() *pb.Origin {
	host, _ := os.Hostname() // an unknown host is no reason not to work
	return &pb.Origin{
		Build: build.ID(), Host: wire.Text(host), Processor: wire.Text(processor()),
		Platform: runtime.GOOS + "/" + runtime.GOARCH,
	}
}

// processor returns the model's name, where the system tells it cheaply.
func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(value)
		}
	}
	return os.Getenv("PROCESSOR_IDENTIFIER") // Windows
}
