package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
)

// writePlots writes each plot as SVG and PDF, with its words beside it, and lists the files.
func writePlots(results *report.Results, folder string) error {
	figures, err := results.Plots()
	if err != nil {
		return err
	}
	if len(figures) == 0 {
		return errors.New("there is nothing to plot; a plot needs results of two sizes, of solvers that differ, or with proofs")
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return usagef("--plots needs a folder that can be written to: %v", err)
	}
	for _, f := range figures {
		words := func(w io.Writer) error {
			_, err := fmt.Fprintf(w, "%s\n\n%s\n", literal.Printable(f.Title), literal.Printable(f.Caption))
			return err
		}
		for _, file := range []struct {
			ending string
			write  func(io.Writer) error
		}{{".svg", f.WriteSVG}, {".pdf", f.WritePDF}, {".txt", words}} {
			path := filepath.Join(folder, f.Name+file.ending)
			if err := writeTo(path, file.write); err != nil {
				return err
			}
			fmt.Println(path)
		}
	}
	return nil
}
