package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/schedlab/schedlab/internal/literal"
	"github.com/schedlab/schedlab/internal/report"
	"github.com/schedlab/schedlab/internal/report/sheet"
	"github.com/schedlab/schedlab/internal/store"
)

func (a *app) reportCommand() *cobra.Command {
	var plots, format, output string
	var only []string
	var fragment bool
	command := &cobra.Command{
		Use:   "report DIR",
		Short: "Print an experiment's tables",
		Long:  "Report prints the tables of the folder's latest spec, during a run or after it.",
		Example: `  schedlab report results/wu
  schedlab report results/wu --format markdown -o tables.md
  schedlab report results/wu -o tables.tex
  schedlab report results/wu --plots figures`,
		Args:              needs(folderArgument),
		ValidArgsFunction: arguments(anyFolder),
		RunE: func(command *cobra.Command, args []string) error {
			defer exitOnInterrupt(command.Context())()
			for _, other := range []string{"format", "out", "only"} {
				if command.Flags().Changed("plots") && command.Flags().Changed(other) {
					return usagef("--plots writes no tables; leave out --%s, or run report twice", other)
				}
			}
			format, err := a.formatOf(format, output, report.Formats())
			if err != nil {
				return err
			}
			switch {
			case fragment && format != "latex":
				return usagef("--fragment is for LaTeX; add --format latex")
			case format == "xlsx" && (output == "" || output == "-") && term.IsTerminal(int(os.Stdout.Fd())):
				return usagef("a workbook is not for a terminal; add -o tables.xlsx")
			}
			parts, err := partsOf(only)
			if err != nil {
				return err
			}
			return a.withResults(args[0], func(reader *store.Reader, results *report.Results) error {
				if command.Flags().Changed("plots") {
					return writePlots(results, plots)
				}
				if format == "csv" {
					a.noteGaps(results)
				}
				if fragment {
					doc, err := results.Document(parts...)
					if err != nil {
						return err
					}
					return writeTo(output, func(w io.Writer) error { return doc.WriteLaTeX(w, true) })
				}
				if format == "html" {
					setting := a.settingOf(args[0], reader, results.Plan())
					return writeTo(output, func(w io.Writer) error { return results.WriteHTML(w, setting, parts...) })
				}
				if format == "text" && len(only) == 0 {
					results.Page, parts = a.pageOf(args[0]), append(parts, sheet.Overview)
				}
				return writeTo(output, func(w io.Writer) error { return results.Write(w, format, widthOf(output), parts...) })
			})
		},
	}
	formatFlags(command, &format, &output, report.Formats())
	command.Flags().StringSliceVar(&only, "only", nil, "write just these `parts`: tables, published, statistics")
	command.Flags().BoolVar(&fragment, "fragment", false, `write LaTeX without a preamble, for \input`)
	command.Flags().StringVar(&plots, "plots", "", "write the plots to this `folder` as SVG and PDF, in place of the tables")
	completeFlag(command, "only", words(partNames()...))
	completeFlag(command, "plots", anyFolder)
	return command
}

// pageOf says where a folder's HTML report is. One that is older than the results would mislead.
func (a *app) pageOf(dir string) string {
	path := filepath.Join(dir, "report.html")
	page, err := os.Stat(path)
	stored, storeErr := os.Stat(filepath.Join(dir, "results.db"))
	if err == nil && storeErr == nil && page.Mode().IsRegular() && !page.ModTime().Before(stored.ModTime()) {
		return "HTML report: " + path
	}
	return fmt.Sprintf("For the HTML report: %s report %s -o report.html", literal.ShellWord(a.name), literal.ShellWord(dir))
}

func partNames() (names []string) {
	for _, part := range sheet.Parts() {
		names = append(names, string(part))
	}
	return names
}

func partsOf(words []string) (parts []sheet.Part, err error) {
	if len(words) == 0 {
		return sheet.Parts(), nil
	}
	for _, word := range words {
		if word, err = choose("only", word, partNames()); err != nil {
			return nil, err
		}
		parts = append(parts, sheet.Part(word))
	}
	return parts, nil
}

// writePlots writes each plot as SVG and PDF, with its words beside it, and lists the files.
func writePlots(results *report.Results, folder string) error {
	figures, notes, err := results.Plots()
	if err != nil {
		return err
	}
	for _, note := range notes {
		fmt.Fprintln(os.Stderr, literal.Printable(note))
	}
	if len(figures) == 0 {
		return errors.New("there is nothing to plot; a plot needs results of two sizes, of solvers that differ, or with proofs")
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return usagef("--plots needs a folder that can be written to: %v", err)
	}
	for _, f := range figures {
		if f.Name != filepath.Base(f.Name) { // the plan may be a stranger's
			return usagef("the stored plan names a plot %q, which is no file's name", f.Name)
		}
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
