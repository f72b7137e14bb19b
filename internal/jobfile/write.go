package jobfile

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/solvers"
)

// An outputCell is a number, or else text.
type outputCell struct {
	text    string
	number  float64
	numeric bool
}

func numberCell(x float64) outputCell { return outputCell{number: x, numeric: true} }

func textCells(texts []string) []outputCell {
	row := make([]outputCell, len(texts))
	for i, text := range texts {
		row[i].text = text
	}
	return row
}

// presentFields lists the fields that an instance has, in the problem's order.
func presentFields(p *solvers.Problem, in *solvers.Instance) []string {
	return slices.DeleteFunc(fieldNames(p.Fields), func(name string) bool { return in.Columns[name] == nil })
}

func nameOf(in *solvers.Instance, job int) string {
	if len(in.Names) == 0 {
		return ""
	}
	return in.Names[job]
}

// scheduleRows yields a header and then each slot with its job's fields, in one slice.
func scheduleRows(p *solvers.Problem, in *solvers.Instance, s solvers.Schedule) iter.Seq[[]outputCell] {
	return func(yield func([]outputCell) bool) {
		header, fields := []string{"job", "name", "machine", "start", "end"}, presentFields(p, in)
		header = append(header, literal.Distinct(fields, header, "job_")...)
		if len(in.Names) == 0 {
			header = slices.Delete(header, 1, 2)
		}
		row := textCells(header)
		if !yield(row) {
			return
		}
		for _, slot := range s {
			row = append(row[:0], numberCell(float64(slot.Job+1)))
			if len(in.Names) > 0 {
				row = append(row, outputCell{text: in.Names[slot.Job]})
			}
			row = append(row, numberCell(float64(slot.Machine+1)), numberCell(slot.Start), numberCell(slot.End))
			for _, name := range fields {
				row = append(row, numberCell(in.Columns[name][slot.Job]))
			}
			if !yield(row) {
				return
			}
		}
	}
}

// WriteCSV writes an instance's jobs, one a row. Its parameters stand above the header
// as comments, which [Read] takes up and other programs can skip.
func WriteCSV(w io.Writer, p *solvers.Problem, in *solvers.Instance) error {
	for _, f := range p.Params {
		words := strings.ReplaceAll(f.Name, "_", " ")
		if _, err := fmt.Fprintf(w, "# %s = %s\n", words, strconv.FormatFloat(in.Params[f.Name], 'f', -1, 64)); err != nil {
			return err
		}
	}
	return writeRows(w, func(yield func([]outputCell) bool) {
		fields := presentFields(p, in)
		row := textCells(fields)
		if len(in.Names) > 0 {
			row = slices.Insert(row, 0, outputCell{text: "name"})
		}
		if !yield(row) {
			return
		}
		for j := range in.Len() {
			if row = row[:0]; len(in.Names) > 0 {
				row = append(row, outputCell{text: in.Names[j]})
			}
			for _, name := range fields {
				row = append(row, numberCell(in.Columns[name][j]))
			}
			if !yield(row) {
				return
			}
		}
	})
}

// WriteScheduleCSV writes a result's schedule, one job a row, with its name and fields.
func WriteScheduleCSV(w io.Writer, p *solvers.Problem, in *solvers.Instance, r *solvers.Result) error {
	return writeRows(w, scheduleRows(p, in, r.Schedule))
}

func writeRows(w io.Writer, rows iter.Seq[[]outputCell]) error {
	out := csv.NewWriter(w)
	var line []string
	for row := range rows {
		line = line[:0]
		for _, c := range row {
			if c.numeric {
				line = append(line, literal.Exact(c.number))
			} else {
				line = append(line, literal.Inert(c.text))
			}
		}
		if err := out.Write(line); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// WriteScheduleXLSX writes the table of [WriteScheduleCSV] as a workbook. Its cells have
// types, so text needs no mark to keep it from being a formula.
func WriteScheduleXLSX(w io.Writer, p *solvers.Problem, in *solvers.Instance, r *solvers.Result) (err error) {
	const name, nameColumn = "Schedule", 2
	// excelize would cut a longer name in silence.
	if j := slices.IndexFunc(in.Names, func(name string) bool { return literal.ExcelLength(name) > excelize.TotalCellChars }); j >= 0 {
		return fmt.Errorf("the name of job %d is longer than the %s characters of a cell in Excel; shorten it, or write CSV",
			j+1, literal.Count(excelize.TotalCellChars))
	}
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err = errors.Join(err, book.SetSheetName(book.GetSheetName(0), name)); err != nil {
		return err
	}
	out, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	err = out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	if len(in.Names) > 0 {
		err = errors.Join(err, out.SetColWidth(nameColumn, nameColumn, 24))
	}
	if err != nil {
		return err
	}
	var values []any
	number, options := 0, []excelize.RowOpts{{StyleID: bold}}
	for row := range scheduleRows(p, in, r.Schedule) {
		values = values[:0]
		for _, c := range row {
			if c.numeric {
				values = append(values, literal.ExcelNumber(c.number))
			} else {
				values = append(values, c.text)
			}
		}
		number++
		first, err := excelize.CoordinatesToCellName(1, number)
		if err = errors.Join(err, out.SetRow(first, values, options...)); err != nil {
			return err
		}
		options = nil
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}

// WriteResult writes a result as one line of JSON, with the name of each job that has
// one. Each slot also gets its job's values of the given fields.
func WriteResult(w io.Writer, in *solvers.Instance, r *solvers.Result, fields []solvers.Field) error {
	type namedSlot struct {
		Job     int             `json:"job"`
		Name    string          `json:"name,omitempty"`
		Machine int             `json:"machine"`
		Start   float64         `json:"start"`
		End     float64         `json:"end"`
		Fields  json.RawMessage `json:"fields,omitempty"`
	}
	slots := make([]namedSlot, len(r.Schedule))
	for i, slot := range r.Schedule {
		var values []byte
		for _, f := range fields {
			if column := in.Columns[f.Name]; column != nil {
				values = appendNumber(append(appendString(append(values, ','), f.Name), ':'), column[slot.Job])
			}
		}
		if values != nil {
			values[0] = '{'
			values = append(values, '}')
		}
		slots[i] = namedSlot{slot.Job + 1, nameOf(in, slot.Job), slot.Machine + 1, slot.Start, slot.End, values}
	}
	return json.NewEncoder(w).Encode(struct {
		*solvers.Result
		Schedule []namedSlot `json:"schedule,omitempty"`
	}{r, slots})
}
