package worker

import (
	"os"
	"runtime"
	"slices"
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

// processorIn names the processor in Linux's /proc/cpuinfo. An ARM has no name there, or one that
// many share, so it gets the numbers of its designer and of each kind of core.
func processorIn(cpuinfo string) string {
	var words []string
	for line := range strings.Lines(cpuinfo) {
		key, value, _ := strings.Cut(line, ":")
		switch value = strings.TrimSpace(value); strings.TrimSpace(key) {
		case "model name":
			if !strings.HasPrefix(value, "ARM") {
				return value
			}
		case "CPU implementer":
			words = append(words, "ARM implementer "+value)
		case "CPU part":
			words = append(words, "part "+value)
		}
	}
	slices.Sort(words)
	return strings.Join(slices.Compact(words), " ")
}
