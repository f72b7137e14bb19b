package study

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/schedlab/schedlab/solvers"
)

// An ID is the first half of a SHA-256. What goes into each kind of ID is part of
// the store's format: a change here would orphan every stored result.
type ID [16]byte

func (id ID) String() string { return hex.EncodeToString(id[:]) }

// MarshalText writes the ID in hexadecimal.
func (id ID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (id *ID) UnmarshalText(text []byte) error {
	if len(text) != hex.EncodedLen(len(id)) {
		return fmt.Errorf("%q is not an identity", text)
	}
	_, err := hex.Decode(id[:], text)
	return err
}

func (id ID) seed() uint64 { return binary.BigEndian.Uint64(id[:]) }

// A preimage collects what is hashed. Texts and lists carry their lengths, so that
// no two sequences of values give the same bytes.
type preimage []byte

func (p preimage) number(x uint64) preimage { return binary.BigEndian.AppendUint64(p, x) }
func (p preimage) text(s string) preimage   { return append(p.number(uint64(len(s))), s...) }
func (p preimage) id(id ID) preimage        { return append(p, id[:]...) }

func (p preimage) float(x float64) preimage {
	if x == 0 {
		x = 0 // −0 is 0
	}
	return p.number(math.Float64bits(x))
}

func (p preimage) values(v solvers.Values) preimage {
	p = p.number(uint64(len(v)))
	for _, key := range slices.Sorted(maps.Keys(v)) {
		p = p.text(key).text(v[key])
	}
	return p
}

func (p preimage) sum() ID {
	sum := sha256.Sum256(p)
	return ID(sum[:len(ID{})])
}

// byFormulas begins what stands for a defined problem. No ID has a capital, so none begins with it.
const byFormulas = "Formulas\n"

// problemTexts returns what stands for the problem in the identities of entries and of cells. A changed
// objective thus keeps the instances, and a changed name keeps everything.
func (p *Plan) problemTexts() (model, generator string) {
	if d := p.Definition; d != nil {
		return byFormulas + d.Model, byFormulas + d.Generator
	}
	return p.Problem, p.Problem
}

func cellID(seed uint64, problem string, recipe solvers.Values) ID {
	return preimage{}.text("cell").number(seed).text(problem).values(recipe).sum()
}

func instanceID(cell ID, index int) ID {
	var buffer [64]byte
	return preimage(buffer[:0]).text("instance").id(cell).number(uint64(index)).sum()
}

// ContentID leaves out job names, inert fields, and whatever is at its default, so
// that none of them, nor a field that a problem gains later, changes an identity.
// A defined problem's name is left out too, and its defaults are in its [Definition.Model].
func ContentID(p *solvers.Problem, defined bool, in *solvers.Instance) ID {
	problem := p.ID
	if defined {
		problem = byFormulas
	}
	byName := func(a, b solvers.Field) int { return strings.Compare(a.Name, b.Name) }
	image := preimage{}.text("content").text(problem).number(uint64(in.Len()))
	for _, f := range slices.SortedFunc(slices.Values(p.Params), byName) {
		if x := in.Params[f.Name]; f.Default == nil || x != *f.Default {
			image = image.text("param").text(f.Name).float(x)
		}
	}
	for _, f := range slices.SortedFunc(slices.Values(p.Fields), byName) {
		column := in.Columns[f.Name]
		if f.Inert || f.Default != nil && !slices.ContainsFunc(column, func(x float64) bool { return x != *f.Default }) {
			continue
		}
		image = image.text("column").text(f.Name)
		for _, x := range column {
			image = image.float(x)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(in.Tables)) {
		image = image.text("table").text(name)
		for _, row := range in.Tables[name] {
			image = image.number(uint64(len(row)))
			for _, x := range row {
				image = image.float(x)
			}
		}
	}
	return image.sum()
}

func entryID(problem string, e *Entry) ID {
	image := preimage{}.text("entry").text(problem).text(e.Solver).number(uint64(e.Revision)).values(e.Options).
		number(uint64(e.Limits.Time)).number(uint64(e.Limits.Nodes)).number(uint64(e.Limits.Memory))
	if e.Command != nil {
		image = image.command(e.Command)
	}
	if e.Limits.CPUClock {
		image = image.text("cpu")
	}
	if e.Limits.UntilLimit {
		image = image.text("exhaust")
	}
	if e.Trace {
		image = image.text("trace")
	}
	return image.sum()
}

func (p preimage) command(c *Command) preimage {
	p = p.text("command").number(uint64(len(c.Args)))
	for _, arg := range c.portableArgs() {
		p = p.text(arg)
	}
	p = p.text(string(c.Options)).number(uint64(len(c.Files)))
	for _, f := range c.portableFiles() {
		p = p.text(f[0]).text(f[1])
	}
	if c.Proves {
		p = p.text("proves")
	}
	return p
}

// runSeed leaves out the options, so that two settings of one solver meet the same
// random numbers and differ by the settings alone.
func runSeed(seed uint64, instance ID, solver string, run int) uint64 {
	var buffer [128]byte
	return preimage(buffer[:0]).text("run").number(seed).id(instance).text(solver).number(uint64(run)).sum().seed()
}

func taskID(instance, entry ID, seed uint64) ID {
	var buffer [64]byte
	return preimage(buffer[:0]).text("task").id(instance).id(entry).number(seed).sum()
}
