package wire

import (
	"strings"
	"time"

	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/study"
	"github.com/schedlab/schedlab/solvers"
)

// Level is the level of features that this build honours.
const Level = 1

// Obstacle says why a worker of that level must not run an entry, or returns "".
func Obstacle(e *study.Entry, level uint32) string {
	if level >= Level || e.Features() == nil {
		return ""
	}
	return "it uses " + strings.Join(e.Features(), " and ") + ", which a worker of schedlab 1.0.0 would ignore; run the coordinator's own binary"
}

// EncodeEntry converts an entry of a plan, for a worker of that level.
func EncodeEntry(e *study.Entry, measureMemory bool, level uint32) *pb.Entry {
	if obstacle := Obstacle(e, level); obstacle != "" {
		// A worker of 1.0.0 logs the name of a command that it declines, and so tells its own user why.
		return &pb.Entry{Solver: e.Label + ": " + obstacle, Command: new(pb.Command)}
	}
	m := &pb.Entry{
		Solver: e.Solver, Options: e.Options, MeasureMemory: measureMemory, Command: encodeCommand(e.Command),
		TimeLimitNanos: int64(e.Limits.Time), NodeLimit: e.Limits.Nodes, MemoryLimitBytes: e.Limits.Memory,
		CpuClock: e.Limits.CPUClock, UntilLimit: e.Limits.UntilLimit, Trace: e.Trace,
	}
	for _, s := range e.ByCell {
		if m.MemoryLimitBytes = max(m.MemoryLimitBytes, s.Limits.Memory); len(s.Options) > len(m.Options) {
			m.Options = s.Options
		}
	}
	return m
}

// DecodeRequest returns what a task of an entry asks of its solver.
func DecodeRequest(e *pb.Entry, t *pb.Task) solvers.Request {
	var s interface {
		GetOptions() map[string]string
		GetTimeLimitNanos() int64
		GetNodeLimit() int64
		GetMemoryLimitBytes() int64
	} = e
	if t.GetSetting() != nil {
		s = t.GetSetting()
	}
	return solvers.Request{
		Solver: e.GetSolver(), Options: s.GetOptions(), Seed: t.GetSeed(), MeasureMemory: e.GetMeasureMemory(), Trace: e.GetTrace(),
		Limits: solvers.Limits{
			Time: time.Duration(s.GetTimeLimitNanos()), Nodes: s.GetNodeLimit(), Memory: s.GetMemoryLimitBytes(),
			CPUClock: e.GetCpuClock(), UntilLimit: e.GetUntilLimit(),
		},
	}
}

// EncodeTask converts a task of a plan, and estimates the message's size in bytes.
func EncodeTask(plan *study.Plan, t study.Task) (*pb.Task, int) {
	task := &pb.Task{Id: t.ID[:], Entry: uint32(t.Entry), Seed: t.Seed}
	cell, size := &plan.Cells[t.Cell], 128
	if byCell := plan.Entries[t.Entry].ByCell; byCell != nil {
		s := &byCell[t.Cell]
		task.Setting = &pb.Setting{
			Options: s.Options, OptionsJson: string(s.CommandOptions),
			TimeLimitNanos: int64(s.Limits.Time), NodeLimit: s.Limits.Nodes, MemoryLimitBytes: s.Limits.Memory,
		}
		size += 32*len(s.Options) + len(s.CommandOptions)
	}
	if cell.Given == nil {
		task.Instance = &pb.Task_Recipe{Recipe: &pb.Recipe{Values: cell.Recipe, Seed: t.InstanceSeed}}
		return task, size
	}
	in := cell.Given[t.Instance].Instance
	data := &pb.Instance{Params: in.Params, Columns: make(map[string]*pb.Column, len(in.Columns))}
	for name, values := range in.Columns {
		data.Columns[name] = &pb.Column{Values: values}
		size += 8 * len(values)
	}
	data.Tables = make(map[string]*pb.Table, len(in.Tables))
	for name, rows := range in.Tables {
		table := &pb.Table{}
		for _, row := range rows {
			table.Rows = append(table.Rows, &pb.Row{Values: row})
			size += 8 * (len(row) + 1)
		}
		data.Tables[name] = table
	}
	task.Instance = &pb.Task_Data{Data: data}
	return task, size
}

// DecodeInstance returns a task's instance, generating it if the task has a recipe.
func DecodeInstance(p *solvers.Problem, t *pb.Task) (*solvers.Instance, error) {
	if recipe := t.GetRecipe(); recipe != nil {
		return p.Draw(recipe.GetValues(), recipe.GetSeed())
	}
	in := &solvers.Instance{Problem: p.ID, Params: t.GetData().GetParams(), Columns: map[string][]float64{}}
	for name, column := range t.GetData().GetColumns() {
		in.Columns[name] = column.GetValues()
	}
	for name, table := range t.GetData().GetTables() {
		if in.Tables == nil {
			in.Tables = map[string][][]float64{}
		}
		for _, row := range table.GetRows() {
			in.Tables[name] = append(in.Tables[name], row.GetValues())
		}
	}
	return in, nil
}

// EncodeProblem returns a Welcome that names or defines a plan's problem.
func EncodeProblem(plan *study.Plan) *pb.Welcome {
	d := plan.Definition
	if d == nil {
		return &pb.Welcome{Problem: plan.Problem}
	}
	// No ID has a capital, so a worker that ignores the definition finds no problem.
	return &pb.Welcome{Problem: plan.Problem + ", defined in YAML", Definition: &pb.Definition{Source: d.Source, Model: d.Model, Generator: d.Generator}}
}

// DecodeDefinition returns nil for a problem that the worker must have itself.
func DecodeDefinition(m *pb.Definition) *study.Definition {
	if m == nil {
		return nil
	}
	return &study.Definition{Source: m.GetSource(), Model: m.GetModel(), Generator: m.GetGenerator()}
}
