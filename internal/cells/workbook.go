package cells

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// compoundFile starts a legacy workbook, and an encrypted one.
	compoundFile = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
	maxUnpacked  = 300_000_000
)

// checkContainer names the workbooks that cannot be read.
func checkContainer(data []byte) error {
	const remedy = "; open it in a spreadsheet, and save it as xlsx or CSV"
	if bytes.HasPrefix(data, []byte(compoundFile)) {
		if bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")) {
			return errors.New("the workbook is encrypted; save a copy without a password")
		}
		return errors.New("this is a legacy .xls workbook" + remedy)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged or cut short (%w); save or copy it again", err)
	}
	err = errors.New("this is a zip archive, but no xlsx workbook; unpack it, or save the table as xlsx or CSV")
	var size uint64
	for _, part := range archive.File {
		// archive/zip holds a part to the size that it declares.
		switch size += min(part.UncompressedSize64, maxUnpacked+1); {
		case size > maxUnpacked:
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MB; save the table as CSV", maxUnpacked/1_000_000)
		case part.Name == "content.xml":
			return errors.New("this is an OpenDocument (.ods) file" + remedy)
		case part.Name == "xl/workbook.bin":
			return errors.New("this is a binary (.xlsb) workbook" + remedy)
		case strings.HasPrefix(part.Name, "xl"):
			err = nil
		}
	}
	return err
}

type workbook struct {
	file       *excelize.File
	dateStyles map[int]bool
	cells      int
}

func readWorkbook(data []byte) (sheets []*Sheet, err error) {
	if err := checkContainer(data); err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts some of a file's indexes
			err = fmt.Errorf("%v", cause)
		}
		if err != nil && !errors.Is(err, errTooLarge) {
			err = fmt.Errorf("the workbook is damaged (%w); save it again, or as CSV", err)
		}
	}()
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it made no temporary files
	w := workbook{file: file, dateStyles: dateStyles(file)}
	for _, name := range file.GetSheetList() {
		s, err := w.sheet(name)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		sheets = append(sheets, s)
	}
	return sheets, nil
}

func (w *workbook) sheet(name string) (*Sheet, error) {
	visible, err := w.file.GetSheetVisible(name)
	if err != nil {
		return nil, err
	}
	s := &Sheet{Name: name, Hidden: !visible}
	stream, err := w.file.Rows(name)
	if err != nil {
		return nil, err
	}
	var rows []Row
	for number := 1; stream.Next(); number++ {
		row := Row{Number: number, Hidden: stream.GetRowOpts().Hidden}
		texts, err := stream.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		if w.cells += len(texts); w.cells > maxCells {
			return nil, errTooLarge
		}
		row.Cells = make([]Cell, len(texts))
		for i, text := range texts {
			row.Cells[i] = Cell{Text: trim(text), Row: int32(number), Column: int32(i + 1)}
		}
		if len(texts) > 0 {
			rows = append(rows, row)
		}
	}
	if err := stream.Close(); err != nil || len(rows) == 0 {
		return s, err
	}
	// The stream ends in silence at broken XML. Loading the sheet does not.
	if _, err := w.file.GetCellType(name, "A1"); err != nil {
		return nil, err
	}
	for _, row := range rows {
		for i := range row.Cells {
			if err := w.classify(name, &row.Cells[i]); err != nil {
				return nil, err
			}
		}
		if row.Filled() > 0 {
			s.Rows = append(s.Rows, row)
		}
	}
	return s, nil
}

// classify finds out what a raw value stands for.
func (w *workbook) classify(sheet string, c *Cell) error {
	at := c.Letter() + strconv.Itoa(int(c.Row))
	// Programs that write formulas without computing them store nothing, or 0.
	computed := false
	if c.Text == "" || c.Text == "0" {
		formula, err := w.file.GetCellFormula(sheet, at)
		if err != nil {
			return err
		}
		if formula != "" {
			computed = true
			if c.Text, err = w.file.CalcCellValue(sheet, at, excelize.Options{RawCellValue: true}); err != nil {
				c.Text, c.kind = "="+strings.TrimPrefix(formula, "="), uncomputed
			}
		}
	}
	x, err := strconv.ParseFloat(c.Text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return nil //nolint:nilerr // the cell is text
	}
	kind, err := w.file.GetCellType(sheet, at)
	if err != nil {
		return err
	}
	if kind == excelize.CellTypeBool {
		c.Text = strings.ToUpper(strconv.FormatBool(x != 0))
	}
	if kind == excelize.CellTypeBool || !computed && kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber {
		return nil
	}
	style, err := w.file.GetCellStyle(sheet, at)
	if err != nil {
		return err
	}
	if w.dateStyles[style] {
		c.kind = date
		if c.Text, err = w.file.GetCellValue(sheet, at); c.Text == "" {
			c.Text = "a date"
		}
		return err
	}
	// A spreadsheet works to 15 digits; further ones are the noise of binary fractions.
	x, err = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64)
	c.Text, c.kind = strconv.FormatFloat(x, 'f', -1, 64), stored
	return err
}

// literal matches the parts of a number format that are no codes for a date or a time.
var literal = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general`)

func dateStyles(file *excelize.File) map[int]bool {
	dates := map[int]bool{}
	for i := 0; ; i++ {
		style, err := file.GetStyle(i)
		if err != nil { // past the last
			return dates
		}
		if code := style.CustomNumFmt; code != nil {
			dates[i] = strings.ContainsAny(literal.ReplaceAllString(strings.ToLower(*code), ""), "ymdhs")
			continue
		}
		// The built-in formats of ECMA-376, part 1, 18.8.30.
		id := style.NumFmt
		dates[i] = 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58 || 71 <= id && id <= 81
	}
}
