package slurm

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// callTime bounds one call of a Slurm command, which retries by itself.
const callTime = 3 * time.Minute

// FindCommands says which of Slurm's commands is missing, if one is.
func FindCommands() error {
	for _, program := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("%s is not on the PATH; run this on the cluster's login node, where you may need 'module load slurm'", program)
		}
	}
	return nil
}

// A job is a line of squeue. An element of an array has an id such as 12_3.
type job struct{ id, state, nodes, reason string }

func (j job) ended() bool {
	return slices.Contains([]string{
		"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT", forgottenJob,
	}, j.state)
}

func (j job) running() bool { return j.state == "RUNNING" && j.reason != "Prolog" }

// waiting covers the states that last until the scheduler or somebody acts.
func (j job) waiting() bool {
	return j.state == "PENDING" && j.reason != "None" ||
		slices.Contains([]string{"REQUEUE_HOLD", "RESV_DEL_HOLD", "SPECIAL_EXIT", "STOPPED", "SUSPENDED"}, j.state)
}

// forgottenJob is the state of a job that Slurm no longer lists.
const forgottenJob = "GONE"

func (j job) String() string {
	text := "job " + j.id
	if j.nodes != "" {
		text += " on " + j.nodes
	}
	text += ": " + j.state
	if j.reason != "" && j.reason != "None" {
		text += " (" + j.reason + ")"
	}
	return text
}

// A queue is this user's jobs of one name. Going by name also reaches a job whose
// sbatch was cut off before it could tell the id.
type queue struct{ name, cluster string }

func (q *queue) filter(more ...string) []string {
	more = append(more, "--name="+q.name, "--user="+strconv.Itoa(os.Getuid()))
	if q.cluster != "" {
		more = append(more, "--clusters="+q.cluster)
	}
	return more
}

// list includes the jobs that ended in the last minutes, so that sacct is not needed.
func (q *queue) list(ctx context.Context) ([]job, error) {
	output, err := call(ctx, "", "squeue", q.filter("--noheader", "--all", "--array", "--states=all", "--format=%i|%T|%N|%r"))
	return parseQueue(output), err
}

var queueLine = regexp.MustCompile(`(?m)^(\d+(?:_\d+)?)\|([A-Z_]+)\|([^|\n]*)\|(.*)$`)

// parseQueue passes over other lines, such as a cluster's name or a site's banner.
func parseQueue(output string) (jobs []job) {
	for _, field := range queueLine.FindAllStringSubmatch(output, -1) {
		jobs = append(jobs, job{field[1], field[2], field[3], field[4]})
	}
	return jobs
}

func (q *queue) cancel(ctx context.Context, filters ...string) error {
	_, err := call(ctx, "", "scancel", q.filter(append(filters, "--quiet")...))
	return err
}

var submittedLine = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)

// submit returns the id of the job or array. The options repeat the script's directives,
// because SBATCH_ variables would override those.
func (q *queue) submit(ctx context.Context, script string, options []string) (string, error) {
	if q.cluster != "" {
		// Given several by a variable, sbatch would choose afresh, and only one is followed.
		options = append(options, "--clusters="+q.cluster)
	}
	output, err := call(ctx, script, "sbatch", append([]string{"--parsable"}, options...))
	if err != nil {
		return "", err
	}
	field := submittedLine.FindStringSubmatch(output)
	if field == nil {
		return "", fmt.Errorf("sbatch gave no job id, but %q", output)
	}
	q.cluster = cmp.Or(field[2], q.cluster)
	return field[1], nil
}

func call(ctx context.Context, input, program string, args []string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, callTime)
	defer cancel()
	var complaint strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdin, cmd.Stderr, cmd.Env, cmd.WaitDelay = strings.NewReader(input), &complaint, cleanEnvironment(os.Environ()), time.Second
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed: %s", program, cmp.Or(strings.TrimSpace(complaint.String()), cmp.Or(ctx.Err(), err).Error()))
	}
	return string(output), nil
}

// cleanEnvironment drops what describes the job that the coordinator may be, which
// sbatch would hand on to the workers, and defaults that would hide jobs or block.
func cleanEnvironment(environment []string) []string {
	inJob := slices.ContainsFunc(environment, func(entry string) bool { return strings.HasPrefix(entry, "SLURM_JOB_ID=") })
	return slices.DeleteFunc(environment, func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		switch name {
		case "SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_CLUSTERS", "SLURM_JWT":
			return false
		case "SBATCH_WAIT", "SBATCH_ARRAY_INX", "SBATCH_ERROR":
			return true
		case "TMPDIR":
			return inJob // often a folder on that job's node
		}
		family, _, _ := strings.Cut(name, "_")
		return slices.Contains([]string{"SLURM", "SLURMD", "SRUN", "SQUEUE", "SCANCEL"}, family)
	})
}
