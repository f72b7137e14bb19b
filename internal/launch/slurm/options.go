package slurm

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

// sbatchOption is one word with its value attached, in the long form or the short.
var sbatchOption = regexp.MustCompile(`(?s)^(?:--([a-z][a-z-]*)(?:=(.*))?|-([A-Za-z])(\S.*)?)$`)

// reservedOptions are those of sbatch with which the jobs could not be run or followed.
var reservedOptions = []struct{ long, short, allowed, reason string }{
	{"array", "a", "", "--slurm sets the number of jobs"},
	{"wrap", "", "", "the jobs run schedlab's own script"},
	{"wait", "W", "", "schedlab follows the jobs itself"},
	{"job-name", "J", "", "schedlab finds its jobs by their name; label them with --comment"},
	{"output", "o", "", "the logs go to the results folder"},
	{"error", "e", "", "the logs go to the results folder"},
	{"quiet", "Q", "", "schedlab needs the job's id"},
	{"uid", "", "", "only you can read the join file"},
	{"test-only", "", "", "it submits nothing; see --print-script"},
	{"help", "h", "", "it submits nothing"},
	{"usage", "", "", "it submits nothing"},
	{"version", "V", "", "it submits nothing"},
	{"nodes", "N", "1", "a job works on one node; raise --slurm for more"},
	{"ntasks", "n", "1", "a job is one task; give it more CPUs with --cpus-per-task"},
}

// CheckOption says why an option cannot be passed on to sbatch, if it cannot.
func CheckOption(option string) error {
	if !sbatchOption.MatchString(option) {
		return fmt.Errorf("%q is not one sbatch option; join its name and value, as in --sbatch=--mem=4G", option)
	}
	for _, r := range reservedOptions {
		if value, is := optionValue(option, r.long, r.short); is && (r.allowed == "" || value != r.allowed) {
			return fmt.Errorf("%s cannot be used: %s", option, r.reason)
		}
	}
	if value, is := optionValue(option, "clusters", "M"); is && severalClusters(value) {
		return fmt.Errorf("%s cannot be used: name one cluster", option)
	}
	return nil
}

// chosenCluster returns the one cluster that sbatch is told to use, if there is one.
// squeue and scancel do not read sbatch's variable.
func chosenCluster(options []string) (cluster string) {
	if named := os.Getenv("SBATCH_CLUSTERS"); !severalClusters(named) {
		cluster = named
	}
	for _, option := range options {
		if named, is := optionValue(option, "clusters", "M"); is {
			cluster = named
		}
	}
	return cluster
}

func severalClusters(names string) bool { return names == "all" || strings.Contains(names, ",") }

// optionValue returns an option's value if it has that name. Like sbatch, it takes
// the start of a long name for the whole.
func optionValue(option, long, short string) (value string, is bool) {
	parts := sbatchOption.FindStringSubmatch(option)
	switch {
	case parts == nil:
		return "", false
	case parts[1] != "":
		return parts[2], strings.HasPrefix(long, parts[1])
	}
	return parts[4], parts[3] == short
}
